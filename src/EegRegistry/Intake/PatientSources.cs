using EegRegistry.Clinical;
using EegRegistry.Intake.Tables;
using EegRegistry.Store;

namespace EegRegistry.Intake;

/// <summary>
/// Reconciles the rows about one patient. A filled field beats an empty one, a row that is still in the inbox beats one
/// that has gone, and otherwise the file whose path sorts last wins.
/// </summary>
internal sealed class PatientSources(IEnumerable<SourceRow> rows, string code)
{
    /// <summary>The weightiest first. The patient's own rows come before those of patients merged into them.</summary>
    private readonly List<SourceRow> _rows =
    [
        .. rows.OrderBy(row => row.PatientCode != code)
            .ThenBy(row => row.IsFaded)
            .ThenByDescending(row => row.Path, StringComparer.Ordinal)
            .ThenBy(row => row.RowKey, StringComparer.Ordinal),
    ];

    /// <summary>Disagreements that were settled by those rules.</summary>
    public SortedSet<string> Conflicts { get; } = new(StringComparer.Ordinal);

    public Origin Origin =>
        Own(RowKind.Patient).Count > 0 ? Origin.Table
        : Own(RowKind.Claim).Count > 0 ? Origin.Recording
        : Origin.None;

    /// <summary>Whether two names have a word in common, or one is too short to tell.</summary>
    public static bool CouldBeSameName(string first, string second)
    {
        var (a, b) = (Words(first), Words(second));
        return a.Length == 0 || b.Length == 0 || a.Intersect(b).Any();

        // A header can hold little but plain letters, so only those are compared.
        static string[] Words(string name) =>
            [
                .. Prose
                    .Fold(name)
                    .Split([' ', ',', '^', '-', '.'])
                    .Where(word => word.Length > 1 && word.All(char.IsAsciiLetter)),
            ];
    }

    /// <summary>Why the rows cannot all be about one child, if so. Headers count only where no table speaks.</summary>
    public string? Dispute()
    {
        var own = Own(Origin == Origin.Table ? RowKind.Patient : RowKind.Claim);
        var facts = own.Where(row => Origin == Origin.Recording || row.IsFaded == own[0].IsFaded)
            .Select(row => (row.Path, Facts: row.Read<PatientFacts>()))
            .DistinctBy(item => item.Facts)
            .ToList();
        return (
            from a in facts.Index()
            from b in facts.Skip(a.Index + 1)
            let cause = (a.Item.Facts, b.Facts) switch
            {
                ({ BirthDate: { } x }, { BirthDate: { } y }) when !x.CouldBeSameBirth(y) =>
                    $"the birth date is {x} in {a.Item.Path} but {y} in {b.Path}",
                ({ Name: { } x }, { Name: { } y }) when Origin == Origin.Recording && !CouldBeSameName(x, y) =>
                    $"the name is {x} in {a.Item.Path} but {y} in {b.Path}",
                _ => null,
            }
            where cause is not null
            select cause
        ).FirstOrDefault();
    }

    public PatientFacts Identity()
    {
        var rows = Of(RowKind.Patient)
            .Concat(Of(RowKind.Claim))
            .Select(row => (Row: row, Facts: row.Read<PatientFacts>()))
            .ToList();
        var tables = rows.FindAll(item => item.Row.Kind == RowKind.Patient && item.Row.PatientCode == code);
        var births = rows.Select(item => item.Facts.BirthDate).OfType<PartialDate>().ToList();
        string? condition = Of(RowKind.Condition)
            .Select(row => row.Read<PatientFacts>().Diagnosis)
            .OfType<string>()
            .MaxBy(Diagnoses.Specificity);
        return new PatientFacts(
            Pick("name", facts => facts.Name),
            births
                .Where(born => born.CouldBeSameBirth(births[0]))
                .Select(born => (PartialDate?)born)
                .MinBy(born => born!.Value.Loosened().Last.DayNumber - born.Value.Loosened().First.DayNumber),
            Pick("sex", facts => facts.Sex),
            Pick("diagnosis", facts => facts.Diagnosis) ?? condition,
            Pick("group", facts => facts.IsControl switch
                {
                    true => "control",
                    false => "patient",
                    null => null,
                }) == "control"
        );

        string? Pick(string field, Func<PatientFacts, string?> value)
        {
            var filled = tables.FindAll(item => value(item.Facts) is not null && !item.Row.IsFaded);
            if (filled.Find(item => value(item.Facts) != value(filled[0].Facts)) is { Row: not null } other)
            {
                Conflicts.Add(
                    $"the {field} is {value(filled[0].Facts)} in {filled[0].Row.Path} but {value(other.Facts)} in {other.Row.Path}"
                );
            }

            return rows.Select(item => value(item.Facts)).OfType<string>().FirstOrDefault();
        }
    }

