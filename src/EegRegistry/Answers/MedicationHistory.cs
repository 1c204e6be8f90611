using EegRegistry.Answers.Readings;
using EegRegistry.Clinical;
using EegRegistry.Signals.Background;
using EegRegistry.Signals.States;

namespace EegRegistry.Answers;

/// <summary>The paper's table, one row. The indices are null in a year without a comparable EEG.</summary>
/// <param name="SignalAlteringDrugs">
/// Benzodiazepines and barbiturates taken at the time of one of the year's EEGs.
/// </param>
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
    /// <summary>
    /// The states that the background's figures come from: those that the years share, where this one has them.
    /// </summary>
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
    public static List<YearRow> Years(Dossier dossier, Backgrounds backgrounds)
    {
        var withEeg = dossier.Studies.Select(study => study.Recording.Start.Date.Year);
        var withControl = dossier.Controls.Select(control => control.Date.Year);
        return [.. withEeg.Union(withControl).Order().Select(year => RowOf(year, dossier, backgrounds))];
    }

    public static List<VisitChange> Changes(Dossier dossier, Comparison comparison) =>
        [.. comparison.Visits.Zip(comparison.Visits.Skip(1), (first, next) => Change(dossier, first, next))];

    /// <summary>What may have been taken regularly at some time in the period.</summary>
    public static List<Medication> Taken(Dossier dossier, PartialDate period)
    {
        return
        [
            .. dossier.Medications.Where(medication =>
                !medication.IsAsNeeded() && medication.Start.First <= period.Last && !EndedBefore(medication)
            ),
        ];

        bool EndedBefore(Medication medication) => medication.LastDay(dossier.Medications) < period.First;
    }

    private static YearRow RowOf(int year, Dossier dossier, Backgrounds backgrounds)
    {
        var indices = backgrounds.Comparison.Years.FirstOrDefault(other => other.Number == year)?.Indices;
        var eegDates = dossier.Studies.Select(study => study.Recording.Start.Date).Where(date => date.Year == year);
        var atAnEeg = eegDates.SelectMany(date => Taken(dossier, date));
        return new YearRow(
            year,
            indices?.MseIndex,
            MseSd: indices?.Sd.Average(),
            indices?.BmseIndex,
            Drugs: Names(Taken(dossier, PartialDate.Create(year) ?? default)),
            ControlIn(dossier, year),
            SignalAlteringDrugs: Names(atAnEeg.Where(medication => Drugs.AltersEeg(medication.Drug)))
        )
        {
            Background = backgrounds.Years.GetValueOrDefault(year),
        };
    }

    private static VisitChange Change(Dossier dossier, Visit first, Visit next)
    {
        var before = Taken(dossier, first.Start.Date);
        var after = Taken(dossier, next.Start.Date);
        return new VisitChange(
            first.Start.Date.ToString(),
            next.Start.Date.ToString(),
            Started: [.. Names(after).Except(Names(before))],
            Stopped: [.. Names(before).Except(Names(after))],
            DoseChanged: [.. Names(before).Select(DoseChange).OfType<string>()],
            MseChange: next.Indices.MseIndex - first.Indices.MseIndex,
            BmseChange: next.Indices.BmseIndex - first.Indices.BmseIndex
        );

        string? DoseChange(string drug)
        {
            string old = Doses(before, drug);
            string now = Doses(after, drug);
            return old.Length > 0 && now.Length > 0 && old != now ? $"{drug} from {old} to {now}" : null;
        }
    }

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
