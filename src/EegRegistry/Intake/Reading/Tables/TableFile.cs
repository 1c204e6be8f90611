using EegRegistry.Configuration;
using EegRegistry.Interchange;

namespace EegRegistry.Intake.Reading.Tables;

/// <summary>Reads any file that is not a recording. Its content says what it is.</summary>
internal static class TableFile
{
    public static readonly string[] Extensions = [".csv", ".tsv", ".tab", ".txt", ".xlsx", ".json", ".ndjson"];

    private static readonly Field[] DateFields = [Field.BirthDate, Field.Start, Field.End, Field.Date];
    private static readonly Field[] NumberFields =
    [
        Field.Dose,
        Field.SeizuresPerMonth,
        Field.WeightKg,
        Field.Onset,
        Field.Duration,
    ];

    /// <param name="path">Within the inbox.</param>
    /// <exception cref="ProblemException">Nothing in the file can be used.</exception>
    public static TableContent Read(byte[] bytes, string path, Settings settings, int thisYear)
    {
        TableLimits.Check(bytes.Length, TableLimits.FileBytes, "bytes");
        var content = new TableContent();
        if (bytes is [(byte)'P', (byte)'K', < 9, ..] || path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
        {
            ReadSheets(Workbook.Read(bytes), content, path, settings.Intake, thisYear);
            return content;
        }

        string text = DelimitedText.Decode(bytes, settings.Intake.CodePage, content.Problems);
        if (path.EndsWith("json", StringComparison.OrdinalIgnoreCase))
        {
            new FhirTable(content, settings.Fhir).Read(text);
        }
        else if (SeizureFiles.IsSummary(text))
        {
            SeizureFiles.ReadSummary(text, content, path);
        }
        else
        {
            ReadSheets([DelimitedText.Read(text)], content, path, settings.Intake, thisYear);
        }

        return content;
    }

    private static void ReadSheets(
        List<Sheet> sheets,
        TableContent content,
        string path,
        IntakeSettings settings,
        int thisYear
    )
    {
        List<(Sheet Sheet, Columns Columns, List<SheetRow> Rows)> tables = [];
        foreach (var sheet in sheets)
        {
            content.Try(() =>
            {
                if (Columns.Find(sheet) is { } columns)
                {
                    tables.Add(
                        (
                            sheet,
                            columns,
                            [
                                .. sheet.Rows.Where(row =>
                                    row.Number > columns.Header.Number && !row.Cells.SequenceEqual(columns.Header.Cells)
                                ),
                            ]
                        )
                    );
                }
            });
        }

        if (tables.Count == 0)
        {
            throw new ProblemException(
                content.Problems.Find(problem => problem.Effect == Effect.Hold)
                    ?? Problem.Ignore(
                        "table-unknown",
                        "No row of this file has the column names of a table that the registry reads.",
                        "If it is one, name its columns as in the examples that `eegreg init` writes."
                    )
            );
        }

        var order = DateText.Settle(
            from table in tables
            from row in table.Rows
            from field in DateFields.Where(table.Columns.Has)
            select (table.Sheet.PlaceOf(row), table.Columns.Cell(row, field)),
            tables.SelectMany(table => DateFields.Select(table.Columns.Title)),
            settings.DateOrder,
            thisYear
        );
        foreach (var (sheet, columns, rows) in tables)
        {
            var numbers = new NumberText(
                rows.SelectMany(row => NumberFields.Select(field => columns.Cell(row, field))),
                sheet.Delimiter
            );
            var context = new SheetContext(sheet, columns, order, numbers, thisYear, content.Problems);
            var readers = rows.Where(row => FitsHeader(row, context)).Select(row => new RowReader(context, row));
            if (columns.Kind == TableKind.Events)
            {
                SeizureFiles.ReadEvents(readers, content, path, new MarkReader(settings));
                continue;
            }

            Action<RowReader, TableContent> read = columns.Kind switch
            {
                TableKind.Patients => ClinicalTables.ReadPatient,
                TableKind.Medications => ClinicalTables.ReadMedication,
                TableKind.SeizureControl => ClinicalTables.ReadControl,
                TableKind.Yearly => ClinicalTables.ReadYear,
                _ => (row, into) => ClinicalTables.ReadRecording(row, into, path),
            };
            foreach (var row in readers)
            {
                content.Try(() => read(row, content));
            }
        }
    }

    /// <summary>
    /// A row that is wider than its header has had its cells shifted by a stray delimiter. A line of words without any
    /// is a footer.
    /// </summary>
    private static bool FitsHeader(SheetRow row, SheetContext context)
    {
        int width = context.Columns.Header.Cells.Length;
        if (row.Cells.Skip(width).All(cell => cell.Length == 0) && !(row.Cells is [var only] && only.Contains(' ')))
        {
            return true;
        }

        context.Problems.Add(
            Problem
                .Hold(
                    "row-width",
                    $"The row has {Prose.Count(row.Cells.Length, "cell")}, but the header has {width}.",
                    "Put quotation marks around a cell that holds the delimiter, and remove notes."
                )
                .At(context.Sheet.PlaceOf(row))
        );
        return false;
    }
}
