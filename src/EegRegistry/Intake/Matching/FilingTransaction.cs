using EegRegistry.Store;

namespace EegRegistry.Intake.Matching;

/// <summary>
/// One transaction of intake. Files give facts; patients and recordings are derived from all the facts at once,
/// so the order in which files arrive does not matter. A change marks what depends on it, and that alone is derived
/// again.
/// </summary>
internal sealed class FilingTransaction(Registry registry, Session db)
{
    private readonly HashSet<string> _touched = [];
    private readonly Lazy<Func<string, bool>> _erased = new(db.ErasedTest);

    public Registry Registry => registry;

    public Session Db => db;

    /// <summary>Makes a change, and rebuilds the patients that it touched, in one transaction.</summary>
    public static void Run(Registry registry, Action<FilingTransaction> change) =>
        registry.Database.Write(db =>
        {
            var filing = new FilingTransaction(registry, db);
            change(filing);
            filing.RebuildTouched();
        });

    /// <summary>Files again whatever a change has marked, in transactions short enough to let others write.</summary>
    public static void RefileDirty(Registry registry, CancellationToken cancellation = default)
    {
        while (registry.Database.Read(db => db.DirtyFiles(1)).Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            Run(registry, filing => filing.RefileSome());
        }
    }

    public bool IsErased(string codeOrHash) => _erased.Value(codeOrHash);

    public void Touch(string? patientCode)
    {
        if (patientCode is not null)
        {
            _touched.Add(patientCode);
        }
    }

    public void Touch(long? patientId) => Touch(patientId is { } id ? db.Patient(id)?.Code : null);

    /// <summary>Marks everything that rests on a row.</summary>
    public void RowChanged(SourceRow row)
    {
        if (row.Term is not null)
        {
            db.MarkMentionsDirty(row.Term);
        }
        else
        {
            Touch(row.PatientCode);
        }
    }

    /// <summary>A file has left the inbox or come back, which changes what its rows weigh.</summary>
    public void FileMoved(long fileId)
    {
        db.MarkDirty(fileId);
        db.RowsOfFile(fileId).ForEach(RowChanged);
    }

    /// <summary>Brings everything up to date within this transaction.</summary>
    public void Finish()
    {
        RebuildTouched();
        while (RefileSome())
        {
            RebuildTouched();
        }
    }

    public void RebuildTouched()
    {
        while (_touched.Count > 0)
        {
            string[] codes = [.. _touched.Order(StringComparer.Ordinal)];
            _touched.Clear();
            Array.ForEach(codes, code => new PatientBuilder(this).Rebuild(code));
        }
    }

    private bool RefileSome()
    {
        var ids = db.DirtyFiles(200);
        foreach (var file in ids.Select(id => db.InboxFile(id)).OfType<InboxFile>())
        {
            db.MarkDirty(file.Id, false);
            if (file.RecordingId is { } recording)
            {
                RecordingMatcher.Refile(this, recording);
            }
            else if (file.Kind == FileKind.Table)
            {
                new RowMatcher(this).Refile(file);
            }
        }

        return ids.Count > 0;
    }
}
