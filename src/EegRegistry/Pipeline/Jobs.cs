using System.Globalization;
using EegRegistry.Configuration;
using EegRegistry.Fhir;
using EegRegistry.Hl7v2;
using EegRegistry.Intake.Noticing;
using EegRegistry.Intake.Reading;
using EegRegistry.Store;
using Quartz;

namespace EegRegistry.Pipeline;

internal enum Stage
{
    Scan,
    Ingest,
    Analyse,
    Report,
    Cohort,
    Export,
    Push,
    Hl7,
    Verify,
    Backup,
}

/// <summary>
/// One stage of the pipeline; the job's name says which. The database says what is owed, so running it again is always
/// safe.
/// </summary>
[DisallowConcurrentExecution]
internal sealed class StageJob(Registry registry, Scheduler scheduler) : IJob
{
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        var stage = Enum.Parse<Stage>(context.JobDetail.Key.Name, ignoreCase: true);
        long started = registry.Clock.GetTimestamp();
        string? failure = null;
        long ticket = 0;
        try
        {
            ticket = registry.Database.Read(db => db.Tickets(stage.Code())).Asked;
            if (await Work(stage, cancellationToken) is > 0 and var count)
            {
                (string name, double seconds) = (stage.Code(), registry.Clock.GetElapsedTime(started).TotalSeconds);
                Logged.JobDone(registry.Log, name, count, seconds);
            }
        }
        catch (Exception) when (cancellationToken.IsCancellationRequested)
        {
            return;
        }
        catch (Exception error)
        {
            var cause = error.GetBaseException();
            bool isForeseen =
                cause is RegistryException or IOException or UnauthorizedAccessException or ServerUnavailableException;
            Logged.JobFailed(registry.Log, stage.Code(), cause.GetType().Name, isForeseen ? null : cause.StackTrace);
            failure = error.Message;
        }

        scheduler.Finished(stage, failure, ticket);
    }

    private async Task<int> Work(Stage stage, CancellationToken cancellation)
    {
        var publishing = new Publishing(registry, cancellation)
        {
            Share = scheduler.Sharing(Stage.Report, itemsInAJob: 4, cancellation),
        };
        var reader = new InboxReader(registry)
        {
            Share = scheduler.Sharing(Stage.Ingest, itemsInAJob: 1, cancellation),
        };
        var settled = TimeSpan.FromSeconds(registry.Settings.Inbox.SettleSeconds + 0.1);
        return stage switch
        {
            Stage.Scan => await Run(new InboxScan(registry).Run, then: Stage.Ingest, after: settled),
            Stage.Ingest => await Run(() => reader.Run(StartAnalyses, cancellation), then: Stage.Report),
            Stage.Analyse => await scheduler.DispatchAnalyses(cancellation),
            Stage.Report => await Run(publishing.Reports, then: Stage.Export),
            Stage.Export => await Export(publishing),
            Stage.Hl7 => await new Hl7Delivery(registry).Send(cancellation),
            Stage.Cohort => await Scheduler.OnOwnThread(publishing.Cohort),
            Stage.Verify => await Scheduler.OnOwnThread(() => ArchiveCheck.CheckAShare(registry, cancellation)),
            Stage.Backup => await Scheduler.OnOwnThread(() => new Backups(registry).WriteScheduled(cancellation)),
            _ => await Deliver(cancellation),
        };
    }

    private void StartAnalyses() => scheduler.Follow(Stage.Analyse).GetAwaiter().GetResult();

    /// <summary>Starts the next stage if this one did anything.</summary>
    private async Task<int> Run(Func<int> work, Stage then, TimeSpan after = default)
    {
        int count = await Scheduler.OnOwnThread(work);
        if (count > 0)
        {
            await scheduler.Follow(then, after);
        }

        return count;
    }

    private async Task<int> Export(Publishing publishing)
    {
        int count = await Run(publishing.Exports, then: Stage.Push);
        if (count > 0)
        {
            await scheduler.Follow(Stage.Hl7);
        }

        return count;
    }

    private async Task<int> Deliver(CancellationToken cancellation)
    {
        if (registry.Settings.Fhir.Server.Length == 0)
        {
            return 0;
        }

        using var server = new FhirServer(
            registry.Home,
            Transport.ServerUrl(registry.Settings.Fhir.Server, "Fhir:Server"),
            registry.Clock
        );
        return await Push.Run(registry, server, cancellation);
    }
}

/// <summary>One recording under one profile, on whichever node has room.</summary>
[DisallowConcurrentExecution]
internal sealed class AnalysisJob(Analyses analyses, Scheduler scheduler) : IJob
{
    public static JobKey KeyOf(Owed owed) => new($"{owed.RecordingId}-{owed.ProfileId}", "analyses");

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        long[] ids = Array.ConvertAll(context.JobDetail.Key.Name.Split('-'), part =>
            long.Parse(part, CultureInfo.InvariantCulture)
        );
        try
        {
            await Scheduler.OnOwnThread(() => analyses.Run(ids[0], ids[1], cancellationToken));
            await scheduler.Follow(Stage.Analyse);
            await scheduler.Follow(Stage.Report);
        }
        catch (Exception) when (cancellationToken.IsCancellationRequested)
        {
            // It is still owed, and is dispatched again after the restart.
        }
        catch (System.Data.Common.DbException error)
        {
            scheduler.Finished(Stage.Analyse, error.Message);
        }
    }
}
