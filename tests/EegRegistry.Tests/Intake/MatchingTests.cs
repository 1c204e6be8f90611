using CsCheck;

namespace EegRegistry.Tests.Intake;

public sealed class MatchingOnSqlite() : MatchingTests(postgres: false);

public sealed class MatchingOnPostgres() : MatchingTests(postgres: true);

/// <summary>Whose EEG is it?</summary>
public abstract class MatchingTests(bool postgres) : OnEachDatabase(postgres)
{
    private static readonly TestEdf Eeg = TestEdf.OneChannel(31);

    [Theory]
    [InlineData("A/x.edf", "X X X X", "done", "A")]
    [InlineData("B/old/A/2015/x.EDF", "X X X X", "done", "A")]
    [InlineData("sub-A/ses-1/x.rec", "X X X X", "done", "A")]
    [InlineData("sub-N/x.edf", "X X X X", "done", "N")]
    [InlineData("x.edf", "B M 09-JAN-2009 X", "done", "B")]
    [InlineData("x.edf", "N F 02-FEB-2010 New_Child", "done", "N")]
    [InlineData("A/x.edf", "H-55 F 01-JAN-2008 Alpha", "done", "A")]
    [InlineData("A/x.edf", "X M X X", "done header-sex", "A")]
    [InlineData("A/x.edf", "X X X Someone_Else", "done header-name", "A")]
    [InlineData("a/x.edf", "X X X X", "held patient-unidentified", null)]
    [InlineData("x.edf", "0 X 30-DEC-1899 No_Name", "held patient-unidentified", null)]
    [InlineData("A/x.edf", "B X X X", "held header-other-patient", null)]
    [InlineData("A/x.edf", "X F 21-MAY-2008 X", "held header-birth-date", null)]
    [InlineData("A/x.edf", "X F 01-JAN-2007 X", "held header-birth-date", null)]
    [InlineData("A/sub-N/x.edf", "X X X X", "held patient-unknown", null)]
    public void A_recording_goes_to_its_own_child_or_is_held(string path, string header, string state, string owner)
    {
        Clinic.Put("patients.csv", Clinic.TwoChildren).Put(path, Eeg with { Patient = header }).Ingest();
        Assert.Equal((state, owner), (Clinic.StateOf(path), Owners()));
    }

    [Fact]
    public void Ids_are_text()
    {
        Clinic.Put("patients.csv", "patient_id,birth_date\n007,\n7,\n").Put("007/x.edf", Eeg).Ingest();
        Assert.Equal("007", Owners());
    }

