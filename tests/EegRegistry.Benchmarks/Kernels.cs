using BenchmarkDotNet.Attributes;
using EegRegistry.Signals;
using EegRegistry.Signals.Entropy;

namespace EegRegistry.Benchmarks;

/// <summary>
/// One MSE curve of 20 scales on one thread, on ordinary EEG and on the signals that could make a cliff.
/// </summary>
[MemoryDiagnoser]
public class Kernels
{
    private double[] _series = [];
    private EntropyOptions _options = new();

    [Params(6000, 84_000)]
    public int Samples { get; set; }

    [Params("eeg", "heavy tails", "one outlier", "heavy ties", "published")]
    public string Signal { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        using var bench = new Workbench();
        double[] eeg = Workbench.StreamA(bench.Recording("eeg.edf", 430), Samples);
        var random = new Random(1);
        _options = (Signal == "published" ? AnalysisProfile.Published : AnalysisProfile.Standard).Entropy;
        _series = Signal switch
        {
            "heavy tails" => Array.ConvertAll(eeg, _ => Math.Tan(Math.PI * (random.NextDouble() - 0.5))),
            "one outlier" => [1e9, .. eeg[1..]],
            "heavy ties" => Array.ConvertAll(eeg, value => Math.Round(value / 50)),
            _ => eeg,
        };
    }

    [Benchmark]
    public double?[] Curve() => MultiscaleEntropy.Curve(_series, _options);
}
