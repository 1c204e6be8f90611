namespace EegRegistry.Tests.Intake;

public sealed class CorrectionsOnSqlite() : CorrectionTests(postgres: false);

public sealed class CorrectionsOnPostgres() : CorrectionTests(postgres: true);

public abstract class CorrectionTests(bool postgres) : OnEachDatabase(postgres)
{
    private const string Drugs = "patient_id,drug,start,dose\nA,LEV,2010-03-04,250\nA,VPA,2011,300\n";

    [Theory]
    [InlineData("recording assign held.edf B", "B", "\"start\": \"2016-06-15T09:30:00\"")]
    [InlineData("recording move A/x.edf B", "B", "\"start\": \"2015-06-15T09:30:00\"")]
    [InlineData("recording date A/x.edf 2012-02", "A", "\"start\": \"2012-02\"")]
    [InlineData("recording state A/x.edf sleep", "A", "\"state\": \"sleep\"")]
    [InlineData("recording exclude A/x.edf --reason drowsy", "A", "Not used: excluded: drowsy.")]
    [InlineData("recording exclude A/x.edf --channel f7-t3 --reason loose", "A", "F7-T7: excluded: loose.")]
    [InlineData("seizure add A/x.edf 20:25.5", "A", "\"endSeconds\": 25.5")]
    [InlineData("seizure remove A/x.edf 4", "A", "\"seizures\": []")]
    [InlineData("medication remove A Keppra 2010-03-04", "A", "\"drugs\": [\n        \"valproate\"\n      ]")]
    [InlineData("patient merge A C", "C", "\"drug\": \"levetiracetam\"")]
    public async Task Each_correction_reaches_results_and_reports_and_can_be_undone(
        string command,
        string patient,
        string expected
    )
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren + "C,,2008,\n")
            .Put("drugs.csv", Drugs)
            .Put("A/x.edf", TestEdf.Eeg().Noting((4, 2, "Seizure")))
            .Put("held.edf", TestEdf.Eeg(2).In(2016))
            .Process();
        var (before, reports) = (Clinic.Snapshot(), Clinic.Pdfs(patient).Count);
        Assert.DoesNotContain(expected, await Show(patient));

        long number = (long)(await Clinic.Run(command.Split(' ')))["correction"];
        Clinic.Process();
        Assert.Contains(expected, await Show(patient));
        Assert.Equal(reports + 1, Clinic.Pdfs(patient).Count);

        await Clinic.Run("correction", "undo", $"{number}");
        Assert.Equal(before, Clinic.Process().Snapshot());
        Assert.NotNull((await Clinic.Run("correction", "list"))["corrections"].AsArray().Single()["undoneAt"]);
    }

    [Theory]
    [InlineData("recording assign 99 A", "no recording")]
    [InlineData("recording assign A/x.edf Z", "no patient")]
    [InlineData("recording date A/x.edf 03/04/2015", "not a date")]
    [InlineData("recording state A/x.edf drowsy", "awake, sleep and sleep-deprived")]
    [InlineData("recording exclude A/x.edf --channel Oz --reason x", "It has Cz")]
    [InlineData("seizure add A/x.edf 900:910", "ends at 31 s")]
    [InlineData("medication remove A LEV 2010", "has no LEV from 2010")]
    [InlineData("patient merge A B", "was born on")]
    [InlineData("correction undo 5", "no correction 5")]
    public async Task A_correction_that_cannot_be_right_is_refused_and_leaves_no_trace(string command, string words)
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("drugs.csv", Drugs)
            .Put("A/x.edf", TestEdf.OneChannel(31))
            .Ingest();
        Assert.Contains(words, await Clinic.Fail(command.Split(' ')));
        Assert.Equal(0, Clinic.Count("correction"));
    }

    [Fact]
    public async Task A_saved_table_updates_by_key_keeps_the_old_values_and_keeps_a_row_that_went_until_it_is_removed()
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("drugs.csv", Drugs)
            .Ingest()
            .Put("drugs.csv", "patient_id,drug,start,dose\nA,Keppra,2010-03-04,500\nA,Mystery,2012,\nZ,LEV,2010,\n")
            .Ingest();
        Assert.Equal(
            ["levetiracetam 500", "valproate 300", "Mystery "],
            Clinic.Dossier("A").Medications.Select(m => $"{m.Drug} {m.Dose}")
        );
        Assert.Equal(
            250,
            (int)(await Clinic.Run("patient", "history", "A"))["history"][0]["was"]["medication"]["dose"]
        );
        Assert.Equal(
            ("held patient-unknown row-missing", "drug-unknown"),
            (Clinic.StateOf("drugs.csv"), Clinic.Status().Notes.Single().Code)
        );

        await Clinic.Run(Clinic.StatusOf("drugs.csv").Problems[1].Remedy.Split('`')[1].Split(' ')[1..]);
        Assert.Equal(("held patient-unknown", 2), (Clinic.StateOf("drugs.csv"), Clinic.Dossier("A").Medications.Count));
    }

    [Fact]
    public void Removing_a_medication_whose_row_has_gone_clears_it_from_the_status()
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("drugs.csv", Drugs)
            .Ingest()
            .Put("drugs.csv", Drugs.Replace("2011", "2012"))
            .Ingest()
            .Fix.RemoveMedication("A", "valproate", "2011", "");
        Assert.Equal("done", Clinic.StateOf("drugs.csv"));
    }

    [Fact]
    public void After_a_merge_new_files_under_the_old_id_go_to_the_child_who_stays()
    {
        Clinic.Put("patients.csv", Clinic.TwoChildren + "OLD,,,\n").Ingest().Fix.Merge("OLD", "A", "");
        Clinic
            .Put("OLD/x.edf", TestEdf.OneChannel(31) with { Patient = "A X X X" })
            .Put("OLD/drugs.csv", "drug,start\nLEV,2010\n")
            .Ingest();
        Assert.Equal(
            (1, 1, 2),
            (Clinic.Dossier("A").Studies.Count, Clinic.Dossier("A").Medications.Count, Clinic.Status().Patients)
        );
    }

    private async Task<string> Show(string patient) =>
        (await Clinic.Call(["patient", "show", patient, "--json"])).Output.ReplaceLineEndings("\n");
}
