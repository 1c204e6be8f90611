using Dapper;

namespace EegRegistry.Store;

/// <summary>
/// The last step of an erasure: rewriting a SQLite file, whose old pages and log still hold what was deleted.
/// PostgreSQL reuses its space by itself.
/// </summary>
internal static class Scrubbing
{
    private const string OwedKey = "scrubbing-owed";
    private const string Rewritten = "rewritten";

    public static Problem Unfinished { get; } =
        Problem.Warn(
            "erasure-unfinished",
            "An erased child's details are still in the database's files, because another program is reading them.",
            "Close that program. The next run then finishes the erasure."
        );

    public static void Owe(Session db) => db.Remember(OwedKey, Guid.NewGuid().ToString());

    public static bool IsOwed(Session db) => db.Remembered(OwedKey) is not null;

    /// <summary>False while a reader keeps the old pages alive.</summary>
    public static bool FinishIfOwed(Registry registry, TimeSpan patience = default)
    {
        var database = registry.Database;
        if (database.Read(db => db.Remembered(OwedKey)) is not { } owed)
        {
            return true;
        }

        if (database.IsSqlite && owed != Rewritten)
        {
            database.Execute("vacuum");
            Advance(database, from: owed, to: Rewritten);
            owed = Rewritten;
        }

        long started = registry.Clock.GetTimestamp();
        while (database.IsSqlite && !TryEmptyTheLog(database))
        {
            if (registry.Clock.GetElapsedTime(started) >= patience)
            {
                return false;
            }

            Thread.Sleep(100);
        }

        Advance(database, from: owed, to: null);
        return true;
    }

    /// <summary>Copies made before a migration, which nothing scrubs.</summary>
    public static string[] OlderCopies(Database database) =>
        database.IsSqlite
            ? Directory.GetFiles(
                Path.GetDirectoryName(database.SqlitePath)!,
                $"{Path.GetFileName(database.SqlitePath)}.before-*"
            )
            : [];

    /// <summary>Another erasure may have made it owed anew meanwhile.</summary>
    private static void Advance(Database database, string from, string? to) =>
        database.Write(db =>
        {
            if (db.Remembered(OwedKey) != from)
            {
                return;
            }

            if (to is null)
            {
                db.Forget(OwedKey);
            }
            else
            {
                db.Remember(OwedKey, to);
            }
        });

    private static bool TryEmptyTheLog(Database database)
    {
        using var connection = database.Connect();
        long isBlocked = connection.ExecuteScalar<long>("pragma wal_checkpoint(truncate)");
        return isBlocked == 0;
    }
}
