using EegRegistry.Intake.Noticing;
using EegRegistry.Intake.Reading;
using EegRegistry.Interchange;
using EegRegistry.Store;

namespace EegRegistry.Tests.Intake;

public class InboxTests() : OnEachDatabase(postgres: false)
{
    [Theory]
    [InlineData("x.edf", "", "rejected file-empty", "empty")]
    [InlineData("x.edf", "<!DOCTYPE html><html>", "rejected edf-not-edf", "web page")]
    [InlineData("x.TRC", "binary", "rejected vendor-format", "Micromed")]
    [InlineData("x.e", "binary", "rejected vendor-format", "EDF+")]
    [InlineData("notes.docx", "PK", "ignored file-type", "neither")]
    [InlineData("~$patients.xlsx", "lock", "ignored file-type", "lock file")]
    [InlineData("patients.xlsx", "not a zip", "rejected table-unreadable", "damaged")]
    public void A_file_that_cannot_be_read_says_why_stores_nothing_and_stops_no_other(
        string name,
        string content,
        string state,
        string words
    )
    {
        Clinic
            .Put(name, content)
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("A/good.edf", TestEdf.OneChannel(31))
            .Ingest();
        Assert.Equal(
            (state, "done", 1),
            (Clinic.StateOf(name), Clinic.StateOf("A/good.edf"), Clinic.Count("original"))
        );
        Assert.Contains(words, Clinic.StatusOf(name).Reason);
    }

    [Fact]
    public void A_recording_shorter_than_a_slice_says_so() =>
        Assert.Contains(
            "29 s, which is shorter than one 30 s slice",
            Clinic.Put("x.edf", TestEdf.OneChannel(29)).Ingest().StatusOf("x.edf").Reason
        );

    [Fact]
    public void A_file_waits_until_it_has_settled()
    {
        Assert.Equal(
            "waiting waiting",
            Clinic
                .Set(("Inbox:SettleSeconds", "3600"))
                .Put("patients.csv", Clinic.TwoChildren)
                .Ingest()
                .StateOf("patients.csv")
        );
        Assert.Equal("done", Clinic.Set(("Inbox:SettleSeconds", "0")).Ingest().StateOf("patients.csv"));
    }

    [Fact]
    public void A_file_that_changes_after_the_scan_is_not_stored_half_copied()
    {
        new InboxScan(Clinic.Put("patients.csv", Clinic.TwoChildren[..50]).Registry).Run();
        new InboxReader(Clinic.Put("patients.csv", Clinic.TwoChildren).Registry).Run();
        Assert.Equal(("waiting waiting", 0), (Clinic.StateOf("patients.csv"), Clinic.Count("patient")));
    }

    [Fact]
    public void A_rescan_reads_no_content()
    {
        string path = Clinic.Put("patients.csv", Clinic.TwoChildren).Ingest().PathOf("inbox/patients.csv");
        var time = File.GetLastWriteTimeUtc(path);
        File.WriteAllText(path, Clinic.TwoChildren.Replace("Alpha", "Gamma"));
        File.SetLastWriteTimeUtc(path, time);
        Assert.Equal(
            (0, "Child Alpha"),
            (new InboxScan(Clinic.Registry).Run(), Clinic.Ingest().Dossier("A").Patient.Name)
        );
    }

    [Fact]
    public void The_inbox_is_only_read()
    {
        Clinic.Put("patients.csv", Clinic.TwoChildren).Put("A/x.edf", TestEdf.OneChannel(31)).Put("bad.edf", "bad");
        Assert.Equal(Listing(), Listing(() => Clinic.Process()));

        string Listing(Action first = null)
        {
            first?.Invoke();
            return string.Join(
                '\n',
                Directory
                    .GetFileSystemEntries(Clinic.PathOf("inbox"), "*", SearchOption.AllDirectories)
                    .Order()
                    .Select(path => $"{path} {File.GetLastWriteTimeUtc(path):O}")
            );
        }
    }

