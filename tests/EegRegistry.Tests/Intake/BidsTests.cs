using EegRegistry.Intake.Noticing;
using EegRegistry.Intake.Reading.Tables;

namespace EegRegistry.Tests.Intake;

public class BidsTests() : OnEachDatabase(postgres: false)
{
    private const string Session = "set/sub-01/ses-a";
    private const string Stem = Session + "/eeg/sub-01_ses-a_task-rest";

    private static readonly TestEdf Anonymised = TestEdf.Eeg() with { Start = new DateTime(1985, 1, 1) };

    [Fact]
    public void A_published_data_set_needs_nobody()
    {
        Clinic
            .Put("set/participants.tsv", "participant_id\tage\tsex\tgroup\nsub-01\t7.5\tF\tcontrol\n")
            .Put("set/participants.json", """{"age":{"Units":"years"}}""")
            .Put("set/dataset_description.json", "{}")
            .Put("set/README", "About this data set")
            .Put(
                $"{Session}/sub-01_ses-a_scans.tsv",
                "filename\tacq_time\neeg/sub-01_ses-a_task-rest_eeg.edf\t2016-03-04T10:00:00\nanat/sub-01_T1w.nii\tn/a\n"
            )
            .Put($"{Stem}_eeg.edf", Anonymised)
            .Put($"{Stem}_eeg.json", "{}")
            .Put($"{Stem}_channels.tsv", "name\ttype\tstatus\nFp1\tEEG\tbad\nFp2\tEEG\tgood\n")
            .Put($"{Session}/eeg/sub-01_ses-a_electrodes.tsv", "name\tx\nFp1\t1\n")
            .Put("set/derivatives/clean/sub-01/sub-01_task-rest_eeg.edf", TestEdf.Eeg(2))
            .Ingest();

        Assert.DoesNotContain(Clinic.Status().Files, file => file.NeedsSomeone());
        var dossier = Clinic.Dossier("01");
        var recording = dossier.Studies.Single().Recording;
        Assert.Equal(
            ("2016-03-04", true, 7.5),
            (
                recording.Start.Date.ToString(),
                dossier.Patient.IsControl,
                dossier.Patient.AgeOn(new DateOnly(2016, 3, 4))
            )
        );
        Assert.Equal(["Fp1", "Fp1-F3", "Fp1-F7"], recording.Inputs.ExcludedChannels.Keys);
    }

    [Fact]
    public void A_sessions_table_dates_a_recording_that_would_be_held()
    {
        Assert.StartsWith(
            "held date-unknown",
            Clinic.Put($"{Stem}_eeg.edf", Anonymised).Ingest().StateOf($"{Stem}_eeg.edf")
        );
        Clinic
            .Put("set/sub-01/sub-01_sessions.tsv", "session_id\tacq_time\nses-b\t2019-01-02\nses-a\t2017-01-02\n")
            .Ingest();
        Assert.Equal(2017, Clinic.Dossier("01").Studies.Single().Recording.Start.Date.Year);
    }

    [Theory]
    [InlineData("version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 5\n")]
    [InlineData("/annex/objects/SHA256E-s5--00.edf\n")]
    public void A_pointer_says_that_its_data_was_not_fetched(string text) =>
        Assert.Equal(
            "rejected file-not-fetched",
            Clinic.Put($"{Stem}_eeg.edf", text).Ingest().StateOf($"{Stem}_eeg.edf")
        );

    [Fact]
    public void A_table_that_a_spreadsheet_saved_with_semicolons_is_still_read() =>
        Assert.Equal(
            ["Fp1"],
            TableTests
                .Read("name;status\nFp1;bad\n"u8.ToArray(), "sub-01_channels.tsv")
                .Rows.Single()
                .Read<FileFacts>()
                .BadChannels
        );

    [Fact]
    public void Ages_in_another_unit_are_not_passed_over() =>
        Assert.Equal(
            "done age-unit",
            Clinic.Put("participants.json", """{"age":{"Units":"months"}}""").Ingest().StateOf("participants.json")
        );

    [Fact]
    public void A_file_that_an_older_reader_held_is_read_again_untouched()
    {
        Clinic.Put("participants.tsv", "participant_id\tage\nsub-01\t7\n");
        new InboxScan(Clinic.Registry).Run();
        Clinic.Registry.Database.Execute(
            """
update inbox_file set is_unread = false, kind = 'other', state = 'held';
update setting set value = 'older' where name = 'table-settings'
"""
        );
        Assert.Equal(("done", 1), (Clinic.Ingest().StateOf("participants.tsv"), Clinic.Count("patient")));
    }
}
