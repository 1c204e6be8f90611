using System.Numerics;
using System.Runtime.CompilerServices;

namespace EegRegistry.Signals.Filters;

/// <summary>One second-order section, with a0 = 1.</summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    public static Biquad Identity => new(1, 0, 0, 0, 0);

    public double DcGain => (B0 + B1 + B2) / (1 + A1 + A2);

    public double PoleRadius => A1 * A1 < 4 * A2 ? Math.Sqrt(A2) : (Math.Abs(A1) + Math.Sqrt((A1 * A1) - (4 * A2))) / 2;

    public static Biquad Notch(double hz, double q, double rateHz)
    {
        double angle = 2 * Math.PI * hz / rateHz,
            gain = 1 / (1 + Math.Tan(angle / q / 2)),
            middle = -2 * gain * Math.Cos(angle);
        return new Biquad(gain, middle, gain, middle, (2 * gain) - 1);
    }

    /// <summary>A first-order high-pass, as the low-frequency filter of an EEG machine is.</summary>
    public static Biquad HighPass(double hz, double rateHz)
    {
        double k = Math.Tan(Math.PI * hz / rateHz);
        return new Biquad(1 / (1 + k), -1 / (1 + k), 0, (k - 1) / (k + 1), 0);
    }

    /// <summary>A second-order Butterworth low-pass by the bilinear transform.</summary>
    public static Biquad LowPass(double hz, double rateHz)
    {
        double k = Math.Tan(Math.PI * hz / rateHz);
        double a0 = 1 + (Math.Sqrt(2) * k) + (k * k);
        double gain = k * k / a0;
        return new Biquad(gain, 2 * gain, gain, 2 * ((k * k) - 1) / a0, (1 - (Math.Sqrt(2) * k) + (k * k)) / a0);
    }

    /// <summary>A Butterworth band-pass by the bilinear transform: as many sections as its order.</summary>
    public static IEnumerable<Biquad> BandPass(int order, double lowHz, double highHz, double rateHz)
    {
        double low = Math.Tan(Math.PI * lowHz / rateHz),
            high = Math.Tan(Math.PI * highHz / rateHz),
            width = high - low;
        for (int k = 0; 2 * k < order; k++)
        {
            var half = Complex.FromPolarCoordinates(width / 2, Math.PI * ((2 * k) + order + 1) / (2 * order));
            var root = Complex.Sqrt((half * half) - (low * high));
            if ((2 * k) + 1 == order)
            {
                yield return Section(half + root, half - root);
            }
            else
            {
                yield return Section(half + root, Complex.Conjugate(half + root));
                yield return Section(half - root, Complex.Conjugate(half - root));
            }
        }

        // width * s / ((s - p)(s - q)), with s = (z - 1) / (z + 1)
        Biquad Section(Complex p, Complex q)
        {
            Complex first = (1 + p) / (1 - p),
                second = (1 + q) / (1 - q);
            double gain = width / ((1 - p) * (1 - q)).Real;
            return new Biquad(gain, 0, -gain, -(first + second).Real, (first * second).Real);
        }
    }
}

/// <summary>A cascade of second-order sections.</summary>
internal sealed class IirFilter
{
    /// <summary>
    /// Keeps a decaying tail out of the subnormal numbers, which many processors handle a hundred times slower.
    /// </summary>
    private const double Floor = 1e-100;

    /// <summary>An even number, made up with one that changes nothing.</summary>
    private readonly Biquad[] _sections;

    public IirFilter(IEnumerable<Biquad> sections)
    {
        Biquad[] given = [.. sections];
        _sections = given.Length % 2 == 0 ? given : [.. given, Biquad.Identity];
        MemorySamples = (int)Math.Ceiling(Math.Log(1e-13) / Math.Log(given.Max(section => section.PoleRadius)));
    }

    /// <summary>
    /// After this many samples the starting state has decayed to rounding error, so a block can be filtered alone.
    /// </summary>
    public int MemorySamples { get; }

    /// <summary>Filters in place, starting from rest.</summary>
    public void Causal(Span<double> x) => Run(x, 0, 1, 0);

    /// <summary>
    /// Filters in place forwards and then backwards, each time from the steady state of the first sample met.
    /// </summary>
    public void ZeroPhase(Span<double> x) => ZeroPhase(x, x, skipped: 0);

    /// <summary>The same into another span, which may leave out some samples at each end.</summary>
    public void ZeroPhase(ReadOnlySpan<double> x, Span<double> output, int skipped)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(skipped + output.Length, x.Length);
        if (x.Length > 4 * Vector<double>.Count * MemorySamples / 3)
        {
            ZeroPhaseInLanes(x, output, skipped);
            return;
        }

