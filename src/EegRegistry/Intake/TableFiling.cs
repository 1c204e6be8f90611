using EegRegistry.Intake.Tables;
using EegRegistry.Store;

namespace EegRegistry.Intake;

/// <summary>Keeps a table's stored rows in step with its file, and finds the patient of rows that name none.</summary>
internal sealed class TableFiling(Filing filing)
{
    private readonly Session _db = filing.Db;

    /// <summary>What a FHIR reference stands for. Exports in the table's own folder count first; null when sources differ.</summary>
    public static string? Resolve(Session db, string reference, string tablePath)
    {
        var aliases = db.RowsCalled(Terms.Reference(reference));
        var near = aliases.FindAll(alias => Terms.FolderOf(alias.Path) == Terms.FolderOf(tablePath));
        return (near.Count > 0 ? near : aliases).Select(alias => alias.Read<string>()).Distinct().ToList() is [var only]
            ? only
            : null;
    }

    /// <summary>Updates rows by their natural key and keeps their earlier values. A row that has gone is marked, and kept.</summary>
    public void Store(InboxFile file, List<SourceRow> rows)
    {
        var stored = _db.RowsOfFile(file.Id).ToDictionary(row => (row.Kind, row.RowKey));
        string? owner = FolderPatient(file);
        List<SourceRow> added = [];
        foreach (
            var row in rows.Where(row =>
                (row.StatedCode ?? (row.Term is null ? owner : null)) is not { } code || !filing.IsErased(code)
            )
        )
        {
            if (!stored.Remove((row.Kind, row.RowKey), out var old))
            {
                added.Add(row with { PatientCode = row.StatedCode });
                continue;
            }

            var updated = old with
            {
                Place = row.Place,
                StatedCode = row.StatedCode,
                Payload = row.Payload,
                IsMissing = false,
                PatientCode = row.StatedCode ?? (old.StatedCode is null ? old.PatientCode : null),
            };
            if (updated.Payload != old.Payload || updated.StatedCode != old.StatedCode)
            {
                _db.KeepHistory(old);
            }

            Update(old, updated);
        }

        _db.AddRows(file.Id, added);
        added.ForEach(filing.RowChanged);
        stored.Values.ToList().ForEach(old => Update(old, old with { IsMissing = true }));
        Refile(file);
    }

    public void Refile(InboxFile file)
    {
        string? owner = FolderPatient(file);
        List<string> terms = [];
        foreach (var row in _db.RowsOfFile(file.Id).Where(row => row.Term is null))
        {
            if (row.Kind == RowKind.Medication && row.Read<MedicationFacts>().DrugReference is { } drug)
            {
                terms.Add(Terms.Reference(drug));
                filing.RowChanged(row);
            }

            if (row.StatedCode is not null)
            {
                continue;
            }

            terms.AddRange(
                row.Reference is null
                    ? file.Folders().SelectMany(Identification.CodesOfFolder).Select(Terms.Patient)
                    : [Terms.Reference(row.Reference)]
            );
            string? code = row.Reference is null ? owner : Resolve(_db, row.Reference, file.Path);
            if (filing.IsErased(code ?? "") || filing.IsErased(row.Reference ?? ""))
            {
                _db.DeleteRow(row.Id);
            }
            else
            {
                Update(row, row with { PatientCode = code });
            }
        }

        _db.SaveMentions(file.Id, terms);
    }

    private string? FolderPatient(InboxFile file) =>
        file.Folders()
            .SelectMany(Identification.CodesOfFolder)
            .FirstOrDefault(code => _db.Patient(code) is { Origin: not Origin.None } || filing.IsErased(code));

    private void Update(SourceRow old, SourceRow updated)
    {
        if (updated != old)
        {
            _db.Save(updated);
        }

        if (updated with { Place = old.Place } != old)
        {
            filing.RowChanged(old);
            filing.RowChanged(updated);
        }
    }
}
