namespace EegRegistry.Tests.Intake;

public class FhirImportTests() : OnEachDatabase(postgres: false)
{
    public const string Bundle = """
        {"resourceType":"Bundle","type":"collection","entry":[
        {"resource":{"resourceType":"MedicationRequest","status":"active","subject":{"reference":"urn:uuid:1"},"authoredOn":"2011-02-03T23:30:00-05:00",
          "medicationCodeableConcept":{"coding":[{"system":"http://www.nlm.nih.gov/research/umls/rxnorm","code":"999999","display":"Carbamazepine 20 MG/ML Oral Suspension [Tegretol]"}]}}},
        {"fullUrl":"urn:uuid:1","resource":{"resourceType":"Patient","id":"x1","gender":"female","birthDate":"2008-05","name":[{"given":["Test"],"family":"Child"}],
          "identifier":[{"system":"urn:other","value":"555"},{"type":{"coding":[{"code":"MR"}]},"value":"007"}]}},
        {"resource":{"resourceType":"Condition","subject":{"reference":"Patient/x1"},"code":{"coding":[{"code":"84757009"}]}}},
        {"resource":{"resourceType":"Condition","subject":{"reference":"Patient/x1"},"code":{"coding":[{"code":"230421008"}]}}},
        {"resource":{"resourceType":"Condition","subject":{"reference":"Patient/x1"},"code":{"text":"Otitis"}}},
        {"resource":{"resourceType":"Medication","id":"m","code":{"coding":[{"system":"http://www.whocc.no/atc","code":"N03AX14"}]}}},
        {"resource":{"resourceType":"MedicationStatement","status":"completed","subject":{"reference":"https://ehr.example/fhir/Patient/x1/_history/2"},"medicationReference":{"reference":"Medication/m"},
          "effectivePeriod":{"start":"2010","end":"2011-06"},"dosage":[{"doseAndRate":[{"doseQuantity":{"value":250,"unit":"mg"}}]}]}},
        {"resource":{"resourceType":"MedicationStatement","status":"entered-in-error","subject":{"reference":"Patient/x1"},"medicationCodeableConcept":{"text":"Onfi"},"effectiveDateTime":"2012"}}]}
        """;

    [Fact]
    public void A_bundle_gives_the_patient_the_most_specific_diagnosis_and_the_drugs_taken()
    {
        var dossier = Clinic
            .Set(("Intake:FhirBase", "https://ehr.example/fhir/"))
            .Put("ehr.json", Bundle)
            .Ingest()
            .Dossier("007");
        Assert.Equal(
            ("Test Child", "2008-05", "F", "Doose syndrome"),
            (dossier.Patient.Name, dossier.Patient.BirthDate.ToString(), dossier.Patient.Sex, dossier.Patient.Diagnosis)
        );
        Assert.Equal(
            ["levetiracetam 2010 2011-06 250 mg", "carbamazepine 2011-02-03  "],
            dossier.Medications.Select(m => $"{m.Drug} {m.Start} {m.End} {m.DoseText()}")
        );
        Assert.Equal("done", Clinic.StateOf("ehr.json"));
    }

    [Fact]
    public void NDJSON_files_refer_to_each_other_in_any_order_and_the_resource_id_stands_in_for_a_record_number()
    {
        Clinic
            .Put(
                "ehr/MedicationRequest.ndjson",
                """{"resourceType":"MedicationRequest","subject":{"reference":"Patient/p"},"medicationReference":{"reference":"Medication/m"},"authoredOn":"2012"}"""
            )
            .Ingest();
        Assert.Equal("held patient-unknown", Clinic.StateOf("ehr/MedicationRequest.ndjson"));
        Clinic
            .Put(
                "ehr/Patient.ndjson",
                "{\"resourceType\":\"Patient\",\"id\":\"p\"}\n{\"resourceType\":\"Patient\",\"id\":\"q\"}\n"
            )
            .Ingest();
        Clinic
            .Put("ehr/Medication.ndjson", """{"resourceType":"Medication","id":"m","code":{"text":"Keppra"}}""")
            .Ingest();
        Assert.Equal("levetiracetam", Clinic.Dossier("p").Medications.Single().Drug);
        Assert.Equal("done", Clinic.StateOf("ehr/MedicationRequest.ndjson"));
    }

    [Theory]
    [InlineData("""{"SamplingFrequency":256}""", "ignored table-unknown")]
    [InlineData("""{"resourceType":"Patient","id":""", "rejected table-unreadable")]
    [InlineData(
        """{"resourceType":"Patient","identifier":[{"type":{"coding":[{"code":"MR"}]},"value":"1"},{"type":{"coding":[{"code":"MR"}]},"value":"2"}]}""",
        "held row-patient-id"
    )]
    public void Other_JSON_ends_in_a_true_state(string json, string state) =>
        Assert.Equal(state, Clinic.Put("x.json", json).Ingest().StateOf("x.json"));
}
