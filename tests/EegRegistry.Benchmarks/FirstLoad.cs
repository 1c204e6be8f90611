using EegRegistry.Signals.Analysis;
using EegRegistry.Signals.Recordings;

namespace EegRegistry.Benchmarks;

/// <summary>What the registry adds to the analyses themselves: 40 recordings of 20 minutes, of 10 children.</summary>
internal static class FirstLoad
{
    /// <summary>The argument that has this program analyse a folder, and nothing else.</summary>
    public const string AloneArgument = "--analyse-alone";

    private const int Recordings = 40;
    private const int Children = 10;

    public static void Run(Workbench bench)
    {
        Parallel.For(0, Recordings, at =>
            bench.Recording($"home/inbox/C{at % Children}/{at}.edf", 1200, seed: at, year: 2012 + (at / Children))
        );
        File.WriteAllLines(
            bench.PathOf("home/inbox/patients.csv"),
            Enumerable.Range(0, Children).Select(child => $"C{child},2008-03-04").Prepend("patient_id,birth_date")
        );
        double alone = bench.Time(Environment.ProcessPath!, AloneArgument, "home/inbox").ProcessorSeconds;
        var run = bench.Time(Workbench.Program, "run", "--home", "home");
        Console.WriteLine(
            $"run: {run.ProcessorSeconds:0.0} s of processor, {run.Seconds:0.0} s elapsed; "
                + $"alone: {alone:0.0} s: {run.ProcessorSeconds / alone:0.00} times"
        );
    }

    public static void AnalyseAlone(string folder)
    {
        foreach (string path in Directory.EnumerateFiles(folder, "*.edf", SearchOption.AllDirectories))
        {
            using var file = EegRecording.Open(path);
            RecordingAnalyzer.Analyze(
                new MarkedRecording(file),
                new AnalysisOptions { Threads = Environment.ProcessorCount }
            );
        }
    }
}
