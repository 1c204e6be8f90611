using EegRegistry.Answers.Rules;

namespace EegRegistry.Answers;

/// <summary>The mean change in the cleaned index across the first start of a drug.</summary>
/// <param name="Matched">Null when none of the starts has equally bad visits to be set beside.</param>
internal sealed record DrugAssociation(string Drug, int Children, double MeanChange, MatchedChange? Matched);

/// <param name="Change">After the drug, in these children.</param>
/// <param name="WithoutNewDrug">After equally bad visits that no new drug followed.</param>
internal sealed record MatchedChange(int Children, double Change, double WithoutNewDrug);

/// <summary>
/// A drug is started after a bad visit, and the visit after a bad one tends to be better whatever is done. So each
/// start is set beside the steps that began at the same index and had no new drug. There is no interval: it would pass
/// for an effect.
/// </summary>
internal static class DrugTable
{
    public const int FewestAlike = 3;

    public static List<DrugAssociation> Of(IReadOnlyList<SummaryDetails> children)
    {
        var rebounds = children
            .SelectMany(child => child.Steps)
            .Where(step => step.Started.Count == 0)
            .GroupBy(BandOf)
            .Where(band => band.Count() >= FewestAlike)
            .ToDictionary(band => band.Key, band => band.Average(step => step.Change));
        return
        [
            .. children
                .SelectMany(FirstStarts)
                .GroupBy(start => start.Drug, start => start.Step)
                .Select(drug => new DrugAssociation(
                    drug.Key,
                    drug.Count(),
                    drug.Average(step => step.Change),
                    Matched(drug, rebounds)
                ))
                .OrderByDescending(row => row.Children)
                .ThenBy(row => row.Drug, StringComparer.Ordinal),
        ];
    }

    private static IEnumerable<(string Drug, VisitStep Step)> FirstStarts(SummaryDetails child) =>
        child
            .Steps.SelectMany(step => step.Started, (step, drug) => (Drug: drug, Step: step))
            .DistinctBy(start => start.Drug);

    private static MatchedChange? Matched(IEnumerable<VisitStep> starts, Dictionary<int, double> rebounds)
    {
        var matched = starts.Where(step => rebounds.ContainsKey(BandOf(step))).ToList();
        return matched.Count == 0
            ? null
            : new MatchedChange(
                matched.Count,
                matched.Average(step => step.Change),
                matched.Average(step => rebounds[BandOf(step)])
            );
    }

    private static int BandOf(VisitStep step) => (int)Math.Round(step.Before / Contrast.Margin);
}
