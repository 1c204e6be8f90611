using System.Text;
using EegRegistry.Clinical;
using EegRegistry.Intake.Reading.Tables;

namespace EegRegistry.Tests.Intake;

/// <summary>Tables as clinics keep them, rather than as the examples show them.</summary>
public class SpreadsheetTests
{
    private static readonly object[] Header = ["MRN", "Drug", "Start", "End", "Dose"];

    static SpreadsheetTests() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    [Theory]
    [InlineData("discontinued_date")]
    [InlineData("Date of discontinuation")]
    [InlineData("medStopDt")]
    [InlineData("D/C date")]
    [InlineData("Last dose date")]
    public void An_end_is_known_by_its_words(string title) =>
        Assert.Equal(
            ["P valproate 2010 2012-03-04"],
            Rows(Csv($"MRN,drug,start,{title},stop_reason\nP,VPA,2010,2012-03-04,rash"))
        );

    [Fact]
    public void An_unread_column_of_dates_is_named()
    {
        var problem = Csv("MRN,drug,start,abgesetzt,lot\nP,VPA,2010,2012-03-04,1234").Problems.Single();
        Assert.Equal("column-unread", problem.Code);
        Assert.Contains("\"abgesetzt\"", problem.Cause);
    }

    [Theory]
    [InlineData("Clobazam 2.5mg/ml susp", "clobazam")]
    [InlineData("Levetiracetam 100mg/ml oral soln sugar free", "levetiracetam")]
    [InlineData("Epilim Chrono 300 (Sanofi)", "valproate")]
    [InlineData("VPA + LTG", "valproate|lamotrigine")]
    [InlineData("Keppra 2,5 ml and Onfi", "levetiracetam|clobazam")]
    [InlineData("clobazam; melatonin", "clobazam|melatonin")]
    [InlineData("Topamax 25 mg per day", "topiramate")]
    [InlineData("clobazepam susp", "clobazepam susp")]
    [InlineData("allergic to carbamazepine", "allergic to carbamazepine")]
    [InlineData("Keppra or Onfi", "Keppra or Onfi")]
    public void A_drug_is_found_in_a_products_name_and_never_guessed(string cell, string drugs) =>
        Assert.Equal(drugs.Split('|'), DrugText.Split(cell));

    [Fact]
    public void A_merged_cell_counts_for_every_row_that_it_covers() =>
        Assert.Equal(
            ["P valproate 2010 2012", "P lamotrigine 2011 2012"],
            Rows(
                Book(Header, [new Merged("P", "A2:A3"), "VPA", 2010, new Merged("2012", "D2:D3")], [null, "LTG", 2011])
            )
        );

    [Fact]
    public void A_header_may_take_two_rows() =>
        Assert.Equal(
            ["P valproate 2010 2012"],
            Rows(
                Book(
                    [new Merged("MRN", "A1:A2"), new Merged("Drug", "B1:B2"), new Merged("Period", "C1:D1"), null],
                    [null, null, "From", "To"],
                    ["P", "VPA", 2010, 2012]
                )
            )
        );

    [Fact]
    public void A_struck_row_and_an_error_in_place_of_an_end_are_held()
    {
        var content = Book(
            Header,
            ["P", new Struck("VPA"), 2010],
            ["P", "LTG", 2010, new Broken("#REF!")],
            ["P", "LEV", 2010, new Broken()],
            ["P", "TPM", 2010]
        );
        Assert.Equal(["row-struck", "row-value", "row-value"], content.Problems.Select(problem => problem.Code));
        Assert.Equal("topiramate", content.Rows.Single().Read<MedicationFacts>().Medication.Drug);
    }

    [Fact]
    public void A_number_typed_as_text_follows_the_other_text_and_a_true_number_does_not()
    {
        var content = Book(
            Header,
            ["P", "VPA", 2010, null, "1.250"],
            ["P", "CLB", 2010, null, "2,5"],
            ["P", "CZP", 2010, null, 1.125]
        );
        Assert.Equal([1250, 2.5, 1.125], content.Rows.Select(row => row.Read<MedicationFacts>().Medication.Dose));
    }

    [Fact]
    public void A_repeating_export_of_REDCap_gives_each_of_its_tables()
    {
        var content = Csv(
            """
record_id,redcap_repeat_instrument,redcap_repeat_instance,mrn,dob,drug_name,start_date,stop_date,visit_date,seizures_per_month
1,,,007,2008-05-20,,,,,
1,medication,1,,,VPA,2010-01-02,2011-01-02,,
1,visit,1,,,,,,2012-02-03,4
"""
        );
        Assert.Empty(content.Problems);
        Assert.Equal(
            ["007 Control", "007 Medication", "007 Patient"],
            content.Rows.Select(row => $"{row.StatedCode} {row.Kind}").Order()
        );
    }

    private static TableContent Csv(string text) => TableTests.Read(Encoding.UTF8.GetBytes(text));

    private static TableContent Book(params object[][] rows) => TableTests.Read(TestWorkbook.Of(rows), "book.xlsx");

    private static IEnumerable<string> Rows(TableContent content)
    {
        Assert.Empty(content.Problems);
        return from row in content.Rows
            let course = row.Read<MedicationFacts>().Medication
            select $"{row.StatedCode} {course.Drug} {course.Start} {course.End}";
    }
}
