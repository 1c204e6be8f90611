using CsCheck;
using EegRegistry.Signals;
using EegRegistry.Signals.Entropy;
using MathNet.Numerics.Statistics;

namespace EegRegistry.Tests.Signals;

public class MaskedEntropyTests
{
    private static readonly EntropyOptions Standard = new();

    [Fact]
    public void The_index_equals_its_definition_with_any_holes() =>
        Gen.Select(Gen.Int, Gen.Int[300, 900], Gen.Int[0, 12])
            .ForAll(40, input =>
            {
                var (seed, length, holes) = input;
                double[] series = Seeded.Noise(seed, length);
                bool[] isKept = Kept(new Random(seed), length, holes);
                Assert.Equal(
                    ByDefinition(series, isKept),
                    MaskedEntropy.Index(series, new Run(0, length).Where(at => isKept[at])),
                    1e-9
                );
            });

    [Fact]
    public void What_lies_in_a_hole_has_no_effect()
    {
        double[] series = Seeded.Noise(5, 6000);
        Run[] kept = [new(0, 2000), new(2400, 6000)];
        double before = MaskedEntropy.Index(series, kept);
        series.AsSpan(2000, 400).Fill(500);
        Assert.Equal(before, MaskedEntropy.Index(series, kept));
    }

    [Fact]
    public void A_series_that_is_flat_or_wholly_masked_has_no_index()
    {
        Assert.Equal(double.NaN, MaskedEntropy.Index(new double[600], [new Run(0, 600)]));
        Assert.Equal(double.NaN, MaskedEntropy.Index(Seeded.Noise(1, 600), []));
    }

    private static bool[] Kept(Random random, int length, int holes)
    {
        bool[] isKept = [.. Enumerable.Repeat(true, length)];
        for (int hole = 0; hole < holes; hole++)
        {
            isKept.AsSpan(random.Next(length - 30), random.Next(1, 30)).Clear();
        }

        return isKept;
    }

    /// <summary>A masked sample is NaN, and so is every block and template that touches it.</summary>
    private static double ByDefinition(double[] series, bool[] isKept)
    {
        double[] holed = [.. series.Select((value, at) => isKept[at] ? value : double.NaN)];
        double tolerance = Standard.ToleranceFactor * holed.Where(double.IsFinite).PopulationStandardDeviation();
        var entropies = Enumerable
            .Range(1, Standard.Scales)
            .Select(scale =>
                SampleEntropy(
                    [.. holed.Chunk(scale).Where(block => block.Length == scale).Select(block => block.Average())],
                    tolerance
                )
            );
        return entropies.Where(double.IsFinite).Average();
    }

    private static double SampleEntropy(double[] x, double tolerance)
    {
        int[] starts =
        [
            .. Enumerable.Range(0, x.Length - 2).Where(at => double.IsFinite(x[at] + x[at + 1] + x[at + 2])),
        ];
        double shorter = 0,
            longer = 0;
        foreach (int i in starts)
        {
            foreach (int j in starts.Where(j => j > i && Near(i, j) && Near(i + 1, j + 1)))
            {
                shorter++;
                longer += Near(i + 2, j + 2) ? 1 : 0;
            }
        }

        return Math.Log(shorter / longer);

        bool Near(int i, int j) => Math.Abs(x[i] - x[j]) <= tolerance;
    }
}