        using var copy = new Rented<double>(x.Length);
        x.CopyTo(copy.Span);
        Run(copy.Span, 0, 1, x[0]);
        Run(copy.Span, x.Length - 1, -1, copy.Span[^1]);
        copy.Span.Slice(skipped, output.Length).CopyTo(output);
    }

    /// <summary>
    /// A recursion cannot be vectorised along time, but the filter forgets. So a long block is cut into stretches that
    /// overlap by twice its memory, one in each lane, and each lane's settled middle is kept. The outer ends start as
    /// the whole block would.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void ZeroPhaseInLanes(ReadOnlySpan<double> x, Span<double> output, int skipped)
    {
        // Weaving a little of every lane at a time keeps the woven part in the cache.
        const int Piece = 512;
        int lanes = Vector<double>.Count,
            total = x.Length,
            length = Math.Min(total, ((total + (2 * MemorySamples * (lanes - 1))) / lanes) + lanes);
        using var buffer = new Rented<double>((length + 1) * lanes);
        fixed (
            double* input = x,
                result = output,
                unaligned = buffer.Span
        )
        {
            var woven = (double*)(
                ((nuint)unaligned + (nuint)Vector<byte>.Count - 1) & ~(nuint)(Vector<byte>.Count - 1)
            );
            for (int from = 0; from < length; from += Piece)
            {
                for (int lane = 0; lane < lanes; lane++)
                {
                    Copy(
                        input + Start(lane) + from,
                        1,
                        woven + (from * lanes) + lane,
                        lanes,
                        Math.Min(Piece, length - from)
                    );
                }
            }

            Run((Vector<double>*)woven, length, 1);
            Run((Vector<double>*)woven + length - 1, length, -1);
            for (int from = 0; from < length; from += Piece)
            {
                for (int lane = 0; lane < lanes; lane++)
                {
                    int first = Math.Max(Math.Max(Settled(lane), skipped), Start(lane) + from);
                    int end = Math.Min(
                        Math.Min(Settled(lane + 1), skipped + output.Length),
                        Start(lane) + from + Piece
                    );
                    Copy(
                        woven + ((first - Start(lane)) * lanes) + lane,
                        lanes,
                        result + first - skipped,
                        1,
                        end - first
                    );
                }
            }
        }

        int Start(int lane) => (int)((long)(total - length) * lane / (lanes - 1));

        // From here on this lane is kept, and no longer the one before.
        int Settled(int lane) => lane == lanes ? total : Start(lane) + (Math.Sign(lane) * MemorySamples);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Copy(double* from, nint fromStep, double* to, nint toStep, int count)
    {
        for (; count >= 4; count -= 4, from += 4 * fromStep, to += 4 * toStep)
        {
            to[0] = from[0];
            to[toStep] = from[fromStep];
            to[2 * toStep] = from[2 * fromStep];
            to[3 * toStep] = from[3 * fromStep];
        }

        for (; count > 0; count--, from += fromStep, to += toStep)
        {
            *to = *from;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Run(Vector<double>* first, int count, nint step)
    {
        var level = *first;
        for (int at = 0; at < _sections.Length; at += 2)
        {
            Biquad s = _sections[at],
                t = _sections[at + 1];
            Vector<double> x1 = level,
                x2 = level,
                y1 = level * s.DcGain,
                y2 = y1,
                z1 = y1 * t.DcGain,
                z2 = z1,
                floor = new(Floor);
            Vector<double> b0 = new(s.B0),
                b1 = new(s.B1),
                b2 = new(s.B2),
                a1 = new(-s.A1),
                a2 = new(-s.A2),
                d0 = new(t.B0),
                d1 = new(t.B1),
                d2 = new(t.B2),
                c1 = new(-t.A1),
                c2 = new(-t.A2);
            level = z1;
            for (Vector<double>* x = first, end = first + (count * step); x != end; x += step)
            {
                var x0 = *x;
                var y0 = Fma(a1, y1, Fma(a2, y2, Fma(b0, x0, Fma(b1, x1, Fma(b2, x2, floor)))));
                var z0 = Fma(c1, z1, Fma(c2, z2, Fma(d0, y0, Fma(d1, y1, Fma(d2, y2, floor)))));
                *x = z0;
                (x2, x1, y2, y1, z2, z1) = (x1, x0, y1, y0, z1, z0);
            }
        }
    }

    /// <summary>
    /// Two sections at a time in direct form I, which fills the processor's pipeline and still fits its registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(Span<double> x, int first, int step, double level)
    {
        for (int at = 0; at < _sections.Length; at += 2)
        {
            Biquad s = _sections[at],
                t = _sections[at + 1];
            double x1 = level,
                x2 = level,
                y1 = level * s.DcGain,
                y2 = y1,
                z1 = y1 * t.DcGain,
                z2 = z1;
            double b0 = s.B0,
                b1 = s.B1,
                b2 = s.B2,
                a1 = -s.A1,
                a2 = -s.A2,
                d0 = t.B0,
                d1 = t.B1,
                d2 = t.B2,
                c1 = -t.A1,
                c2 = -t.A2;
            level = z1;
            for (int i = first; (uint)i < (uint)x.Length; i += step)
            {
                double x0 = x[i];
                double y0 = Fma(a1, y1, Fma(a2, y2, Fma(b0, x0, Fma(b1, x1, Fma(b2, x2, Floor)))));
                double z0 = Fma(c1, z1, Fma(c2, z2, Fma(d0, y0, Fma(d1, y1, Fma(d2, y2, Floor)))));
                x[i] = z0;
                (x2, x1, y2, y1, z2, z1) = (x1, x0, y1, y0, z1, z0);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Fma(double a, double b, double c) => double.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Fma(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Vector.MultiplyAddEstimate(a, b, c);
}
