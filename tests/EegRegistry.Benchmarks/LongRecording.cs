using System.Runtime.InteropServices;
using EegRegistry.Signals.Recordings;
using EegRegistry.Store;

namespace EegRegistry.Benchmarks;

/// <summary>
/// An hour and a day of 23 signals at 256 Hz, each through a whole `run`. All vendors' readers share Persyst's frames
/// and cache.
/// </summary>
internal static class LongRecording
{
    public static void Run(Workbench bench)
    {
        Through(bench, "1 h of EDF", bench.Recording("hour/inbox/P/eeg.edf", 3600));
        string day = bench.Recording("day/inbox/P/eeg.edf", 24 * 3600);
        Through(bench, "24 h of EDF", day);
        Through(bench, "24 h of Persyst", AsPersyst(day, bench.PathOf("persyst/inbox/P/eeg.dat")));
    }

    private static void Through(Workbench bench, string what, string path)
    {
        string home = Path.GetFullPath(Path.Combine(path, "../../.."));
        Files.Write(Path.Combine(home, "inbox/patients.csv"), "patient_id,birth_date\nP,2010-02-03\n"u8.ToArray());
        var run = bench.Time(Workbench.Program, "run", "--home", home);
        using var database = Database.Sqlite(Path.Combine(home, "data/registry.db"), TimeProvider.System);
        var (analyses, stored) = database.Read(db =>
            (
                db.First<long>("select count(*) from analysis"),
                db.First<long>("select page_count * page_size from pragma_page_count, pragma_page_size")
            )
        );
        Console.WriteLine(
            $"{what}: {analyses} analysed in {run.Seconds:0.0} s, peak {run.PeakMegabytes:0} MB; "
                + $"original {new FileInfo(path).Length / 1e6:0.0} MB, database {stored / 1e6:0.0} MB"
        );
    }

    private static string AsPersyst(string edf, string path)
    {
        const double MicrovoltsPerStep = 0.1;
        const int Rate = 256;
        using var file = EegRecording.Open(edf);
        int channels = file.Signals.Count;
        Files.Write(path, output =>
        {
            double[] second = new double[Rate];
            short[] frames = new short[Rate * channels];
            for (long first = 0; first < file.Signals[0].SampleCount; first += Rate)
            {
                foreach (var signal in file.Signals)
                {
                    file.Read(signal, first, second);
                    for (int at = 0; at < Rate; at++)
                    {
                        frames[(at * channels) + signal.Index] = (short)Math.Round(second[at] / MicrovoltsPerStep);
                    }
                }

                output.Write(MemoryMarshal.AsBytes(frames.AsSpan()));
            }
        });
        string[] lay =
        [
            "[FileInfo]",
            "FileType=Interleaved",
            "DataType=0",
            $"SamplingRate={Rate}",
            $"Calibration={MicrovoltsPerStep}",
            $"WaveformCount={channels}",
            "[Patient]",
            "TestDate=2015.06.15",
            "TestTime=09:00:00",
            "[ChannelMap]",
        ];
        File.WriteAllLines(
            Path.ChangeExtension(path, ".lay"),
            lay.Concat(file.Signals.Select(signal => $"{signal.Label}={signal.Index + 1}"))
        );
        return path;
    }
}
