namespace EegRegistry.Tests.Intake;

public sealed class TwinsOnSqlite() : TwinTests(postgres: false);

public sealed class TwinsOnPostgres() : TwinTests(postgres: true);

/// <summary>One EEG as a vendor's file and as its EDF export.</summary>
public abstract class TwinTests(bool postgres) : OnEachDatabase(postgres)
{
    private static readonly TestStudy Study = TestStudy.Of(seconds: 70);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void It_counts_once_with_the_marks_of_both_whichever_comes_first(bool exportFirst)
    {
        Action[] arrivals =
        [
            () => Clinic.Put("A", Study.Files("EEG-1100")),
            () => Clinic.Put("A/x.edf", Study.Edf().Noting((20, 5, "seizure"))),
        ];
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("A/x_events.tsv", "onset\tduration\ttrial_type\n50\t5\tseizure\n");
        foreach (var arrive in exportFirst ? arrivals.Reverse() : arrivals)
        {
            arrive();
            Clinic.Ingest();
        }

        Assert.Equal(
            [20, 50],
            Clinic.Dossier("A").Studies.Single().Recording.Inputs.Marks.Seizures.Select(seizure => seizure.StartSeconds)
        );
        Assert.Equal("duplicate duplicate", Clinic.StateOf(exportFirst ? "A/x.EEG" : "A/x.edf"));
    }

    [Theory]
    [InlineData("assign", "B")]
    [InlineData("remove", "A")]
    public void Under_two_children_it_is_held_until_someone_decides(string remedy, string owner)
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("A", Study.Files("Persyst"))
            .Ingest()
            .Put("B/x.edf", Study.Edf().In(2012))
            .Ingest();
        Assert.All(["A/x.lay", "B/x.edf"], path => Assert.Equal("held same-eeg-two-children", Clinic.StateOf(path)));
        Assert.Equal(0, Clinic.Count("v_recording"));

        if (remedy == "assign")
        {
            Clinic.Fix.Assign("B/x.edf", "B", "");
        }
        else
        {
            Clinic.Remove("B/x.edf");
        }

        Assert.Equal([owner], Clinic.Ingest().Read(db => db.List<string>("select patient_id from v_recording")));
    }

    [Fact]
    public void The_whole_takes_the_place_of_its_exported_parts_and_another_EEG_of_that_hour_stays()
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("A/1.edf", Study.Cut(0, 31).Edf())
            .Put("A/2.edf", Study.Cut(35 * TestStudy.Rate, 31).Edf().Noting((5, 5, "seizure")))
            .Put("B/x.edf", TestStudy.Of(seed: 2).Edf())
            .Ingest();
        Clinic.Put("A", Study.Files("BrainVision")).Ingest();
        Assert.Equal(70, Clinic.Dossier("A").Studies.Single().Recording.Facts.RecordedSeconds);
        Assert.Equal(("done twin-seizures", "done"), (Clinic.StateOf("A/x.vhdr"), Clinic.StateOf("B/x.edf")));
    }
}
