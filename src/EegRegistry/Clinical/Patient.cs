namespace EegRegistry.Clinical;

/// <summary>A child, or a healthy control.</summary>
/// <param name="Id">The registry's own number, which alone may appear in logs.</param>
/// <param name="Code">The clinic's patient id. It is text: 007 is not 7.</param>
/// <param name="Sex">F, M or null.</param>
internal sealed record Patient(
    long Id,
    string Code,
    string? Name,
    PartialDate? BirthDate,
    string? Sex,
    string? Diagnosis,
    bool IsControl
)
{
    public string Label => Name is null ? Code : $"{Name} ({Code})";

    public double? AgeOn(DateOnly day) =>
        BirthDate is { } born ? Math.Max(0, day.DayNumber - born.Middle.DayNumber) / 365.25 : null;
}

/// <summary>One course of one drug.</summary>
/// <param name="Drug">The catalogue's name, or the text as typed.</param>
/// <param name="IsStopped">The source says that it ended, without saying when.</param>
internal sealed record Medication(
    string Drug,
    PartialDate Start,
    PartialDate? End = null,
    double? Dose = null,
    string? Unit = null,
    string? Frequency = null,
    string? Comment = null,
    bool IsStopped = false
)
{
    public string DoseText() =>
        string.Join(
            ' ',
            new[]
            {
                Dose?.ToString("0.###", System.Globalization.CultureInfo.InvariantCulture),
                Unit,
                Frequency,
            }.OfType<string>()
        );

    /// <summary>
    /// The last day that it may have been taken; null if it goes on. A later course of the same drug ends an open one.
    /// </summary>
    public DateOnly? LastDay(IEnumerable<Medication> all) =>
        End?.Last
        ?? (
            IsStopped
                ? Start.Last
                : all.Where(other => other.Drug == Drug && other.Start.First > Start.Last && other.End != other.Start)
                    .Min(other => (DateOnly?)other.Start.First)
                    ?.AddDays(-1)
        );
}

internal enum Control
{
    Good,
    Poor,
}

/// <summary>How well seizures were controlled at a date.</summary>
internal sealed record SeizureControl(
    PartialDate Date,
    Control? Control,
    double? SeizuresPerMonth = null,
    double? WeightKg = null,
    string? Comment = null
);
