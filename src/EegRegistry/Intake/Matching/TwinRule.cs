using EegRegistry.Clinical;

namespace EegRegistry.Intake.Matching;

/// <summary>How much a recording's word counts against a twin's that names another child.</summary>
internal enum TwinWeight
{
    /// <summary>It was excluded, or taken out of the inbox while it was held.</summary>
    SetAside,
    Usual,

    /// <summary>A person has said whose it is.</summary>
    Assigned,
}

/// <summary>A recording that names a child, and has the same samples as others.</summary>
internal sealed record TwinCandidate(
    long Id,
    List<long> Twins,
    FileCopy Copy,
    TwinWeight Weight,
    bool CanBeFiled,
    RecordingFacts Facts,
    Marks Marks
)
{
    public long PatientId => Copy.Patient!.Id;
}

/// <param name="Rival">A twin under another child, which holds this one.</param>
/// <param name="CountedInstead">The twin that this one is a duplicate of.</param>
internal sealed record TwinRuling(FileCopy? Rival = null, FileCopy? CountedInstead = null)
{
    /// <summary>Of twins whose seconds are this one's.</summary>
    public List<Marks> Marks { get; init; } = [];

    public List<FileCopy> WithUnplacedSeizures { get; init; } = [];
}

/// <summary>
/// Of one EEG in several formats the longest counts, and of equals the first, which may have corrections.
/// </summary>
internal sealed class TwinRule(List<TwinCandidate> all)
{
    /// <summary>An export is padded or cut to whole records.</summary>
    private const double SameLengthSeconds = 2;

    public TwinRuling Of(long id)
    {
        if (all.Find(candidate => candidate.Id == id) is not { } own)
        {
            return new TwinRuling();
        }

        if (RivalOf(own) is { } rival)
        {
            return new TwinRuling(Rival: rival.Copy);
        }

        var twins = TwinsOf(own).FindAll(twin => twin.PatientId == own.PatientId && RivalOf(twin) is null);
        if (twins.Find(twin => twin.CanBeFiled && (!own.CanBeFiled || Outranks(twin, own))) is { } better)
        {
            return new TwinRuling(CountedInstead: better.Copy);
        }

        var aligned = twins.FindAll(twin =>
            HasSameLength(twin, own) && Math.Abs(twin.Facts.SpanSeconds - own.Facts.SpanSeconds) <= SameLengthSeconds
        );
        return new TwinRuling
        {
            Marks = aligned.ConvertAll(twin => twin.Marks),
            WithUnplacedSeizures =
            [
                .. twins.Except(aligned).Where(twin => twin.Marks.Seizures.Count > 0).Select(twin => twin.Copy),
            ],
        };
    }

    private static bool HasSameLength(TwinCandidate first, TwinCandidate second) =>
        Math.Abs(first.Facts.RecordedSeconds - second.Facts.RecordedSeconds) <= SameLengthSeconds;

    private static bool Outranks(TwinCandidate twin, TwinCandidate own) =>
        HasSameLength(twin, own) ? twin.Id < own.Id : twin.Facts.RecordedSeconds > own.Facts.RecordedSeconds;

    private List<TwinCandidate> TwinsOf(TwinCandidate own) => all.FindAll(other => own.Twins.Contains(other.Id));

    private TwinCandidate? RivalOf(TwinCandidate own) =>
        TwinsOf(own).Find(twin => twin.PatientId != own.PatientId && twin.Weight >= own.Weight);
}
