using System.Collections.Concurrent;
using System.Data.Common;
using EegRegistry.Store;
using Quartz;

namespace EegRegistry.Pipeline;

/// <summary>
/// Quartz on its persistent store. On PostgreSQL the nodes form a cluster. On SQLite one process at a time runs jobs,
/// and any other only adds triggers for it to fire.
/// </summary>
internal sealed class Scheduler : IAsyncDisposable
{
    private const string Scheduled = "scheduled",
        Short = "short",
        Long = "long";

    /// <summary>How many analyses of each length are handed to Quartz at a time. The rest wait in the database.</summary>
    private const int Window = 32;

    private const long LeastFreeBytes = 1 << 20;

    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(20);

    private readonly FaultListener _faults = new();
    private readonly Registry _registry;
    private readonly bool _onSchedule;
    private readonly ConcurrentDictionary<Stage, string> _unrecorded = [];
    private ServiceProvider _services = null!;
    private IScheduler _quartz = null!;
    private IDisposable? _turn;

    private Scheduler(Registry registry, bool onSchedule) => (_registry, _onSchedule) = (registry, onSchedule);

    public bool IsRunning { get; private set; }

    private string SqliteStore => Path.ChangeExtension(_registry.Database.SqlitePath, ".scheduler.db");

    /// <param name="onSchedule">Fire the cron triggers, and let each stage start the next.</param>
    public static async Task<Scheduler> Open(Registry registry, bool onSchedule, CancellationToken cancellation)
    {
        var scheduler = new Scheduler(registry, onSchedule);
        using var setup = registry.Database.Lock(ExclusiveWork.Setup);
        scheduler._services = scheduler.Configure();
        scheduler._quartz = await scheduler
            ._services.GetRequiredService<ISchedulerFactory>()
            .GetScheduler(cancellation);
        foreach (var stage in Enum.GetValues<Stage>())
        {
            if (!await scheduler._quartz.Exists(KeyOf(stage), cancellation))
            {
                await scheduler._quartz.AddJob(
                    JobBuilder.Create<StageJob>().WithIdentity(KeyOf(stage)).StoreDurably().Build(),
                    default,
                    cancellation
                );
            }

            if (onSchedule)
            {
                var trigger = TriggerBuilder
                    .Create()
                    .WithIdentity(stage.Code(), Scheduled)
                    .ForJob(KeyOf(stage))
                    .WithExecutionGroup(Scheduled)
                    .WithSchedule(CronScheduleBuilder.Create(Cron(registry, stage)));
                await scheduler._quartz.ScheduleTrigger(trigger.Build(), TriggerConflict.Replace, cancellation);
            }
        }

        return scheduler;
    }

