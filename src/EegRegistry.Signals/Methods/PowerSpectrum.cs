using System.Numerics;
using System.Runtime.CompilerServices;

namespace EegRegistry.Signals.Methods;

/// <summary>
/// The power spectrum of a real window whose length is a power of two. Even and odd samples go through one complex
/// Stockham FFT of half the length, with real and imaginary parts in separate arrays so that it vectorises.
/// A general-purpose FFT would cost more than all the sample entropy; the tests hold this one equal to Math.NET's.
/// </summary>
internal sealed unsafe class PowerSpectrum
{
    private readonly int _half;
    private readonly double[] _cos;
    private readonly double[] _sin;

    public PowerSpectrum(int length)
    {
        _half = length / 2;
        _cos = [.. Enumerable.Range(0, _half + 1).Select(k => double.CosPi((double)k / _half))];
        _sin = [.. Enumerable.Range(0, _half + 1).Select(k => -double.SinPi((double)k / _half))];
    }

    /// <summary>
    /// Writes the power of bins 1 to length / 2. Bin 0, the only one that holds the mean, is left out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<double> window, Span<double> power)
    {
        int n = _half,
            pitch = n + 8; // the gap keeps the four arrays off each other's cache sets
        ArgumentOutOfRangeException.ThrowIfNotEqual(window.Length, 2 * n);
        using var scratch = new Rented<double>(4 * pitch);
        fixed (
            double* buffer = scratch.Span,
                cos = _cos,
                sin = _sin,
                x = window
        )
        {
            double* from = buffer,
                to = buffer + (2 * pitch);
            for (int i = 0; i < n; i++)
            {
                from[i] = x[2 * i];
                from[pitch + i] = x[(2 * i) + 1];
            }

            for (int stride = 1; stride < n; stride *= 2)
            {
                Stage(from, to, pitch, n / 2, stride, cos, sin);
                double* spent = from;
                from = to;
                to = spent;
            }

            for (int k = 1; k <= n; k++)
            {
                int at = k & (n - 1),
                    mirror = n - k;
                double evenRe = from[at] + from[mirror],
                    evenIm = from[pitch + at] - from[pitch + mirror];
                double oddRe = from[pitch + at] + from[pitch + mirror],
                    oddIm = from[mirror] - from[at];
                double re = evenRe + (oddRe * cos[k]) - (oddIm * sin[k]),
                    im = evenIm + (oddRe * sin[k]) + (oddIm * cos[k]);
                power[k - 1] = ((re * re) + (im * im)) * 0.25;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Stage(double* from, double* to, nint pitch, nint half, nint stride, double* cos, double* sin)
    {
        for (nint group = 0; group < half; group += stride)
        {
            double c = cos[2 * group],
                s = sin[2 * group];
            double* a = from + group,
                b = a + half,
                sum = to + (2 * group),
                turned = sum + stride;
            if (stride < Vector<double>.Count)
            {
                for (nint q = 0; q < stride; q++)
                {
                    double re = a[q] - b[q],
                        im = a[pitch + q] - b[pitch + q];
                    sum[q] = a[q] + b[q];
                    sum[pitch + q] = a[pitch + q] + b[pitch + q];
                    turned[q] = (re * c) - (im * s);
                    turned[pitch + q] = (re * s) + (im * c);
                }

                continue;
            }

            for (nint q = 0; q < stride; q += Vector<double>.Count)
            {
                Vector<double> aRe = Vector.Load(a + q),
                    aIm = Vector.Load(a + pitch + q),
                    bRe = Vector.Load(b + q),
                    bIm = Vector.Load(b + pitch + q);
                Vector<double> re = aRe - bRe,
                    im = aIm - bIm;
                (aRe + bRe).Store(sum + q);
                (aIm + bIm).Store(sum + pitch + q);
                ((re * c) - (im * s)).Store(turned + q);
                ((re * s) + (im * c)).Store(turned + pitch + q);
            }
        }
    }
}
