using System.Data.Common;
using System.Globalization;
using Dapper;

namespace EegRegistry.Store;

/// <summary>One transaction. The queries of this folder are its extension methods, and run on both engines.</summary>
internal sealed class Session(DbConnection connection, DbTransaction? transaction, TimeProvider clock)
{
    private readonly List<Action> _afterCommit = [];

    public DbConnection Connection => connection;

    public DbTransaction? Transaction => transaction;

    public string Now => Stamp(clock.GetUtcNow());

    public static string Stamp(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    public static DateTimeOffset Instant(string stamp) => DateTimeOffset.Parse(stamp, CultureInfo.InvariantCulture);

    public string In(TimeSpan span) => Stamp(clock.GetUtcNow() + span);

    public List<T> List<T>(string sql, object? parameters = null) =>
        connection.Query<T>(sql, parameters, transaction).AsList();

    public T? First<T>(string sql, object? parameters = null) =>
        connection.QueryFirstOrDefault<T>(sql, parameters, transaction);

    /// <summary>Runs once for each item when the parameters are a list.</summary>
    public int Execute(string sql, object? parameters = null) => connection.Execute(sql, parameters, transaction);

    public DbDataReader Stream(string sql, object? parameters = null) =>
        (DbDataReader)connection.ExecuteReader(sql, parameters, transaction);

    /// <summary>For what cannot be rolled back, such as deleting a file.</summary>
    public void AfterCommit(Action action) => _afterCommit.Add(action);

    public void Commit()
    {
        transaction?.Commit();
        _afterCommit.ForEach(action => action());
    }
}
