using CsCheck;

namespace EegRegistry.Tests.Support;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same generated cases in every run. A failure names the seed of its case.
    /// </summary>
    public static void ForAll<T>(this Gen<T> generator, int cases, Action<T> property)
    {
        for (uint number = 1; number <= cases; number++)
        {
            generator.Sample(
                property,
                seed: new PCG(number, number * 0x9E3779B97F4A7C15).ToString(),
                iter: 1,
                threads: 1
            );
        }
    }

    /// <summary>
    /// The seeds of a test that can be run for longer: EEGREG_TEST_SEEDS=1-3000 replaces its usual few.
    /// </summary>
    public static IEnumerable<int> Seeds(int usually)
    {
        string range = Environment.GetEnvironmentVariable("EEGREG_TEST_SEEDS") ?? $"1-{usually}";
        int[] ends = Array.ConvertAll(range.Split('-'), int.Parse);
        return Enumerable.Range(ends[0], ends[^1] - ends[0] + 1);
    }

    public static T Pick<T>(this Random random, params IReadOnlyList<T> values) => values[random.Next(values.Count)];

    public static Gen<T> AnyOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(at => values[at]);

    public static double[] Noise(int seed, int length, double sd = 1)
    {
        double[] samples = new double[length];
        MathNet.Numerics.Distributions.Normal.Samples(new Random(seed), samples, 0, sd);
        return samples;
    }

    /// <summary>
    /// A copy with some bytes changed, cut out or repeated, mostly near the start, and sometimes cut short.
    /// </summary>
    public static Gen<byte[]> Mutations(byte[] valid, int head) =>
        Gen.Int.Select(seed => Mutate(valid, head, new Random(seed)));

    public static byte[] Mutate(byte[] valid, int head, Random random)
    {
        byte[][] tokens =
        [
            .. new[]
            {
                "-1",
                "0",
                "99999999",
                "1e308",
                "NaN",
                ".",
                ",",
                "\"",
                "\n",
                "\0",
                "\u0014",
                "+",
                "{",
                "[",
                "null",
                "9999",
                "0.000001",
            }.Select(System.Text.Encoding.ASCII.GetBytes),
        ];
        var bytes = valid.ToList();
        for (int edits = random.Next(1, 6); edits > 0 && bytes.Count > 20; edits--)
        {
            int at = random.Next(Math.Min(random.Next(4) == 0 ? bytes.Count : head, bytes.Count - 16));
            byte[] token = random.Next(3) == 0 ? [(byte)random.Next(256)] : tokens[random.Next(tokens.Length)];
            bytes.RemoveRange(at, random.Next(8) == 0 ? random.Next(12) : token.Length);
            bytes.InsertRange(at, token);
        }

        return bytes.Take(random.Next(4) == 0 ? random.Next(bytes.Count) : bytes.Count).ToArray();
    }
}
