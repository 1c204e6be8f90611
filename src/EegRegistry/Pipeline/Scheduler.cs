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
    /// <summary>
    /// How many analyses of each length are handed to Quartz at a time. The rest wait in the database.
    /// </summary>
    private const int Window = 32;

    private const long LeastFreeBytes = 1 << 20;

    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(20);

    private readonly QuartzSetup _setup;
    private readonly Registry _registry;
    private readonly bool _onSchedule;
    private readonly ConcurrentDictionary<Stage, string> _unrecorded = [];
    private ServiceProvider _services = null!;
    private IScheduler _quartz = null!;
    private IDisposable? _turn;

    private Scheduler(Registry registry, bool onSchedule)
    {
        _registry = registry;
        _onSchedule = onSchedule;
        _setup = new QuartzSetup(registry, onSchedule);
    }

    public bool IsRunning { get; private set; }

    /// <param name="onSchedule">Fire the cron triggers, and let each stage start the next.</param>
    public static async Task<Scheduler> Open(Registry registry, bool onSchedule, CancellationToken cancellation)
    {
        var scheduler = new Scheduler(registry, onSchedule);
        using var setup = registry.Database.Lock(ExclusiveWork.Setup);
        scheduler._services = scheduler._setup.Build(scheduler);
        scheduler._quartz = await scheduler
            ._services.GetRequiredService<ISchedulerFactory>()
            .GetScheduler(cancellation);
        foreach (var stage in Enum.GetValues<Stage>())
        {
            await scheduler.Install(stage, cancellation);
        }

        foreach (var missed in Timetable.Nightly.Where(stage => onSchedule && new Timetable(registry).IsDue(stage)))
        {
            await scheduler.Follow(missed);
        }

        return scheduler;
    }

    /// <summary>Blocking work stays off the thread pool, which the analyses and the web pages need.</summary>
    public static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Starts running jobs here, unless another process has the turn. False if it has.</summary>
    public async Task<bool> TryStart(CancellationToken cancellation)
    {
        if (IsRunning)
        {
            return true;
        }

        if (_registry.Database.IsSqlite)
        {
            _turn = Files.TryLock(_setup.SqliteStore + "-lock");
            if (_turn is null)
            {
                return false;
            }
        }

        await _quartz.Start(cancellation);
        IsRunning = true;
        return true;
    }

    /// <summary>Fires a stage once, wherever jobs are running, and waits for it.</summary>
    /// <exception cref="RegistryException">It failed.</exception>
    public async Task RunOnce(Stage stage, CancellationToken cancellation)
    {
        RequireWorkingStore();
        long ticket = _registry.Database.Write(db => db.TakeTicket(stage.Code()));

        // A process that is stopped in mid-job uses the trigger up, and leaves the ticket unserved.
        do
        {
            await FireAndWait(stage, cancellation);
        } while (
            !_unrecorded.ContainsKey(stage) && _registry.Database.Read(db => db.Tickets(stage.Code())).Served < ticket
        );

        if (LastFailureOf(stage) is { } error)
        {
            throw new RegistryException($"The {stage.Code()} job failed: {error}");
        }
    }

    /// <summary>
    /// Pauses a single pass while jobs run, and takes them over if the process that ran them has gone.
    /// </summary>
    public async Task Wait(int milliseconds, CancellationToken cancellation)
    {
        RequireWorkingStore();
        await TryStart(cancellation);
        await Task.Delay(milliseconds, cancellation);
    }

    /// <summary>
    /// Has a stage run soon, without waiting for its schedule. A single pass orders its stages itself.
    /// </summary>
    public async Task Follow(Stage stage, TimeSpan delay = default)
    {
        if (_onSchedule && new Timetable(_registry).IsOn(stage))
        {
            await _quartz.ScheduleTrigger(
                Once(new TriggerKey(stage.Code(), "soon"), delay).ForJob(KeyOf(stage)).WithPriority(10).Build(),
                TriggerConflict.KeepEarlier
            );
        }
    }

    /// <summary>
    /// Gives Quartz the next analyses. Short and long ones have separate slots, so a routine EEG never waits behind
    /// long ones.
    /// </summary>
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
                added += await Dispatch<AnalysisJob>(
                    AnalysisJob.KeyOf(owed),
                    isLong ? QuartzSetup.Long : QuartzSetup.Short,
                    cancellation
                )
                    ? 1
                    : 0;
            }
        }

        return added;
    }

    /// <summary>
    /// Hands a stage's items to the cluster, and waits until they have been tried. Null on SQLite, which has one node.
    /// </summary>
    public Action<List<long>>? Sharing(Stage stage, int itemsInAJob, CancellationToken cancellation) =>
        _registry.Database.IsSqlite
            ? null
            : ids =>
                Share(stage, [.. ids.Chunk(itemsInAJob).Select(some => ShareJob.KeyOf(stage, some))], cancellation)
                    .GetAwaiter()
                    .GetResult();

    /// <summary>
    /// Notes how a stage ended. When the database cannot take even that, as on a full disk, this process remembers it.
    /// </summary>
    /// <param name="ticket">The last that had been taken when it began.</param>
    public void Finished(Stage stage, string? failure, long ticket = 0)
    {
        try
        {
            _registry.Database.Write(db =>
            {
                db.RecordRun(stage.Code(), failure);
                db.ServeTicket(stage.Code(), ticket);
            });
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
            Database.Sqlite(_setup.SqliteStore, _registry.Clock).Dispose();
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

    /// <summary>False if Quartz has it already.</summary>
    private async Task<bool> Dispatch<TJob>(JobKey key, string executionGroup, CancellationToken cancellation)
        where TJob : IJob
    {
        if (await _quartz.Exists(key, cancellation))
        {
            return false;
        }

        var trigger = Once(new TriggerKey(key.Name, key.Group), TimeSpan.Zero)
            .WithExecutionGroup(executionGroup)
            .Build();
        await _quartz.ScheduleJob(
            JobBuilder.Create<TJob>().WithIdentity(key).RequestRecovery().Build(),
            trigger,
            default,
            cancellation
        );
        return true;
    }

    private async Task Share(Stage stage, List<JobKey> jobs, CancellationToken cancellation)
    {
        const int PollMilliseconds = 50;
        if (jobs.Count < 2)
        {
            return;
        }

        for (int next = 0, oldest = 0; oldest < jobs.Count; oldest++)
        {
            for (; next < Math.Min(jobs.Count, oldest + Window); next++)
            {
                await Dispatch<ShareJob>(jobs[next], stage.Code(), cancellation);
            }

            while (await _quartz.Exists(jobs[oldest], cancellation))
            {
                await Task.Delay(PollMilliseconds, cancellation);
            }
        }
    }

    private async Task FireAndWait(Stage stage, CancellationToken cancellation)
    {
        var trigger = Once(new TriggerKey(Guid.NewGuid().ToString("N"), "run"), TimeSpan.Zero)
            .ForJob(KeyOf(stage))
            .WithPriority(10)
            .Build();
        await _quartz.ScheduleJob(trigger, default, cancellation);
        for (int polls = 0; await _quartz.Exists(trigger.Key, cancellation); polls++)
        {
            await Wait(Math.Min(10 + polls, 250), cancellation);
        }
    }

    private async Task Install(Stage stage, CancellationToken cancellation)
    {
        if (!await _quartz.Exists(KeyOf(stage), cancellation))
        {
            var job = JobBuilder.Create<StageJob>().WithIdentity(KeyOf(stage)).StoreDurably().Build();
            await _quartz.AddJob(job, default, cancellation);
        }

        if (!_onSchedule)
        {
            return;
        }

        var timetable = new Timetable(_registry);
        var key = new TriggerKey(stage.Code(), QuartzSetup.Scheduled);
        if (!timetable.IsOn(stage))
        {
            await _quartz.UnscheduleJob(key, cancellation);
            return;
        }

        var trigger = TriggerBuilder
            .Create()
            .WithIdentity(key)
            .ForJob(KeyOf(stage))
            .WithExecutionGroup(QuartzSetup.Scheduled)
            .WithSchedule(CronScheduleBuilder.Create(timetable.Cron(stage)));
        await _quartz.ScheduleTrigger(trigger.Build(), TriggerConflict.Replace, cancellation);
    }

    private string? LastFailureOf(Stage stage) =>
        _unrecorded.GetValueOrDefault(stage) ?? _registry.Database.Read(db => db.LastRun(stage.Code()))?.Error;

    /// <summary>
    /// Quartz retries a failing store for ever, which suits a service. A single pass must say so and end.
    /// </summary>
    private void RequireWorkingStore()
    {
        if (_registry.Database.IsSqlite)
        {
            Files.RequireRoom(Path.GetDirectoryName(_setup.SqliteStore)!, LeastFreeBytes);
        }

        if (_setup.StoreFault is { } fault)
        {
            throw new IOException($"The scheduler cannot use its database: {fault.GetBaseException().Message}", fault);
        }
    }
}