    /// <param name="drugOf">The drug behind a FHIR reference, as seen from a file.</param>
    public List<Medication> Medications(Func<string, string, string?> drugOf)
    {
        var stated =
            from row in Of(RowKind.Medication)
            let facts = row.Read<MedicationFacts>()
            where facts.IsWithdrawn != true
            select (
                Row: row,
                Item: facts.DrugReference is { } reference && drugOf(reference, row.Path) is { } drug
                    ? facts.Medication with
                    {
                        Drug = drug,
                    }
                    : facts.Medication
            );
        var yearly =
            from row in Of(RowKind.Year)
            let year = row.Read<YearFacts>()
            from drug in year.Drugs
            select (Row: row, Item: new Medication(drug, year.Year, year.Year));
        var courses = stated
            .GroupBy(item => (item.Item.Drug, item.Item.Start))
            .SelectMany(same =>
                Reconcile([.. same], $"{same.Key.Drug} from {same.Key.Start}", (winner, other) =>
                    winner with
                    {
                        End = winner.End ?? other.End,
                        Dose = winner.Dose ?? other.Dose,
                        Unit = winner.Unit ?? other.Unit,
                        Frequency = winner.Frequency ?? other.Frequency,
                        Comment = winner.Comment ?? other.Comment,
                    }
                )
            );
        return
        [
            .. courses
                .Union(yearly.Select(item => item.Item))
                .OrderBy(item => item.Start.First)
                .ThenBy(item => item.Drug, StringComparer.Ordinal)
                .ThenBy(Json.Write, StringComparer.Ordinal),
        ];
    }

    public List<SeizureControl> Controls()
    {
        var stated = Of(RowKind.Control)
            .Select(row => (Row: row, Item: row.Read<SeizureControl>()))
            .GroupBy(item => item.Item.Date)
            .SelectMany(same =>
                Reconcile([.. same], $"seizure control on {same.Key}", (winner, other) =>
                    new SeizureControl(
                        winner.Date,
                        winner.Control ?? other.Control,
                        winner.SeizuresPerMonth ?? other.SeizuresPerMonth,
                        winner.WeightKg ?? other.WeightKg,
                        winner.Comment ?? other.Comment
                    )
                )
            );
        var yearly = Of(RowKind.Year)
            .Select(row => row.Read<YearFacts>())
            .Select(year => new SeizureControl(year.Year, year.Control, Comment: year.Comment));
        return [.. stated.Union(yearly).OrderBy(item => item.Date.First).ThenBy(Json.Write, StringComparer.Ordinal)];
    }

    /// <summary>The weightiest file's rows for one key. A single row has its gaps filled from the other files.</summary>
    private List<T> Reconcile<T>(List<(SourceRow Row, T Item)> same, string what, Func<T, T, T> fill)
        where T : class
    {
        var first = same[0].Row;
        var winners = same.Where(item => item.Row.FileId == first.FileId && item.Row.IsFaded == first.IsFaded)
            .Select(item => item.Item)
            .ToList();
        var others = same.FindAll(item => item.Row.FileId != first.FileId);
        if (winners is not [var only])
        {
            return winners;
        }

        var merged = others.Select(item => item.Item).Aggregate(only, fill);
        if (
            others.Find(item => !item.Row.IsFaded && !merged.Equals(fill(item.Item, merged))) is { Row: not null } other
        )
        {
            Conflicts.Add($"{what} differs between {first.Path} and {other.Row.Path}");
        }

        return [merged];
    }

    private IEnumerable<SourceRow> Of(RowKind kind) => _rows.Where(row => row.Kind == kind);

    private List<SourceRow> Own(RowKind kind) => [.. Of(kind).Where(row => row.PatientCode == code)];
}
