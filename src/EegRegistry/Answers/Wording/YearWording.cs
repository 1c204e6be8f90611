using EegRegistry.Answers.Rules;

namespace EegRegistry.Answers.Wording;

internal static class YearWording
{
    private const int MostListed = 4;

    public static string Sentence(YearFinding finding)
    {
        string extreme = finding.Extreme.Words();
        if (finding.Obstacle is not { } obstacle)
        {
            return $"{finding.Leader} was the {extreme} year ({Figures(finding)}).";
        }

        var (contrast, names) = (obstacle.Contrast, NamesOf(obstacle));
        return obstacle.Doubt switch
        {
            Doubt.Contradicted(var witness) => $"{names.Better} has {Grounds.More(witness)}, "
                + $"though its entropy is no lower ({Figures(contrast.Reversed, names.Reversed)}).",
            Doubt.SmallLead when contrast.WitnessBeyondAge is { } witness =>
                $"{names.Worse} has {Grounds.More(witness)}, "
                    + $"though its entropy is hardly lower ({Figures(contrast, names)}).",
            Doubt.SmallLead => TooClose(finding),
            _ => $"{finding.Leader} looks {extreme} ({Figures(finding)}), but that is not certain.",
        };
    }

    public static string Reason(YearFinding finding) =>
        finding.Obstacle is { } obstacle
            ? Grounds.For(obstacle.Doubt!, NamesOf(obstacle))
            : Grounds.For(finding.Rivalries[0].Contrast, NamesOf(finding.Rivalries[0]));

    private static Names NamesOf(Rivalry rivalry) => new($"{rivalry.WorseYear}", $"{rivalry.BetterYear}");

    private static double IndexOf(int year, Rivalry rivalry) =>
        (year == rivalry.WorseYear ? rivalry.Contrast.Worse : rivalry.Contrast.Better).CleanedIndex;

    private static string Figures(Contrast contrast, Names names) =>
        $"{contrast.Worse.CleanedIndex:0.00}, against {contrast.Better.CleanedIndex:0.00} in {names.Better}";

    private static string Figures(YearFinding finding)
    {
        var others = finding.Rivalries.Select(rivalry => IndexOf(rivalry.YearBeside(finding.Leader), rivalry));
        string where = finding.Rivalries is [var only] ? $"{only.YearBeside(finding.Leader)}" : "the others";
        return $"entropy {IndexOf(finding.Leader, finding.Rivalries[0]):0.00}, against {Grounds.Span(others)} in {where}";
    }

    private static string TooClose(YearFinding finding)
    {
        var close = finding
            .Rivalries.Where(rivalry => rivalry.Doubt is Doubt.SmallLead)
            .Select(rivalry => (Year: rivalry.YearBeside(finding.Leader), Rivalry: rivalry))
            .Prepend((Year: finding.Leader, Rivalry: finding.Rivalries[0]))
            .ToList();
        if (close.Count > MostListed)
        {
            return $"{finding.Leader} and {close.Count - 1} other years are too close to call ({Figures(finding)}).";
        }

        string indices = Prose.List(close.Select(item => $"{IndexOf(item.Year, item.Rivalry):0.00}"));
        return $"{Prose.List(close.Select(item => item.Year))} are too close to call (entropy {indices}).";
    }
}
