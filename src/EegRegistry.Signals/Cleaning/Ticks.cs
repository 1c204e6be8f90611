using System.Runtime.CompilerServices;

namespace EegRegistry.Signals.Cleaning;

/// <summary>
/// The cleaning decides for each tick, a tenth of a second. These give one number for each tick of a signal.
/// </summary>
internal static class Ticks
{
    public const int RateHz = 200;
    public const int PerSecond = 10;
    public const int Samples = RateHz / PerSecond;

    /// <summary>
    /// A channel's quiet level is this quantile of its level: below the events even when they fill half the time.
    /// </summary>
    private const double QuietQuantile = 0.3;

    /// <summary>The mean of x times y in each tick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Products(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] means = new double[x.Length / Samples];
        for (int tick = 0; tick < means.Length; tick++)
        {
            var left = x.Slice(tick * Samples, Samples);
            var right = y.Slice(tick * Samples, Samples);
            double even = 0,
                odd = 0;
            for (int at = 0; at < Samples; at += 2)
            {
                even += left[at] * right[at];
                odd += left[at + 1] * right[at + 1];
            }

            means[tick] = (even + odd) / Samples;
        }

        return means;
    }

    public static double[] Power(ReadOnlySpan<double> x) => Products(x, x);

    /// <summary>The mean over each tick and <paramref name="reach"/> more on each side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Smoothed(double[] values, int reach)
    {
        double[] means = new double[values.Length];
        for (int tick = 0; tick < values.Length; tick++)
        {
            int from = Math.Max(0, tick - reach),
                to = Math.Min(values.Length, tick + reach + 1);
            double sum = 0;
            for (int at = from; at < to; at++)
            {
                sum += values[at];
            }

            means[tick] = sum / (to - from);
        }

        return means;
    }

    /// <summary>The RMS over each tick and <paramref name="reach"/> more on each side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Level(double[] power, int reach)
    {
        double[] levels = Smoothed(power, reach);
        for (int tick = 0; tick < levels.Length; tick++)
        {
            levels[tick] = Math.Sqrt(levels[tick]);
        }

        return levels;
    }

    /// <summary>The largest change over <paramref name="samples"/> that ends in each tick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Jumps(ReadOnlySpan<double> x, int samples)
    {
        double[] jumps = new double[x.Length / Samples];
        for (int tick = 0; tick < jumps.Length; tick++)
        {
            double largest = 0;
            for (int at = Math.Max(samples, tick * Samples); at < (tick + 1) * Samples; at++)
            {
                largest = double.MaxNative(largest, Math.Abs(x[at] - x[at - samples]));
            }

            jumps[tick] = largest;
        }

        return jumps;
    }

    public static double Quiet(ReadOnlySpan<double> levels) => Quantile(levels, QuietQuantile);

    public static double Median(ReadOnlySpan<double> levels) => Quantile(levels, 0.5);

    private static double Quantile(ReadOnlySpan<double> values, double share) =>
        MathNet.Numerics.Statistics.ArrayStatistics.OrderStatisticInplace(
            values.ToArray(),
            1 + (int)(share * values.Length)
        );
}
