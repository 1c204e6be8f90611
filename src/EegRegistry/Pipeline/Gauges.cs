using System.Diagnostics.Metrics;
using EegRegistry.Store;

namespace EegRegistry.Pipeline;

/// <summary>
/// The counts that an operator would alert on, as .NET metrics. They have no labels, so nothing of any child.
/// </summary>
internal sealed class Gauges(Registry registry) : IDisposable
{
    /// <summary>One reading serves all gauges of a scrape, and scraping often costs no more.</summary>
    private static readonly TimeSpan Freshness = TimeSpan.FromSeconds(5);

    private readonly Lock _turn = new();
    private Reading? _last;

    public Meter Meter { get; } = new("eegreg", Product.Version);

    public void Publish()
    {
        Add("files.held", "Inbox files that need a person", now => now.Status.CountOf(FileState.Held));
        Add("files.rejected", "Inbox files that cannot be used", now => now.Status.CountOf(FileState.Rejected));
        Add("files.waiting", "Inbox files that are not read yet", now => now.Status.CountOf(FileState.Waiting));
        Add("analyses.owed", "Analyses still to be done", now => now.Status.OwedAnalyses);
        Add("reports.owed", "Children whose report is still to be written", now => now.OwedReports);
        Add("deliveries.pending", "FHIR resources and HL7 messages still to be sent", now =>
            now.Deliveries.Sum(route => route.Pending)
        );
        Add("deliveries.held", "FHIR resources and HL7 messages that were refused", now =>
            now.Deliveries.Sum(route => route.Held)
        );
        Add("jobs.failing", "Jobs whose last run failed", now => now.Status.Jobs.Count(job => job.Error is not null));
        Add("backup.age_seconds", "Since the last backup; since 1970 if there was none", now =>
            AgeOf(now, Stage.Backup)
        );
        Add("verify.age_seconds", "Since the last clean check of the archive; since 1970 if there was none", now =>
            AgeOf(now, Stage.Verify)
        );
    }

    public void Dispose() => Meter.Dispose();

    private static double AgeOf(Reading now, Stage stage) =>
        Math.Round(
            (
                now.At
                - (now.Status.LastSuccess(stage) is { } stamp ? Session.Instant(stamp) : DateTimeOffset.UnixEpoch)
            ).TotalSeconds
        );

    private void Add(string name, string description, Func<Reading, double> value) =>
        Meter.CreateObservableGauge(name, () => value(Now()), description: description);

    private Reading Now()
    {
        lock (_turn)
        {
            var now = registry.Clock.GetUtcNow();
            if (_last is null || (now - _last.At).Duration() > Freshness)
            {
                _last = new Reading(
                    now,
                    RegistryStatus.Read(registry, everyFile: false),
                    registry.Database.Read(db => db.OwedReports(TimeSpan.Zero)).Count
                );
            }

            return _last;
        }
    }

    private sealed record Reading(DateTimeOffset At, RegistryStatus Status, int OwedReports)
    {
        public IEnumerable<DeliveryStatus> Deliveries =>
            new[] { Status.Deliveries, Status.Hl7Deliveries }.OfType<DeliveryStatus>();
    }
}
