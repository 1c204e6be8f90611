using EegRegistry.Clinical;
using EegRegistry.Intake.Tables;
using EegRegistry.Interchange;
using EegRegistry.Signals;
using EegRegistry.Signals.Edf;
using EegRegistry.Signals.Recordings;
using EegRegistry.Store;

namespace EegRegistry.Intake;

/// <summary>Reads the inbox files that have settled. Each is stored whole or not at all, and a bad one stops no other.</summary>
internal sealed class Ingestion(Registry registry)
{
    /// <summary>After this long, what has been read is filed, and files that arrived meanwhile get their turn.</summary>
    private static readonly TimeSpan Stint = TimeSpan.FromSeconds(20);

    /// <summary>More problems than this in one file are counted and not listed.</summary>
    private const int ListedProblems = 200;

    /// <summary>Returns how many files were read.</summary>
    /// <param name="filed">Called whenever a batch has been filed.</param>
    public int Run(Action? filed = null, CancellationToken cancellation = default)
    {
        registry.Archive.ClearStaged();
        HashSet<long> tried = [];
        for (bool more = true; more; )
        {
            long started = registry.Clock.GetTimestamp();
            var due = registry
                .Database.Read(db =>
                    db.SettledFiles(db.In(-TimeSpan.FromSeconds(registry.Settings.Inbox.SettleSeconds)))
                )
                .FindAll(file => !tried.Contains(file.Id));
            try
            {
                foreach (var file in due.TakeWhile(_ => registry.Clock.GetElapsedTime(started) < Stint))
                {
                    cancellation.ThrowIfCancellationRequested();
                    tried.Add(file.Id);
                    Read(file, cancellation);
                }
            }
            finally
            {
                // Also when the next file does not fit on the disk.
                Filing.RefileDirty(registry, cancellation);
            }

            more = due.Count > 0;
            if (more)
            {
                filed?.Invoke();
            }
        }

        return tried.Count;
    }

    private static Problem? Unwanted(InboxFile file, string extension) =>
        Path.GetFileName(file.Path).StartsWith("~$", StringComparison.Ordinal)
            ? Problem.Ignore("file-type", "This is a lock file of an office program.", "Nothing needs doing.")
        : extension is ".xls" or ".ods"
            ? Problem.Reject(
                "file-type",
                $"The registry does not read {extension} workbooks.",
                "Save it as xlsx or CSV."
            )
        : extension is ".zip" or ".gz" or ".7z" or ".rar"
            ? Problem.Ignore("file-type", "This is a packed archive.", "Unpack it into the inbox.")
        : !RecordingFile.Extensions.Contains(extension) && !TableFile.Extensions.Contains(extension)
            ? RecordingFile.VendorProblem(file.Path)
                ?? Problem.Ignore(
                    "file-type",
                    "This is neither a recording nor a table.",
                    "Nothing needs doing, unless it is one: recordings end in .edf, .bdf or .rec."
                )
        : file.Bytes == 0 ? Problem.Reject("file-empty", "The file is empty.", "Copy or export it again.")
        : null;

