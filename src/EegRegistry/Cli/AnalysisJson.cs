using EegRegistry.Answers;
using EegRegistry.Signals.Analysis;
using EegRegistry.Store;

namespace EegRegistry.Cli;

/// <summary>The JSON of `analyze`. Each value that is null has its reason under "reasons".</summary>
internal static class AnalysisJson
{
    public static object Of(RecordingAnalysis analysis, StoredProfile profile) => new
    {
        Profile = new { profile.Name, profile.Hash, profile.Algorithm },
        Montage = Measures.MontageName(analysis.Montage),
        MseIndex = analysis.MseIndex.Value?.Mean,
        MseSd = analysis.MseIndex.Value?.Sd,
        BmseIndex = analysis.BmseIndex.Value?.Mean,
        BmseSd = analysis.BmseIndex.Value?.Sd,
        Reasons = Reasons(("mseIndex", analysis.MseIndex.Reason), ("bmseIndex", analysis.BmseIndex.Reason)),
        Channels = analysis.Channels.Select(Channel),
        Zones = analysis.Zones.Select(zone => new { zone.Zone, zone.StartSeconds, WaveletEntropy = Finite(zone.Bits), Deltas = Finite(zone.Deltas()) }),
        Seizures = analysis.Seizures.Select(seizure => Seizure(seizure, SeizureAnswer.Of(analysis, seizure))),
        analysis.Warnings,
    };

    private static object Channel(ChannelAnalysis channel) => new
    {
        channel.Name,
        channel.CleanSlices,
        channel.GoodSecondsShare,
        channel.IsShort,
        Mse = channel.Mse.Count > 0 ? channel.Mse : null,
        MseIndex = channel.MseIndex.Value?.Mean,
        MseSd = channel.MseIndex.Value?.Sd,
        BmseIndex = channel.BmseIndex.Value?.Mean,
        BmseSd = channel.BmseIndex.Value?.Sd,
        BmseIndexOutsideSeizures = channel.BmseIndexOutsideSeizures.Value?.Mean,
        BandSlopes = Slopes(channel.BandSlopes.Value),
        WaveletEntropy = channel.WaveletEntropy.Value?.Mean,
        ForecastSkill = channel.Forecast.Value?.Skill.Mean,
        channel.Forecast.Value?.FalseAlarmsPerHour,
        Reasons = Reasons(
            ("mseIndex", channel.MseIndex.Reason), ("bmseIndex", channel.BmseIndex.Reason), ("bmseIndexOutsideSeizures", channel.BmseIndexOutsideSeizures.Reason),
            ("bandSlopes", channel.BandSlopes.Reason), ("waveletEntropy", channel.WaveletEntropy.Reason), ("forecastSkill", channel.Forecast.Reason)),
    };

    private static object Seizure(SeizureAnalysis seizure, SeizureAnswer answer) => new
    {
        OnsetSeconds = seizure.Time.StartSeconds,
        seizure.Time.EndSeconds,
        ZoneDeltas = seizure.ZoneDeltas.Count > 0 ? seizure.ZoneDeltas : null,
        seizure.Zone,
        answer.Verdict,
        answer.Reason,
        Channels = seizure.Channels.Select(channel => new
        {
            channel.Name,
            BandSlopes = Slopes(channel.BandSlopes.Value),
            WaveletDelta = channel.Wavelet.Value?.DeltaBits,
            ForecastSkill = channel.Forecast.Value?.Skill,
            channel.Forecast.Value?.AlarmLeadSeconds,
            Reasons = Reasons(("bandSlopes", channel.BandSlopes.Reason), ("waveletDelta", channel.Wavelet.Reason), ("forecastSkill", channel.Forecast.Reason)),
        }),
    };

    private static object? Slopes(BandSlopes? slopes)
    {
        return slopes is null ? null : new { Low = Band(slopes.Low), Mid = Band(slopes.Mid), High = Band(slopes.High), slopes.IsPartial };

        object Band(BandSlope band) => new { SlopePerMinute = band.PerMinute, R = band.Correlation, slopes.Windows };
    }

    private static Dictionary<string, string?> Reasons(params (string Field, string? Reason)[] reasons) => reasons.Where(item => item.Reason is not null).ToDictionary();

    private static IEnumerable<float?> Finite(float[] values) => values.Select(value => float.IsFinite(value) ? value : (float?)null);
}
