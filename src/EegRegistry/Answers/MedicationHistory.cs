using EegRegistry.Answers.Readings;
using EegRegistry.Clinical;
using EegRegistry.Signals.Background;
using EegRegistry.Signals.States;

namespace EegRegistry.Answers;

/// <summary>The paper's table, one row. The indices are null in a year without a comparable EEG.</summary>
/// <param name="SignalAlteringDrugs">Benzodiazepines and barbiturates taken at the time of one of the year's EEGs.</param>
internal sealed record YearRow(
    int Year,
    double? MseIndex,
    double? MseSd,
    double? BmseIndex,
    IReadOnlyList<string> Drugs,
    Control? SeizureControl,
    IReadOnlyList<string> SignalAlteringDrugs
)
{
    /// <summary>The states that the background's figures come from: those that the years share, where this one has them.</summary>
    public IReadOnlyList<BrainState> States => Background?.States ?? [];

    public bool IsCompared => Background?.IsShared ?? false;

    public double? CleanMinutes => Background?.Figures.CleanMinutes;

    public double? KeptShare => Background?.Figures.Circumstances.KeptShare;

    public double? CleanedIndex => Background?.Measures.CleanedIndex;

    public double? SlowPower => Background?.Measures.Powers.Slow;

    public double? SlowingRatio => Background?.Measures.Powers.SlowingRatio;

    public double? SlowAsymmetry => Background is null ? null : Asymmetry.OfHead(Background.Measures);

    public double? PosteriorRhythmHz => Background?.Measures.PosteriorRhythmHz;

    public double? DischargesPerMinute => Background?.Measures.DischargesPerMinute;

    internal Aligned? Background { get; init; }
}

/// <summary>What differs from one visit to the next. These are associations, never effects.</summary>
internal sealed record VisitChange(
    string From,
    string To,
    IReadOnlyList<string> Started,
    IReadOnlyList<string> Stopped,
    IReadOnlyList<string> DoseChanged,
    double MseChange,
    double BmseChange
);

internal static class MedicationHistory
{
    /// <summary>Each year with an EEG or a note of seizure control.</summary>
    public static List<YearRow> Years(Dossier dossier, Backgrounds backgrounds) =>
        [
            .. from number in dossier
                .Studies.Select(study => study.Recording.Start.Date.Year)
                .Union(dossier.Controls.Select(control => control.Date.Year))
                .Order()
            let indices = backgrounds.Comparison.Years.FirstOrDefault(year => year.Number == number)?.Indices
            let atEeg = dossier
                .Studies.Where(study => study.Recording.Start.Date.Year == number)
                .SelectMany(study => Taken(dossier, study.Recording.Start.Date))
            select new YearRow(
                number,
                indices?.MseIndex,
                indices?.Sd.Average(),
                indices?.BmseIndex,
                Names(Taken(dossier, PartialDate.Create(number) ?? default)),
                ControlIn(dossier, number),
                Names(atEeg.Where(medication => Drugs.AltersEeg(medication.Drug)))
            )
            {
                Background = backgrounds.Years.GetValueOrDefault(number),
            },
        ];

    public static List<VisitChange> Changes(Dossier dossier, Comparison comparison) =>
        [
            .. from pair in comparison.Visits.Zip(comparison.Visits.Skip(1))
            let before = Taken(dossier, pair.First.Start.Date)
            let after = Taken(dossier, pair.Second.Start.Date)
            let changed = from drug in Names(before).Intersect(Names(after))
            let doses = (Old: Doses(before, drug), New: Doses(after, drug))
            where doses.Old != doses.New && doses.Old.Length > 0 && doses.New.Length > 0
            select $"{drug} from {doses.Old} to {doses.New}"
            select new VisitChange(
                pair.First.Start.Date.ToString(),
                pair.Second.Start.Date.ToString(),
                [.. Names(after).Except(Names(before))],
                [.. Names(before).Except(Names(after))],
                [.. changed],
                pair.Second.Indices.MseIndex - pair.First.Indices.MseIndex,
                pair.Second.Indices.BmseIndex - pair.First.Indices.BmseIndex
            ),
        ];

    /// <summary>What may have been taken at some time in the period.</summary>
    public static List<Medication> Taken(Dossier dossier, PartialDate period) =>
        [
            .. dossier.Medications.Where(medication =>
                medication.Start.First <= period.Last && !(medication.LastDay(dossier.Medications) < period.First)
            ),
        ];

    private static List<string> Names(IEnumerable<Medication> medications) =>
        [.. medications.Select(medication => medication.Drug).Distinct().Order(StringComparer.Ordinal)];

    private static string Doses(List<Medication> medications, string drug) =>
        string.Join(
            " + ",
            medications
                .Where(medication => medication.Drug == drug && medication.Dose is not null)
                .Select(medication => medication.DoseText())
                .Distinct()
        );

    /// <summary>What most of the year's entries say; poor on a tie.</summary>
    private static Control? ControlIn(Dossier dossier, int year) =>
        dossier
            .Controls.Where(entry => entry.Date.Year == year && entry.Control is not null)
            .CountBy(entry => entry.Control!.Value)
            .OrderByDescending(count => count.Value)
            .ThenByDescending(count => count.Key)
            .Select(count => (Control?)count.Key)
            .FirstOrDefault();
}
