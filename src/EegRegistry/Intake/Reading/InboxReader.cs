using System.Data.Common;
using EegRegistry.Clinical;
using EegRegistry.Intake.Correcting;
using EegRegistry.Intake.Matching;
using EegRegistry.Intake.Noticing;
using EegRegistry.Intake.Reading.Tables;
using EegRegistry.Interchange;
using EegRegistry.Signals;
using EegRegistry.Signals.Edf;
using EegRegistry.Store;

namespace EegRegistry.Intake.Reading;

/// <summary>
/// Reads the inbox files that have settled. Each is stored whole or not at all, and a bad one stops no other.
/// </summary>
internal sealed class InboxReader(Registry registry)
{
    /// <summary>Goes up whenever a reader improves. Files are then read again, with nobody touching them.</summary>
    public const int Version = 3;

    /// <summary>
    /// After this long, what has been read is filed, and files that arrived meanwhile get their turn.
    /// </summary>
    private static readonly TimeSpan Stint = TimeSpan.FromSeconds(20);

    private FolderUnavailableException? _archiveFault;

    /// <summary>Returns how many files were read.</summary>
    /// <param name="filed">Called whenever a batch has been filed.</param>
    public int Run(Action? filed = null, CancellationToken cancellation = default)
    {
        int reexamined = 0;
        WithArchive(() =>
        {
            registry.ArchiveFolder.Require();
            registry.Archive.ClearStaged();
            reexamined = new Reexamination(registry, cancellation).Run();
        });
        HashSet<long> tried = [];
        while (ReadForAStint(tried, cancellation))
        {
            filed?.Invoke();
        }

        Scrubbing.FinishIfOwed(registry);
        return _archiveFault is null ? tried.Count + reexamined : throw _archiveFault;
    }

    private static void Pass(FilingTransaction filing, InboxFile sidecar) =>
        filing.Db.Save(sidecar.AsRead(FileKind.Other, problems: []));

    private static Problem Unreadable(Exception error)
    {
        string cause =
            error is UnauthorizedAccessException
                ? "It cannot be opened: permission is denied, or it is a link that leads nowhere."
                : $"It cannot be read: {error.Message}";
        return Problem.Hold("inbox-unreadable", cause, "It is tried again by itself.");
    }

    private static Problem Unforeseen(Exception error) =>
        Problem.Reject(
            "file-unexpected",
            $"Reading it failed in a way that was not foreseen ({error.GetType().Name}).",
            "Export it again; if that does not help, report the fault."
        );

    private static Problem TooShort(double seconds, int sliceSeconds) =>
        Problem.Reject(
            "edf-too-short",
            $"The recording lasts {seconds:0.#} s, which is shorter than one {sliceSeconds} s slice.",
            "Export a longer stretch; 7 minutes give a full result."
        );

    /// <summary>Without the archive, recordings go on waiting, and tables are read all the same.</summary>
    private void WithArchive(Action work)
    {
        try
        {
            work();
        }
        catch (FolderUnavailableException error)
        {
            _archiveFault = error;
        }
    }

    /// <summary>False when nothing was due.</summary>
    private bool ReadForAStint(HashSet<long> tried, CancellationToken cancellation)
    {
        long started = registry.Clock.GetTimestamp();
        var settle = TimeSpan.FromSeconds(registry.Settings.Inbox.SettleSeconds);
        var due = registry
            .Database.Read(db => db.SettledFiles(db.In(-settle)))
            .FindAll(file => !tried.Contains(file.Id));
        try
        {
            foreach (var file in due.TakeWhile(_ => registry.Clock.GetElapsedTime(started) < Stint))
            {
                cancellation.ThrowIfCancellationRequested();
                tried.Add(file.Id);
                TryRead(file, cancellation);
            }
        }
        finally
        {
            // Also when the next file does not fit on the disk.
            FilingTransaction.RefileDirty(registry, cancellation);
        }

        return due.Count > 0;
    }

    private void TryRead(InboxFile file, CancellationToken cancellation)
    {
        try
        {
            Read(file, cancellation);
        }
        catch (ProblemException error)
        {
            Refuse(file, error.Problem);
        }
        catch (EdfFormatException error)
        {
            Refuse(file, Problem.Reject(error.Code, error.Cause, error.Remedy));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException && !Files.IsDiskFull(error))
        {
            string problems = Json.Write(new[] { Unreadable(error) });
            IfStillUnread(file, (filing, current) => filing.Db.Save(current with { Problems = problems }));
        }
        catch (Exception error) when (error is not (OperationCanceledException or IOException or DbException))
        {
            Logged.UnreadFile(registry.Log, file.Id, error.GetType().Name, error.StackTrace);
            Refuse(file, Unforeseen(error));
        }
    }

