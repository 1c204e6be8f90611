using EegRegistry.Store;

namespace EegRegistry.Intake.Reading;

/// <summary>What reading does to an inbox file's row.</summary>
internal static class ReadFiles
{
    /// <summary>More problems than this in one file are counted and not listed.</summary>
    private const int ListedProblems = 200;

    /// <summary>A recording goes on waiting until it has been matched.</summary>
    public static InboxFile AsRead(this InboxFile file, FileKind kind, List<Problem> problems)
    {
        var listed = problems.OrderByDescending(problem => problem.Effect).Take(ListedProblems).ToList();
        if (problems.Count > ListedProblems)
        {
            listed.Add(
                Problem.Warn(
                    "more-problems",
                    $"There are {problems.Count - ListedProblems:N0} more problems.",
                    "Mend those above to see them."
                )
            );
        }

        var state = listed.FirstOrDefault()?.Effect switch
        {
            _ when kind == FileKind.Recording => FileState.Waiting,
            Effect.Reject => FileState.Rejected,
            Effect.Hold => FileState.Held,
            Effect.Ignore => FileState.Ignored,
            null when kind == FileKind.Other => FileState.Ignored,
            _ => FileState.Done,
        };
        return file with
        {
            IsUnread = false,
            IsReread = false,
            Kind = kind,
            State = state,
            ReadProblems = Json.Write(listed),
            Problems = "[]",
        };
    }

    /// <summary>
    /// If the file carried a recording, gives its path to a new row, so that the recording keeps its evidence.
    /// </summary>
    public static InboxFile Vacated(this InboxFile file, Session db)
    {
        if (file.RecordingId is null)
        {
            return file;
        }

        db.Save(
            file with
            {
                IsCurrent = false,
                IsGone = true,
                IsUnread = false,
                IsAnchored = file.State is FileState.Done or FileState.Duplicate,
            }
        );
        db.MarkDirty(file.Id);
        return db.InboxFile(db.AddFile(file.Path, file.Bytes, file.ModifiedTicks))!;
    }
}
