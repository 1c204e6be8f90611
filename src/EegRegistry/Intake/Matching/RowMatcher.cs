using EegRegistry.Intake.Reading.Tables;
using EegRegistry.Store;

namespace EegRegistry.Intake.Matching;

/// <summary>Keeps a table's stored rows in step with its file, and finds the patient of rows that name none.</summary>
internal sealed class RowMatcher(FilingTransaction filing)
{
    private readonly Session _db = filing.Db;

    /// <summary>
    /// What a FHIR reference stands for. Exports in the table's own folder count first; null when sources differ.
    /// </summary>
    public static string? Resolve(Session db, string reference, string tablePath)
    {
        var aliases = db.RowsCalled(MentionKeys.Reference(reference));
        var near = aliases.FindAll(alias => MentionKeys.FolderOf(alias.Path) == MentionKeys.FolderOf(tablePath));
        var meanings = (near.Count > 0 ? near : aliases).Select(alias => alias.Read<string>()).Distinct().ToList();
        return meanings.Count == 1 ? meanings[0] : null;
    }

    /// <summary>
    /// Updates rows by their natural key and keeps their earlier values. A row that has gone is marked, and kept.
    /// </summary>
    public void Store(InboxFile file, List<SourceRow> rows)
    {
        var unmatched = _db.RowsOfFile(file.Id).ToDictionary(row => (row.Kind, row.RowKey));
        string? folderPatient = FolderPatient(file);
        List<SourceRow> added = [];
        foreach (var row in rows.Where(row => !IsOfErasedPatient(row, folderPatient)))
        {
            if (unmatched.Remove((row.Kind, row.RowKey), out var old))
            {
                Replace(old, row);
            }
            else
            {
                added.Add(row with { PatientCode = row.StatedCode });
            }
        }

        _db.AddRows(file.Id, added);
        added.ForEach(filing.RowChanged);
        string now = _db.Now;
        foreach (var gone in unmatched.Values)
        {
            // What only an older reader saw in the same file was a misreading, and is not kept as a row that has left.
            if (file.IsReread && !gone.IsMissing)
            {
                _db.SetRemoved(gone.Id, removed: true);
            }

            Update(gone, gone with { IsMissing = true, FadedAt = gone.FadedAt ?? now });
        }

        Refile(file);
    }

    public void Refile(InboxFile file)
    {
        string? folderPatient = FolderPatient(file);
        List<string> mentions = [];
        foreach (var row in _db.RowsOfFile(file.Id).Where(row => row.Term is null))
        {
            if (row.Kind == RowKind.Medication && row.Read<MedicationFacts>().DrugReference is { } drug)
            {
                mentions.Add(MentionKeys.Reference(drug));
                filing.RowChanged(row);
            }

            if (row.StatedCode is not null)
            {
                continue;
            }

            if (row.Reference is { } reference)
            {
                mentions.Add(MentionKeys.Reference(reference));
                GiveTo(row, Resolve(_db, reference, file.Path));
            }
            else
            {
                mentions.AddRange(FolderCodes.Above(file.Path).Select(MentionKeys.Patient));
                GiveTo(row, folderPatient);
            }
        }

        _db.SaveMentions(file.Id, mentions);
    }

    private string? FolderPatient(InboxFile file) =>
        FolderCodes
            .Above(file.Path)
            .FirstOrDefault(code => _db.Patient(code) is { Origin: not Origin.None } || filing.IsErased(code));

    private bool IsOfErasedPatient(SourceRow row, string? folderPatient)
    {
        bool isAboutAPatient = row.Term is null;
        string? code = row.StatedCode ?? (isAboutAPatient ? folderPatient : null);
        return code is not null && filing.IsErased(code);
    }

    private void GiveTo(SourceRow row, string? code)
    {
        if (filing.IsErased(code ?? "") || filing.IsErased(row.Reference ?? ""))
        {
            _db.DeleteRow(row.Id);
            return;
        }

        Update(row, row with { PatientCode = code });
    }

    private void Replace(SourceRow old, SourceRow read)
    {
        if (read.Payload != old.Payload || read.StatedCode != old.StatedCode)
        {
            _db.KeepHistory(old);
        }

        if (old.IsMissing)
        {
            _db.Reinstate(old.Id);
        }

        string? foundEarlier = old.StatedCode is null ? old.PatientCode : null;
        var updated = old with
        {
            Place = read.Place,
            StatedCode = read.StatedCode,
            Payload = read.Payload,
            IsMissing = false,
            FadedAt = null,
            PatientCode = read.StatedCode ?? foundEarlier,
        };
        Update(old, updated);
    }

    private void Update(SourceRow old, SourceRow updated)
    {
        if (updated == old)
        {
            return;
        }

        _db.Save(updated);
        bool hasOnlyMoved = updated with { Place = old.Place } == old;
        if (!hasOnlyMoved)
        {
            filing.RowChanged(old);
            filing.RowChanged(updated);
        }
    }
}
