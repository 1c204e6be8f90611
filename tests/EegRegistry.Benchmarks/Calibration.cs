using EegRegistry.Answers;
using EegRegistry.Clinical;
using EegRegistry.Demo;
using EegRegistry.Intake;
using EegRegistry.Signals;
using EegRegistry.Signals.Analysis;
using EegRegistry.Signals.Edf;
using EegRegistry.Signals.Montages;

namespace EegRegistry.Benchmarks;

/// <summary>
/// How often the verdicts are wrong, on simulated EEG files that go through the real analysis. No recording is used twice.
/// Background spike-wave differs from child to child, and machines from year to year.
/// </summary>
internal static class Calibration
{
    private const int Children = 200, Seconds = 420, ShamRecordings = 20, ShamsInEach = 10;

    /// <summary>Chosen so that the true differences are about 0.2; the output gives what they came to.</summary>
    private const double PlantedBurden = 0.385, PlantedMicrovolts = 102;

    private static readonly string[] Foci = ["F3", "P3", "P4", "F4"];

    public static void NothingToFind(Workbench bench)
    {
        var quiet = Simulate(bench, 0, (child, _) => new Pathology(0.1 * (child % 5)));
        Console.WriteLine($"Nothing to find: of {Children} children, {quiet.Count(f => f.WorstYear.Verdict == Verdict.Clear || f.BestYear.Verdict == Verdict.Clear)} get a clear year "
            + $"and {quiet.Count(f => f.Zone.Verdict == Verdict.Clear)} a clear zone");
    }

    public static void Planted(Workbench bench)
    {
        var planted = Simulate(bench, 1,
            (child, year) => new Pathology(year == child % 3 ? PlantedBurden : 0, Foci[child % 4]) { FocusMicrovolts = PlantedMicrovolts });
        double yearLead = planted.Average(
            f => YearAnswer.WorstFirst(f.Comparison) is [var worst, var next, ..] ? next.Indices.MseIndex - worst.Indices.MseIndex : 0);
        double zoneLead = planted.Average(f => f.Zone.Zones.Values.Order().ElementAt(1) - f.Zone.Zones.Values.Min());
        Console.WriteLine($"A year lower by {yearLead:0.000}: right and clear in {planted.Where((f, child) => f.WorstYear is { Verdict: Verdict.Clear, Year: var year } && year == 2012 + (child % 3)).Count()} of {Children}");
        Console.WriteLine($"A zone lower by {zoneLead:0.000}: right and clear in {planted.Where((f, child) => f.Zone is { Verdict: Verdict.Clear, Zone: var zone } && zone == Scalp.Zones[child % 4]).Count()} of {Children}");
    }

    public static void ShamOnsets(Workbench bench)
    {
        var shams = Enumerable.Range(0, ShamRecordings).SelectMany(seed => Shams(bench, seed)).ToList();
        Console.WriteLine($"Sham onsets: a clear zone in {shams.Count(verdict => verdict == Verdict.Clear)} of {shams.Count(verdict => verdict != Verdict.InsufficientData)}");
    }

    private static List<Findings> Simulate(Workbench bench, int trial, Func<int, int, Pathology> pathology) =>
        [.. Enumerable.Range(0, Children).AsParallel().AsOrdered().Select(child => new Findings(
            new Dossier(new Patient(child, $"{child}", null, null, null, null, false), [], [], [.. Enumerable.Range(0, 3)
                .Select(year => StudyOf(bench, (((trial * Children) + child) * 3) + year, 2012 + year, pathology(child, year)))]), []))];

    private static Study StudyOf(Workbench bench, int seed, int year, Pathology pathology)
    {
        string path = bench.PathOf($"{seed}.edf"), hash = Json.Hash(seed);
        var start = new DateTime(year, 6, 15);
        using (var stream = File.Create(path))
        {
            Machine.All[seed % Machine.All.Length].Record(stream, "X X X X", start, Seconds, seed, pathology);
        }

        var (facts, analysis) = RecordingFile.Use(path, file =>
            (RecordingFile.Facts(file, new(), AnalysisProfile.Standard),
                RecordingAnalyzer.Analyze(new MarkedRecording(file), new AnalysisOptions { Threads = 1 })));
        File.Delete(path);
        return Study.Of(new Recording(seed, hash, RecordingStart.Of(start), null, null, facts, new AnalysisInputs(hash, Marks.None, [], [])), analysis);
    }

    /// <summary>Each onset is analysed alone, in 25 minutes without a seizure: about the least that gives a verdict.</summary>
    private static List<Verdict> Shams(Workbench bench, int seed)
    {
        using var file = EdfFile.Open(
            bench.Recording("sham.edf", 1500, 5000 + seed, pathology: new Pathology(0.1 * (seed % 5), seed % 2 == 0 ? null : Foci[seed / 2 % 4])));
        return [.. from at in Enumerable.Range(0, ShamsInEach)
                   let analysis = RecordingAnalyzer.Analyze(new MarkedRecording(file) { Seizures = [new Interval(113 + (131 * at), 133 + (131 * at))] })
                   select SeizureAnswer.Of(analysis, analysis.Seizures[0]).Verdict];
    }
}
