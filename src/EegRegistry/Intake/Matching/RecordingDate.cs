using EegRegistry.Clinical;
using EegRegistry.Store;

namespace EegRegistry.Intake.Matching;

/// <summary>When a recording was made: a correction, else the rows that name it, else its header.</summary>
internal sealed class RecordingDate(long recordingId, DateTime? header, DateOnly today)
{
    /// <summary>BIDS asks that shifted dates lie in this year or before.</summary>
    private const int LastShiftedYear = 1925;

    public string Remedy => $"Give its date in a recordings table, or run `eegreg recording date {recordingId} DATE`.";

    /// <summary>Null, with the reason among the problems, when the date is unknown or cannot be right.</summary>
    /// <param name="stated">The correction alone if there is one, else what each row says.</param>
    public RecordingStart? Settle(List<RecordingStart> stated, PatientRow patient, List<Problem> problems)
    {
        if (Best(stated) is not { } start)
        {
            problems.Add(Unknown());
            return null;
        }

        if (stated.Find(other => !other.Date.Overlaps(start.Date)) is { } contrary)
        {
            problems.Add(RowsDisagree(start, contrary));
            return null;
        }

        if (start.Date.Last < PartialDate.ParseOrNull(patient.BirthDate)?.First)
        {
            problems.Add(BeforeBirth(start, patient));
            return null;
        }

        if (IsShifted(start))
        {
            problems.Add(Shifted(start));
        }

        return start;
    }

    public bool IsShifted(RecordingStart start) =>
        start.Date.First > today.AddDays(1) || start.Date.Year <= LastShiftedYear;

    /// <summary>
    /// A stated date that agrees with the header's keeps the header's time; one that differs keeps its time of day.
    /// </summary>
    private RecordingStart? Best(List<RecordingStart> stated)
    {
        var recorded = header is { } time ? RecordingStart.Of(time) : null;
        var fullest = stated.MaxBy(start => start.ToString().Length);
        if (fullest is null || recorded is null || fullest.Time is not null)
        {
            return fullest ?? recorded;
        }

        if (fullest.Date.Overlaps(recorded.Date))
        {
            return recorded;
        }

        return fullest.Date.Day is null ? fullest : fullest with { Time = recorded.Time };
    }

    private static Problem RowsDisagree(RecordingStart start, RecordingStart other) =>
        Problem.Hold(
            "rows-disagree",
            $"One row dates it {start.Date}, another {other.Date}.",
            "Correct one of the rows."
        );

    private Problem Unknown() => Problem.Hold("date-unknown", "The recording's date is unknown.", Remedy);

    private Problem BeforeBirth(RecordingStart start, PatientRow patient) =>
        Problem.Hold(
            "date-before-birth",
            $"It is dated {start.Date}, before {patient.Code} was born ({patient.BirthDate}).",
            $"Check that it is the right child. {Remedy}"
        );

    private Problem Shifted(RecordingStart start) =>
        start.Date.Year > LastShiftedYear
            ? Problem.Warn(
                "date-future",
                $"It is dated {start.Date}, in the future; public data sets shift their dates.",
                Remedy
            )
            : Problem.Warn("date-shifted", $"It is dated {start.Date}, so its data set has shifted its dates.", Remedy);
}
