namespace EegRegistry.Answers;

/// <summary>Which year was worst, or best.</summary>
/// <param name="Year">The leader, even when it is not clear; null when there is nothing to compare.</param>
/// <param name="Candidates">The leader and the years within the margin of it.</param>
internal sealed record YearAnswer(int? Year, double? MseIndex, Verdict Verdict, string Reason, IReadOnlyList<int> Candidates, string Sentence)
{
    public static YearAnswer Worst(Comparison comparison, Bootstrap bootstrap) => Of(comparison, bootstrap, 1, "worst");

    public static YearAnswer Best(Comparison comparison, Bootstrap bootstrap) => Of(comparison, bootstrap, -1, "best");

    /// <summary>Lowest MSE index first; on a tie, the larger SD.</summary>
    public static List<Year> WorstFirst(Comparison comparison) =>
        [.. comparison.Years.OrderBy(year => year.Indices.MseIndex).ThenByDescending(year => year.Indices.Sd.Average())];

    private static YearAnswer Of(Comparison comparison, Bootstrap bootstrap, int sign, string word)
    {
        var ranked = WorstFirst(comparison);
        if (sign < 0)
        {
            ranked.Reverse();
        }

        int[] lost = [.. comparison.LeftOut.Where(item => item.Study.Obstacle is null)
            .Select(item => item.Study.Recording.Start.Date.Year).Except(ranked.Select(year => year.Number)).Order()];
        if (ranked is not [var leader, var next, ..])
        {
            string why = ranked.Count == 0 ? "there is no usable EEG" : lost.Length > 0
                ? "the EEGs of different years do not share enough channels"
                : $"there is a usable EEG from {ranked[0].Number} only";
            return new YearAnswer(null, null, lost.Length > 0 ? Verdict.NotComparable : Verdict.InsufficientData, why, [], $"The {word} year cannot be told.");
        }

        int[] all = [.. Enumerable.Range(0, comparison.Channels.Length)];
        var others = ranked[1..];
        double index = leader.Indices.MseIndex, lead = sign * (next.Indices.MseIndex - index);
        double support = Bootstrap.Support(bootstrap.Index([leader], all), others.ConvertAll(year => bootstrap.Index([year], all)), sign);
        string? doubt = Contest.Doubt(lead, Math.Min(bootstrap.SlicesIn(leader), bootstrap.SlicesIn(next)), support) ?? StateDoubt(leader, others);
        var close = ranked.FindAll(year => sign * (year.Indices.MseIndex - index) < Contest.Margin);
        var (low, high) = (others.Min(year => year.Indices.MseIndex), others.Max(year => year.Indices.MseIndex));
        string figures = others.Count == 1
            ? $"{index:0.00}, against {low:0.00} in {next.Number}"
            : $"{index:0.00}, against {Contest.Span(low, high)} in the others";
        string sentence = doubt is null ? $"{leader.Number} was the {word} year ({figures})."
            : close.Count > 4 ? $"{leader.Number} and {close.Count - 1} other years are too close to call ({figures})."
            : close.Count > 1 ? $"{Prose.List(close.Select(year => year.Number))} are too close to call ({Prose.List(close.Select(year => $"{year.Indices.MseIndex:0.00}"))})."
            : $"{leader.Number} looks {word} ({figures}), but that is not certain.";
        string reason = (doubt ?? Contest.Grounds(lead, support)) + (lost.Length > 0 ? $"; {Prose.List(lost)} could not be compared" : "");
        return new YearAnswer(leader.Number, index, doubt is null ? Verdict.Clear : Verdict.Unclear,
            reason, (doubt is null ? close : close.Union([next])).Select(year => year.Number).ToList(), sentence);
    }

    /// <summary>Sleep alone lowers entropy, so a year recorded in a state of its own may lead for that reason.</summary>
    private static string? StateDoubt(Year leader, List<Year> others)
    {
        string[] own = States([leader]), theirs = States(others);
        return own.Length > 0 && theirs.Length > 0 && !own.Intersect(theirs).Any()
            ? $"its EEG is marked {Prose.List(own)} and the others {Prose.List(theirs)}, which alone changes entropy"
            : null;

        static string[] States(List<Year> years) =>
            [.. years.SelectMany(year => year.Studies).Select(study => study.Recording.State).OfType<string>().Distinct()];
    }
}
