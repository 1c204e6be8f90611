using System.Text.Json;
using EegRegistry.Configuration;
using EegRegistry.Interchange;
using EegRegistry.Signals.Recordings;

namespace EegRegistry.Intake.Reading.Tables;

/// <summary>Tells the clinic's own record numbers from another hospital's, in one FHIR file.</summary>
internal sealed class FhirPatients
{
    private const string SetTheSystem = "Set Fhir:PatientIdentifierSystem to the system of yours.";

    private readonly string _configured;
    private readonly bool _isConfigured;

    /// <summary>The systems of the record numbers that the file's Patients have.</summary>
    private readonly HashSet<string> _systemsInFile;

    public FhirPatients(FhirSettings settings, IEnumerable<FoundResource> patients)
    {
        _configured = settings.PatientIdentifierSystem;
        _isConfigured = _configured != new FhirSettings().PatientIdentifierSystem;
        _systemsInFile =
        [
            .. patients
                .SelectMany(patient => RecordNumbers(patient.Resource))
                .Select(number => number.Text("system"))
                .OfType<string>(),
        ];
    }

    /// <exception cref="ProblemException">It has no id that is surely one of the clinic's.</exception>
    public string CodeOf(FoundResource patient)
    {
        var numbers = RecordNumbers(patient.Resource);
        var codes = numbers.Where(IsOurs).Select(number => number.Text("value")).Distinct().ToList();
        if (codes.Count > 1 || (codes.Count == 0 && numbers.Count > 0 && !_isConfigured))
        {
            throw patient.Hold(
                "row-patient-id",
                "The export has medical record numbers of several hospitals, or several for this patient.",
                SetTheSystem
            );
        }

        if (codes.Count == 0 && _isConfigured)
        {
            throw patient.Hold(
                "row-patient-id",
                $"The patient has no record number in {Problem.Quote(_configured)}.",
                "Export it from the clinic's own EHR."
            );
        }

        string? code = codes.Count == 1 ? codes[0] : patient.Resource.Text("id");
        if (code is null || HeaderPatient.IsPlaceholder(code) || code.Length > TableLimits.IdCharacters)
        {
            throw patient.Hold(
                "row-patient-id",
                "The patient has no usable medical record number or id.",
                "Export it with one."
            );
        }

        return code;
    }

    /// <summary>The record number that a subject gives in place of a reference; null when it gives none.</summary>
    /// <exception cref="ProblemException">It may be another hospital's.</exception>
    public string? CodeIn(JsonElement identifier, FoundResource from)
    {
        if (
            identifier.Text("value") is not { } code
            || !(IsRecordNumber(identifier) || _systemsInFile.Contains(identifier.Text("system") ?? ""))
        )
        {
            return null;
        }

        return IsOurs(identifier)
            ? code
            : throw from.Hold(
                "row-patient-id",
                $"Its record number is of {Problem.Quote(identifier.Text("system")!)}, which may be another hospital.",
                SetTheSystem
            );
    }

    private List<JsonElement> RecordNumbers(JsonElement patient)
    {
        var numbers = patient
            .Items("identifier")
            .FindAll(item => item.Text("value") is not null && item.Text("use") != "old" && IsRecordNumber(item));
        var ours = numbers.FindAll(number => number.Text("system") == _configured);
        return ours.Count > 0 ? ours : numbers;
    }

    private bool IsRecordNumber(JsonElement identifier) =>
        identifier.Text("system") == _configured || identifier.At("type").HasCode("MR");

    /// <summary>
    /// Until the setting names the clinic's system, it is taken to be the only one that the file's Patients have.
    /// </summary>
    private bool IsOurs(JsonElement identifier)
    {
        string? system = identifier.Text("system");
        return system is null || system == _configured || (!_isConfigured && _systemsInFile.SetEquals([system]));
    }
}
