using EegRegistry.Answers.Rules;
using EegRegistry.Signals.Montages;

namespace EegRegistry.Answers.Wording;

internal static class ZoneWording
{
    /// <param name="electrode">One of the leading zone's.</param>
    public static string Sentence(ZoneFinding finding, string electrode)
    {
        var (leader, rival) = (finding.Leader, finding.Rival);
        string zone = leader.Zone.Words();
        return finding.Doubt switch
        {
            null => $"The {zone} zone is the most affected, around electrode {electrode} (entropy {Figures(leader)}).",
            Doubt.Contradicted(var witness) when leader.Dip < ZoneRule.Margin =>
                $"The {rival!.Zone.Words()} zone has {Grounds.More(witness)} than the other side, "
                    + "though its entropy is not clearly lower.",
            Doubt.Contradicted(var witness) =>
                $"The {rival!.Zone.Words()} zone has {Grounds.More(witness)} than the other side, "
                    + $"though entropy points to the {zone} zone.",
            Doubt.SmallLead when rival is not null =>
                $"The {zone} and {rival.Zone.Words()} zones are both below the other side, and too close to call.",
            Doubt.SmallLead when leader.Witness is { } witness =>
                $"The {zone} zone has {Grounds.More(witness)} than the other side, "
                    + $"though its entropy is hardly lower ({Figures(leader)}).",
            _ when leader.Dip < ZoneRule.Margin => "No zone stands out: left and right are much alike.",
            _ => $"The {zone} zone looks most affected (entropy {Figures(leader)}), but that is not certain.",
        };
    }

    public static string Reason(ZoneFinding finding)
    {
        var leader = finding.Leader;
        return finding.Doubt switch
        {
            null when leader.Witness == Witness.Slowing =>
                $"it also has {leader.SlowRatio:0} times the slow waves of the other side",
            null => $"it also has more spike-like discharges: {leader.DischargesPerMinute:0} a minute, "
                + $"against {leader.MirrorDischargesPerMinute:0} on the other side",
            Doubt.NotShared => $"the {Missing(finding)} zones have no usable channels in common",
            Doubt.SmallLead when finding.Rival is not null => "the trouble may lie between the two, or in both",
            Doubt.SmallLead => $"the sides differ in entropy by at most {Math.Floor(100 * leader.Dip) / 100:0.00}, "
                + "which healthy heads do too",
            var doubt => Grounds.For(doubt, new Names("the child", "the other side")),
        };
    }

    private static string Missing(ZoneFinding finding) =>
        Prose.List(Scalp.Zones.Except(finding.Zones.Select(zone => zone.Zone)).Select(zone => zone.Words()));

    private static string Figures(ZoneFigures zone) =>
        $"{zone.CleanedIndex:0.00}, against {zone.CleanedIndex + zone.Dip:0.00} on the other side";
}
