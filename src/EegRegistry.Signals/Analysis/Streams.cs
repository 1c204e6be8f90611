using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using EegRegistry.Signals.Filters;
using EegRegistry.Signals.Montages;
using EegRegistry.Signals.Recordings;

namespace EegRegistry.Signals.Analysis;

/// <summary>The three filtered streams of any channel in any continuous segment of one file.</summary>
/// <param name="meanOf">
/// A signal's mean over a segment. It is removed first, or resampling would turn an offset into ripple.
/// </param>
internal sealed class Streams(
    EegRecording file,
    FilterOptions options,
    Func<RecordedSignal, RecordedSegment, double> meanOf
)
{
    private static readonly double[] MainsHz = [50, 60];
    private static readonly double[] MainsAndHarmonicsHz = [50, 60, 100, 120];

    private readonly ConcurrentDictionary<(double FromHz, double ToHz), Resampler> _resamplers = new();

    private readonly IirFilter _entropy = new([
        .. MainsHz.Select(hz => Biquad.Notch(hz, options.NotchQ, options.EntropyRateHz)),
        .. Biquad.BandPass(options.ButterworthOrder, options.HighPassHz, options.LowPassHz, options.EntropyRateHz),
    ]);

    private readonly IirFilter _spectral = new(
        MainsAndHarmonicsHz.Select(hz => Biquad.Notch(hz, options.NotchQ, options.SpectralRateHz))
    );

    private readonly IirFilter _forecast = new(
        Biquad.BandPass(
            options.ButterworthOrder,
            options.ForecastHighPassHz,
            options.ForecastLowPassHz,
            options.ForecastRateHz
        )
    );

    /// <summary>
    /// Streams for showing a few seconds. The first sample stands in for the mean, which would take a pass over the
    /// file.
    /// </summary>
    public static Streams ForDisplay(EegRecording file, FilterOptions options) =>
        new(file, options, (signal, segment) =>
        {
            Span<double> first = [0];
            file.Read(signal, signal.FirstSampleOf(segment), first);
            return first[0];
        });

    /// <summary>Stream A.</summary>
    public Series Entropy(Channel channel, RecordedSegment segment) =>
        new ZeroPhaseSeries(
            Resampled(channel, segment, options.EntropyRateHz),
            _entropy,
            options.EdgeSeconds * options.EntropyRateHz
        );

    /// <summary>Stream B.</summary>
    public Series Spectral(Channel channel, RecordedSegment segment) =>
        new ZeroPhaseSeries(
            Resampled(channel, segment, options.SpectralRateHz),
            _spectral,
            options.EdgeSeconds * options.SpectralRateHz
        );

    /// <summary>Stream C.</summary>
    public Series Forecast(Channel channel, RecordedSegment segment) =>
        new CausalSeries(Resampled(channel, segment, options.ForecastRateHz), _forecast);

    /// <summary>
    /// Electrodes of one rate are subtracted before resampling, which halves the work; others after it.
    /// </summary>
    private Series Resampled(Channel channel, RecordedSegment segment, double rateHz) =>
        channel
            .Sources.GroupBy(source => source.Signal.SampleRateHz)
            .Select(sources =>
                _resamplers
                    .GetOrAdd((sources.Key, rateHz), rates => new Resampler(rates.FromHz, rates.ToHz, options))
                    .Apply(
                        new Stored(
                            file,
                            [.. sources],
                            segment,
                            sources.Sum(source => source.Sign * meanOf(source.Signal, segment))
                        )
                    )
            )
            .Aggregate((first, second) => new SumSeries(first, second));

    private sealed class Stored(EegRecording file, ChannelSource[] sources, RecordedSegment segment, double mean)
        : Series(sources[0].Signal.SamplesIn(segment))
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Read(long first, Span<double> samples)
        {
            // A piece stays in the cache while each source is added to it.
            const int Piece = 1 << 12;
            for (int from = 0; from < samples.Length; from += Piece)
            {
                var piece = samples.Slice(from, Math.Min(Piece, samples.Length - from));
                Vectors.Fill(piece, -mean);
                foreach (var (signal, sign) in sources)
                {
                    file.AddTo(piece, signal, signal.FirstSampleOf(segment) + first + from, sign);
                }
            }
        }
    }
}