    public static CronExpression Cron(Registry registry, Stage stage)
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
            _ => schedules.Push,
        };
        return new CronExpression(text, registry.Settings.Clinic.Zone());
    }

    /// <summary>Blocking work stays off the thread pool, which the analyses and the web pages need.</summary>
    public static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Starts running jobs here, unless another process has the turn. False if it has.</summary>
    public async Task<bool> TryStart(CancellationToken cancellation)
    {
        if (!IsRunning && (!_registry.Database.IsSqlite || (_turn = Files.TryLock(SqliteStore + "-lock")) is not null))
        {
            await _quartz.Start(cancellation);
            IsRunning = true;
        }

        return IsRunning;
    }

    /// <summary>Fires a stage once, wherever jobs are running, and waits for it.</summary>
    /// <exception cref="RegistryException">It failed.</exception>
    public async Task RunOnce(Stage stage, CancellationToken cancellation)
    {
        var trigger = Once(new TriggerKey(Guid.NewGuid().ToString("N"), "run"), TimeSpan.Zero)
            .ForJob(KeyOf(stage))
            .WithPriority(10)
            .Build();
        RequireWorkingStore();
        await _quartz.ScheduleJob(trigger, default, cancellation);
        for (int polls = 0; await _quartz.Exists(trigger.Key, cancellation); polls++)
        {
            await Wait(Math.Min(10 + polls, 250), cancellation);
        }

        if (
            (
                _unrecorded.GetValueOrDefault(stage)
                ?? _registry.Database.Read(db => db.JobRuns()).Find(run => run.Job == stage.Code())?.Error
            ) is
            { } error
        )
        {
            throw new RegistryException($"The {stage.Code()} job failed: {error}");
        }
    }

    /// <summary>Pauses a single pass while jobs run, and takes them over if the process that ran them has gone.</summary>
    public async Task Wait(int milliseconds, CancellationToken cancellation)
    {
        RequireWorkingStore();
        await TryStart(cancellation);
        await Task.Delay(milliseconds, cancellation);
    }

    /// <summary>Has a stage run soon, without waiting for its schedule. A single pass orders its stages itself.</summary>
    public async Task Follow(Stage stage, TimeSpan delay = default)
    {
        if (_onSchedule)
        {
            await _quartz.ScheduleTrigger(
                Once(new TriggerKey(stage.Code(), "soon"), delay).ForJob(KeyOf(stage)).WithPriority(10).Build(),
                TriggerConflict.KeepEarlier
            );
        }
    }

    /// <summary>Gives Quartz the next analyses. Short and long ones have separate slots, so a routine EEG never waits behind long ones.</summary>
    public async Task<int> DispatchAnalyses(CancellationToken cancellation)
    {
        Reprocessing.Advance(_registry);
        int added = 0;
        foreach (bool isLong in (bool[])[false, true])
        {
            foreach (
                var owed in _registry.Database.Read(db =>
                    db.DueAnalyses(_registry.Settings.Analysis.LongMinutes * 60, isLong, Window)
                )
            )
            {
                var key = AnalysisJob.KeyOf(owed);
                if (!await _quartz.Exists(key, cancellation))
                {
                    var trigger = Once(new TriggerKey(key.Name, key.Group), TimeSpan.Zero)
                        .WithExecutionGroup(isLong ? Long : Short)
                        .Build();
                    await _quartz.ScheduleJob(
                        JobBuilder.Create<AnalysisJob>().WithIdentity(key).RequestRecovery().Build(),
                        trigger,
                        default,
                        cancellation
                    );
                    added++;
                }
            }
        }

        return added;
    }

    /// <summary>Notes how a stage ended. When the database cannot take even that, as on a full disk, this process remembers it.</summary>
    public void Finished(Stage stage, string? failure)
    {
        try
        {
            _registry.Database.Write(db => db.RecordRun(stage.Code(), failure));
            _unrecorded.TryRemove(stage, out _);
        }
        catch (DbException error)
        {
            _unrecorded[stage] = failure ?? error.Message;
        }
    }

    /// <summary>Asks running jobs to stop, and waits for them. What they had not finished is still owed.</summary>
    public async ValueTask DisposeAsync()
    {
        var shutdown = _quartz.Shutdown(waitForJobsToComplete: true).AsTask();
        if (await Task.WhenAny(shutdown, Task.Delay(StopPatience)) != shutdown)
        {
            // The process is about to end, which frees the turn.
            return;
        }

        await _services.DisposeAsync();
        _turn?.Dispose();
        if (_registry.Database.IsSqlite)
        {
            Database.Sqlite(SqliteStore, _registry.Clock).Dispose();
        }
    }

    private static JobKey KeyOf(Stage stage) => new(stage.Code(), "stages");

    private static TriggerBuilder<IJob> Once(TriggerKey key, TimeSpan delay) =>
        TriggerBuilder
            .Create()
            .WithIdentity(key)
            .StartAt(DateTimeOffset.UtcNow + delay)
            .WithSimpleSchedule(schedule =>
                schedule.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires)
            );

    /// <summary>Quartz retries a failing store for ever, which suits a service. A single pass must say so and end.</summary>
    private void RequireWorkingStore()
    {
        if (_registry.Database.IsSqlite)
        {
            Files.RequireRoom(Path.GetDirectoryName(SqliteStore)!, LeastFreeBytes);
        }

        if (_faults.Last is { } fault)
        {
            throw new IOException($"The scheduler cannot use its database: {fault.GetBaseException().Message}", fault);
        }
    }

    private ServiceProvider Configure()
    {
        var database = _registry.Database;
        int threads = _registry.Settings.Analysis.ThreadCount(),
            shortSlots = Math.Clamp(threads / 2, Math.Min(2, threads), 8);
        return new ServiceCollection()
            .AddSingleton(_registry.Logs)
            .AddLogging()
            .AddSingleton(_registry)
            .AddSingleton(this)
            .AddSingleton(new Analyses(_registry))
            .AddQuartz(quartz =>
            {
                quartz.ConfigureScheduler(options =>
                {
                    (options.InstanceName, options.IdleWaitTime, options.ShutdownJobInterruption) = (
                        "eegreg",
                        TimeSpan.FromSeconds(1),
                        ShutdownJobInterruption.Always
                    );
                    options.InstanceId = database.IsSqlite
                        ? options.InstanceId
                        : $"{Environment.MachineName}-{Guid.NewGuid():N}";
                });
                quartz.UseDefaultThreadPool(Enum.GetValues<Stage>().Length + shortSlots + 1);
                quartz.UseExecutionLimits(limits => limits.ForGroup(Short, shortSlots).ForGroup(Long, 1));
                quartz.UsePersistentStore(ConfigureStore);
                quartz.AddSchedulerListener(_faults);
                if (!_onSchedule)
                {
                    quartz.RefuseExecutionGroups(Scheduled);
                }
            })
            .BuildServiceProvider();
    }

    private void ConfigureStore(IPersistentStoreBuilder store)
    {
        if (_registry.Database.IsSqlite)
        {
            // A file of its own: Quartz then never waits behind a long write to the registry.
            var file = Database.Sqlite(SqliteStore, _registry.Clock);
            file.Execute("pragma journal_mode = wal");
            store.UseSqlite(file.ConnectionString);
        }
        else
        {
            store.UsePostgres(_registry.Database.ConnectionString);
            store.UseClustering(cluster =>
                (cluster.CheckinInterval, cluster.CheckinMisfireThreshold) = (
                    TimeSpan.FromSeconds(2),
                    TimeSpan.FromSeconds(8)
                )
            );
        }

        store.ProvisionSchema();
        store.ConfigureStore(options => options.DbRetryInterval = TimeSpan.FromSeconds(2));
    }

    private sealed class FaultListener : ISchedulerListener
    {
        public Exception? Last { get; private set; }

        public ValueTask SchedulerError(
            IScheduler scheduler,
            SchedulerErrorContext errorContext,
            CancellationToken cancellationToken = default
        )
        {
            Last = errorContext.Exception as JobPersistenceException ?? Last;
            return default;
        }
    }
}
