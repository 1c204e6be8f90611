using System.Globalization;
using EegRegistry.Clinical;
using EegRegistry.Store;

namespace EegRegistry.Intake.Matching;

/// <summary>
/// Derives one patient from their rows, their recordings and the corrections, and notes what is owed if anything
/// changed.
/// </summary>
internal sealed class PatientBuilder(FilingTransaction filing)
{
    private readonly Session _db = filing.Db;

    public static string KeyOf(Medication medication) => $"{medication.Drug} from {medication.Start}";

    public void Rebuild(string code)
    {
        var rows = _db.RowsOfPatient(code);
        if (FindOrAdd(code, rows) is not { } before)
        {
            return;
        }

        var members = _db.Members(before);
        var corrections = members.SelectMany(member => _db.CorrectionsOfPatient(member.Id)).ToList();
        var mergedRows = members.Skip(1).SelectMany(member => _db.RowsOfPatient(member.Code));
        var sources = new PatientSources([.. rows, .. mergedRows], code);
        var identity = sources.Identity();

        // Files are matched by these fields, so they have to be matched again when one changes.
        bool standsForOthers = sources.Origin == Origin.None && members.Count > 1;
        var patient = before with
        {
            Name = identity.Name,
            BirthDate = identity.BirthDate?.ToString(),
            Sex = identity.Sex,
            Origin = standsForOthers ? Origin.Recording : sources.Origin,
            Dispute = sources.Dispute(),
            MergedInto = SurvivorOf(before, corrections),
        };
        if (patient != before)
        {
            members.ForEach(member => _db.MarkMentionsDirty(MentionKeys.Patient(member.Code)));
        }

        filing.Touch(before.MergedInto);
        filing.Touch(patient.MergedInto);

        var medications = patient.IsListed ? Medications(sources, corrections) : [];
        var controls = patient.IsListed ? sources.Controls() : [];
        string? conflicts = sources.Conflicts.Count > 0 ? string.Join("; ", sources.Conflicts) : null;
        Save(
            before,
            patient with
            {
                Diagnosis = identity.Diagnosis,
                IsControl = identity.IsControl == true,
                AgeYears = identity.AgeYears,
                Conflicts = conflicts,
            },
            medications,
            controls
        );
    }

    /// <summary>
    /// A drug that was removed under the name typed for it stays removed once that name is recognised.
    /// </summary>
    private static IEnumerable<string> KeysRemovedBy(string key)
    {
        int start = key.LastIndexOf(" from ", StringComparison.Ordinal);
        return DrugText.Split(key[..start]).Select(drug => drug + key[start..]).Append(key);
    }

    private static long? SurvivorOf(PatientRow patient, List<Correction> corrections)
    {
        var merge = corrections.FindLast(correction =>
            correction.Kind == CorrectionKind.Merge && correction.PatientId == patient.Id
        );
        return merge is null ? null : long.Parse(merge.Value, CultureInfo.InvariantCulture);
    }

    /// <summary>A medication row alone registers nobody.</summary>
    private PatientRow? FindOrAdd(string code, List<SourceRow> rows)
    {
        if (_db.Patient(code) is { } known)
        {
            return known;
        }

        return rows.Exists(row => row.Kind is RowKind.Patient or RowKind.Participant or RowKind.Claim)
            ? _db.AddPatient(code)
            : null;
    }

    private List<Medication> Medications(PatientSources sources, List<Correction> corrections)
    {
        var removed = corrections
            .Where(correction => correction.Kind == CorrectionKind.RemoveMedication)
            .SelectMany(correction => KeysRemovedBy(correction.Value))
            .ToHashSet();
        var stated = sources.Medications((reference, path) => RowMatcher.Resolve(_db, reference, path));
        return stated.FindAll(medication => !removed.Contains(KeyOf(medication)));
    }

    private void Save(
        PatientRow before,
        PatientRow patient,
        List<Medication> medications,
        List<SeizureControl> controls
    )
    {
        var recordings = LinkedRecordings(patient.Id);
        string content = Json.Hash(
            new
            {
                patient = patient.ToPatient(),
                patient.AgeYears,
                patient.IsListed,
                medications,
                controls,
                recordings,
            }
        );
        var after = patient with { ContentHash = content };
        if (after != before)
        {
            _db.Save(after);
        }

        if (content != before.ContentHash)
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
