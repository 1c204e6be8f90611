using EegRegistry.Signals;
using EegRegistry.Signals.Analysis;
using EegRegistry.Signals.Methods;
using EegRegistry.Signals.Montages;

namespace EegRegistry.Answers;

/// <summary>
/// Whether a zone's change before a seizure stands out from what the same recording does without one.
/// </summary>
/// <param name="Background">Each zone's deltas in the background windows, each from the mean of the others.</param>
internal sealed record SeizureAnswer(
    Zone? Zone,
    Verdict Verdict,
    string Reason,
    IReadOnlyDictionary<Zone, double[]> Background
)
{
    /// <summary>A delta that beats this many windows would do so by chance one time in ten.</summary>
    public const int FewestWindows = 9;

    /// <summary>Where there are windows enough, the chance is held to this.</summary>
    private const double Chance = 0.05;

    public static SeizureAnswer Of(RecordingAnalysis analysis, SeizureAnalysis seizure)
    {
        var zones = analysis.Zones.Where(series => seizure.ZoneDeltas.ContainsKey(series.Zone)).ToList();
        if (seizure.Zone is not { } zone || zones.Count < 2)
        {
            return Untold(analysis, seizure);
        }

        int[] windows =
        [
            .. Enumerable
                .Range(0, zones[0].Bits.Length)
                .Where(at => zones.TrueForAll(series => series.IsBackground[at] && !float.IsNaN(series.Bits[at]))),
        ];
        var background = zones.ToDictionary(
            series => series.Zone,
            series => Deltas([.. windows.Select(at => (double)series.Bits[at])])
        );
        if (windows.Length < FewestWindows)
        {
            string tooFew =
                $"the recording has {Prose.Count(windows.Length, "clean background window")}, "
                + $"and a verdict needs {FewestWindows}";
            return new SeizureAnswer(zone, Verdict.InsufficientData, tooFew, background);
        }

        // The zone was chosen as the largest of four, so it is set against each window's largest too.
        double[] largest =
        [
            .. windows.Select((_, at) => background.Values.Max(deltas => Math.Abs(deltas[at]))).Order(),
        ];
        double[] sizes = [.. seizure.ZoneDeltas.Values.Select(Math.Abs).OrderDescending()];
        int asLarge = largest.Count(size => size >= sizes[0]);
        bool couldBeChance = asLarge > 0 && asLarge + 1 > Chance * (windows.Length + 1);
        if (couldBeChance)
        {
            return new SeizureAnswer(
                zone,
                Verdict.Unclear,
                $"{asLarge} of {windows.Length} background windows moved as much",
                background
            );
        }

        double usualMove = largest[largest.Length / 2];
        if (sizes[0] - sizes[1] < usualMove)
        {
            return new SeizureAnswer(zone, Verdict.Unclear, "another zone moved nearly as much", background);
        }

        return new SeizureAnswer(
            zone,
            Verdict.Clear,
            $"it moved more than in {windows.Length - asLarge} of {windows.Length} background windows",
            background
        );
    }

    /// <summary>
    /// The slopes of stretches as long as a run-up that lie clear of every seizure and its run-up, half overlapping.
    /// </summary>
    public static List<BandSlopes> BackgroundSlopes(
        BandSeries bands,
        IReadOnlyList<Interval> seizures,
        AnalysisProfile profile
    )
    {
        var options = profile.Bands;
        double length = options.RunUpStartSeconds - options.RunUpEndSeconds;
        var quiet = bands.Clean(start =>
            ChannelAnalyzer.IsBackground(start, options.WindowSeconds, options.RunUpStartSeconds, seizures, profile)
        );
        return
        [
            .. from step in Enumerable.Range(0, (int)(quiet.StartSeconds.LastOrDefault() / (length / 2)))
            let first = step * length / 2
            let slopes = BandTrend
                .Fit(
                    quiet.Clean(start => start >= first && start + options.WindowSeconds <= first + length),
                    options,
                    ""
                )
                .Value
            where slopes is { IsPartial: false }
            select slopes,
        ];
    }

    private static SeizureAnswer Untold(RecordingAnalysis analysis, SeizureAnalysis seizure)
    {
        Dictionary<Zone, double[]> none = [];
        if (analysis.Montage == MontageKind.AsRecorded)
        {
            return new SeizureAnswer(
                Zone: null,
                Verdict.NotComparable,
                "the channels are not the bipolar montage, so they have no zones",
                none
            );
        }

        string? reason = seizure.Channels.Select(channel => channel.Wavelet.Reason).OfType<string>().FirstOrDefault();
        return new SeizureAnswer(Zone: null, Verdict.InsufficientData, reason ?? "too few zones", none);
    }

    private static double[] Deltas(double[] bits)
    {
        double sum = bits.Sum();
        return bits.Length < 2 ? [] : Array.ConvertAll(bits, value => value - ((sum - value) / (bits.Length - 1)));
    }
}
