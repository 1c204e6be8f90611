using EegRegistry.Signals.Cleaning;
using EegRegistry.Signals.Discharges;
using EegRegistry.Signals.Entropy;
using EegRegistry.Signals.States;

namespace EegRegistry.Signals.Background;

/// <summary>
/// The part of one slice that is in one state, measured. Discharges and bad electrodes are known only later.
/// </summary>
internal sealed class Epoch
{
    /// <summary>A channel needs 30% of a slice.</summary>
    public const int FewestSeconds = 9;

    private readonly Interval[] _times;
    private readonly List<ChannelBackground> _channels;
    private readonly float[] _spectrum;
    private readonly double? _rhythmHz;
    private readonly StateSigns _signs;

    private Epoch(Excerpt excerpt, BrainState state, List<Run> ticks, List<Part> parts)
    {
        State = state;
        _times = [.. ticks.Select(run => new Interval(excerpt.SecondsAt(run.From), excerpt.SecondsAt(run.To)))];
        var spectra = parts.ToDictionary(part => part.Name, part => part.Spectrum);
        var away = Pooling.AwayFromEyes(parts, part => part.Name);
        var awaySpectra = away.ConvertAll(part => spectra[part.Name]);
        _channels = parts.ConvertAll(part => new ChannelBackground(
            part.Name,
            part.Seconds,
            part.Index,
            Bands(spectra[part.Name]),
            0
        ));
        _spectrum =
        [
            .. Enumerable
                .Range(0, Spectra.Bins)
                .Select(bin => (float)Pooling.LogMean(awaySpectra, spectrum => spectrum[bin])),
        ];
        _rhythmHz = RhythmOf(spectra);
        if (_rhythmHz is { } hz && excerpt.InterferenceHz is { } line && Interference.Disturbs(line, hz))
        {
            _rhythmHz = null;
        }

        bool blinks = excerpt.Blinks.Exists(blink => ticks.Exists(run => blink.Within(run).Length > 0));
        _signs = new StateSigns(
            BlinkShare: blinks ? 1 : 0,
            WakingShare: blinks || _rhythmHz is not null ? 1 : 0,
            InterferenceShare: excerpt.InterferenceHz is null ? 0 : 1,
            SlowFloor: Pooling.LogMean(away, part => part.SlowFloor)
        );
    }

    public BrainState State { get; }

    /// <summary>Null when no channel has enough clean time.</summary>
    /// <param name="isInState">Told a tick.</param>
    /// <param name="plainIndex">A channel's index over the whole slice where that is known already, else NaN.</param>
    public static Epoch? Of(
        Excerpt excerpt,
        Run slice,
        BrainState state,
        Func<int, bool> isInState,
        Func<int, double> plainIndex
    )
    {
        List<Part> parts = [];
        foreach (var (channel, lead) in excerpt.Leads.Index())
        {
            var keptTicks = new Run(0, slice.Length).Where(tick =>
                lead.Mask[slice.From + tick] is null && isInState(slice.From + tick)
            );
            double seconds = (double)keptTicks.Sum(run => run.Length) / Ticks.PerSecond;
            if (seconds < FewestSeconds)
            {
                continue;
            }

            var kept = keptTicks.ConvertAll(run => run.Times(Ticks.Samples));
            var signal = lead.Signal.Slice(slice.From * Ticks.Samples, slice.Length * Ticks.Samples);
            double known =
                seconds == Excerpt.SliceSeconds && excerpt.InterferenceHz is null ? plainIndex(channel) : double.NaN;
            double index = double.IsNaN(known) ? MaskedEntropy.Index(signal, kept) : known;
            using var windows = Spectra.OfWindows(signal, kept);
            if (!double.IsNaN(index) && windows.Count > 0)
            {
                parts.Add(
                    new Part(
                        lead.Name,
                        seconds,
                        index,
                        windows.Mean(),
                        Ticks.Quiet(windows.Each(window => Spectra.SlowPower(window)))
                    )
                );
            }
        }

        return parts.Count > 0 ? new Epoch(excerpt, state, slice.Where(isInState), parts) : null;
    }

    /// <summary>Null when none of its channels is usable.</summary>
    /// <param name="discharges">Those of the whole recording, in order of time.</param>
    public BackgroundMeasures? Measures(IReadOnlySet<string> usableChannels, List<Discharge> discharges)
    {
        var channels = _channels.FindAll(channel => usableChannels.Contains(channel.Name));
        if (channels.Count == 0)
        {
            return null;
        }

        var own = _times
            .SelectMany(time =>
                discharges[FirstFrom(discharges, time.StartSeconds)..FirstFrom(discharges, time.EndSeconds)]
            )
            .ToList();
        double seconds = channels.Sum(channel => channel.Seconds) / usableChannels.Count;
        return new BackgroundMeasures(
            seconds,
            channels.ConvertAll(WithRate),
            60 * own.Count / seconds,
            _spectrum,
            _rhythmHz,
            _signs
        );

        ChannelBackground WithRate(ChannelBackground channel) =>
            channel with
            {
                DischargesPerMinute =
                    60 * own.Count(discharge => discharge.Channels.Contains(channel.Name)) / channel.Seconds,
            };
    }

    private static int FirstFrom(List<Discharge> discharges, double seconds)
    {
        var byTime = Comparer<Discharge>.Create((first, second) => first.Seconds.CompareTo(second.Seconds));
        int found = discharges.BinarySearch(new Discharge(seconds, 0, []), byTime);
        return found >= 0 ? found : ~found;
    }

    private static BandPowers Bands(double[] spectrum) =>
        new(
            Slow: Spectra.SlowPower(spectrum),
            Delta: Spectra.Power(spectrum, 1, 4),
            Theta: Spectra.Power(spectrum, 4, 8),
            Alpha: Spectra.Power(spectrum, 8, 13),
            Beta: Spectra.Power(spectrum, 13, 30)
        );

    private static double? RhythmOf(Dictionary<string, double[]> spectra)
    {
        double[][] back = [.. PosteriorRhythm.BackChannels.Where(spectra.ContainsKey).Select(name => spectra[name])];
        double[][] front = [.. PosteriorRhythm.FrontChannels.Where(spectra.ContainsKey).Select(name => spectra[name])];
        return back.Length > 0 ? PosteriorRhythm.Find(Spectra.Mean(back), Spectra.Mean(front)) : null;
    }

    private sealed record Part(string Name, double Seconds, double Index, double[] Spectrum, double SlowFloor);
}
