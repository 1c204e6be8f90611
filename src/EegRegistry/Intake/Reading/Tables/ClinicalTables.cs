using System.Globalization;
using System.Text.RegularExpressions;
using EegRegistry.Clinical;
using EegRegistry.Intake.Matching;
using EegRegistry.Store;

namespace EegRegistry.Intake.Reading.Tables;

/// <summary>Turns a row of each kind of clinical table into a statement.</summary>
internal static partial class ClinicalTables
{
    public static void ReadPatient(RowReader row, TableContent content)
    {
        string code = row.PatientCode(required: true)!;
        string? name = row.Text(Field.Name)
            ?? (
                string.Join(' ', new[] { row.Text(Field.GivenName), row.Text(Field.FamilyName) }.OfType<string>())
                    is { Length: > 0 } both
                    ? both
                    : null
            );
        string? group = row.Choice(
            Field.Group,
            vital: true,
            "patient,patients,case,epilepsy",
            "control,controls,healthy,healthy-control,hc"
        );
        content.Add(
            RowKind.Patient,
            row.Place,
            code,
            "",
            new PatientFacts(
                name,
                row.Date(Field.BirthDate) is { Year: > 1900 } born ? born : null,
                row.Choice(Field.Sex, vital: false, "f,female,girl,w,woman", "m,male,boy,man", "other,x,u,o")
                    ?.ToUpperInvariant()
                    is ("F" or "M")
                        and var sex
                    ? sex
                    : null,
                row.Text(Field.Diagnosis) is { } diagnosis ? Diagnoses.Canonical(diagnosis) : null,
                group is null ? null : group == "control"
            )
        );
    }

    public static void ReadMedication(RowReader row, TableContent content)
    {
        string? code = row.PatientCode(required: true),
            comment = row.Text(Field.Comment);
        string drug = Drugs.Canonical(row.Required(Field.Drug));
        var (start, end) = (row.RequiredDate(Field.Start), row.Date(Field.End));
        if (end?.Last < start.First)
        {
            throw row.Hold(
                "row-date",
                Field.End,
                $"The end, {end}, is before the start, {start}.",
                "Correct one of them."
            );
        }

        var (dose, unit) = row.Quantity(Field.Dose);
        if (dose is null && row.Text(Field.Dose) is { } typed)
        {
            row.Warn(
                "row-number",
                Field.Dose,
                $"{Problem.Quote(typed)} is not one number, so it is kept as a comment.",
                "Write one number, and the schedule under frequency."
            );
            comment = comment is null ? $"dose {typed}" : $"dose {typed}; {comment}";
        }

        unit ??= row.Text(Field.Unit)
            ?? (
                dose is not null && UnitInTitle().Match(row.Title(Field.Dose)) is { Success: true } title
                    ? title.Groups["unit"].Value
                    : null
            );
        content.Add(
            RowKind.Medication,
            row.Place,
            code,
            $"{drug}\n{start}",
            new MedicationFacts(new Medication(drug, start, end, dose, unit, row.Text(Field.Frequency), comment))
        );
    }

    public static void ReadControl(RowReader row, TableContent content)
    {
        var control = new SeizureControl(
            row.RequiredDate(Field.Date),
            ControlOf(row),
            row.Number(Field.SeizuresPerMonth),
            row.Number(Field.WeightKg, "kg"),
            row.Text(Field.Comment)
        );
        content.Add(RowKind.Control, row.Place, row.PatientCode(required: true), control.Date.ToString(), control);
    }

    public static void ReadYear(RowReader row, TableContent content)
    {
        string label = row.Required(Field.Year);
        var match = YearLabel().Match(label);
        var year = (
            match.Success ? PartialDate.Create(int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)) : null
        )
            ?? throw row.Hold(
                "row-date",
                Field.Year,
                $"{Problem.Quote(label)} is not a year.",
                "Write it as 2013, or as 2013a and 2013b for two visits."
            );
        string[] drugs =
        [
            .. DrugSeparator()
                .Split(row.Text(Field.Drug) ?? "")
                .Select(drug => drug.Trim(' ', '.'))
                .Where(drug => drug.Length > 0)
                .Select(Drugs.Canonical)
                .Distinct(),
        ];
        content.Add(
            RowKind.Year,
            row.Place,
            row.PatientCode(required: true),
            $"{year}{match.Groups[2].Value}",
            new YearFacts(year, drugs, ControlOf(row), row.Text(Field.Comment))
        );
    }

    public static void ReadRecording(RowReader row, TableContent content, string tablePath)
    {
        string file = row.Required(Field.File);
        string term = MentionKeys.NamedFile(file, tablePath);
        string? state = row.Choice(
            Field.State,
            vital: false,
            "awake,wake,waking,wakefulness",
            "sleep,asleep,sleeping",
            "sleep-deprived,sleepdeprived,sleep-deprivation"
        );
        content.Add(
            RowKind.Recording,
            row.Place,
            row.PatientCode(required: false),
            term,
            new FileFacts(file, row.Moment(Field.Date)?.ToString(), state),
            term
        );
    }

    /// <summary>
    /// Yes and no are not accepted: under "Seizures" they would mean the opposite of what they mean under "Control".
    /// </summary>
    private static Control? ControlOf(RowReader row) =>
        row.Choice(
            Field.Control,
            vital: false,
            "good,controlled,seizure-free,√,✓,✔,☑,✅,v",
            "poor,bad,uncontrolled,×,✗,✘,✕,✖,☒,❌,x"
        )
            is { } control
            ? Enum.Parse<Control>(control, true)
            : null;

    [GeneratedRegex(@"^([0-9]{4})(?:\.0)? ?\**([a-zA-Z]?) ?[*†]*$")]
    private static partial Regex YearLabel();

    /// <summary>A comma inside a number, or a slash inside a unit, separates nothing.</summary>
    [GeneratedRegex(@";|(?<![0-9]),|,(?![0-9])|\+|&| and |/(?!kg|d\b|day|ml)", RegexOptions.IgnoreCase)]
    private static partial Regex DrugSeparator();

    [GeneratedRegex(@"[(\[](?<unit>[^()\[\]]+)[)\]]|[ _](?<unit>mg)$")]
    private static partial Regex UnitInTitle();
}
