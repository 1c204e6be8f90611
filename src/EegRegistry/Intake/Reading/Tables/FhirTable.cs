using System.Text.Json;
using System.Text.RegularExpressions;
using EegRegistry.Clinical;
using EegRegistry.Configuration;
using EegRegistry.Intake.Matching;
using EegRegistry.Interchange;
using EegRegistry.Signals.Recordings;
using EegRegistry.Store;

namespace EegRegistry.Intake.Reading.Tables;

/// <summary>Reads patients, diagnoses and medication from an EHR's FHIR R4 export.</summary>
internal sealed partial class FhirTable(TableContent content, FhirSettings settings)
{
    private static readonly string[] NeverTaken = ["entered-in-error", "not-taken", "cancelled", "draft", "intended"];

    /// <summary>The patient id or the drug behind each reference of this file.</summary>
    private readonly Dictionary<string, string> _aliases = [];

    public void Read(string text)
    {
        var resources = FhirResources
            .In(text)
            .Select(
                (item, at) => (item.Resource, item.FullUrl, Type: item.Resource.Text("resourceType"), Number: at + 1)
            )
            .ToList();
        foreach (
            var (resource, url, type, number) in resources.OrderBy(item => item.Type is not ("Patient" or "Medication"))
        )
        {
            string place = $"resource {number} ({type})";
            content.Try(() =>
            {
                switch (type)
                {
                    case "Patient":
                        Alias(resource, url, place, ReadPatient(resource, place));
                        break;
                    case "Medication" when DrugOf(resource.At("code")) is { } drug:
                        Alias(resource, url, place, drug);
                        break;
                    case "Condition":
                        ReadCondition(resource, place);
                        break;
                    case "MedicationStatement" or "MedicationRequest":
                        ReadMedication(resource, place);
                        break;
                }
            });
        }

        if (content.Rows.Count + content.Problems.Count == 0)
        {
            throw new ProblemException(
                Problem.Ignore(
                    "table-unknown",
                    "This FHIR file holds no patient, epilepsy diagnosis or medication.",
                    "Nothing needs doing, unless it should."
                )
            );
        }
    }

    private static ProblemException Hold(string code, string place, string cause, string remedy) =>
        new(Problem.Hold(code, cause, remedy).At(place));

    private static bool HasCode(JsonElement concept, string code) =>
        concept.Items("coding").Exists(coding => coding.Text("code") == code);

    /// <summary>An absolute or versioned reference, as Type/id.</summary>
    private static string Relative(string reference) =>
        Prose.Shorten(TypeAndId().Match(reference) is { Success: true } match ? match.Groups[1].Value : reference, 300);

    private static PartialDate? Date(JsonElement resource, string place, params string[] paths) =>
        paths.Select(path => resource.Text(path)).OfType<string>().FirstOrDefault() is not { } text
            ? null
            : FhirJson.Date(text)
                ?? throw Hold(
                    "row-date",
                    place,
                    $"{Problem.Quote(text)} is not a FHIR date.",
                    "Correct it in the EHR, and export again."
                );

    /// <summary>
    /// Real codes are often for a product, not an ingredient, so the text decides when no code is known.
    /// </summary>
    private static string? DrugOf(JsonElement concept)
    {
        var codings = concept.Items("coding");
        var coded = codings.Where(coding =>
            coding.Text("system") is { } system
            && (
                system.Contains("rxnorm", StringComparison.OrdinalIgnoreCase)
                || system.Contains("atc", StringComparison.OrdinalIgnoreCase)
            )
        );
        string[] texts =
        [
            .. codings
                .Select(coding => coding.Text("display"))
                .Prepend(concept.Text("text"))
                .OfType<string>()
                .Select(Drugs.Canonical),
        ];
        return coded.Select(coding => Drugs.FromCode(coding.Text("code") ?? "")?.Name).OfType<string>().FirstOrDefault()
            ?? Array.Find(texts, name => Drugs.Named(name) is not null)
            ?? texts.FirstOrDefault()
            ?? (concept.Text("coding.code") is { } code ? $"code {code}" : null);
    }

    private void Alias(JsonElement resource, string? url, string place, string value)
    {
        string? own = resource.Text("id") is { } id ? Relative($"{resource.Text("resourceType")}/{id}") : null;
        foreach (string reference in new[] { own, url }.OfType<string>().Select(Relative).Distinct())
        {
            // A reference that stands for two things stands for neither.
            _aliases[reference] = _aliases.GetValueOrDefault(reference, value) == value ? value : "";
        }

        if (own is not null)
        {
            content.Add(
                RowKind.Alias,
                place,
                resource.Text("resourceType") == "Patient" ? value : null,
                own,
                value,
                MentionKeys.Reference(own)
            );
        }
    }

