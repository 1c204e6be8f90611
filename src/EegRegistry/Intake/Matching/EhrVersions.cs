using EegRegistry.Clinical;
using EegRegistry.Intake.Reading.Tables;
using EegRegistry.Store;

namespace EegRegistry.Intake.Matching;

/// <summary>A stored row, and what it says.</summary>
internal sealed record Stated<T>(SourceRow Row, T Value);

/// <summary>
/// An EHR exports the same order or diagnosis again and again, and its latest word counts. Rows come the weightiest
/// first.
/// </summary>
internal static class EhrVersions
{
    /// <summary>A prescription lasts a year at most. One that follows within this is its renewal.</summary>
    private const int LongestPrescriptionDays = 400;

    /// <summary>
    /// Without what was never taken, what a later export has replaced, and what any export has voided.
    /// </summary>
    public static List<Stated<MedicationFacts>> Standing(List<Stated<MedicationFacts>> rows)
    {
        var voided = rows.FindAll(row => row.Value.IsVoid == true);
        var replaced = rows.Where(row => row.Value.Version is not null)
            .GroupBy(row => (row.Value.Version!.Name, row.Value.Medication.Drug))
            .SelectMany(Outdated)
            .ToHashSet();
        return rows.FindAll(row =>
            row.Value.IsWithdrawn != true && !replaced.Contains(row) && !voided.Exists(other => Voids(other, row))
        );
    }

    /// <summary>An order without an end, which a renewal follows, lasted until then.</summary>
    public static Medication Bridged(MedicationFacts order, IEnumerable<MedicationFacts> all)
    {
        var course = order.Medication;
        if (!course.IsStopped)
        {
            return course;
        }

        var next = all.Where(other => other.Medication.Continues(course)).MinBy(other => other.Medication.Start.First);
        if (next is null)
        {
            return course;
        }

        var nextStart = next.Medication.Start.First;
        bool followsInTime =
            order.HasRunOut == true && nextStart.DayNumber - course.Start.Last.DayNumber <= LongestPrescriptionDays;
        return followsInTime || next.IsRenewal == true
            ? course with
            {
                End = PartialDate.Of(nextStart.AddDays(-1)),
                IsStopped = false,
            }
            : course;
    }

    /// <summary>
    /// A confirmed one before a provisional one, a present one before a past one, and then the most specific.
    /// </summary>
    public static string? Diagnosis(List<Stated<ConditionFacts>> rows)
    {
        var latest = rows.GroupBy(row => row.Value.Diagnosis ?? row.Value.Excluded)
            .Select(same => LatestWord([.. same]));
        return latest
            .Where(facts => facts.Diagnosis is not null)
            .MaxBy(facts =>
                (facts.IsUnconfirmed != true, facts.IsPast != true, Diagnoses.Specificity(facts.Diagnosis!))
            )
            ?.Diagnosis;
    }

    /// <summary>One export may have a diagnosis both as a differential and, later, as confirmed.</summary>
    private static ConditionFacts LatestWord(List<Stated<ConditionFacts>> same)
    {
        var current = same.GroupBy(row => row.Value.Version?.Name)
            .Select(versions => versions.MaxBy(row => row.Value.Version?.Updated)!)
            .ToList();
        var ofLatestFile = current.Where(row =>
            row.Row.FileId == current[0].Row.FileId && row.Row.LastStated == current[0].Row.LastStated
        );
        return ofLatestFile
            .Select(row => row.Value)
            .MaxBy(facts => (facts.Diagnosis is not null, facts.IsUnconfirmed != true, facts.IsPast != true))!;
    }

    private static IEnumerable<Stated<MedicationFacts>> Outdated(IEnumerable<Stated<MedicationFacts>> versions)
    {
        var latest = versions.MaxBy(row => row.Value.Version!.Updated)!;
        return versions.Where(row =>
            row.Row.FileId != latest.Row.FileId
            || row.Row.IsMissing != latest.Row.IsMissing
            || row.Value.Version != latest.Value.Version
        );
    }

    private static bool Voids(Stated<MedicationFacts> voided, Stated<MedicationFacts> row)
    {
        var (gone, course) = (voided.Value.Medication, row.Value.Medication);
        if (voided.Value.Version is { } version && row.Value.Version is { } own)
        {
            return version.Name == own.Name && (gone.Drug == course.Drug || gone.Drug.Length == 0);
        }

        // Without ids, an order in the same export may be the one that corrects it.
        bool isOfAnEhr = row.Row.Place.StartsWith(FoundResource.PlacePrefix, StringComparison.Ordinal);
        return isOfAnEhr
            && row.Row.FileId != voided.Row.FileId
            && gone.Drug == course.Drug
            && gone.Start == course.Start;
    }
}
