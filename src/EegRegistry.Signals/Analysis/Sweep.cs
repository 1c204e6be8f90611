using EegRegistry.Signals.Cleaning;
using EegRegistry.Signals.Entropy;
using EegRegistry.Signals.Methods;
using EegRegistry.Signals.Montages;
using EegRegistry.Signals.Recordings;

namespace EegRegistry.Signals.Analysis;

/// <summary>
/// The pass over a whole recording, one block of one channel at a time: it judges every second and computes every
/// slice's curve and every window's band and wavelet entropy.
/// </summary>
internal sealed class Sweep
{
    /// <summary>
    /// Shorter blocks spend more on the filters' margins, and longer ones on memory.
    /// </summary>
    private const int BlockSeconds = 600;

    /// <summary>Each takes 1.3 MB.</summary>
    private const int MostKeptChannels = 24;

    private readonly BandEntropy _bandEntropy;
    private readonly Block[] _blocks;
    private RecentStreams? _recent;

    public Sweep(MarkedRecording recording, AnalysisProfile profile, Workers workers)
    {
        var file = recording.Source;
        (Recording, Profile) = (recording, profile);
        Montage = Montage.Of(file, profile);
        Slices = new WindowGrid(file.Segments, profile.SliceSeconds);
        BandWindows = new WindowGrid(file.Segments, profile.Bands.WindowSeconds);
        WaveletWindows = new WindowGrid(file.Segments, profile.WaveletSeconds);
        _bandEntropy = new BandEntropy(profile.Bands, profile.Filters.SpectralRateHz);
        int step = BlockSeconds / profile.SliceSeconds * profile.SliceSeconds;
        _blocks =
        [
            .. file.Segments.SelectMany(
                (segment, at) =>
                    Enumerable
                        .Range(0, (WindowGrid.WholeSeconds(segment) + step - 1) / step)
                        .Select(k => new Block(
                            at,
                            k * step,
                            Math.Min((k + 1) * step, WindowGrid.WholeSeconds(segment))
                        ))
            ),
        ];

        var seconds = new WindowGrid(file.Segments, 1);
        var surveys = Survey(file, seconds, workers);
        Streams = new Streams(file, profile.Filters, (signal, segment) => surveys[signal].Mean(segment));
        StandardStreams =
            profile.Filters == AnalysisProfile.Standard.Filters
                ? Streams
                : new Streams(file, AnalysisProfile.Standard.Filters, (signal, segment) =>
                    surveys[signal].Mean(segment)
                );
        Quality = new QualityMask(recording, Montage, profile, seconds, surveys);
        double[] sliceStarts = [.. Slices.All.Select(StartOf)],
            bandStarts = [.. BandWindows.All.Select(StartOf)];
        Series =
        [
            .. Montage.Channels.Select(_ => new ChannelSeries(
                sliceStarts,
                Blank(Slices.Count),
                Blank(Slices.Count * profile.Entropy.Scales),
                new BandSeries(
                    bandStarts,
                    Blank(BandWindows.Count),
                    Blank(BandWindows.Count),
                    Blank(BandWindows.Count)
                ),
                Blank(WaveletWindows.Count)
            )),
        ];
    }

    public MarkedRecording Recording { get; }

    public AnalysisProfile Profile { get; }

    public Montage Montage { get; }

    public Streams Streams { get; }

    public QualityMask Quality { get; }

    public WindowGrid Slices { get; }

    public WindowGrid BandWindows { get; }

    public WindowGrid WaveletWindows { get; }

    public ChannelSeries[] Series { get; }

    /// <summary>The background is measured on these under every profile.</summary>
    private Streams StandardStreams { get; }

    public double StartOf(Window window) => Recording.Source.Segments[window.Segment].StartSeconds + window.Second;

    public bool IsClean(int channel, Window window, WindowGrid grid) =>
        Quality.IsClean(channel, window.Segment, window.Second, grid.Seconds);

    /// <summary>Stream A under the standard profile.</summary>
    public void ReadStandard(int channel, int segment, Run seconds, Span<double> samples)
    {
        if (_recent?.TryRead(channel, segment, seconds, samples) != true)
        {
            StandardStreams
                .Entropy(Montage.Channels[channel], Recording.Source.Segments[segment])
                .ReadPadded((long)seconds.From * Ticks.RateHz, samples);
        }
    }

