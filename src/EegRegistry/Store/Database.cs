using System.Data;
using System.Data.Common;
using Dapper;
using EegRegistry.Configuration;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace EegRegistry.Store;

internal enum ExclusiveWork
{
    /// <summary>Creating or changing tables.</summary>
    Setup = 1,

    /// <summary>Writing to the EHR. Parallel conditional writes have made duplicates on real servers.</summary>
    Push = 2,

    Backup = 3,

    Hl7 = 4,
}

/// <summary>The connection to SQLite or PostgreSQL. On both, writers take turns and readers see one moment.</summary>
internal sealed class Database(DatabaseProvider provider, string connectionString, TimeProvider clock) : IDisposable
{
    private const long WriteLock = 0x6565_6772_6567_0001;
    private const int PatienceSeconds = 600;

    static Database()
    {
        DefaultTypeMap.MatchNamesWithUnderscores = true;
        SqlMapper.Settings.CommandTimeout = PatienceSeconds;
    }

    public bool IsSqlite => provider == DatabaseProvider.Sqlite;

    public string ConnectionString => connectionString;

    public string SqlitePath => new SqliteConnectionStringBuilder(connectionString).DataSource;

    public static Database Of(Home home, TimeProvider clock)
    {
        try
        {
            return home.Settings.Database.Provider == DatabaseProvider.Postgres
                ? Postgres(home.ConnectionString!, clock)
                : Sqlite(
                    home.Resolve(
                        home.ConnectionString is { } text
                            ? new SqliteConnectionStringBuilder(text).DataSource
                            : "data/registry.db"
                    ),
                    clock
                );
        }
        catch (ArgumentException error)
        {
            throw new RegistryException(
                "The setting ConnectionStrings:Registry is not a connection string for "
                    + $"{home.Settings.Database.Provider.Code()}.",
                error
            );
        }
    }

    public static Database Sqlite(string path, TimeProvider clock) =>
        new(
            DatabaseProvider.Sqlite,
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                ForeignKeys = true,
                DefaultTimeout = PatienceSeconds,
            }.ToString(),
            clock
        );

    /// <summary>A file that nothing writes to, such as a backup's. Opening it leaves no trace beside it.</summary>
    public static Database Frozen(string path, TimeProvider clock)
    {
        var builder = new SqliteConnectionStringBuilder
        {
            DataSource = $"{new Uri(Path.GetFullPath(path)).AbsoluteUri}?immutable=1",
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
        };
        return new Database(DatabaseProvider.Sqlite, builder.ToString(), clock);
    }

    public static Database Postgres(string connectionString, TimeProvider clock)
    {
        var builder = new NpgsqlConnectionStringBuilder(connectionString);
        if (!builder.ShouldSerialize("GSS Encryption Mode"))
        {
            // The default looks for Kerberos, and prints an error on every machine that lacks it.
            builder.GssEncryptionMode = GssEncryptionMode.Disable;
        }

        return new Database(DatabaseProvider.Postgres, builder.ToString(), clock);
    }

    public T Read<T>(Func<Session, T> read)
    {
        using var connection = Connect();
        using var transaction = connection is SqliteConnection sqlite
            ? sqlite.BeginTransaction(deferred: true)
            : connection.BeginTransaction(IsolationLevel.RepeatableRead);
        return read(new Session(connection, transaction, clock));
    }

    /// <summary>Commits whole or not at all.</summary>
    public T Write<T>(Func<Session, T> write)
    {
        using var connection = Connect();
        using var transaction = connection.BeginTransaction();
        var session = new Session(connection, transaction, clock);

        // SQLite has taken its write lock already. It is told to overwrite what it deletes, which may be an erased
        // child's.
        session.Execute(IsSqlite ? "pragma secure_delete = on" : $"select pg_advisory_xact_lock({WriteLock})");
        var result = write(session);
        session.Commit();
        return result;
    }

    public void Write(Action<Session> write) =>
        Write(session =>
        {
            write(session);
            return 0;
        });

    /// <summary>In another encoding, one name that it cannot hold would stop every later file.</summary>
    public void RequireUtf8()
    {
        if (!IsSqlite && Read(db => db.First<string>("show server_encoding")) is var encoding and not "UTF8")
        {
            throw new RegistryException(
                $"The PostgreSQL database is in {encoding}, which cannot hold every name. "
                    + "Create one with `createdb --encoding=UTF8 --template=template0`, and move any data with pg_dump."
            );
        }
    }

    /// <summary>
    /// SQLite would sort and vacuum in the system's temporary folder, which may not be encrypted. It holds for the
    /// whole process.
    /// </summary>
    public void KeepTemporariesIn(string folder)
    {
        if (IsSqlite)
        {
            Execute($"pragma temp_store_directory = '{folder.Replace("'", "''", StringComparison.Ordinal)}'");
        }
    }

    /// <summary>For statements that cannot run inside a transaction.</summary>
    public void Execute(string sql, object? parameters = null)
    {
        using var connection = Connect();
        connection.Execute(sql, parameters);
    }

    /// <summary>
    /// Waits until no other process or node is doing this work, and keeps them from it until disposed.
    /// </summary>
    public IDisposable Lock(ExclusiveWork work)
    {
        if (IsSqlite)
        {
            IDisposable? held;
            while ((held = Files.TryLock($"{SqlitePath}.{work.Code()}-lock")) is null)
            {
                Thread.Sleep(50);
            }

            return held;
        }

        // Unpooled, so that closing the connection frees the lock.
        var connection = new NpgsqlConnection(
            new NpgsqlConnectionStringBuilder(connectionString) { Pooling = false }.ToString()
        );
        connection.Open();
        connection.Execute($"select pg_advisory_lock({WriteLock + (int)work})", commandTimeout: 0);
        return connection;
    }

    public DbConnection Connect()
    {
        DbConnection connection = IsSqlite
            ? new SqliteConnection(connectionString)
            : new NpgsqlConnection(connectionString);
        connection.Open();
        return connection;
    }

    /// <summary>Closes pooled connections, so that SQLite folds its log into the file and lets go of it.</summary>
    public void Dispose()
    {
        if (IsSqlite)
        {
            using var connection = new SqliteConnection(connectionString);
            SqliteConnection.ClearPool(connection);
        }
        else
        {
            using var connection = new NpgsqlConnection(connectionString);
            NpgsqlConnection.ClearPool(connection);
        }
    }
}