    private void Read(InboxFile file, CancellationToken cancellation)
    {
        bool isFolder = file.Path.EndsWith('/');
        if (Bids.IsSidecar(file.Path))
        {
            Commit(file, Pass);
        }
        else if (
            !isFolder && (FileTypes.Unwanted(file) ?? FileTypes.NotFetched(SourceOf(file), file.Bytes)) is { } problem
        )
        {
            Refuse(file, problem);
        }
        else if (file.Bytes == InboxScan.Unreadable)
        {
            throw new UnauthorizedAccessException();
        }
        else if (FileTypes.IsRecording(file.Path))
        {
            WithArchive(() => ReadRecording(file, cancellation));
        }
        else
        {
            ReadTable(file);
        }
    }

    private void ReadTable(InboxFile file)
    {
        TableLimits.Check(file.Bytes, TableLimits.FileBytes, "bytes");

        // A spreadsheet program may have the file open.
        using var stream = new FileStream(
            SourceOf(file),
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete
        );
        byte[] bytes = new byte[file.Bytes];
        stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        var content = TableFile.Read(bytes, file.Path, registry.Settings, registry.LocalNow.Year);
        if (content.IsSidecar)
        {
            Commit(file, Pass);
            return;
        }

        Commit(file, (filing, current) =>
        {
            filing.Db.Save(current.AsRead(FileKind.Table, content.Problems));
            new RowMatcher(filing).Store(current, content.Rows);
        });
    }

    private void ReadRecording(InboxFile file, CancellationToken cancellation)
    {
        registry.ArchiveFolder.Require();

        // What cannot be read is refused before it is copied.
        Examine(SourceOf(file));
        using var staged = registry.Archive.Stage(SourceOf(file), cancellation);
        var versions = new RecordingVersions(registry);
        var arrival = versions.Compare(file, staged, Examine(staged.Path));
        Commit(file, (filing, current) =>
        {
            if (filing.IsErased(staged.Sha256))
            {
                filing.Db.Save(current.Vacated(filing.Db).AsRead(FileKind.Other, [Erasure.Notice]));
                return;
            }

            versions.Store(filing.Db, current, arrival);
        });
    }

    private RecordingFacts Examine(string path)
    {
        using var recording = RecordingReader.Open(path, registry.Settings.Intake);
        var facts = RecordingReader.Facts(recording, registry.Settings.Intake, AnalysisProfile.Standard);
        int sliceSeconds = registry.Database.Read(db => db.ActiveProfile()).Parameters.SliceSeconds;
        if (facts.RecordedSeconds + 1e-6 < sliceSeconds)
        {
            throw new ProblemException(TooShort(facts.RecordedSeconds, sliceSeconds));
        }

        return facts;
    }

    /// <summary>What an earlier version of the file gave is left as it is.</summary>
    private void Refuse(InboxFile file, Problem problem) => Commit(file, (filing, current) =>
        {
            var kind = current.Kind == FileKind.Table ? FileKind.Table : FileKind.Other;
            filing.Db.Save(current.Vacated(filing.Db).AsRead(kind, [problem]));
        });

    /// <summary>Stores what was read, unless the file changed meanwhile: then it waits to settle again.</summary>
    private void Commit(InboxFile file, Action<FilingTransaction, InboxFile> store)
    {
        var (bytes, modifiedTicks) = InboxScan.Stamp(new FileInfo(SourceOf(file)));
        if (bytes == file.Bytes && modifiedTicks == file.ModifiedTicks)
        {
            IfStillUnread(file, store);
            return;
        }

        IfStillUnread(file, (filing, current) =>
            filing.Db.Save(current with { Bytes = bytes, ModifiedTicks = modifiedTicks, SeenAt = filing.Db.Now })
        );
    }

    /// <summary>Another process may have read the file, or seen it change.</summary>
    private void IfStillUnread(InboxFile file, Action<FilingTransaction, InboxFile> store) =>
        FilingTransaction.Run(registry, filing =>
        {
            if (
                filing.Db.InboxFile(file.Id) is { IsUnread: true } current
                && current.Bytes == file.Bytes
                && current.ModifiedTicks == file.ModifiedTicks
            )
            {
                store(filing, current);
            }
        });

    private string SourceOf(InboxFile file) => Path.Combine(registry.Home.Inbox, file.Path);
}
