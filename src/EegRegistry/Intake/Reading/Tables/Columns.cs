using System.Text.RegularExpressions;

namespace EegRegistry.Intake.Reading.Tables;

internal enum Field
{
    PatientId,
    Name,
    GivenName,
    FamilyName,
    BirthDate,
    Sex,
    Diagnosis,
    Group,
    Drug,
    Start,
    End,
    Dose,
    Unit,
    Frequency,
    Comment,
    Date,
    Control,
    SeizuresPerMonth,
    WeightKg,
    File,
    State,
    Year,
    Onset,
    Duration,
    Event,
}

internal enum TableKind
{
    Events,
    Medications,
    Yearly,
    Recordings,
    SeizureControl,
    Patients,
}

/// <summary>A sheet's header row: which table it is, and where each field stands.</summary>
internal sealed partial class Columns
{
    public const int HeaderSearchRows = 30;

    /// <summary>Names after the bar are vaguer, and count only when no column has one from before it.</summary>
    private static readonly Dictionary<Field, string> Spellings = new()
    {
        [Field.PatientId] =
            "patientid mrn medicalrecordnumber medicalrecordno patientnumber patientno patientcode "
            + "hospitalnumber hospitalno participantid subjectid patid pid | id patient subject code",
        [Field.Name] = "name patientname fullname",
        [Field.GivenName] = "firstname givenname forename",
        [Field.FamilyName] = "lastname familyname surname",
        [Field.BirthDate] = "birthdate dob dateofbirth birthday born birth | birthyear yearofbirth yob",
        [Field.Sex] = "sex | gender",
        [Field.Diagnosis] = "diagnosis dx | syndrome condition",
        [Field.Group] = "group | cohort",
        [Field.Drug] =
            "drug drugs drugname medication medications medicationname medicine anticonvulsant anticonvulsants "
            + "aed aeds asm asms | treatment",
        [Field.Start] = "start startdate started datestarted begin begindate from since | date",
        [Field.End] = "end enddate ended stop stopdate stopped datestopped until to discontinued",
        [Field.Dose] = "dose dosage dailydose dosemg | amount",
        [Field.Unit] = "unit units doseunit doseunits",
        [Field.Frequency] = "frequency freq schedule",
        [Field.Comment] = "comment comments | note notes remark remarks",
        [Field.Date] = "date visitdate recordingdate eegdate studydate | start year",
        [Field.Control] = "control seizurecontrol | seizures",
        [Field.SeizuresPerMonth] = "seizurespermonth seizuresmonth seizurefrequency monthlyseizures",
        [Field.WeightKg] = "weightkg weight",
        [Field.File] = "file filename filepath edf edffile eegfile | path recording",
        [Field.State] = "state vigilance sleepstate",
        [Field.Year] = "year",
        [Field.Onset] = "onset",
        [Field.Duration] = "duration",
        [Field.Event] = "trialtype eventtype | event type label description value",
    };

    private static readonly ILookup<string, (Field Field, int Rank)> ByName = (
        from field in Spellings
        from rank in field.Value.Split('|').Index()
        from name in rank.Item.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        select (name, field.Key, rank.Index)
    ).ToLookup(item => item.name, item => (item.Key, item.Index));

    /// <summary>In order of precedence: the first whose required fields are all there.</summary>
    private static readonly (TableKind Kind, Field[] Required, Field[] Optional)[] Tables =
    [
        (TableKind.Events, [Field.Onset, Field.Duration, Field.Event], []),
        (
            TableKind.Medications,
            [Field.Drug, Field.Start],
            [Field.PatientId, Field.End, Field.Dose, Field.Unit, Field.Frequency, Field.Comment]
        ),
        (TableKind.Yearly, [Field.Drug, Field.Year], [Field.PatientId, Field.Control, Field.Comment]),
        (TableKind.Recordings, [Field.File], [Field.PatientId, Field.Date, Field.State]),
        (
            TableKind.SeizureControl,
            [Field.Date],
            [Field.PatientId, Field.Control, Field.SeizuresPerMonth, Field.WeightKg, Field.Comment]
        ),
        (
            TableKind.Patients,
            [Field.PatientId, Field.BirthDate],
            [Field.Name, Field.GivenName, Field.FamilyName, Field.Sex, Field.Diagnosis, Field.Group]
        ),
    ];

