using EegRegistry.Clinical;
using EegRegistry.Store;

namespace EegRegistry.Tests.Histories;

/// <summary>One file that carries an EEG, in the inbox or gone from it.</summary>
/// <param name="WasFiled">Null while it is in the inbox.</param>
internal sealed record Copy(int Eeg, string Path, bool? WasFiled = null);

internal sealed record Remedy(long Number, CorrectionKind Kind, int Eeg, string Value);

/// <summary>
/// What a history has left standing, by the rules of docs/inbox.md. It knows nothing of how the registry keeps track.
/// </summary>
internal sealed class StandingFacts
{
    /// <summary>A child without a birth date, who can therefore be merged into anyone.</summary>
    public const string Unborn = "D";

    private static readonly string[] Headers =
    [
        "X X X X",
        "X X X X",
        "X X X X",
        "X F 20-MAY-2008 X",
        "B X X X",
        "E M 01-FEB-2009 X",
    ];

    public static int EegCount => Headers.Length;

    /// <summary>The last row that was saved for each child.</summary>
    public SortedDictionary<string, string> Patients { get; } = [];

    public SortedDictionary<string, string> Drugs { get; } = [];

    public List<Copy> Copies { get; } = [];

    public List<Remedy> Remedies { get; } = [];

    public int[] Seconds { get; } = Array.ConvertAll(Headers, _ => 31);

    public static string PatientsTable(IEnumerable<string> rows) =>
        string.Join('\n', rows.Prepend("patient_id,birth_date,group"));

    public static string DrugsTable(IEnumerable<string> rows) =>
        string.Join('\n', rows.Prepend("patient_id,drug,start,dose"));

    public static string RecordingOf(Clinic clinic, int eeg) =>
        clinic.Read(db =>
            db.RecordingIds()
                .Where(id => Json.Read<RecordingFacts>(db.Recording(id).Facts).Start.Value.Year == YearOf(eeg))
                .Select(id => $"{id}")
                .Single()
        );

    public TestEdf FileOf(int eeg) =>
        new TestEdf([new TestSignal("Cz", 100, Seeded.Noise(eeg, 100 * 200, 30)[..(100 * Seconds[eeg])])])
        {
            Patient = Headers[eeg],
        }.In(YearOf(eeg));

    public static long Apply(Clinic clinic, Remedy remedy) =>
        remedy.Kind switch
        {
            CorrectionKind.Merge => clinic.Fix.Merge(Unborn, remedy.Value, ""),
            CorrectionKind.Assign => clinic.Fix.Assign(RecordingOf(clinic, remedy.Eeg), remedy.Value, ""),
            CorrectionKind.SetDate => clinic.Fix.SetDate(RecordingOf(clinic, remedy.Eeg), remedy.Value, ""),
            _ => clinic.Fix.Exclude(RecordingOf(clinic, remedy.Eeg), channel: null, remedy.Value),
        };

    /// <summary>Gives an empty clinic everything at once.</summary>
    public Clinic Tell(Clinic fresh)
    {
        fresh.Put("patients.csv", PatientsTable(Patients.Values)).Put("drugs.csv", DrugsTable(Drugs.Values));
        foreach (var (at, copy) in Copies.GroupBy(copy => copy.Eeg).SelectMany(Counting).Index())
        {
            fresh.Put($"{Path.GetDirectoryName(copy.Path)}/{at}.edf", FileOf(copy.Eeg));
        }

        fresh.Ingest();
        foreach (var remedy in Remedies.OrderBy(remedy => remedy.Kind == CorrectionKind.Merge))
        {
            Apply(fresh, remedy);
        }

        return fresh;
    }

    private static int YearOf(int eeg) => 2012 + eeg;

    /// <summary>Taking a held copy out of the inbox withdraws it, unless there is no other.</summary>
    private static IEnumerable<Copy> Counting(IEnumerable<Copy> copies) =>
        copies.All(copy => copy.WasFiled == false) ? copies : copies.Where(copy => copy.WasFiled != false);
}
