using System.Globalization;
using EegRegistry.Intake.Reading;
using EegRegistry.Store;
using Quartz;

namespace EegRegistry.Pipeline;

/// <summary>
/// A few of a stage's items, on whichever node has room: files to hash and copy, or PDFs to write. The stage then does
/// whatever is left itself, and that is where a failure is reported.
/// </summary>
[DisallowConcurrentExecution]
internal sealed class ShareJob(Registry registry) : IJob
{
    public static JobKey KeyOf(Stage stage, long[] ids) => new(string.Join('-', ids), stage.Code());

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        var key = context.JobDetail.Key;
        List<long> ids = [.. key.Name.Split('-').Select(part => long.Parse(part, CultureInfo.InvariantCulture))];
        try
        {
            int done = await Scheduler.OnOwnThread(() =>
                key.Group == Stage.Ingest.Code()
                    ? new InboxReader(registry).ReadShare(ids, cancellationToken)
                    : new Publishing(registry, cancellationToken).ReportShare(ids)
            );
            if (done > 0)
            {
                Logged.Shared(registry.Log, key.Group, done);
            }
        }
        catch (Exception error)
        {
            // Quartz would log its message, which may hold a path.
            if (!cancellationToken.IsCancellationRequested)
            {
                Logged.JobFailed(registry.Log, key.Group, error.GetType().Name, stack: null);
            }
        }
    }
}
