using EegRegistry.Answers;
using EegRegistry.Reports.Charts;
using EegRegistry.Signals.Montages;

namespace EegRegistry.Reports;

/// <summary>Where on the head, year by year.</summary>
internal static class ZoneSection
{
    public static Dictionary<string, double> OverTheYears(Comparison comparison) =>
        comparison.Channels.Zip(Indices.Mean(comparison.Years, year => year.Indices.Mse)).ToDictionary();

    public static List<Block> Of(Findings findings)
    {
        var comparison = findings.Comparison;
        if (comparison.Years.Count == 0)
        {
            return [];
        }

        var scale = ColourScale.Over(comparison.Years.SelectMany(year => year.Indices.Mse), "MSE index");
        var heat = new Figure(IndexCharts.ChannelsByYear(comparison, scale), Math.Min(560, 40 + (10.5 * Math.Max(5, comparison.Channels.Length))),
            "The MSE index of each channel in each year", "The MSE index of each channel in each year.");
        if (!comparison.HasZones)
        {
            List<Block> channels = [new Heading("Channels"), new Paragraph("The signals were analysed as recorded, so there are no zones and no head map.")];
            return comparison.Channels.Length <= 64 ? [.. channels, heat] : channels;
        }

        var maps = comparison.Years.Select(year => (Year: year, Answer: findings.ZoneByYear[year.Number])).Select(item => new Figure(
            HeadMap.Of(comparison.Channels.Zip(item.Year.Indices.Mse).ToDictionary(), scale,
                $"{item.Year.Number}", item.Answer.Verdict == Verdict.Clear ? item.Answer.Electrode : null, withBar: false),
            130, $"The MSE index of each channel in {item.Year.Number}, on a map of the head"));
        var key = new Figure(scale.Key(), 130, "The colour scale of the maps");
        List<Block> pairs = [];
        if (findings.Zone.Left is not null)
        {
            pairs.Add(new Figure(
                IndexCharts.LeftAgainstRight(OverTheYears(comparison), scale), 170, "Each left channel against its right twin",
                $"Left against right, all years: {Print.Index(findings.Zone.Left)} and {Print.Index(findings.Zone.Right)}."));
        }

        if (findings.Peers.Channels is { Count: > 0 } peers)
        {
            var range = ColourScale.Over(peers.SelectMany(channel => new[] { channel.Mse, channel.PeerMedian }), "");
            pairs.Add(new Figure(
                IndexCharts.Paired([.. peers.Select(channel => (channel.Channel, channel.Mse, channel.PeerMedian))], "this child", "peers' median", range), 200,
                "Each channel against the same channel in peers",
                    $"Each channel in {findings.Summary!.Details.Year}, against patients of about the same age."));
        }

        return
        [
            new Heading("Zones"),
            .. Beside.Grid(maps, 4).Select(row => new Beside([.. row.Stacks.Append((Weight: 0.3, Blocks: [key])).OrderBy(stack => stack.Blocks.Count == 0)])),
            new Paragraph("All maps share one scale; darker is lower. A ring marks the lowest electrode where the zone is clear. A dotted line is a channel that is not compared.", IsNote: true),
            comparison.Years.Count <= 2 ? new Beside((1, [heat]), (1, [])) : heat,
            new Table(
                [new("Year", 7), .. Scalp.Zones.Select(zone => new Column(Prose.Capital(zone.Words()), 11, true)),
                    new("Left", 7, true), new("Right", 7, true), new("Lowest channel", 11), new("Lowest zone", 24)],
                [.. findings.ZoneByYear.Select(year => Row($"{year.Key}", year.Value)),
                    .. comparison.Years.Count > 1 ? [Row("All", findings.Zone)] : Array.Empty<string[]>()]),
            .. Beside.Grid(pairs, 2),
        ];
    }

    private static string[] Row(string name, ZoneAnswer answer) =>
    [
        name, .. Scalp.Zones.Select(zone => Print.Index(answer.Zones.TryGetValue(zone, out double value) ? value : null)),
        Print.Index(answer.Left), Print.Index(answer.Right),
        answer.Channel ?? Print.None, answer.Zone is { } lowest ? $"{lowest.Words()}, {answer.Verdict.Words()}" : answer.Verdict.Words(),
    ];
}