    /// <param name="swept">Told each block, once all channels have it.</param>
    /// <param name="bandsOnlyFrom">
    /// For an earlier file of a stay: compute band entropy alone, from this second on.
    /// </param>
    public void Run(
        Workers workers,
        Action<double>? progress,
        Action<Block>? swept = null,
        double? bandsOnlyFrom = null
    )
    {
        Block[] blocks =
        [
            .. _blocks.Where(block =>
                !(Recording.Source.Segments[block.Segment].StartSeconds + block.To < bandsOnlyFrom)
            ),
        ];
        int channels = Montage.Channels.Count,
            done = 0;
        bool keepsStreams =
            swept is not null && Streams == StandardStreams && channels <= MostKeptChannels && blocks.Length > 0;
        using var recent = _recent = keepsStreams
            ? new RecentStreams(channels, blocks.Max(block => block.To - block.From))
            : null;
        foreach (var block in blocks)
        {
            workers.For(channels, channel =>
            {
                SweepEntropy(channel, block, curves: bandsOnlyFrom is null);
                SweepSpectra(channel, block);
                progress?.Invoke((double)Interlocked.Increment(ref done) / (blocks.Length * channels));
            });
            swept?.Invoke(block);
        }

        _recent = null;

        // A pop shows only once all channels are judged, so windows are computed first and withdrawn here.
        Quality.SettlePops();
        for (int channel = 0; channel < channels; channel++)
        {
            var series = Series[channel];
            Withdraw(channel, Slices, series.SliceIndices, series.Surface);
            Withdraw(channel, BandWindows, series.Bands.Low, series.Bands.Mid, series.Bands.High);
            Withdraw(channel, WaveletWindows, series.WaveletBits);
        }
    }

    private static float[] Blank(int length)
    {
        float[] values = new float[length];
        Array.Fill(values, float.NaN);
        return values;
    }

    private Dictionary<RecordedSignal, SignalSurvey> Survey(EegRecording file, WindowGrid seconds, Workers workers)
    {
        var surveys = Montage
            .Channels.SelectMany(channel => channel.Sources)
            .Select(source => source.Signal)
            .Distinct()
            .ToDictionary(
                signal => signal,
                signal => new SignalSurvey(file, signal, seconds, Profile.Quality.FlatSeconds)
            );
        SignalSurvey[] all = [.. surveys.Values];
        foreach (var block in _blocks)
        {
            workers.For(all.Length, at => all[at].Read(block));
        }

        return surveys;
    }

    private void SweepEntropy(int channel, Block block, bool curves)
    {
        int rate = Profile.Filters.EntropyRateHz,
            scales = Profile.Entropy.Scales;
        using var own = new Rented<double>(_recent is null ? (block.To - block.From) * rate : 0);
        var stream = _recent is null ? own.Span : _recent.Advance(channel, block);
        Streams
            .Entropy(Montage.Channels[channel], Recording.Source.Segments[block.Segment])
            .ReadPadded((long)block.From * rate, stream);
        Quality.Judge(channel, block, stream);

        double[] curve = new double[scales];
        foreach (var slice in curves ? CleanWindows(channel, Slices, block) : [])
        {
            MultiscaleEntropy.Curve(
                stream.Slice((slice.Second - block.From) * rate, Slices.Seconds * rate),
                Profile.Entropy,
                curve
            );
            double sum = 0;
            int defined = 0;
            for (int scale = 0; scale < scales; scale++)
            {
                Series[channel].Surface[(slice.Index * scales) + scale] = (float)curve[scale];
                (sum, defined) = double.IsNaN(curve[scale]) ? (sum, defined) : (sum + curve[scale], defined + 1);
            }

            Series[channel].SliceIndices[slice.Index] = (float)(sum / defined);
        }
    }

    private void SweepSpectra(int channel, Block block)
    {
        Window[] bands = CleanWindows(channel, BandWindows, block),
            wavelets = CleanWindows(channel, WaveletWindows, block);
        int end = Math.Max(
            bands.Length > 0 ? bands[^1].Second + BandWindows.Seconds : 0,
            wavelets.Length > 0 ? wavelets[^1].Second + WaveletWindows.Seconds : 0
        );
        if (end == 0)
        {
            return;
        }

        int rate = Profile.Filters.SpectralRateHz,
            margin = _bandEntropy.MarginSamples;
        using var stream = new Rented<double>(((end - block.From) * rate) + (2 * margin));
        Streams
            .Spectral(Montage.Channels[channel], Recording.Source.Segments[block.Segment])
            .ReadPadded(((long)block.From * rate) - margin, stream.Span);
        var series = Series[channel];
        foreach (var window in bands)
        {
            var (low, mid, high) = _bandEntropy.Of(stream.Span[((window.Second - block.From) * rate)..]);
            series.Bands.Low[window.Index] = (float)low;
            series.Bands.Mid[window.Index] = (float)mid;
            series.Bands.High[window.Index] = (float)high;
        }

        foreach (var window in wavelets)
        {
            var samples = stream.Span.Slice(
                margin + ((window.Second - block.From) * rate),
                WaveletWindows.Seconds * rate
            );
            series.WaveletBits[window.Index] = (float)WaveletEntropy.Of(samples, Profile.WaveletLevels);
        }
    }

    private Window[] CleanWindows(int channel, WindowGrid grid, Block block) =>
        [.. grid.StartingIn(block.Segment, block.From, block.To).Where(window => IsClean(channel, window, grid))];

    private void Withdraw(int channel, WindowGrid grid, params float[][] results)
    {
        foreach (var window in grid.All.Where(window => !IsClean(channel, window, grid)))
        {
            foreach (float[] values in results)
            {
                int width = values.Length / grid.Count;
                Array.Fill(values, float.NaN, window.Index * width, width);
            }
        }
    }
}