    [Fact]
    public void A_row_beats_the_folder_and_gives_date_and_state()
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("A/x.edf", Eeg)
            .Put("lists/files.csv", "file,patient_id,date,state\nA\\x.edf,B,2016-03,Sleep deprived\n")
            .Ingest();
        var recording = Clinic.Dossier("B").Studies.Single().Recording;
        Assert.Equal(
            ("done folder-differs", "2016-03", "sleep-deprived"),
            (Clinic.StateOf("A/x.edf"), recording.Start.ToString(), recording.State)
        );
    }

    [Fact]
    public void A_bare_file_name_counts_only_while_one_recording_has_it()
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("files.csv", "file,patient_id\nx.edf,A\n")
            .Put("one/x.edf", Eeg)
            .Ingest();
        Assert.Equal("A", Owners());
        Clinic.Put("two/x.edf", Other(2)).Ingest();
        Assert.Equal(("held patient-unidentified row-names-several", null), (Clinic.StateOf("one/x.edf"), Owners()));
    }

    [Fact]
    public void A_date_that_is_unknown_or_before_the_birth_holds_it_and_one_in_the_future_warns()
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("A/undated.edf", Eeg.With("recording", "X").With("date", "00.00.00"))
            .Put("A/early.edf", Eeg.In(2007))
            .Put("A/shifted.edf", Eeg.In(2076))
            .Ingest();
        Assert.StartsWith("held date-unknown", Clinic.StateOf("A/undated.edf"));
        Assert.StartsWith(
            "held date-unknown",
            Clinic.Put("A/absurd.edf", Eeg.In(9999)).Ingest().StateOf("A/absurd.edf")
        );
        Assert.Equal(
            ("held date-before-birth", "done date-future"),
            (Clinic.StateOf("A/early.edf"), Clinic.StateOf("A/shifted.edf"))
        );
    }

    [Fact]
    public void A_held_file_is_tried_again_when_the_tables_change_and_a_filed_one_is_too()
    {
        Clinic
            .Put("A/x.edf", Eeg with { Patient = "X F 20-MAY-2008 X" })
            .Ingest()
            .Put("patients.csv", Clinic.TwoChildren)
            .Ingest();
        Assert.Equal("A", Owners());
        Clinic.Put("patients.csv", Clinic.TwoChildren.Replace("2008-05-20", "2011-11-11")).Ingest();
        Assert.Equal(("held header-birth-date", null), (Clinic.StateOf("A/x.edf"), Owners()));
    }

    [Fact]
    public void The_same_bytes_are_a_duplicate_under_one_child_and_held_under_two()
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("A/x.edf", Eeg)
            .Ingest()
            .Put("A/copy.edf", Eeg)
            .Put("loose.edf", Eeg)
            .Ingest();
        Assert.Equal(
            ("done", "duplicate duplicate", "duplicate duplicate", "A"),
            (Clinic.StateOf("A/x.edf"), Clinic.StateOf("A/copy.edf"), Clinic.StateOf("loose.edf"), Owners())
        );
        Clinic.Put("B/x.edf", Eeg).Ingest();
        Assert.Equal(
            ("held same-eeg-two-children", "held same-eeg-two-children", null),
            (Clinic.StateOf("A/x.edf"), Clinic.StateOf("B/x.edf"), Owners())
        );
        Assert.Equal("A", Owners(Clinic.Remove("B/x.edf").Ingest()));
    }

    [Fact]
    public void One_id_with_two_birth_dates_holds_its_recordings_until_one_goes()
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("other.csv", "MRN,DOB\nA,2001-02-03\n")
            .Put("A/x.edf", Eeg)
            .Ingest();
        Assert.Equal(
            ("held patient-disputed", "held patient-disputed"),
            (Clinic.StateOf("A/x.edf"), Clinic.StateOf("other.csv"))
        );
        Assert.Equal(
            ("A", "2008-05-20"),
            (Owners(Clinic.Remove("other.csv").Ingest()), Clinic.Dossier("A").Patient.BirthDate.ToString())
        );
    }

    [Fact]
    public void Headers_that_give_one_code_to_two_children_file_neither()
    {
        Clinic
            .Put("x.edf", Eeg with { Patient = "1 F X First_One" })
            .Put("y.edf", Other(2) with { Patient = "1 F X Second_Girl" })
            .Ingest();
        Assert.Equal(("held patient-disputed", null), (Clinic.StateOf("x.edf"), Owners()));
    }

    [Fact]
    public void A_file_that_grows_replaces_its_shorter_version_and_never_the_reverse()
    {
        byte[] whole = TestEdf.OneChannel(90).Bytes();
        foreach (int length in (int[])[whole.Length / 2, whole.Length, whole.Length * 2 / 3])
        {
            Clinic.Put("patients.csv", Clinic.TwoChildren).Put("A/x.edf", whole[..length]).Ingest();
        }

        Assert.Equal(90, Clinic.Dossier("A").Studies.Single().Recording.Facts.RecordedSeconds);
        Assert.Equal(
            whole,
            File.ReadAllBytes(
                Directory.GetFiles(Clinic.Registry.Archive.Folder, "*.edf", SearchOption.AllDirectories).Single()
            )
        );
    }

    [Fact]
    public void A_reused_file_name_keeps_the_earlier_EEG_and_does_not_inherit_its_row()
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("files.csv", "file,patient_id\nexport.edf,A\n")
            .Put("export.edf", Eeg)
            .Ingest()
            .Put("export.edf", Other(2))
            .Ingest();
        Assert.Equal(
            ("held patient-unidentified row-stale file-replaced", "A"),
            (Clinic.StateOf("export.edf"), Owners())
        );
        Assert.Equal("A B", Owners(Clinic.Put("files.csv", "file,patient_id\nexport.edf,B\n").Ingest()));
    }

    [Fact]
    public void Clearing_the_inbox_loses_nothing()
    {
        string before = Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("A/drugs.csv", "drug,start\nLEV,2010\n")
            .Put("A/x.edf", Eeg)
            .Process()
            .Snapshot();
        Assert.Equal(
            before,
            Clinic.Remove("patients.csv").Remove("A/drugs.csv").Remove("A/x.edf").Process().Snapshot()
        );
        Assert.Equal((0, 1), (Clinic.Status().Files.Count, Clinic.Pdfs("A").Count));
    }

    [Fact]
    public void The_order_in_which_files_arrive_does_not_change_the_registry()
    {
        (string Path, byte[] Bytes)[] files =
        [
            ("patients.csv", Text(Clinic.TwoChildren)),
            ("more.csv", Text("MRN,DOB,Diagnosis,Name\nA,2008,LGS,Other Name\nC,2010-10-10,,\n")),
            ("drugs.csv", Text("patient_id,drug,start,dose\nA,LEV,2010,250\nN,VPA,2011,\nZ,VPA,2011,\n")),
            ("A/drugs.csv", Text("drug,start,end,dose\nKeppra,2010,2012,500\n")),
            ("files.csv", Text("file,patient_id,state\nloose.edf,B,sleep\nsame.edf,C,\n")),
            ("A/1_events.tsv", Text("onset\tduration\ttrial_type\n3\t6\tseizure\n")),
            ("A/1.edf", Other(1).Bytes()),
            ("A/2.edf", (Other(2) with { Start = Eeg.Start.AddSeconds(31) }).Bytes()),
            ("loose.edf", Other(3).Bytes()),
            ("A/shared.edf", Other(4).Bytes()),
            ("B/shared.edf", Other(4).Bytes()),
            ("new.edf", (Other(5) with { Patient = "N F 02-FEB-2010 X" }).Bytes()),
            ("N/x.edf", Other(6).Bytes()),
            ("A/foreign.edf", (Other(7) with { Patient = "N X X X" }).Bytes()),
            ("c.edf", (Other(8) with { Patient = "C F 03-MAR-2003 X" }).Bytes()),
            ("u/same.edf", Other(9).Bytes()),
            ("v/same.edf", Other(10).Bytes()),
            ("B/coded.edf", (Other(11) with { Patient = "H9 M X X" }).Bytes()),
        ];
        string expected = Result(Clinic, [files]);
        Assert.Equal("A A B B N N", Owners());
        Gen.Select(Gen.Shuffle(files), Gen.Int[1, 3])
            .ForAll(8, order => Assert.Equal(expected, Result(Another(), order.Item1.Chunk(order.Item2))));

        static byte[] Text(string text) => System.Text.Encoding.UTF8.GetBytes(text);

        static string Result(Clinic clinic, IEnumerable<(string Path, byte[] Bytes)[]> arrivals)
        {
            foreach (var batch in arrivals)
            {
                Array.ForEach(batch, file => clinic.Put(file.Path, file.Bytes));
                clinic.Ingest();
            }

            return clinic.Snapshot()
                + string.Join(
                    '\n',
                    clinic
                        .Status()
                        .Files.Select(file =>
                            $"{file.Path} {file.State} {string.Join(' ', file.Problems.Select(problem => problem.Code))}"
                        )
                );
        }
    }

    private static TestEdf Other(int seed) =>
        Eeg.Each(signal => signal with { Samples = Seeded.Noise(100 + seed, signal.Samples.Length, 30) });

    /// <summary>The patient of each filed recording; null when none is filed.</summary>
    private string Owners(Clinic clinic = null) =>
        (clinic ?? Clinic).Read(db => db.List<string>("select patient_id from v_recording")) is { Count: > 0 } codes
            ? string.Join(' ', codes.Order(StringComparer.Ordinal))
            : null;
}
