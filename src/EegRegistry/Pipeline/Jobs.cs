using System.Globalization;
using EegRegistry.Configuration;
using EegRegistry.Fhir;
using EegRegistry.Intake;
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
}

/// <summary>One stage of the pipeline; the job's name says which. The database says what is owed, so running it again is always safe.</summary>
[DisallowConcurrentExecution]
internal sealed class StageJob(Registry registry, Scheduler scheduler) : IJob
{
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        var stage = Enum.Parse<Stage>(context.JobDetail.Key.Name, ignoreCase: true);
        long started = registry.Clock.GetTimestamp();
        string? failure = null;
        try
        {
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
            Logged.JobFailed(
                registry.Log,
                stage.Code(),
                cause.GetType().Name,
                cause is RegistryException or IOException or UnauthorizedAccessException or ServerUnavailableException
                    ? null
                    : cause.StackTrace
            );
            failure = error.Message;
        }

        scheduler.Finished(stage, failure);
    }

    private async Task<int> Work(Stage stage, CancellationToken cancellation)
    {
        var publishing = new Publishing(registry, cancellation);
        return stage switch
        {
            Stage.Scan => await Then(
                Stage.Ingest,
                () => new InboxScan(registry).Run(),
                TimeSpan.FromSeconds(registry.Settings.Inbox.SettleSeconds + 0.1)
            ),
            Stage.Ingest => await Then(Stage.Report, () =>
                new Ingestion(registry).Run(
                    () => scheduler.Follow(Stage.Analyse).GetAwaiter().GetResult(),
                    cancellation
                )
            ),
            Stage.Analyse => await scheduler.DispatchAnalyses(cancellation),
            Stage.Report => await Then(Stage.Export, publishing.Reports),
            Stage.Export => await Then(Stage.Push, publishing.Exports),
            Stage.Cohort => await Scheduler.OnOwnThread(publishing.Cohort),
            _ => await Deliver(cancellation),
        };
    }

    private async Task<int> Then(Stage next, Func<int> work, TimeSpan delay = default)
    {
        int count = await Scheduler.OnOwnThread(work);
        await (count > 0 ? scheduler.Follow(next, delay) : Task.CompletedTask);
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
