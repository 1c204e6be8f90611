namespace EegRegistry.Answers;

/// <summary>A child as their peers' answers see them: numbers, and no identity.</summary>
/// <param name="Severity">The BMSE index of the worst channel in the worst year.</param>
/// <param name="Visits">For each visit the age in years, then the MSE index of each channel of the montage. NaN is unknown.</param>
internal sealed record Peer(long PatientId, string Montage, bool IsControl, string? Diagnosis, double Severity, int Channels, float[] Visits)
{
    public int VisitCount => Visits.Length / (Channels + 1);

    public float Age(int visit) => Visits[visit * (Channels + 1)];

    public ReadOnlySpan<float> Mse(int visit) => Visits.AsSpan((visit * (Channels + 1)) + 1, Channels);

    public double MseIndex(int visit) => Mse(visit).ToArray().Where(value => !float.IsNaN(value)).Average();
}

/// <summary>The change in MSE index from the visit before a drug was first started to the visit after.</summary>
internal sealed record DrugStart(string Drug, double Change);

/// <summary>What lists and the cohort report show of a child.</summary>
/// <param name="RecordingId">The recording in which the worst channel was lowest that year.</param>
/// <param name="LastChange">In MSE index, since the visit before the last.</param>
internal sealed record SummaryDetails(int Year, double? Age, string Channel, long RecordingId,
    int Visits, double LastMse, double? LastChange, IReadOnlyList<DrugStart> DrugStarts)
{
    /// <summary>The last change in a word; null with only one visit.</summary>
    public string? Trend() => LastChange switch { null => null, >= Contest.Margin => "higher", <= -Contest.Margin => "lower", _ => "steady" };
}

internal sealed record Summary(Peer Peer, SummaryDetails Details)
{
    /// <summary>Null for a child without a usable EEG.</summary>
    public static Summary? Of(Dossier dossier, Comparison comparison)
    {
        if (YearAnswer.WorstFirst(comparison) is not [var worst, ..])
        {
            return null;
        }

        var (patient, visits) = (dossier.Patient, comparison.Visits.ToList());
        int lowest = worst.Indices.Mse.Index().MinBy(channel => channel.Item).Index;
        string channel = comparison.Channels[lowest];
        var study = worst.Studies.MinBy(item => item.Channels[channel].BmseIndex.Value!.Mean)!;
        var packed = visits.SelectMany(visit => comparison.Layout
            .Select(name => Array.IndexOf(comparison.Channels, name) is >= 0 and var at ? visit.Indices.Mse[at] : double.NaN)
            .Prepend(patient.AgeOn(visit.Day) ?? double.NaN));
        var starts = MedicationHistory.Changes(dossier, comparison)
            .SelectMany(change => change.Started.Select(drug => new DrugStart(drug, change.MseChange))).DistinctBy(start => start.Drug);
        return new Summary(
            new Peer(patient.Id, comparison.Montage, patient.IsControl, patient.Diagnosis,
                worst.Indices.Bmse[lowest], comparison.Layout.Length, [.. packed.Select(value => (float)value)]),
            new SummaryDetails(
                worst.Number, patient.AgeOn(study.Recording.Start.Date.Middle), channel, study.Recording.Id, visits.Count,
                visits[^1].Indices.MseIndex, visits.Count > 1 ? visits[^1].Indices.MseIndex - visits[^2].Indices.MseIndex : null, [.. starts]));
    }
}
