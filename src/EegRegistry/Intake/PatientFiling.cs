using System.Globalization;
using EegRegistry.Clinical;
using EegRegistry.Store;

namespace EegRegistry.Intake;

/// <summary>Derives one patient from their rows, their recordings and the corrections, and notes what is owed if anything changed.</summary>
internal sealed class PatientFiling(Filing filing)
{
    private readonly Session _db = filing.Db;

    public static string KeyOf(Medication medication) => $"{medication.Drug} from {medication.Start}";

    public void Rebuild(string code)
    {
        var rows = _db.RowsOfPatient(code);
        var before = _db.Patient(code)
            ?? (rows.Exists(row => row.Kind is RowKind.Patient or RowKind.Claim) ? _db.AddPatient(code) : null);
        if (before is null)
        {
            return;
        }

        var members = _db.Members(before);
        var corrections = members.SelectMany(member => _db.CorrectionsOfPatient(member.Id)).ToList();
        var sources = new PatientSources(
            [.. rows, .. members.Skip(1).SelectMany(member => _db.RowsOfPatient(member.Code))],
            code
        );
        var identity = sources.Identity();
        var merge = corrections.FindLast(correction =>
            correction.Kind == CorrectionKind.Merge && correction.PatientId == before.Id
        );
        var patient = before with
        {
            Name = identity.Name,
            BirthDate = identity.BirthDate?.ToString(),
            Sex = identity.Sex,
            Origin = sources.Origin == Origin.None && members.Count > 1 ? Origin.Recording : sources.Origin,
            Dispute = sources.Dispute(),
            MergedInto = merge is null ? null : long.Parse(merge.Value, CultureInfo.InvariantCulture),
        };
        if (patient != before)
        {
            members.ForEach(member => _db.MarkMentionsDirty(Terms.Patient(member.Code)));
        }

        filing.Touch(before.MergedInto);
        filing.Touch(patient.MergedInto);

        var removed = corrections
            .Where(correction => correction.Kind == CorrectionKind.RemoveMedication)
            .Select(correction => correction.Value)
            .ToHashSet();
        var medications = patient.IsListed
            ? sources
                .Medications((reference, path) => TableFiling.Resolve(_db, reference, path))
                .FindAll(item => !removed.Contains(KeyOf(item)))
            : [];
        var controls = patient.IsListed ? sources.Controls() : [];
        var recordings = LinkedRecordings(patient.Id);
        patient = patient with
        {
            Diagnosis = identity.Diagnosis,
            IsControl = identity.IsControl == true,
            Conflicts = sources.Conflicts.Count > 0 ? string.Join("; ", sources.Conflicts) : null,
        };
        patient = patient with
        {
            ContentHash = Json.Hash(
                new
                {
                    patient = patient.ToPatient(),
                    patient.IsListed,
                    medications,
                    controls,
                    recordings,
                }
            ),
        };
        if (patient != before)
        {
            _db.Save(patient);
        }

        if (patient.ContentHash != before.ContentHash)
        {
            _db.SaveClinicalRows(patient.Id, medications, controls);
            _db.Revise(patient.Id);
        }
    }

    /// <summary>Tells each recording which earlier files its seizures reach into.</summary>
    private List<Recording> LinkedRecordings(long patientId)
    {
        var recordings = _db.Recordings(patientId);
        var linked = recordings.ConvertAll(recording =>
            recording with
            {
                Inputs = recording.Inputs with { Earlier = recording.Predecessors(recordings) },
            }
        );
        linked.ForEach(_db.SaveInputs);
        return linked;
    }
}
