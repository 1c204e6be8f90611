using EegRegistry.Answers.Readings;

namespace EegRegistry.Answers.Rules;

internal enum Extreme
{
    Worst,
    Best,
}

/// <summary>The leading year against one other.</summary>
/// <param name="Doubt">Null when the two are clearly in this order.</param>
internal sealed record Rivalry(int WorseYear, int BetterYear, Contrast Contrast, Doubt? Doubt)
{
    public int YearBeside(int year) => year == WorseYear ? BetterYear : WorseYear;
}

/// <param name="Rivalries">One for each other year, the nearest in entropy first.</param>
internal sealed record YearFinding(Extreme Extreme, int Leader, IReadOnlyList<Rivalry> Rivalries)
{
    /// <summary>The doubt that a reader most needs to hear of; null when the leader is clear.</summary>
    public Rivalry? Obstacle =>
        Rivalries.FirstOrDefault(rivalry => rivalry.Doubt is Doubt.Contradicted)
        ?? Rivalries.FirstOrDefault(rivalry => rivalry.Doubt is not null);

    public IEnumerable<int> Candidates =>
        Rivalries
            .Where(rivalry => rivalry.Doubt is not null)
            .Select(rivalry => rivalry.YearBeside(Leader))
            .Prepend(Leader);
}

/// <summary>The cleaned index names the leading year. It is clear when it is clearly so against every other.</summary>
internal static class YearRule
{
    /// <param name="years">At least two.</param>
    public static YearFinding Find(Extreme extreme, IReadOnlyDictionary<int, Aligned> years)
    {
        var ranked = years.Keys.OrderBy(year => years[year].Figures.CleanedIndex).ToList();
        if (extreme == Extreme.Best)
        {
            ranked.Reverse();
        }

        var shared = ranked.FindAll(year => years[year].IsShared);
        bool sharedYearsCompete = shared.Count >= 2;
        int leader = sharedYearsCompete ? shared[0] : ranked[0];
        var rivalries = ranked
            .Where(year => year != leader)
            .Select(rival => extreme == Extreme.Worst ? Between(leader, rival) : Between(rival, leader));
        return new YearFinding(
            extreme,
            leader,
            [.. rivalries.Where(rivalry => !(sharedYearsCompete && CannotBeWorst(rivalry)))]
        );

        Rivalry Between(int worse, int better)
        {
            var contrast = new Contrast(years[worse].Figures, years[better].Figures);
            return new Rivalry(worse, better, contrast, DoubtAbout(contrast, years[worse], years[better]));
        }

        // Sleep and artefact only make an EEG look worse. So a year that stands apart, and looks better all the same,
        // is no rival.
        bool CannotBeWorst(Rivalry rivalry) =>
            extreme == Extreme.Worst
            && !years[rivalry.BetterYear].IsShared
            && rivalry.Contrast is { Lead: >= Contrast.Margin, Reversed.Witness: null };
    }

    private static Doubt? DoubtAbout(Contrast contrast, Aligned worse, Aligned better)
    {
        if (worse.IsShared && better.IsShared)
        {
            return contrast.Doubt;
        }

        return contrast.DoubtAboutTheRecordings() ?? new Doubt.NotShared(worse.IsShared ? Side.Better : Side.Worse);
    }
}
