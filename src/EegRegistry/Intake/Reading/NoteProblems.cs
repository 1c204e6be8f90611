using EegRegistry.Clinical;

namespace EegRegistry.Intake.Reading;

/// <summary>Lists the notes that mention a seizure and are not counted, so that a person can decide.</summary>
internal static class NoteProblems
{
    public const string DeniedCode = "seizure-denied";

    private const string DoubtCode = "seizure-note";
    private const int MostListed = 8;

    /// <param name="recording">How to name the recording in a command.</param>
    public static IEnumerable<Problem> Of(IEnumerable<UncountedNote> notes, string recording) =>
        notes
            .GroupBy(note => note.IsDenial)
            .Select(same =>
                Problem.Warn(
                    same.Key ? DeniedCode : DoubtCode,
                    $"Not counted as a seizure: {Listed([.. same])}.",
                    $"If one was, run `eegreg seizure add {recording} ONSET:END`."
                )
            );

    private static string Listed(List<UncountedNote> notes)
    {
        var listed = notes.Take(MostListed).Select(note => $"{Problem.Quote(note.Text)} at {note.Seconds:0.#} s");
        return Prose.List(notes.Count > MostListed ? listed.Append("more") : listed);
    }
}
