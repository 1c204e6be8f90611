using EegRegistry.Clinical;
using EegRegistry.Intake.Reading;
using EegRegistry.Signals;
using EegRegistry.Signals.Recordings;

namespace EegRegistry.Tests.Intake;

/// <summary>Technicians' notes on seizures, in their own words.</summary>
public class NoteTests() : OnEachDatabase(postgres: false)
{
    [Theory]
    [InlineData("seizure, not responding")]
    [InlineData("Seizure with no movement")]
    [InlineData("non-convulsive seizure")]
    [InlineData("Anfallsbeginn")]
    [InlineData("Krampfanfall")]
    [InlineData("electrographic onset")]
    [InlineData("sz over the left temporal lobe")]
    [InlineData("inizio crisi")]
    [InlineData("début de crise")]
    public void These_begin_a_seizure(string text) => Assert.Equal([new Interval(10, 70)], Read((10, text)).Seizures);

    [Theory]
    [InlineData("nessuna crisi", true)]
    [InlineData("kein Anfall", true)]
    [InlineData("pas de crise", true)]
    [InlineData("seizure precautions", true)]
    [InlineData("no clear clinical seizure", true)]
    [InlineData("history of seizures", true)]
    [InlineData("anfallsfrei", true)]
    [InlineData("non-epileptic seizure", true)]
    [InlineData("possible seizure", false)]
    [InlineData("seizure button pressed", false)]
    [InlineData("seizure - not confirmed", false)]
    [InlineData("convulsion", false)]
    public void These_are_listed_and_not_counted(string text, bool isDenial)
    {
        var marks = Read((10, text));
        Assert.Empty(marks.Seizures);
        Assert.Equal(
            [new UncountedNote(10, text, isDenial)],
            new MarkReader(new()).Uncounted([new(10, null, text)], marks)
        );
    }

    [Theory]
    [InlineData("sz spreads over left temporal", "sz over")]
    [InlineData("seizure continues", "End of seizure")]
    [InlineData("sz: stops responding", "Anfallsende")]
    [InlineData("seizure, falls off the chair", "electrographic offset")]
    public void A_description_neither_ends_a_seizure_nor_begins_another(string description, string end) =>
        Assert.Equal([new Interval(10, 200)], Read((10, "Sz onset"), (100, description), (200, end)).Seizures);

    [Fact]
    public void A_note_in_doubt_asks_for_a_person_and_a_denial_does_not()
    {
        Clinic
            .Put("patients.csv", Clinic.TwoChildren)
            .Put("A/doubt.edf", TestEdf.OneChannel(31).Noting((7, null, "seizure?")))
            .Put("A/denial.edf", TestEdf.OneChannel(32).Noting((7, null, "no seizure")))
            .Ingest();
        Assert.Contains("\"seizure?\" at 7 s", Clinic.StatusOf("A/doubt.edf").Reason);
        Assert.Equal(
            ["A/doubt.edf"],
            Clinic.Status().Files.Where(file => file.NeedsSomeone()).Select(file => file.Path)
        );
        Assert.Equal("done seizure-denied", Clinic.StateOf("A/denial.edf"));
    }

    private static Marks Read(params (double Seconds, string Text)[] notes) =>
        new MarkReader(new()).Read([.. notes.Select(note => new RecordingNote(note.Seconds, null, note.Text))], []);
}
