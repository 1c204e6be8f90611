namespace EegRegistry.Tests.Intake;

/// <summary>What an EHR's orders and diagnoses mean, and whose they are.</summary>
public class EhrOrderTests() : OnEachDatabase(postgres: false)
{
    private const string Child =
        "{'resourceType':'Patient','id':'1','identifier':[{'type':{'coding':[{'code':'MR'}]},'system':'urn:ours','value':'A'}]}";

    [Theory]
    [InlineData("'doNotPerform':true", "")]
    [InlineData("'intent':'proposal'", "")]
    [InlineData("'intent':'plan'", "")]
    [InlineData("'intent':'plan','reportedBoolean':true", "2010-01-01..")]
    [InlineData("'dispenseRequest':{'validityPeriod':{'end':'2010-07-01'}}", "2010-01-01..2010-07-01")]
    [InlineData("'dosageInstruction':[{'asNeededBoolean':true}]", "2010-01-01.. as needed")]
    [InlineData("'dosageInstruction':[{'text':'morning'},{'text':'night'}]", "2010-01-01.. morning|2010-01-01.. night")]
    [InlineData(
        "'dosageInstruction':[{'sequence':1,'timing':{'repeat':{'boundsDuration':{'value':2,'code':'wk'}}}},{'sequence':2}]",
        "2010-01-01..2010-01-14|2010-01-15.."
    )]
    public void An_order_gives_the_courses_that_were_taken(string fields, string courses)
    {
        Export("ehr.json", Child, Order("o", $"'authoredOn':'2010-01-01',{fields}"));
        Assert.Equal((courses, "done"), (Courses(), Clinic.StateOf("ehr.json")));
    }

    [Fact]
    public void A_renewal_carries_a_used_up_prescription_on()
    {
        Export(
            "ehr.json",
            Child,
            Order("first", "'status':'completed','authoredOn':'2010-01-01'"),
            Order("next", "'status':'active','authoredOn':'2010-07-01'")
        );
        Assert.Equal("2010-01-01..2010-06-30|2010-07-01..", Courses());
    }

    [Theory]
    [InlineData("a.json")]
    [InlineData("z.json")]
    public void A_later_export_withdraws_an_order_even_without_its_date(string later)
    {
        Export("m.json", Child, Order("o", "'authoredOn':'2010-01-01'"));
        Assert.Equal("2010-01-01..", Courses());
        Export(later, Child, Order("o", "'status':'entered-in-error'"));
        Assert.Equal(("", "done"), (Courses(), Clinic.StateOf(later)));
    }

    [Theory]
    [InlineData("differential", "epilepsy")]
    [InlineData("refuted", "epilepsy")]
    [InlineData("provisional", "epilepsy")]
    [InlineData("confirmed", "Dravet syndrome")]
    public void Only_a_diagnosis_that_stands_counts(string verification, string expected)
    {
        Export("ehr.json", Child, Condition("84757009", "confirmed"), Condition("230437002", verification));
        Assert.Equal(expected, Clinic.Dossier("A").Patient.Diagnosis);

        static string Condition(string code, string status) =>
            "{'resourceType':'Condition','subject':{'reference':'Patient/1'},'code':{'coding':[{'code':'"
            + code
            + "'}]},"
            + "'verificationStatus':{'coding':[{'code':'"
            + status
            + "'}]}}";
    }

    [Theory]
    [InlineData("{'reference':'https://other.example/fhir/Patient/1'}", "held patient-unknown")]
    [InlineData(
        "{'identifier':{'type':{'coding':[{'code':'MR'}]},'system':'urn:theirs','value':'A'}}",
        "held row-patient-id"
    )]
    public void Another_hospitals_patient_is_not_our_child(string subject, string state)
    {
        Export("ehr.json", Child, Order("o", "'authoredOn':'2010-01-01'", subject));
        Assert.Equal(("", state), (Courses(), Clinic.StateOf("ehr.json")));
    }

    [Fact]
    public void One_page_of_a_search_says_that_more_follow()
    {
        string page =
            "{'resourceType':'Bundle','link':[{'relation':'next','url':'x'}],'entry':[{'resource':" + Child + "}]}";
        Export("page.json", page);
        Assert.Equal("done export-partial", Clinic.StateOf("page.json"));
    }

    private static string Order(string id, string fields, string subject = "{'reference':'Patient/1'}") =>
        $"{{'resourceType':'MedicationRequest','id':'{id}','subject':{subject},'medicationCodeableConcept':{{'text':'Onfi'}},{fields}}}";

    private void Export(string path, params string[] resources) =>
        Clinic.Put(path, string.Join('\n', resources).Replace('\'', '"')).Ingest();

    private string Courses() =>
        string.Join(
            '|',
            Clinic.Dossier("A").Medications.Select(course => $"{course.Start}..{course.End} {course.Frequency}".Trim())
        );
}
