namespace EegRegistry.Intake.Reading.Tables;

/// <summary>A grid of trimmed text, without its empty rows.</summary>
/// <param name="Name">Null for a text file.</param>
/// <param name="Delimiter">Null for a workbook.</param>
internal sealed record Sheet(string? Name, char? Delimiter, List<SheetRow> Rows)
{
    public string PlaceOf(SheetRow row) => (Name is null ? "" : $"sheet {Problem.Quote(Name)}, ") + $"row {row.Number}";
}

/// <param name="Number">As the user's editor counts.</param>
internal sealed record SheetRow(int Number, string[] Cells);
