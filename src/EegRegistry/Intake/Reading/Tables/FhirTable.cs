using System.Text.Json;
using System.Text.RegularExpressions;
using EegRegistry.Clinical;
using EegRegistry.Configuration;
using EegRegistry.Intake.Matching;
using EegRegistry.Interchange;
using EegRegistry.Store;

namespace EegRegistry.Intake.Reading.Tables;

/// <summary>Reads patients, diagnoses and medication from an EHR's FHIR R4 export.</summary>
internal sealed partial class FhirTable(TableContent content, Settings settings)
{
    /// <summary>Stands for the start of an order that was voided and has lost its dates.</summary>
    private static readonly PartialDate NoDate = PartialDate.Parse("1900");

    private readonly FhirReferences _references = new(settings);

    public void Read(string text)
    {
        var resources = FhirResources.In(text, content.Problems);
        var patients = new FhirPatients(settings.Fhir, resources.Where(found => found.Type == "Patient"));
        foreach (var found in resources.OrderBy(found => found.Type is not ("Patient" or "Medication")))
        {
            content.Try(() => Read(found, patients));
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

    /// <summary>
    /// Real codes are often for a product, not an ingredient, so the text decides when no code is known.
    /// </summary>
    private static string? DrugOf(JsonElement concept)
    {
        var codings = concept.Items("coding");
        var byCode = codings
            .Where(coding => DrugSystem().IsMatch(coding.Text("system") ?? ""))
            .Select(coding => Drugs.FromCode(coding.Text("code") ?? "")?.Name);
        string[] texts =
        [
            .. codings
                .Select(coding => coding.Text("display"))
                .Prepend(concept.Text("text"))
                .OfType<string>()
                .Select(DrugText.Canonical),
        ];
        return byCode.OfType<string>().FirstOrDefault()
            ?? Array.Find(texts, name => Drugs.Named(name) is not null)
            ?? texts.FirstOrDefault()
            ?? (concept.Text("coding.code") is { } code ? $"code {code}" : null);
    }

    /// <summary>Null for a condition that says nothing of epilepsy.</summary>
    private static string? DiagnosisOf(JsonElement condition)
    {
        var concept = condition.At("code");
        string? text = (concept.Text("text") ?? concept.Text("coding.display")) is { } typed
            ? Diagnoses.Canonical(typed)
            : null;
        if (condition.Items("category").Exists(category => category.HasCode(FhirTags.Diagnosis)))
        {
            return text;
        }

        var coded = concept.Items("coding").Select(coding => Diagnoses.FromSnomed(coding.Text("code") ?? ""));
        string? name = coded.Append(text).OfType<string>().MaxBy(Diagnoses.Specificity);
        return name is not null && Diagnoses.Specificity(name) > 0 && !NotTheChilds().IsMatch(text ?? "") ? name : null;
    }

    private void Read(FoundResource found, FhirPatients patients)
    {
        switch (found.Type)
        {
            case "Patient":
                ReadPatient(found, patients);
                break;
            case "Medication" when DrugOf(found.Resource.At("code")) is { } drug:
                Alias(found, drug, patientCode: null);
                break;
            case "Condition":
                ReadCondition(found, patients);
                break;
            case "Procedure" when found.Resource.At("category").HasCode(FhirTags.Treatment):
                ReadTreatment(found, patients);
                break;
            case "MedicationStatement" or "MedicationRequest":
                ReadMedication(found, patients);
                break;
        }
    }

    private void Alias(FoundResource found, string meaning, string? patientCode)
    {
        _references.Add(found, meaning);
        foreach (string key in _references.KeysOf(found))
        {
            content.Add(RowKind.Alias, found.Place, patientCode, key, meaning, MentionKeys.Reference(key));
        }
    }

    private void ReadPatient(FoundResource found, FhirPatients patients)
    {
        var patient = found.Resource;
        try
        {
            string code = patients.CodeOf(found);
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
            var facts = new PatientFacts(
                parts.Length > 0 ? parts : name.Text("text"),
                found.Date(patient, "birthDate"),
                patient.Text("gender") switch
                {
                    "female" => "F",
                    "male" => "M",
                    _ => null,
                },
                IsControl: patient.Items("meta.tag").Exists(tag => tag.Text("code") == FhirTags.Control) ? true : null
            );
            content.Add(RowKind.Patient, found.Place, code, key: "", facts);
            Alias(found, code, code);
        }
        catch (ProblemException)
        {
            // What refers to a held Patient must not land on another export's Patient of the same id.
            _references.Add(found, meaning: "");
            throw;
        }
    }

    private void ReadCondition(FoundResource found, FhirPatients patients)
    {
        if (DiagnosisOf(found.Resource) is not { } name)
        {
            return;
        }

        var verification = found.Resource.At("verificationStatus");
        bool isExcluded = verification.HasCode("entered-in-error", "refuted", "differential");
        var facts = new ConditionFacts(
            Diagnosis: isExcluded ? null : name,
            Excluded: isExcluded ? name : null,
            found.Version
        )
        {
            IsUnconfirmed = verification.HasCode("provisional", "unconfirmed") ? true : null,
            IsPast = found.Resource.At("clinicalStatus").HasCode("resolved", "inactive") ? true : null,
        };
        var (code, reference) = Subject(found, patients);
        content.Add(RowKind.Condition, found.Place, code, name, facts, reference: reference);
    }

    /// <summary>Only the registry's own, since an EHR lists every blood draw as a procedure.</summary>
    private void ReadTreatment(FoundResource found, FhirPatients patients)
    {
        var resource = found.Resource;
        var start = found.Date(resource, "performedPeriod.start", "performedDateTime");
        if (
            resource.Text("status") == "entered-in-error"
            || start is null
            || resource.Text("code.text") is not { } name
        )
        {
            return;
        }

        var treatment = new Treatment(
            name,
            start.Value,
            found.Date(resource, "performedPeriod.end"),
            resource.Text("note.text")
        );
        var (code, reference) = Subject(found, patients);
        content.Add(RowKind.Treatment, found.Place, code, RecordKeys.Of(treatment), treatment, reference: reference);
    }

    private void ReadMedication(FoundResource found, FhirPatients patients)
    {
        var order = new FhirOrder(found);
        if (found.Resource.Has("modifierExtension") && !order.IsNotTaken)
        {
            throw found.Hold(
                "row-value",
                "It has a modifier extension, which may change its meaning.",
                "List the drug in a medications table, if it was taken."
            );
        }

        var (code, subject) = Subject(found, patients);
        var (drug, drugReference) = DrugIn(found);
        var courses = order.Courses();
        if (!order.IsNotTaken && drug is null)
        {
            throw found.Hold("row-empty", "The resource names no drug.", "Export it with its medication.");
        }

        if (!order.IsNotTaken && courses.Count == 0)
        {
            throw found.Hold(
                "row-empty",
                "The medication has no date.",
                "Export it with its start, or list it in a medications table."
            );
        }

        foreach (var course in courses.DefaultIfEmpty(new Medication(Drug: "", NoDate)))
        {
            foreach (string name in drugReference is null ? DrugText.Split(drug ?? "") : [drug!])
            {
                var facts = new MedicationFacts(
                    course with
                    {
                        Drug = name,
                    },
                    drugReference,
                    IsWithdrawn: order.IsNotTaken ? true : null
                )
                {
                    Version = found.Version,
                    IsVoid = order.IsVoid ? true : null,
                    HasRunOut = order.HasRunOut ? true : null,
                    IsRenewal = order.IsRenewal ? true : null,
                };
                content.Add(
                    RowKind.Medication,
                    found.Place,
                    code,
                    $"{name}\n{course.Start}",
                    facts,
                    reference: subject
                );
            }
        }
    }

    /// <summary>The drug; or what to call it until another file of the export explains the reference.</summary>
    private (string? Drug, string? Reference) DrugIn(FoundResource found)
    {
        var resource = found.Resource;
        string? link = resource.Text("medicationReference.reference");
        var contained = resource.Items("contained").Find(item => $"#{item.Text("id")}" == link);
        string? inThisFile = link is null ? null : _references.MeaningOf(link, found);
        if (
            (DrugOf(resource.At("medicationCodeableConcept")) ?? DrugOf(contained.At("code")) ?? inThisFile) is
            { Length: > 0 } drug
        )
        {
            return (drug, null);
        }

        string? reference = link is null ? null : _references.KeyOf(link, found);
        return (
            resource.Text("medicationReference.display") is { } display ? DrugText.Canonical(display) : reference,
            reference
        );
    }

    /// <summary>The patient's id, or the reference that another file of the export must explain.</summary>
    private (string? Code, string? Reference) Subject(FoundResource found, FhirPatients patients)
    {
        string? link = found.Resource.Text("subject.reference");
        string? code = (link is null ? null : _references.MeaningOf(link, found))
            ?? patients.CodeIn(found.Resource.At("subject.identifier"), found);
        if (code is { Length: > 0 and <= TableLimits.IdCharacters })
        {
            return (code, null);
        }

        if (code is null && link is not null)
        {
            return (null, _references.KeyOf(link, found));
        }

        throw found.Hold(
            "row-patient-id",
            "The resource does not name one patient who can be filed.",
            "Export it with its subject."
        );
    }

    [GeneratedRegex("rxnorm|atc", RegexOptions.IgnoreCase)]
    private static partial Regex DrugSystem();

    [GeneratedRegex(
        @"family|\bfh\b|rule out|\br/o\b|suspected|possible|non-? ?epileptic|^no\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NotTheChilds();
}
