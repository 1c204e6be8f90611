namespace EegRegistry.Signals.Analysis;

/// <summary>
/// Runs small steps on a limited number of threads. Only a few steps are queued at a time, so a short analysis that
/// shares the threads with a long one takes turns with it.
/// </summary>
internal sealed class Workers(int threads, TaskScheduler? shared, CancellationToken cancellation)
{
    private readonly TaskScheduler _scheduler = shared ?? Limited(threads);

    public static TaskScheduler Limited(int threads) =>
        new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;

    /// <summary>Returns, or throws, only once no step is running.</summary>
    public void For(int count, Action<int> step)
    {
        List<Task> running = [];
        try
        {
            for (int next = 0; next < count || running.Count > 0; )
            {
                for (; next < count && running.Count < 2 * threads; next++)
                {
                    int index = next;
                    running.Add(
                        Task.Factory.StartNew(
                            () => step(index),
                            cancellation,
                            TaskCreationOptions.DenyChildAttach,
                            _scheduler
                        )
                    );
                }

                int done = Task.WaitAny([.. running], CancellationToken.None);
                running[done].GetAwaiter().GetResult();
                running.RemoveAt(done);
            }
        }
        finally
        {
            Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }
}