    private readonly Dictionary<Field, int> _positions;

    private Columns(TableKind kind, SheetRow header, Dictionary<Field, int> positions) =>
        (Kind, Header, _positions) = (kind, header, positions);

    public TableKind Kind { get; }

    public SheetRow Header { get; }

    public static int KnownNames(string[] cells) =>
        cells.Count(cell => cell.Length < 100 && ByName.Contains(Key(cell)));

    /// <summary>Null when no row looks like a header of ours.</summary>
    /// <exception cref="ProblemException">A header lacks a required column, or has one twice.</exception>
    public static Columns? Find(Sheet sheet)
    {
        var candidates = sheet
            .Rows.Take(HeaderSearchRows)
            .Select(row => (Row: row, Found: Positions(row)))
            .OrderByDescending(item => KnownNames(item.Row.Cells))
            .ToList();
        foreach (var (row, found) in candidates)
        {
            foreach (
                var (kind, required, optional) in Tables.Where(table =>
                    table.Required.All(found.ContainsKey) && HasSubstance(table.Kind, row, found)
                )
            )
            {
                var used = required.Concat(optional).Where(found.ContainsKey).ToList();
                if (used.Where(field => found[field].Count > 1 && field != Field.Comment).ToList() is [var twice, ..])
                {
                    string names = Prose.List(found[twice].Select(at => Problem.Quote(row.Cells[at])));
                    throw new ProblemException(
                        Problem
                            .Hold(
                                "table-column-twice",
                                $"The columns {names} each mean {NameOf(twice)}.",
                                "Keep one, and rename the others."
                            )
                            .At(sheet.PlaceOf(row))
                    );
                }

                return new Columns(kind, row, used.ToDictionary(field => field, field => found[field][0]));
            }
        }

        if (candidates is [var (best, fields), ..] && KnownNames(best.Cells) >= 2)
        {
            var (kind, required, _) = Tables
                .Where(table => table.Kind != TableKind.Yearly)
                .MaxBy(table =>
                    (2 * table.Required.Count(fields.ContainsKey)) + table.Optional.Count(fields.ContainsKey)
                );
            string lacking = required.All(fields.ContainsKey)
                ? "control or seizures_per_month"
                : Prose.List(required.Where(field => !fields.ContainsKey(field)).Select(NameOf));
            throw new ProblemException(
                Problem
                    .Hold(
                        "table-column-missing",
                        $"This looks like a table of {kind.Words()}, but it has no column {lacking}.",
                        "Add the column, or rename it."
                    )
                    .At(sheet.PlaceOf(best))
            );
        }

        return null;
    }

    public static string NameOf(Field field) => field == Field.Event ? "trial_type" : field.Words().Replace(' ', '_');

    public bool Has(Field field) => _positions.ContainsKey(field);

    public string Title(Field field) => Cell(Header, field);

    public string Cell(SheetRow row, Field field) =>
        _positions.TryGetValue(field, out int at) && at < row.Cells.Length ? row.Cells[at] : "";

    /// <summary>A lone "date" or "file" is too common a word to make a header.</summary>
    private static bool HasSubstance(TableKind kind, SheetRow row, Dictionary<Field, List<int>> found) =>
        kind switch
        {
            TableKind.SeizureControl => found.ContainsKey(Field.Control)
                || found.ContainsKey(Field.SeizuresPerMonth)
                || (found.ContainsKey(Field.WeightKg) && !found.ContainsKey(Field.BirthDate)),
            TableKind.Recordings => KnownNames(row.Cells) > 1,
            _ => true,
        };

    private static Dictionary<Field, List<int>> Positions(SheetRow row) =>
        (
            from cell in row.Cells.Index()
            from meaning in ByName[Key(cell.Item)]
            group (cell.Index, meaning.Rank) by meaning.Field
        ).ToDictionary(
            field => field.Key,
            field =>
                field
                    .Where(column => column.Rank == field.Min(other => other.Rank))
                    .Select(column => column.Index)
                    .ToList()
        );

    private static string Key(string cell) => Noise().Replace(cell.ToLowerInvariant(), "");

    [GeneratedRegex(@"\([^()]*\)|\[[^\[\]]*\]|[^\p{L}\d]")]
    private static partial Regex Noise();
}
