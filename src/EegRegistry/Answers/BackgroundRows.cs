using EegRegistry.Signals.Background;

namespace EegRegistry.Answers;

/// <summary>The cleaned background as tidy rows, for the whole head and for each channel.</summary>
internal static class BackgroundRows
{
    public const string KeptShare = "kept-share",
        CleanMinutes = "clean-minutes",
        CleanedIndex = "cleaned-index";
    public const string SlowPower = "slow-power",
        SlowingRatio = "slowing-ratio",
        SlowAsymmetry = "slow-asymmetry";
    public const string Delta = "delta-power",
        Theta = "theta-power",
        Alpha = "alpha-power",
        Beta = "beta-power";
    public const string PosteriorRhythm = "posterior-rhythm",
        DischargeRate = "discharge-rate";

    public static readonly MeasureKind[] Kinds =
    [
        new(KeptShare, "1", "Share of the time that the cleaning kept"),
        new(CleanMinutes, "min", "Background time without artefact"),
        new(CleanedIndex, "1", "Entropy index without artefact"),
        new(SlowPower, "uV2", "Power from 1 to 5 Hz"),
        new(Delta, "uV2", "Power from 1 to 4 Hz"),
        new(Theta, "uV2", "Power from 4 to 8 Hz"),
        new(Alpha, "uV2", "Power from 8 to 13 Hz"),
        new(Beta, "uV2", "Power from 13 to 30 Hz"),
        new(SlowingRatio, "1", "Delta and theta power over alpha and beta power"),
        new(SlowAsymmetry, "1", "Slow power, left minus right over their sum"),
        new(PosteriorRhythm, "Hz", "Frequency of the posterior rhythm"),
        new(DischargeRate, "/min", "Candidate discharges, not confirmed by a reader"),
    ];

    public static IEnumerable<Measure> Of(BackgroundAnalysis background)
    {
        var whole = background.Whole.Value;
        string? nothing = background.Whole.Reason;
        var rows = Shared(
                background.KeptShare,
                whole?.Seconds,
                whole?.CleanedIndex,
                whole?.Powers,
                whole?.DischargesPerMinute
            )
            .Select(row => Row("", row.Name, row.Value, nothing))
            .Append(
                Row(
                    "",
                    SlowAsymmetry,
                    whole is null ? null : Asymmetry.OfHead(whole),
                    nothing ?? "no channel has a twin"
                )
            )
            .Append(
                Row(
                    "",
                    PosteriorRhythm,
                    whole?.PosteriorRhythmHz,
                    nothing ?? "no rhythm stands out at the back of the head"
                )
            );
        return rows.Concat(background.KeptShares.Keys.SelectMany(channel => OfChannel(background, channel)));
    }

    private static IEnumerable<Measure> OfChannel(BackgroundAnalysis background, string name)
    {
        var own = background.Whole.Value?.Channels.FirstOrDefault(channel => channel.Name == name);
        string? nothing = own is null ? "the channel has too little clean background" : null;
        double? asymmetry = own is null ? null : Asymmetry.Of(own, background.Whole.Value!);
        return Shared(
                background.KeptShares[name],
                own?.Seconds,
                own?.CleanedIndex,
                own?.Powers,
                own?.DischargesPerMinute
            )
            .Select(row => Row(name, row.Name, row.Value, nothing))
            .Append(Row(name, SlowAsymmetry, asymmetry, nothing ?? "the channel has no usable twin"));
    }

    private static (string Name, double? Value)[] Shared(
        double kept,
        double? seconds,
        double? index,
        BandPowers? powers,
        double? rate
    ) =>
        [
            (KeptShare, kept),
            (CleanMinutes, (seconds ?? 0) / 60),
            (CleanedIndex, index),
            (SlowPower, powers?.Slow),
            (Delta, powers?.Delta),
            (Theta, powers?.Theta),
            (Alpha, powers?.Alpha),
            (Beta, powers?.Beta),
            (SlowingRatio, powers?.SlowingRatio),
            (DischargeRate, rate),
        ];

    private static Measure Row(string channel, string name, double? value, string? whyNone) =>
        Measure.Single(seizure: 0, channel, name, value, value is null ? whyNone : null);
}
