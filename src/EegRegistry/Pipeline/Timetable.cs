using EegRegistry.Store;
using Quartz;

namespace EegRegistry.Pipeline;

/// <summary>
/// When each stage runs. The nightly ones are due by what the database says, so a night without power is made up for.
/// </summary>
internal sealed class Timetable(Registry registry)
{
    public static readonly Stage[] Nightly = [Stage.Cohort, Stage.Verify, Stage.Backup];

    public bool IsOn(Stage stage) =>
        stage switch
        {
            Stage.Backup => registry.Settings.Backup.Path.Length > 0,
            Stage.Hl7 => registry.Settings.Hl7.Host.Length > 0,
            _ => true,
        };

    public CronExpression Cron(Stage stage)
    {
        var schedules = registry.Settings.Schedules;
        string text = stage switch
        {
            Stage.Scan => schedules.Scan,
            Stage.Ingest => schedules.Ingest,
            Stage.Analyse => schedules.Analyse,
            Stage.Report => schedules.Report,
            Stage.Cohort => schedules.Cohort,
            Stage.Export => schedules.Export,
            Stage.Hl7 => schedules.Hl7,
            Stage.Verify => schedules.Verify,
            Stage.Backup => schedules.Backup,
            _ => schedules.Push,
        };
        return new CronExpression(text, registry.Settings.Clinic.Zone());
    }

    /// <summary>Whether a nightly stage's time has come since it was last done.</summary>
    public bool IsDue(Stage stage) => registry.Database.Read(db => HasMissed(db, stage, times: 1));

    public bool HasMissed(Session db, Stage stage, int times)
    {
        if (!IsOn(stage))
        {
            return false;
        }

        if (LastDone(db, stage) is not { } stamp)
        {
            return true;
        }

        DateTimeOffset? next = Session.Instant(stamp);
        for (int missed = 0; missed < times && next is not null; missed++)
        {
            next = Cron(stage).GetNextValidTimeAfter(next.Value);
        }

        return next <= registry.Clock.GetUtcNow();
    }

    private static string? LastDone(Session db, Stage stage) =>
        stage switch
        {
            // One that was filtered, or has pseudonyms, does not stand in for the scheduled one.
            Stage.Cohort => db.Reports(null).Find(report => report.Revision >= 0)?.WrittenAt,

            // A check that found damage has still done its share.
            Stage.Verify => db.LastRun(stage.Code())?.FinishedAt,
            _ => db.LastRun(stage.Code())?.SucceededAt,
        };
}
