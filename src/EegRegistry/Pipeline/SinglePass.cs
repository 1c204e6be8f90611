using EegRegistry.Store;

namespace EegRegistry.Pipeline;

/// <summary>Runs the jobs in order until nothing is owed.</summary>
/// <param name="report">Told what is going on, and how far it is, from 0 to 1.</param>
internal sealed class SinglePass(Registry registry, Action<string, double> report, CancellationToken cancellation)
{
    /// <summary>A file that is still changing after this many settle times is left waiting.</summary>
    private const int SettleRounds = 2;

    private const int DoneBetweenDispatches = 8;
    private const int PollsBetweenDispatches = 40;

    /// <summary>
    /// Returns the failures. A stage that fails, such as the scan of an absent share, does not stop the later ones.
    /// </summary>
    public async Task<List<string>> Run()
    {
        List<string> failures = [];
        registry.Database.Write(db => db.RetryNow());
        await using var scheduler = await Scheduler.Open(registry, onSchedule: false, cancellation);
        await scheduler.TryStart(cancellation);
        await Try("Reading the inbox", () => Intake(scheduler));
        await Try("Analysing", () => Analyse(scheduler));
        await Try("Writing reports", () => scheduler.RunOnce(Stage.Report, cancellation));
        await TryIfDue("Writing the cohort report", Stage.Cohort);
        await Try("Writing FHIR resources", () => scheduler.RunOnce(Stage.Export, cancellation));
        if (registry.Settings.Fhir.Server.Length > 0)
        {
            await Try("Sending to the FHIR server", () => scheduler.RunOnce(Stage.Push, cancellation));
        }

        if (new Timetable(registry).IsOn(Stage.Hl7))
        {
            await Try("Sending HL7 messages", () => scheduler.RunOnce(Stage.Hl7, cancellation));
        }

        await TryIfDue("Checking the archive", Stage.Verify);
        await TryIfDue("Backing up", Stage.Backup);
        return failures;

        // These keep their schedules, so that a pass every few minutes does not repeat them.
        Task TryIfDue(string what, Stage stage) =>
            new Timetable(registry).IsDue(stage)
                ? Try(what, () => scheduler.RunOnce(stage, cancellation))
                : Task.CompletedTask;

        async Task Try(string what, Func<Task> stage)
        {
            try
            {
                report(what, 0);
                await stage();
                report(what, 1);
            }
            catch (RegistryException error)
            {
                failures.Add(error.Message);
            }
        }
    }

    private async Task Intake(Scheduler scheduler)
    {
        await scheduler.RunOnce(Stage.Scan, cancellation);
        for (int round = 0; round < SettleRounds; round++)
        {
            string? lastSeen = registry.Database.Read(db => db.LastUnreadSeen());
            if (lastSeen is null && round > 0)
            {
                return;
            }

            if (lastSeen is not null)
            {
                await Task.Delay(UntilSettled(Session.Instant(lastSeen)), cancellation);
            }

            await scheduler.RunOnce(Stage.Ingest, cancellation);
        }
    }

    private TimeSpan UntilSettled(DateTimeOffset seen)
    {
        const double MarginSeconds = 0.005;
        double settle = registry.Settings.Inbox.SettleSeconds;
        double waited = (registry.Clock.GetUtcNow() - seen).TotalSeconds;
        return TimeSpan.FromSeconds(Math.Clamp(settle - waited, 0, settle) + MarginSeconds);
    }

    private async Task Analyse(Scheduler scheduler)
    {
        double mostSeconds = 0;
        long dueAtDispatch = long.MaxValue;
        for (long polls = 0; ; polls++)
        {
            var (due, seconds) = registry.Database.Read(db => db.DueTotal());

            // Quartz is topped up as its window empties. The last dispatch completes a change of profile, and the first
            // may begin one.
            if (due == 0 || dueAtDispatch - due >= DoneBetweenDispatches || polls % PollsBetweenDispatches == 0)
            {
                await scheduler.RunOnce(Stage.Analyse, cancellation);
                dueAtDispatch = registry.Database.Read(db => db.DueTotal()).Count;
                if (dueAtDispatch == 0 && !registry.Database.Read(IsProfileReadyToSwitch))
                {
                    break;
                }
            }

            mostSeconds = Math.Max(mostSeconds, seconds);
            report("Analysing", mostSeconds > 0 ? 1 - (seconds / mostSeconds) : 0);
            await scheduler.Wait(milliseconds: due > 1000 ? 1000 : 50, cancellation);
        }

        if (registry.Database.Read(db => db.Troubled()).Find(owed => !owed.IsSetAside) is { } delayed)
        {
            throw new RegistryException(
                $"Recording {delayed.RecordingId} could not be analysed, and is still owed: {delayed.Error}"
            );
        }
    }

    private static bool IsProfileReadyToSwitch(Session db) =>
        db.Profile(ProfileRole.Next) is { } next && db.OwedCount(next.Id) == 0;
}
