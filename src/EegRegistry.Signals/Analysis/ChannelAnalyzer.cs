using EegRegistry.Signals.Entropy;
using EegRegistry.Signals.Methods;
using EegRegistry.Signals.Montages;
using EegRegistry.Signals.Recordings;

namespace EegRegistry.Signals.Analysis;

/// <summary>
/// Turns one channel of a finished <see cref="Sweep"/> into its indices and its results before each seizure.
/// </summary>
/// <param name="seizures">Those of this file and of the earlier ones, on this file's clock.</param>
/// <param name="earlier">The channel's band entropy in the earlier files, on this file's clock.</param>
internal sealed class ChannelAnalyzer(
    Sweep sweep,
    int index,
    IReadOnlyList<Interval> seizures,
    IReadOnlyList<BandSeries> earlier
)
{
    private readonly AnalysisProfile _profile = sweep.Profile;
    private readonly Channel _channel = sweep.Montage.Channels[index];
    private readonly ChannelSeries _series = sweep.Series[index];

    private IReadOnlyList<RecordedSegment> Segments => sweep.Recording.Source.Segments;

    private string? Exclusion =>
        sweep.Recording.ExcludedChannels.TryGetValue(_channel.Name, out string? reason) ? $"excluded: {reason}" : null;

    /// <summary>True when the stretch touches no seizure, its aftermath, or the given lead before it.</summary>
    public static bool IsBackground(
        double start,
        double seconds,
        double lead,
        IReadOnlyList<Interval> seizures,
        AnalysisProfile profile
    ) =>
        seizures.All(seizure =>
            start + seconds <= seizure.StartSeconds - lead || start >= seizure.EndSeconds + profile.PostictalSeconds
        );

    /// <summary>The clean windows that no seizure follows within their own length.</summary>
    public static Window[] BackgroundWindows(
        Sweep sweep,
        int channel,
        WindowGrid grid,
        IReadOnlyList<Interval> seizures
    ) =>
        [
            .. grid.All.Where(window =>
                sweep.IsClean(channel, window, grid)
                && IsBackground(sweep.StartOf(window), grid.Seconds, grid.Seconds, seizures, sweep.Profile)
            ),
        ];

    public ChannelAnalysis Summarise(BackgroundForecasts forecasts)
    {
        Window[] slices = [.. sweep.Slices.All.Where(slice => sweep.IsClean(index, slice, sweep.Slices))];
        double[] curve = JoinedCurve([.. slices.Take(_profile.CurveSlices)]);
        string noCurve = slices.Length == 0 ? WhyNoWindow(sweep.Slices) : "no templates match at any scale";
        var outsideSeizures = slices.Where(slice =>
            !seizures.Any(seizure =>
                seizure.Overlaps(sweep.StartOf(slice), sweep.StartOf(slice) + sweep.Slices.Seconds)
            )
        );
        var background = _series.Bands.Clean(start =>
            IsBackground(start, _profile.Bands.WindowSeconds, 0, seizures, _profile)
        );
        return new ChannelAnalysis(
            _channel.Name,
            slices.Length,
            sweep.Quality.GoodShare(index),
            Array.ConvertAll(curve, value => double.IsNaN(value) ? null : (double?)value),
            slices.Length < _profile.CurveSlices,
            Estimate.Of(curve, noCurve),
            Estimate.Of(slices.Select(slice => (double)_series.SliceIndices[slice.Index]), noCurve),
            Estimate.Of(
                outsideSeizures.Select(slice => (double)_series.SliceIndices[slice.Index]),
                slices.Length == 0 ? noCurve : "every clean slice touches a seizure"
            ),
            Exclusion is { } excluded
                ? Undefined.Because(excluded)
                : BandTrend.Fit(background, _profile.Bands, "clear of seizures"),
            Estimate.Of(
                BackgroundWindows(sweep, index, sweep.WaveletWindows, seizures)
                    .Select(window => (double)_series.WaveletBits[window.Index]),
                WhyNoWindow(sweep.WaveletWindows)
            ),
            BackgroundForecast(forecasts)
        );
    }

    public SeizureChannel Before(Interval seizure, Outcome<Estimate> waveletBaseline)
    {
        var bands = _profile.Bands;
        double onset = seizure.StartSeconds;
        var runUp = BandSeries.Join([
            .. earlier
                .Append(_series.Bands)
                .Select(series =>
                    series.Clean(start =>
                        start >= onset - bands.RunUpStartSeconds
                        && start + bands.WindowSeconds <= onset - bands.RunUpEndSeconds
                        && IsBackground(start, bands.WindowSeconds, 0, seizures, _profile)
                    )
                ),
        ]);
        string where =
            $"between {bands.RunUpStartSeconds / 60:0.#} and {bands.RunUpEndSeconds / 60:0.#} minutes before the onset";
        var slopes = Exclusion is { } excluded ? Undefined.Because(excluded) : BandTrend.Fit(runUp, bands, where);
        return new SeizureChannel(
            _channel.Name,
            slopes,
            runUp,
            WaveletBefore(onset, waveletBaseline),
            ForecastBefore(onset)
        );
    }

    private string WhyNoWindow(WindowGrid grid) =>
        Exclusion
        ?? (
            grid.All.Any(window => sweep.IsClean(index, window, grid))
                ? $"no clean {grid.Seconds} s window is clear of seizures"
                : sweep.Quality.WhyNoWindow(index, grid.Seconds)
        );

    private double[] JoinedCurve(Window[] slices)
    {
        if (slices.Length == 0)
        {
            return [];
        }

        int rate = _profile.Filters.EntropyRateHz,
            length = _profile.SliceSeconds * rate;
        using var joined = new Rented<double>(slices.Length * length);
        for (int first = 0, end = 1; first < slices.Length; first = end++)
        {
            while (
                end < slices.Length
                && slices[end].Index == slices[end - 1].Index + 1
                && slices[end].Segment == slices[first].Segment
            )
            {
                end++;
            }

            sweep
                .Streams.Entropy(_channel, Segments[slices[first].Segment])
                .ReadPadded((long)slices[first].Second * rate, joined.Span[(first * length)..(end * length)]);
        }

        double[] curve = new double[_profile.Entropy.Scales];
        MultiscaleEntropy.Curve(joined.Span, _profile.Entropy, curve);
        return curve;
    }

    private Outcome<BackgroundForecast> BackgroundForecast(BackgroundForecasts forecasts) =>
        forecasts.Of(index) is { } forecast
            ? forecast
            : Undefined.Because(forecasts.HasBlocks(index) ? "the signal is flat" : WhyNoWindow(forecasts.Grid));

    private Outcome<WaveletChange> WaveletBefore(double onset, Outcome<Estimate> baseline)
    {
        var lead = CleanLead(onset, _profile.WaveletSeconds);
        if (!lead.IsDefined || !baseline.IsDefined)
        {
            return Undefined.Because(lead.Reason ?? $"there is no baseline: {baseline.Reason}");
        }

        int rate = _profile.Filters.SpectralRateHz;
        using var window = new Rented<double>(_profile.WaveletSeconds * rate);
        sweep
            .Streams.Spectral(_channel, lead.Value.Segment)
            .ReadPadded((long)Math.Round(lead.Value.Second * rate), window.Span);
        double bits = WaveletEntropy.Of(window.Span, _profile.WaveletLevels);
        return double.IsNaN(bits)
            ? Undefined.Because("the signal is flat")
            : new WaveletChange(bits, bits - baseline.Value.Mean);
    }

    private Outcome<SeizureForecast> ForecastBefore(double onset)
    {
        var options = _profile.Forecast;
        var lead = CleanLead(onset, options.BlockSeconds);
        if (!lead.IsDefined)
        {
            return Undefined.Because(lead.Reason);
        }

        using var run = ForecastRun.Of(
            sweep.Streams.Forecast(_channel, lead.Value.Segment),
            lead.Value.Second,
            options.LookAheadSeconds,
            _profile
        );
        if (run is null)
        {
            return Undefined.Because("the signal is flat");
        }

        return new SeizureForecast(
            run.Skill,
            run.Model.Alarms(0) is [int first, ..]
                ? options.BlockSeconds - (first / _profile.Filters.ForecastRateHz)
                : null
        );
    }

    /// <summary>The stretch that ends at the onset, if it is continuous and clean.</summary>
    private Outcome<Lead> CleanLead(double onset, int seconds)
    {
        for (int segment = 0; segment < Segments.Count; segment++)
        {
            double start = onset - seconds - Segments[segment].StartSeconds;
            if (start >= 0 && start + seconds <= WindowGrid.WholeSeconds(Segments[segment]))
            {
                return sweep.Quality.IsClean(index, segment, start, seconds)
                    ? new Lead(Segments[segment], start)
                    : Undefined.Because(Exclusion ?? $"the {seconds} s before the onset are not clean");
            }
        }

        return Undefined.Because($"the file does not hold {seconds} continuous seconds before the onset");
    }

    private sealed record Lead(RecordedSegment Segment, double Second);
}