    private string ReadPatient(JsonElement patient, string place)
    {
        var identifiers = patient
            .Items("identifier")
            .FindAll(identifier => identifier.Text("value") is not null && identifier.Text("use") != "old");
        var numbers = identifiers.FindAll(identifier => identifier.Text("system") == settings.PatientIdentifierSystem)
            is { Count: > 0 } ours
            ? ours
            : identifiers.FindAll(identifier => HasCode(identifier.At("type"), "MR"));
        string? code = numbers.Select(identifier => identifier.Text("value")).Distinct().ToList() switch
        {
            [] => patient.Text("id"),
            [var only] => only,
            _ => throw Hold(
                "row-patient-id",
                place,
                "The patient has several medical record numbers.",
                "Set Fhir:PatientIdentifierSystem to the system of yours."
            ),
        };
        if (code is null || HeaderPatient.IsPlaceholder(code) || code.Length > TableLimits.IdCharacters)
        {
            throw Hold(
                "row-patient-id",
                place,
                "The patient has no usable medical record number or id.",
                "Export it with one."
            );
        }

        var name = patient
            .Items("name")
            .OrderBy(item =>
                item.Text("use") switch
                {
                    "official" => 0,
                    null or "usual" => 1,
                    _ => 2,
                }
            )
            .FirstOrDefault();
        string parts = string.Join(
            ' ',
            name.Items("given").Select(given => given.Text()).Append(name.Text("family")).OfType<string>()
        );
        content.Add(
            RowKind.Patient,
            place,
            code,
            "",
            new PatientFacts(
                parts.Length > 0 ? parts : name.Text("text"),
                Date(patient, place, "birthDate"),
                patient.Text("gender") switch
                {
                    "female" => "F",
                    "male" => "M",
                    _ => null,
                },
                IsControl: patient.Items("meta.tag").Exists(tag => tag.Text("code") == FhirTags.Control) ? true : null
            )
        );
        return code;
    }

    private void ReadCondition(JsonElement condition, string place)
    {
        var concept = condition.At("code");
        string? text = (concept.Text("text") ?? concept.Text("coding.display")) is { } typed
            ? Diagnoses.Canonical(typed)
            : null;
        bool ours = condition.Items("category").Exists(category => HasCode(category, FhirTags.Diagnosis));
        string? name = ours
            ? text
            : concept
                .Items("coding")
                .Select(coding => Diagnoses.FromSnomed(coding.Text("code") ?? ""))
                .Append(text)
                .OfType<string>()
                .MaxBy(Diagnoses.Specificity);
        if (name is not null && (ours || Diagnoses.Specificity(name) > 0))
        {
            bool withdrawn = condition.Text("verificationStatus.coding.code") is "entered-in-error" or "refuted";
            var (code, reference) = Subject(condition, place);
            content.Add(
                RowKind.Condition,
                place,
                code,
                name,
                new PatientFacts(Diagnosis: withdrawn ? null : name),
                reference: reference
            );
        }
    }

    private void ReadMedication(JsonElement resource, string place)
    {
        var (code, subject) = Subject(resource, place);
        string? reference = resource.Text("medicationReference.reference") is { } link ? Relative(link) : null;
        string? drug = DrugOf(resource.At("medicationCodeableConcept"))
            ?? DrugOf(resource.Items("contained").Find(item => $"#{item.Text("id")}" == reference).At("code"))
            ?? (_aliases.GetValueOrDefault(reference ?? "") is { Length: > 0 } known ? known : null);
        string shown = drug
            ?? (resource.Text("medicationReference.display") is { } display ? Drugs.Canonical(display) : reference)
            ?? throw Hold("row-empty", place, "The resource names no drug.", "Export it with its medication.");

        var dosage = resource.At(resource.Text("resourceType") == "MedicationRequest" ? "dosageInstruction" : "dosage");
        var start = Date(resource, place, "effectivePeriod.start", "effectiveDateTime")
            ?? Date(dosage, place, "timing.repeat.boundsPeriod.start")
            ?? Date(resource, place, "authoredOn", "dispenseRequest.validityPeriod.start", "dateAsserted")
            ?? throw Hold(
                "row-empty",
                place,
                "The medication has no date.",
                "Export it with its start, or list it in a medications table."
            );
        var end = Date(resource, place, "effectivePeriod.end") ?? Date(dosage, place, "timing.repeat.boundsPeriod.end");
        string? status = resource.Text("status");
        var medication = new Medication(
            shown,
            start,
            end?.Last < start.First ? start : end,
            dosage.Number("doseAndRate.doseQuantity.value"),
            dosage.Text("doseAndRate.doseQuantity.unit"),
            dosage.Text("timing.code.text") ?? dosage.Text("text"),
            resource.Text("note.text"),
            IsStopped: end is null && status is "stopped" or "completed"
        );
        content.Add(
            RowKind.Medication,
            place,
            code,
            $"{shown}\n{start}",
            new MedicationFacts(medication, drug is null ? reference : null, NeverTaken.Contains(status) ? true : null),
            reference: subject
        );
    }

    /// <summary>The patient's id, or the reference that another file of the export must explain.</summary>
    private (string? Code, string? Reference) Subject(JsonElement resource, string place)
    {
        string? reference = resource.Text("subject.reference") is { } link ? Relative(link) : null;
        var identifier = resource.At("subject.identifier");
        bool isRecordNumber =
            identifier.Text("system") == settings.PatientIdentifierSystem || HasCode(identifier.At("type"), "MR");
        string? code = _aliases.GetValueOrDefault(reference ?? "")
            ?? (isRecordNumber ? identifier.Text("value") : null);
        return code is { Length: > 0 and <= TableLimits.IdCharacters } ? (code, null)
            : code is null && reference is not null ? (null, reference)
            : throw Hold(
                "row-patient-id",
                place,
                "The resource does not name one patient.",
                "Export it with its subject."
            );
    }

    [GeneratedRegex(@"(?:^|/)([A-Z][A-Za-z]+/[^/]+)(/_history/[^/]+)?$", RegexOptions.RightToLeft)]
    private static partial Regex TypeAndId();
}
