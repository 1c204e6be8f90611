using EegRegistry.Signals.Montages;
using MathNet.Numerics.Statistics;

namespace EegRegistry.Answers;

/// <summary>Where on the head the MSE index is lowest, over some years.</summary>
/// <param name="Candidates">The leading zone and those within the margin of it.</param>
internal sealed record ZoneAnswer(string? Channel, string? Electrode, Zone? Zone,
    Verdict Verdict, string Reason, IReadOnlyList<Zone> Candidates, string Sentence)
{
    /// <summary>Each zone's MSE index.</summary>
    public IReadOnlyDictionary<Zone, double> Zones { get; init; } = new Dictionary<Zone, double>();

    /// <summary>The MSE index of the channels whose mirror image is there too, on each side.</summary>
    public double? Left { get; init; }

    public double? Right { get; init; }

    public static ZoneAnswer Of(Comparison comparison, IReadOnlyList<Year> years, Bootstrap bootstrap)
    {
        if (years.Count == 0)
        {
            return new ZoneAnswer(null, null, null, Verdict.InsufficientData, "there is no usable EEG", [], "The zone cannot be told.");
        }

        var mse = comparison.Channels.Zip(Indices.Mean(years, year => year.Indices.Mse)).ToDictionary();
        var (channel, lowest) = mse.MinBy(item => item.Value);
        var zones = comparison.HasZones ? ZoneMeans(mse) : [];
        if (zones.Count < 2)
        {
            string why = comparison.HasZones
                ? "the usable channels cover fewer than two zones"
                : "the channels are not the bipolar montage, so they have no zones";
            return new ZoneAnswer(channel, null, null, comparison.HasZones ? Verdict.InsufficientData : Verdict.NotComparable,
                why, [], $"The zone cannot be told; the lowest channel is {channel} ({lowest:0.00}).");
        }

        string electrode = Scalp.Electrodes.Select(
            name => (Name: name, Values: mse.Where(item => Scalp.ElectrodesOf(item.Key).Contains(name)).Select(item => item.Value).ToList()))
            .Where(item => item.Values.Count > 0).MinBy(item => item.Values.Average()).Name;
        var ranked = zones.Keys.OrderBy(zone => zones[zone]).ToList();
        var leader = ranked[0];
        double lead = zones[ranked[1]] - zones[leader], support = Bootstrap.Support(Resampled(leader), ranked[1..].ConvertAll(Resampled));
        string? eyes = EyeDoubt(mse, leader);
        string? doubt = eyes ?? Contest.Doubt(lead, years.Sum(bootstrap.SlicesIn), support)
            ?? (zones.Count < Scalp.Zones.Length
                ? $"no usable channel covers the {Prose.List(Scalp.Zones.Except(ranked).Select(zone => zone.Words()))} zone"
                : null);
        var close = ranked.FindAll(zone => zones[zone] - zones[leader] < Contest.Margin);
        string figures = $"{zones[leader]:0.00}, against {Contest.Span(zones[ranked[1]], zones[ranked[^1]])} elsewhere";
        string place = $"electrode {electrode} and channel {channel}";
        string sentence = doubt is null ? $"The {leader.Words()} zone is the most affected ({figures}). Entropy is lowest at {place}."
            : eyes is not null ? $"No zone can be named. Entropy is lowest in the {leader.Words()} zone ({figures}), at {place}."
            : close.Count == 2 ? $"The {leader.Words()} and {close[1].Words()} zones are too close to call ({zones[leader]:0.00} and {zones[close[1]]:0.00}). Entropy is lowest at {place}."
            : close.Count > 2 ? $"No zone stands out. The lowest is the {leader.Words()} ({figures}), and the lowest points are {place}."
            : $"The {leader.Words()} zone looks most affected ({figures}), but that is not certain. Entropy is lowest at {place}.";
        string[] paired = [.. mse.Keys.Where(name => Scalp.ZoneOf(name) is { } zone && Scalp.IsLeft(zone) && mse.ContainsKey(Mirror(name)))];
        return new ZoneAnswer(channel, electrode, leader, doubt is null ? Verdict.Clear : Verdict.Unclear,
            doubt ?? Contest.Grounds(lead, support), doubt is null ? close : [.. close.Union([ranked[1]])], sentence)
        {
            Zones = zones,
            Left = paired.Length > 0 ? paired.Average(name => mse[name]) : null,
            Right = paired.Length > 0 ? paired.Average(name => mse[Mirror(name)]) : null,
        };

        double[] Resampled(Zone zone) =>
            bootstrap.Index(years, [.. comparison.Channels.Index().Where(item => Scalp.ZoneOf(item.Item) == zone).Select(item => item.Index)]);
    }

    /// <summary>The right-hand twin of a left-hand channel.</summary>
    public static string Mirror(string channel) => string.Concat(channel.Select(c => char.IsAsciiDigit(c) ? (char)(c + 1) : c));

    private static Dictionary<Zone, double> ZoneMeans(IEnumerable<KeyValuePair<string, double>> mse) =>
        mse.Where(item => Scalp.ZoneOf(item.Key) is not null).GroupBy(item => Scalp.ZoneOf(item.Key)!.Value)
            .ToDictionary(zone => zone.Key, zone => zone.Average(item => item.Value));

    /// <summary>
    /// Eye movement lowers the frontopolar channels of both sides. Where both are far down, no anterior zone is trusted;
    /// where both are a little down, the zone must also lead without them.
    /// </summary>
    private static string? EyeDoubt(Dictionary<string, double> mse, Zone leader)
    {
        var rest = mse.Where(item => !Scalp.IsFrontopolar(item.Key)).ToList();
        if (leader is not (Signals.Montages.Zone.LeftAnterior or Signals.Montages.Zone.RightAnterior) || rest.Count == 0)
        {
            return null;
        }

        double typical = rest.Select(item => item.Value).Median(), dip = Math.Min(Dip("Fp1"), Dip("Fp2"));
        var without = ZoneMeans(rest);
        bool stillLeads = without.TryGetValue(leader, out double own) && without.All(zone => zone.Key == leader || zone.Value - own >= Contest.Margin / 2);
        return dip >= Contest.Margin || (dip > Contest.Margin / 4 && !stillLeads)
            ? "the frontopolar channels are low on both sides, which eye movement usually causes"
            : null;

        double Dip(string electrode) =>
            mse.Where(item => item.Key.StartsWith(electrode, StringComparison.Ordinal)).Select(item => typical - item.Value).DefaultIfEmpty(0).Max();
    }
}