    private static InboxFile AsRead(InboxFile file, FileKind kind, List<Problem> problems)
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
            Effect.Reject => FileState.Rejected,
            Effect.Hold => FileState.Held,
            Effect.Ignore => FileState.Ignored,
            _ => FileState.Done,
        };
        return file with
        {
            IsUnread = false,
            Kind = kind,
            State = kind == FileKind.Recording ? FileState.Waiting : state,
            ReadProblems = Json.Write(listed),
            Problems = "[]",
        };
    }

    /// <summary>Gives the path to a new row, so that the recording it held keeps its evidence.</summary>
    private static InboxFile Retire(Session db, InboxFile file)
    {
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

    private void Read(InboxFile file, CancellationToken cancellation)
    {
        string source = Path.Combine(registry.Home.Inbox, file.Path),
            extension = Path.GetExtension(file.Path).ToLowerInvariant();
        try
        {
            if (file.Bytes == InboxScan.Unreadable)
            {
                throw new UnauthorizedAccessException();
            }

            if (Unwanted(file, extension) is { } problem)
            {
                throw new ProblemException(problem);
            }

            if (RecordingFile.Extensions.Contains(extension))
            {
                ReadRecording(file, source, cancellation);
            }
            else
            {
                ReadTable(file, source);
            }
        }
        catch (Exception error) when (error is ProblemException or EdfFormatException)
        {
            Refuse(
                file,
                source,
                error is EdfFormatException edf
                    ? Problem.Reject(edf.Code, edf.Cause, edf.Remedy)
                    : ((ProblemException)error).Problem
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException && !Files.IsDiskFull(error))
        {
            string cause =
                error is UnauthorizedAccessException
                    ? "It cannot be opened: permission is denied, or it is a link that leads nowhere."
                    : $"It cannot be read: {error.Message}";
            Commit(file, null, (filing, current) =>
                filing.Db.Save(
                    current with
                    {
                        Problems = Json.Write(
                            new[] { Problem.Hold("inbox-unreadable", cause, "It is tried again by itself.") }
                        ),
                    }
                )
            );
        }
        catch (Exception error)
            when (error is not (OperationCanceledException or IOException or System.Data.Common.DbException))
        {
            Logged.UnreadFile(registry.Log, file.Id, error.GetType().Name, error.StackTrace);
            Refuse(
                file,
                source,
                Problem.Reject(
                    "file-unexpected",
                    $"Reading it failed in a way that was not foreseen ({error.GetType().Name}).",
                    "Export it again; if that does not help, report the fault."
                )
            );
        }
    }

    /// <summary>Stores what was read, unless the file changed meanwhile: then it waits to settle again.</summary>
    private void Commit(InboxFile file, string? source, Action<Filing, InboxFile> store)
    {
        var stamp = source is null ? (file.Bytes, file.ModifiedTicks) : InboxScan.Stamp(new FileInfo(source));
        Filing.Run(registry, filing =>
        {
            if (
                filing.Db.InboxFile(file.Id) is not { IsUnread: true } current
                || (current.Bytes, current.ModifiedTicks) != (file.Bytes, file.ModifiedTicks)
            )
            {
                return;
            }

            if (stamp == (file.Bytes, file.ModifiedTicks))
            {
                store(filing, current);
            }
            else
            {
                filing.Db.Save(
                    current with
                    {
                        Bytes = stamp.Item1,
                        ModifiedTicks = stamp.Item2,
                        SeenAt = filing.Db.Now,
                    }
                );
            }
        });
    }

    /// <summary>What an earlier version of the file gave is left as it is.</summary>
    private void Refuse(InboxFile file, string source, Problem problem) =>
        Commit(file, source, (filing, current) =>
            filing.Db.Save(
                AsRead(
                    current.RecordingId is null ? current : Retire(filing.Db, current),
                    current.Kind == FileKind.Table ? FileKind.Table : FileKind.Other,
                    [problem]
                )
            )
        );

    private void ReadTable(InboxFile file, string source)
    {
        TableLimits.Check(file.Bytes, TableLimits.FileBytes, "bytes");

        // A spreadsheet program may have the file open.
        using var stream = new FileStream(
            source,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete
        );
        byte[] bytes = new byte[file.Bytes];
        stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        var content = TableFile.Read(bytes, file.Path, registry.Settings, registry.LocalNow.Year);
        Commit(file, source, (filing, current) =>
        {
            filing.Db.Save(AsRead(current, FileKind.Table, content.Problems));
            new TableFiling(filing).Store(current, content.Rows);
        });
    }

    private RecordingFacts Examine(string path)
    {
        using var edf = EegRecording.Open(path);
        var facts = RecordingFile.Facts(edf, registry.Settings.Intake, AnalysisProfile.Standard);
        int slice = registry.Database.Read(db => db.ActiveProfile()).Parameters.SliceSeconds;
        return facts.RecordedSeconds + 1e-6 >= slice
            ? facts
            : throw new ProblemException(
                Problem.Reject(
                    "edf-too-short",
                    $"The recording lasts {facts.RecordedSeconds:0.#} s, which is shorter than one {slice} s slice.",
                    "Export a longer stretch; 7 minutes give a full result."
                )
            );
    }

    private void ReadRecording(InboxFile file, string source, CancellationToken cancellation)
    {
        // What cannot be read is refused before it is copied.
        Examine(source);
        using var staged = registry.Archive.Stage(source, cancellation);
        var facts = Examine(staged.Path);
        string? earlier = registry.Database.Read(db =>
            (file.RecordingId ?? db.Predecessor(file.Path)?.RecordingId) is { } id ? db.Recording(id)?.Sha256 : null
        );
        var kinship =
            earlier == staged.Sha256 ? Kinship.SameSamples
            : earlier is not null && File.Exists(registry.Archive.PathOf(earlier))
                ? RecordingFile.Compare(staged.Path, registry.Archive.PathOf(earlier))
            : Kinship.Unrelated;
        Commit(file, source, (filing, current) =>
        {
            if (filing.IsErased(staged.Sha256))
            {
                filing.Db.Save(
                    AsRead(
                        current.RecordingId is null ? current : Retire(filing.Db, current),
                        FileKind.Other,
                        [Erasure.Notice]
                    )
                );
            }
            else
            {
                StoreRecording(
                    filing.Db,
                    current,
                    staged,
                    facts,
                    earlier is null ? null : filing.Db.Original(earlier),
                    kinship
                );
            }
        });
    }

    private void StoreRecording(
        Session db,
        InboxFile file,
        StagedFile staged,
        RecordingFacts facts,
        Original? earlier,
        Kinship kinship
    )
    {
        var known = db.Original(staged.Sha256);
        long id = known?.RecordingId
            ?? (
                earlier is not null && kinship != Kinship.Unrelated
                    ? earlier.RecordingId
                    : db.AddRecording(staged.Sha256)
            );
        bool continues = id == earlier?.RecordingId;
        bool keep = continues ? kinship != Kinship.Shorter || known is { IsArchived: true } : known?.IsArchived ?? true;
        if (keep)
        {
            registry.Archive.Keep(staged);
        }

        db.Save(
            new Original
            {
                Sha256 = staged.Sha256,
                RecordingId = id,
                Bytes = staged.Bytes,
                IsArchived = keep,
            },
            facts
        );
        List<Problem> problems = [.. facts.Warnings.Select(warning => Problem.Warn("edf-warning", warning, ""))];
        if (continues && kinship == Kinship.Shorter)
        {
            problems.Add(
                Problem.Warn(
                    "file-shorter",
                    "This is the first part of a recording that is already stored; the longer version is kept.",
                    ""
                )
            );
        }
        else if (continues)
        {
            db.Save(db.Recording(id)! with { Sha256 = staged.Sha256 });
            if (kinship == Kinship.Longer)
            {
                db.MarkUnarchived(earlier!.Sha256);
                db.AfterCommit(() => registry.Archive.Delete(earlier.Sha256));
            }
        }
        else if (earlier is not null)
        {
            problems.Add(
                Problem.Warn(
                    "file-replaced",
                    $"This file took the place of recording {earlier.RecordingId}, which is kept.",
                    "If that one was wrong, exclude it."
                )
            );
        }

        if (file.RecordingId is not null && file.RecordingId != id)
        {
            file = Retire(db, file);
        }

        db.Save(AsRead(file, FileKind.Recording, problems) with { RecordingId = id });
        db.MarkDirty(file.Id);

        // A row that named one file may now name two.
        var names = Terms.NamesOf(file.Path);
        db.SaveMentions(file.Id, names);
        names.Where(name => db.RowsCalled(name).Count > 0).ToList().ForEach(db.MarkMentionsDirty);
    }
}
