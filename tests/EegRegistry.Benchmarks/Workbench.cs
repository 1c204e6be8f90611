using System.Diagnostics;
using System.Globalization;
using EegRegistry.Demo;
using EegRegistry.Signals.Analysis;
using EegRegistry.Signals.Montages;
using EegRegistry.Signals.Recordings;

namespace EegRegistry.Benchmarks;

internal sealed record Timing(double Seconds, double ProcessorSeconds, double PeakMegabytes, string Output);

/// <summary>A scratch folder, simulated recordings, and whole processes timed by GNU time.</summary>
internal sealed class Workbench : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("eegreg-bench-");

    /// <summary>EEGREG_PROGRAM names another build, such as a precompiled one.</summary>
    public static string Program =>
        Environment.GetEnvironmentVariable("EEGREG_PROGRAM") ?? Path.Combine(AppContext.BaseDirectory, "eegreg");

    public static Timing Median(int runs, Func<Timing> run) =>
        Median([.. Enumerable.Range(0, runs).Select(_ => run())]);

    public static Timing Median(IEnumerable<Timing> timings) =>
        timings.OrderBy(timing => timing.Seconds).ElementAt(timings.Count() / 2);

    /// <summary>The start of stream A of a recording's first channel.</summary>
    public static double[] StreamA(string path, int samples)
    {
        using var file = EegRecording.Open(path);
        double[] stream = new double[samples];
        var profile = Signals.AnalysisProfile.Standard;
        Streams
            .ForDisplay(file, profile.Filters)
            .Entropy(Montage.Of(file, profile).Channels[0], file.Segments[0])
            .Read(0, stream);
        return stream;
    }

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    /// <summary>
    /// 19 electrodes and 4 other signals at 256 Hz, with spike-wave a fifth of the time unless said otherwise.
    /// </summary>
    public string Recording(string name, int seconds, int seed = 1, int year = 2015, Pathology? pathology = null)
    {
        var machine = Machine.All[0] with { Extras = ["ECG", "EMG", "EOG left", "EOG right"] };
        Files.Write(PathOf(name), file =>
            machine.Record(
                file,
                "X X X X",
                new DateTime(year, 6, 15, 9, 0, 0),
                seconds,
                seed,
                pathology ?? new Pathology(0.2)
            )
        );
        return PathOf(name);
    }

    public Timing Time(params string[] command)
    {
        string figures = PathOf("time.txt");
        var start = new ProcessStartInfo("/usr/bin/time", ["-o", figures, "-f", "%e %U %S %M", .. command])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = _folder.FullName,
        };
        start.Environment["Inbox__SettleSeconds"] = "0";
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double[] numbers =
            process.ExitCode == 0
                ? Numbers(File.ReadAllText(figures))
                : throw new InvalidOperationException($"{string.Join(' ', command)} failed: {errors.Result}");
        return new Timing(numbers[0], numbers[1] + numbers[2], numbers[3] / 1024, output);
    }

    public static double[] Numbers(string text) =>
        [
            .. text.Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Select(part => double.Parse(part, CultureInfo.InvariantCulture)),
        ];

    public void Dispose() => _folder.Delete(recursive: true);
}
