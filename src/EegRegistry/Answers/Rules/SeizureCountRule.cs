namespace EegRegistry.Answers.Rules;

/// <summary>The seizure counts make another year the worst than the EEG does.</summary>
internal sealed record CountContradiction(YearRow ByEeg, YearRow ByCount);

/// <summary>
/// Counts are the outcome that clinics trust. They decide no verdict, but a reader must know when they disagree.
/// </summary>
internal static class SeizureCountRule
{
    /// <summary>
    /// Diaries are rough, so a year must have this many times the seizures, and this many more a month.
    /// </summary>
    private const double Ratio = 1.5;
    private const double Excess = 0.5;

    public static CountContradiction? Find(YearAnswer worst, IReadOnlyList<YearRow> years)
    {
        var counted = years.Where(year => year.SeizuresPerMonth is not null).ToList();
        if (counted.Find(year => year.Year == worst.Year) is not { SeizuresPerMonth: { } own } byEeg)
        {
            return null;
        }

        var byCount = counted.MaxBy(year => year.SeizuresPerMonth)!;
        bool isClearlyMore = byCount.SeizuresPerMonth >= Ratio * own && byCount.SeizuresPerMonth >= own + Excess;
        return isClearlyMore ? new CountContradiction(byEeg, byCount) : null;
    }
}
