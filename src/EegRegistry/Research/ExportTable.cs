using EegRegistry.Answers;
using EegRegistry.Signals.Analysis;
using EegRegistry.Store;

namespace EegRegistry.Research;

/// <summary>A recording that counts, with its place among all of the child's.</summary>
internal sealed record NumberedStudy(int Number, long RecordingId, RecordingAnalysis Analysis);

/// <summary>One CSV file of the research export.</summary>
/// <param name="Rows">Those of one child.</param>
internal sealed record ExportTable(
    string Name,
    (string Name, string Meaning)[] Columns,
    Func<Dossier, Disclosure, Session, IEnumerable<object?[]>> Rows
)
{
    public static readonly (string Name, string Meaning) Id = (
        "patient_id",
        "The patient's id, or a pseudonym. Read it as text."
    );
    public static readonly (string Name, string Meaning) Number = (
        "recording",
        "The child's recordings, counted from 1 in order of time."
    );

    public static IEnumerable<NumberedStudy> Analysed(Dossier dossier) =>
        dossier
            .Studies.Index()
            .Where(study => study.Item is { Analysis: not null, Recording.ExcludedReason: null })
            .Select(study => new NumberedStudy(study.Index + 1, study.Item.Recording.Id, study.Item.Analysis!));
}
