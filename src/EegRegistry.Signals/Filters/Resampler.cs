using System.Numerics;
using System.Runtime.CompilerServices;

namespace EegRegistry.Signals.Filters;

/// <summary>Polyphase resampling by a ratio of whole numbers, with a Kaiser filter and no delay.</summary>
internal sealed class Resampler
{
    /// <summary>Bounds the filter's size. Every usual pair of rates has an exact ratio below it.</summary>
    private const int LargestFactor = 1 << 15;

    private const int BlockInputs = 1 << 15;

    private readonly int _up;
    private readonly int _down;
    private readonly int _halfLength;
    private readonly int _taps;

    /// <summary>For each phase, its taps in the order of the samples that they weigh.</summary>
    private readonly double[] _phases;

    public Resampler(double fromHz, double toHz, FilterOptions options)
    {
        (_up, _down) = Ratio(toHz / fromHz);
        _halfLength = options.ResamplerHalfLength * Math.Max(_up, _down);
        double[] filter = Fir.LowPass(_halfLength, 1.0 / Math.Max(_up, _down), options.KaiserBeta);
        int lanes = Vector<double>.Count;
        _taps = (((filter.Length + _up - 1) / _up) + lanes - 1) / lanes * lanes;
        _phases = new double[_up * _taps];
        for (int k = 0; k < filter.Length; k++)
        {
            _phases[(k % _up * _taps) + _taps - 1 - (k / _up)] = filter[k] * _up;
        }
    }

    public Series Apply(Series source) => _up == _down ? source : new Resampled(this, source);

    /// <summary>The last convergent of the continued fraction whose terms are small enough.</summary>
    private static (int Up, int Down) Ratio(double ratio)
    {
        (double Up, double Down) previous = (0, 1),
            best = (1, 0);
        for (double rest = ratio; ; rest = 1 / (rest - Math.Floor(rest)))
        {
            var next = (
                Up: (Math.Floor(rest) * best.Up) + previous.Up,
                Down: (Math.Floor(rest) * best.Down) + previous.Down
            );
            if (!(Math.Max(next.Up, next.Down) <= LargestFactor))
            {
                return ((int)best.Up, (int)best.Down);
            }

            (previous, best) = (best, next);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Fill(Series source, long first, Span<double> output)
    {
        long position = (first * _down) + _halfLength,
            newest = position / _up;
        using var input = new Rented<double>(
            (int)(((position + ((output.Length - 1L) * _down)) / _up) - newest) + _taps
        );
        source.ReadReflected(newest - _taps + 1, input.Span);
        int up = _up,
            taps = _taps,
            phase = (int)(position % up),
            stride = _down / up,
            phaseStep = _down % up;
        fixed (
            double* samples = input.Span,
                phases = _phases
        )
        {
            double* x = samples;
            for (int i = 0; i < output.Length; i++)
            {
                double* weights = phases + (phase * taps);
                var sum = Vector<double>.Zero;
                for (nint k = 0; k < taps; k += Vector<double>.Count)
                {
                    sum = Vector.MultiplyAddEstimate(Vector.Load(weights + k), Vector.Load(x + k), sum);
                }

                output[i] = Vector.Sum(sum);
                phase += phaseStep;
                int carry = (up - 1 - phase) >>> 31;
                phase -= carry * up;
                x += stride + carry;
            }
        }
    }

    private sealed class Resampled(Resampler resampler, Series source)
        : Series(((source.Length * resampler._up) + resampler._down - 1) / resampler._down)
    {
        public override void Read(long first, Span<double> samples)
        {
            int block = (int)Math.Max(1, (long)BlockInputs * resampler._up / resampler._down);
            for (int done = 0; done < samples.Length; done += block)
            {
                resampler.Fill(source, first + done, samples.Slice(done, Math.Min(block, samples.Length - done)));
            }
        }
    }
}