    [Fact]
    public void A_link_that_leads_nowhere_waits_and_a_loop_of_links_ends()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs symbolic links.");
        File.CreateSymbolicLink(Clinic.PathOf("inbox/x.csv"), Clinic.PathOf("elsewhere.csv"));
        Directory.CreateSymbolicLink(Clinic.PathOf("inbox/loop"), Clinic.PathOf("inbox"));
        Assert.Equal("waiting inbox-unreadable", Clinic.Ingest().StateOf("x.csv"));
        File.WriteAllText(Clinic.PathOf("elsewhere.csv"), Clinic.TwoChildren);
        Assert.Equal(FileState.Done, Clinic.Ingest().Status().Files.Single().State);
    }

    [Fact]
    public void A_held_table_is_read_again_when_the_setting_changes()
    {
        Assert.Equal(
            "held date-order",
            Clinic.Put("patients.csv", "MRN,DOB\nA,03/04/2010\n").Ingest().StateOf("patients.csv")
        );
        Assert.Equal(
            "2010-04-03",
            Clinic.Set(("Intake:DateOrder", "dayFirst")).Ingest().Dossier("A").Patient.BirthDate.ToString()
        );
    }

    [Fact]
    public async Task Input_beyond_each_limit_is_refused_under_a_512_MB_heap()
    {
        var edf = TestEdf.OneChannel(60);
        Clinic
            .Put("signals.edf", edf.With("signals", "1025"))
            .Put("rate.edf", edf.With("duration", "0.001"))
            .Put("days.edf", edf.With("duration", "99999"))
            .Put("bytes.csv", new byte[TableLimits.FileBytes + 1])
            .Put("rows.csv", "MRN,DOB\n" + string.Concat(Enumerable.Repeat("A,2010\n", TableLimits.Rows + 1)))
            .Put("columns.csv", "MRN,DOB" + string.Concat(Enumerable.Repeat(",x", TableLimits.Columns)))
            .Put("cells.csv", "MRN,DOB" + new string(',', TableLimits.Cells + 1))
            .Put("cell.csv", "MRN,DOB\nA," + new string('9', TableLimits.FileBytes - 20))
            .Put("deep.json", "{\"resourceType\":\"Bundle\",\"x\":" + new string('[', 100_000))
            .Put(
                "tokens.json",
                "{\"resourceType\":\"Bundle\",\"x\":[" + string.Concat(Enumerable.Repeat("0,", 10_000_000)) + "0]}"
            )
            .Put(
                "bomb.xlsx",
                TestWorkbook.Of([
                    [new string(' ', TableLimits.UnpackedBytes)],
                ])
            )
            .Put("rows.xlsx", TestWorkbook.Of(Enumerable.Repeat<object[]>([1], TableLimits.Rows + 5000)));
        var (process, log) = Clinic.Start(["run"], ("DOTNET_GCHeapHardLimit", "20000000"));
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, log());
        Assert.All(Clinic.Status().Files, file =>
            Assert.Equal(
                (
                    file.Path,
                    FileState.Rejected,
                    file.Path.EndsWith("edf", StringComparison.Ordinal) ? "edf-limit" : "table-limit"
                ),
                (file.Path, file.State, file.Problems[0].Code)
            )
        );
    }

    [Fact]
    public void Every_public_sample_file_ends_in_a_state_with_a_reason_that_was_foreseen()
    {
        Clinic.Set(("Inbox:Path", Needs.RealData("data"))).Ingest();
        Assert.All(Clinic.Status().Files, file =>
            Assert.True(
                file.State == FileState.Done
                    || (
                        file.State != FileState.Waiting
                        && file.Problems.All(problem => problem.Code != "file-unexpected")
                    ),
                $"{file.Path}: {file.Reason}"
            )
        );
        Assert.Equal(
            ("done", "held patient-unidentified"),
            (Clinic.StateOf("fhir/synthea-1.json"), Clinic.StateOf("siena/PN00-1_baseline.edf"))
        );
    }
}
