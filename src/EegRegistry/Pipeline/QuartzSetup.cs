using EegRegistry.Store;
using Quartz;

namespace EegRegistry.Pipeline;

/// <summary>Quartz's threads, limits and store.</summary>
internal sealed class QuartzSetup(Registry registry, bool onSchedule) : ISchedulerListener
{
    /// <summary>The execution group of the cron triggers, which a single pass refuses.</summary>
    public const string Scheduled = "scheduled";

    /// <summary>The execution groups of the analyses.</summary>
    public const string Short = "short",
        Long = "long";

    private const int MostShortSlots = 8;

    /// <summary>A node takes one long analysis at a time, and one share of each stage that is shared out.</summary>
    private static readonly string[] SingleSlots = [Long, Stage.Ingest.Code(), Stage.Report.Code()];

    /// <summary>A file of its own: Quartz then never waits behind a long write to the registry.</summary>
    public string SqliteStore => Path.ChangeExtension(registry.Database.SqlitePath, ".scheduler.db");

    /// <summary>The last time that Quartz could not use its store.</summary>
    public Exception? StoreFault { get; private set; }

    public ServiceProvider Build(Scheduler scheduler) =>
        new ServiceCollection()
            .AddSingleton(registry.Logs)
            .AddLogging()
            .AddSingleton(registry)
            .AddSingleton(scheduler)
            .AddSingleton(new Analyses(registry))
            .AddQuartz(quartz =>
            {
                int threads = registry.Settings.Analysis.ThreadCount();
                int shortSlots = Math.Clamp(threads / 2, Math.Min(2, threads), MostShortSlots);
                quartz.ConfigureScheduler(options =>
                {
                    options.InstanceName = "eegreg";
                    options.IdleWaitTime = TimeSpan.FromSeconds(1);
                    options.ShutdownJobInterruption = ShutdownJobInterruption.Always;
                    if (!registry.Database.IsSqlite)
                    {
                        options.InstanceId = $"{Environment.MachineName}-{Guid.NewGuid():N}";
                    }
                });
                quartz.UseDefaultThreadPool(Enum.GetValues<Stage>().Length + shortSlots + SingleSlots.Length);
                quartz.UseExecutionLimits(limits =>
                {
                    limits.ForGroup(Short, shortSlots);
                    Array.ForEach(SingleSlots, group => limits.ForGroup(group, 1));
                });
                quartz.UsePersistentStore(ConfigureStore);
                quartz.AddSchedulerListener(this);
                if (!onSchedule)
                {
                    quartz.RefuseExecutionGroups(Scheduled);
                }
            })
            .BuildServiceProvider();

    public ValueTask SchedulerError(
        IScheduler scheduler,
        SchedulerErrorContext errorContext,
        CancellationToken cancellationToken = default
    )
    {
        StoreFault = errorContext.Exception as JobPersistenceException ?? StoreFault;
        return default;
    }

    private void ConfigureStore(IPersistentStoreBuilder store)
    {
        if (registry.Database.IsSqlite)
        {
            var file = Database.Sqlite(SqliteStore, registry.Clock);
            file.Execute("pragma journal_mode = wal");
            store.UseSqlite(file.ConnectionString);
        }
        else
        {
            store.UsePostgres(registry.Database.ConnectionString);
            store.UseClustering(cluster =>
            {
                cluster.CheckinInterval = TimeSpan.FromSeconds(2);
                cluster.CheckinMisfireThreshold = TimeSpan.FromSeconds(8);
            });
        }

        store.ProvisionSchema();
        store.ConfigureStore(options => options.DbRetryInterval = TimeSpan.FromSeconds(2));
    }
}
