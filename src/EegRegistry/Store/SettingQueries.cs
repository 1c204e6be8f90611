using System.Security.Cryptography;
using System.Text;
using EegRegistry.Signals;

namespace EegRegistry.Store;

internal sealed record JobRun(string Job, string FinishedAt, string? Error);

/// <summary>What the registry remembers about itself.</summary>
internal static class SettingQueries
{
    public static void Initialise(this Session db, AnalysisProfile profile)
    {
        if (db.Profile(ProfileRole.Active) is null)
        {
            db.Remember("secret", Convert.ToHexStringLower(RandomNumberGenerator.GetBytes(32)));
            db.SetRole(db.AddProfile(profile), ProfileRole.Active);
        }
    }

    public static string? Remembered(this Session db, string name) =>
        db.First<string>("select value from setting where name = @name", new { name });

    public static void Remember(this Session db, string name, string value) =>
        db.Execute(
            """
            insert into setting (name, value)
            values (@name, @value)
            on conflict (name) do update
            set value = excluded.value
            """,
            new { name, value }
        );

    /// <summary>The registry's own key, for pseudonyms and for the marks that erased patients leave.</summary>
    public static byte[] Secret(this Session db) => Convert.FromHexString(db.Remembered("secret")!);

    public static bool IsSimulated(this Session db) => db.Remembered("simulated") is not null;

    public static string KeyedHash(byte[] secret, string text) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(secret, Encoding.UTF8.GetBytes(text)));

    /// <summary>Tells whether a patient id or a recording's hash was erased.</summary>
    public static Func<string, bool> ErasedTest(this Session db)
    {
        var erased = db.List<string>("select hash from erased").ToHashSet();
        byte[] secret = erased.Count > 0 ? db.Secret() : [];
        return text => erased.Count > 0 && erased.Contains(KeyedHash(secret, text));
    }

    public static void RecordRun(this Session db, string job, string? error) =>
        db.Execute(
            """
            insert into job_run (job, finished_at, error)
            values (@job, @Now, @error)
            on conflict (job) do update
            set finished_at = excluded.finished_at, error = excluded.error
            """,
            new
            {
                job,
                db.Now,
                error,
            }
        );

    public static List<JobRun> JobRuns(this Session db) =>
        db.List<JobRun>("select job, finished_at as FinishedAt, error from job_run order by job");
}
