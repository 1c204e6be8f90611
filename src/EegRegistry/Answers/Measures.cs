using EegRegistry.Signals;
using EegRegistry.Signals.Analysis;
using EegRegistry.Signals.Montages;

namespace EegRegistry.Answers;

/// <summary>One number of an analysis, or the reason why there is none.</summary>
/// <param name="Seizure">Counted from 1 within the recording; 0 for the background.</param>
/// <param name="Channel">A channel, a zone, or empty for the whole recording.</param>
internal sealed record Measure(
    int Seizure,
    string Channel,
    string Name,
    double? Value,
    double? Sd,
    int? N,
    string? Reason
);

/// <param name="Unit">In UCUM.</param>
internal sealed record MeasureKind(string Name, string Unit, string Meaning);

/// <summary>An analysis as tidy rows: what SQL, the research export and FHIR all show.</summary>
internal static class Measures
{
    public const string Mse = "mse-index",
        Bmse = "bmse-index",
        BmseOutside = "bmse-index-outside-seizures";
    public const string SlopeLow = "band-slope-low",
        SlopeMid = "band-slope-mid",
        SlopeHigh = "band-slope-high";
    public const string Wavelet = "wavelet-entropy",
        WaveletDelta = "wavelet-delta";
    public const string Skill = "forecast-skill",
        FalseAlarms = "false-alarms",
        AlarmLead = "alarm-lead";

    public static readonly MeasureKind[] Kinds =
    [
        new(Mse, "1", "MSE index"),
        new(Bmse, "1", "BMSE index"),
        new(BmseOutside, "1", "BMSE index outside marked seizures"),
        new(SlopeLow, "/min", "Slope of low-band spectral entropy"),
        new(SlopeMid, "/min", "Slope of mid-band spectral entropy"),
        new(SlopeHigh, "/min", "Slope of high-band spectral entropy"),
        new(Wavelet, "bit", "Wavelet entropy"),
        new(WaveletDelta, "bit", "Wavelet entropy before the onset, minus its baseline"),
        new(Skill, "1", "Skill of the MaxEnt forecast"),
        new(FalseAlarms, "/h", "False alarms of the MaxEnt forecast"),
        new(AlarmLead, "s", "Lead of the first alarm over the marked onset"),
        .. BackgroundRows.Kinds,
    ];

    public static string MontageName(MontageKind montage) => montage.Words().Replace(' ', '-');

    public static List<Measure> Of(RecordingAnalysis analysis)
    {
        List<Measure> rows = [.. analysis.Channels.SelectMany(Background)];
        foreach (var (at, seizure) in analysis.Seizures.Index())
        {
            rows.AddRange(seizure.Channels.SelectMany(channel => Before(at + 1, channel)));
        }

        // The whole recording's value is the mean over its channels.
        List<Measure> means =
        [
            .. rows.Where(row => row.Name != AlarmLead)
                .GroupBy(row => (row.Seizure, row.Name))
                .Select(same =>
                    Row(
                        same.Key.Seizure,
                        "",
                        same.Key.Name,
                        Estimate.Of(same.Select(row => row.Value ?? double.NaN), same.First().Reason ?? "")
                    )
                ),
        ];
        var zones =
            from seizure in analysis.Seizures.Index()
            where analysis.Montage == MontageKind.LongitudinalBipolar
            from zone in Scalp.Zones
            let known = seizure.Item.ZoneDeltas.ContainsKey(zone)
            select new Measure(
                seizure.Index + 1,
                zone.Code(),
                WaveletDelta,
                known ? seizure.Item.ZoneDeltas[zone] : null,
                null,
                null,
                known ? null : "no channel of the zone has a delta"
            );
        return [.. means, .. zones, .. rows, .. analysis.Background is { } cleaned ? BackgroundRows.Of(cleaned) : []];
    }

    private static IEnumerable<Measure> Background(ChannelAnalysis channel) =>
        [
            Row(0, channel.Name, Mse, channel.MseIndex),
            Row(0, channel.Name, Bmse, channel.BmseIndex),
            Row(0, channel.Name, BmseOutside, channel.BmseIndexOutsideSeizures),
            .. Slopes(0, channel.Name, channel.BandSlopes),
            Row(0, channel.Name, Wavelet, channel.WaveletEntropy),
            new(
                0,
                channel.Name,
                Skill,
                channel.Forecast.Value?.Skill.Mean,
                channel.Forecast.Value?.Skill.Sd,
                channel.Forecast.Value?.Skill.Count,
                channel.Forecast.Reason
            ),
            new(
                0,
                channel.Name,
                FalseAlarms,
                channel.Forecast.Value?.FalseAlarmsPerHour,
                null,
                null,
                channel.Forecast.Reason
            ),
        ];

    private static IEnumerable<Measure> Before(int seizure, SeizureChannel channel) =>
        [
            .. Slopes(seizure, channel.Name, channel.BandSlopes),
            new(
                seizure,
                channel.Name,
                WaveletDelta,
                channel.Wavelet.Value?.DeltaBits,
                null,
                null,
                channel.Wavelet.Reason
            ),
            new(seizure, channel.Name, Skill, channel.Forecast.Value?.Skill, null, null, channel.Forecast.Reason),
            new(
                seizure,
                channel.Name,
                AlarmLead,
                channel.Forecast.Value?.AlarmLeadSeconds,
                null,
                null,
                channel.Forecast.Value is { AlarmLeadSeconds: null } ? "there was no alarm" : channel.Forecast.Reason
            ),
        ];

    private static IEnumerable<Measure> Slopes(int seizure, string channel, Outcome<BandSlopes> slopes) =>
        new[] { (SlopeLow, slopes.Value?.Low), (SlopeMid, slopes.Value?.Mid), (SlopeHigh, slopes.Value?.High) }.Select(
            band => new Measure(
                seizure,
                channel,
                band.Item1,
                band.Item2?.PerMinute,
                null,
                slopes.Value?.Windows,
                slopes.Reason
            )
        );

    private static Measure Row(int seizure, string channel, string name, Outcome<Estimate> estimate) =>
        new(seizure, channel, name, estimate.Value?.Mean, estimate.Value?.Sd, estimate.Value?.Count, estimate.Reason);
}
