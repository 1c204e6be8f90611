using System.Text;
using EegRegistry.Clinical;
using EegRegistry.Intake.Matching;
using EegRegistry.Signals;
using EegRegistry.Signals.Recordings;
using EegRegistry.Store;

namespace EegRegistry.Tests.Intake;

/// <summary>What a header may say of the child and the date, as real machines write it.</summary>
public class HeaderTests() : OnEachDatabase(postgres: false)
{
    private static readonly TestEdf Eeg = TestEdf.OneChannel(31);

    [Theory]
    [InlineData("Example M 12.03.2005", "")]
    [InlineData("Example M 12-MAR-2005 Name", "")]
    [InlineData("Example M 12.03.2005", "EDF+C")]
    [InlineData("Example Child born 2005", "EDF+C")]
    public void Only_a_conforming_code_creates_a_patient(string field, string reserved)
    {
        Clinic.Put("x.edf", (Eeg with { Patient = field }).With("reserved", reserved)).Ingest();
        Assert.Equal(("held patient-unidentified", 0), (Clinic.StateOf("x.edf"), Clinic.Count("patient")));
    }

    [Fact]
    public void Free_text_names_a_listed_child_only_together_with_their_birth_date()
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("same.edf", (Eeg with { Patient = "A F 20.05.2008" }).With("reserved", ""))
            .Put("other.edf", (TestEdf.OneChannel(32) with { Patient = "A F X" }).With("reserved", ""))
            .Ingest();
        Assert.Equal(("done", "held patient-unidentified"), (Clinic.StateOf("same.edf"), Clinic.StateOf("other.edf")));
    }

    [Theory]
    [InlineData("X F 02-OKT-2011 X", "held header-birth-date")]
    [InlineData("X F 22.10.2011 X", "held header-birth-date")]
    [InlineData("X F 2011-10-22 X", "held header-birth-date")]
    [InlineData("X F 02-DIC-2011 X", "held header-birth-date")]
    [InlineData("Child, born 22/10/2011", "held header-birth-date")]
    [InlineData("X F 20-MAI-2008 X", "done")]
    [InlineData("X F 20.05.08 X", "done")]
    [InlineData("X F 05/20/2008 X", "done")]
    [InlineData("X F 30-DEC-1899 X", "done")]
    [InlineData("X F 20-JUI-2008 X", "done header-birth-unread")]
    [InlineData("X F 31.02.2008 X", "done header-birth-unread")]
    public void A_birth_date_in_any_usual_form_guards_the_folder(string field, string state)
    {
        Clinic.Put("patients.csv", Clinic.TwoChildren).Put("A/x.edf", Eeg with { Patient = field }).Ingest();
        Assert.Equal(state, Clinic.StateOf("A/x.edf"));
    }

    [Theory]
    [InlineData(1985)]
    [InlineData(1970)]
    [InlineData(1900)]
    public void An_anonymisers_start_is_no_date(int year)
    {
        Clinic.Put("x.edf", Eeg with { Patient = "P1 X X X", Start = new DateTime(year, 1, 1) }).Ingest();
        Assert.StartsWith("held date-unknown", Clinic.StateOf("x.edf"));
    }

    [Fact]
    public void A_date_far_in_the_future_shows_in_the_report()
    {
        Clinic.Put("patients.csv", Clinic.TwoChildren).Put("A/x.edf", Eeg.In(2076)).Process();
        Assert.Contains("An EEG of 2076 has a date in the future", PdfText.Of(Clinic.Pdfs("A").Single()));
    }

    [Fact]
    public void The_code_page_reaches_notes_and_a_new_one_has_stored_recordings_read_again()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var edf = Eeg with { Events = Encoding.GetEncoding(1251).GetBytes("+5\u001510\u0014Приступ\u0014\0") };
        Clinic
            .Set(("Intake:SeizureWords", "приступ"))
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("A/x.edf", edf)
            .Ingest();
        Assert.Empty(Clinic.Dossier("A").Studies[0].Recording.Inputs.Marks.Seizures);
        Clinic.Remove("A/x.edf").Set(("Intake:CodePage", "1251")).Ingest();
        Assert.Equal([new Interval(5, 15)], Clinic.Dossier("A").Studies[0].Recording.Inputs.Marks.Seizures);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void What_an_older_rule_filed_stays_and_is_listed_until_a_person_confirms_it(bool byItsChild)
    {
        var conforming = Eeg with { Patient = "Example M 12-MAR-2005 X" };
        var doubtful = byItsChild
            ? conforming.With("reserved", "")
            : Eeg with
            {
                Patient = "Example X X X",
                Start = new DateTime(1985, 1, 1),
            };
        Clinic.Put("x.edf", doubtful).Ingest();
        FileAsTheFirstReleaseDid(new HeaderPatient("Example", null, null, null), doubtful.Start);

        Clinic.Process();
        Assert.StartsWith("done filing-unconfirmed", Clinic.StateOf("x.edf"));
        Assert.Contains("the inbox asks for it to be confirmed", PdfText.Of(Clinic.Pdfs("Example").Single()));
        Assert.Contains("filing-unconfirmed", Clinic.Remove("x.edf").Ingest().StateOf("x.edf"));

        _ = byItsChild ? Clinic.Fix.Assign("1", "Example", "") : Clinic.Fix.SetDate("1", "2012", "");
        Assert.Null(Clinic.Dossier("Example").Studies.Single().Recording.Doubt);
    }

    private void FileAsTheFirstReleaseDid(HeaderPatient patient, DateTime start) =>
        FilingTransaction.Run(Clinic.Registry, filing =>
        {
            var row = filing.Db.Recording(1);
            var facts = Json.Read<RecordingFacts>(row.Facts) with { Patient = patient, Start = start, ReadWith = null };
            filing.Db.Save(filing.Db.Original(row.Sha256), facts);
            filing.Db.Remember("recordings-read-with", "");
            RecordingMatcher.Refile(filing, row.Id);
        });
}
