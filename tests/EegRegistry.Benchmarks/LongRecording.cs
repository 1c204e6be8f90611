using EegRegistry.Store;

namespace EegRegistry.Benchmarks;

/// <summary>An hour and a day of 23 signals at 256 Hz, each through a whole `run`.</summary>
internal static class LongRecording
{
    public static void Run(Workbench bench)
    {
        var (hour, day) = (Through(bench, 1), Through(bench, 24));
        Console.WriteLine($"24 hours take {day / hour:0.0} times as long as 1");
    }

    private static double Through(Workbench bench, int hours)
    {
        string home = bench.PathOf($"{hours}");
        Files.Write(Path.Combine(home, "inbox/patients.csv"), "patient_id,birth_date\nP,2010-02-03\n"u8.ToArray());
        bench.Time(Workbench.Program, "run", "--home", home);
        long before = Stored(),
            original = new FileInfo(bench.Recording($"{hours}/inbox/P/eeg.edf", hours * 3600)).Length;
        var run = bench.Time(Workbench.Program, "run", "--home", home);
        Console.WriteLine(
            $"{hours} h: {run.Seconds:0.0} s, peak {run.PeakMegabytes:0} MB; "
                + $"original {original / 1e6:0.0} MB, database +{(Stored() - before) / 1e3:0} kB"
        );
        return run.Seconds;

        long Stored()
        {
            using var database = Database.Sqlite(Path.Combine(home, "data/registry.db"), TimeProvider.System);
            return database.Read(db =>
                db.First<long>("select page_count * page_size from pragma_page_count, pragma_page_size")
            );
        }
    }
}
