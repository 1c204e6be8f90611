namespace EegRegistry.Intake.Tables;

/// <summary>A grid of trimmed text, without its empty rows.</summary>
/// <param name="Name">Null for a text file.</param>
/// <param name="Delimiter">Null for a workbook.</param>
internal sealed record Sheet(string? Name, char? Delimiter, List<SheetRow> Rows)
{
    public string PlaceOf(SheetRow row) => (Name is null ? "" : $"sheet {Problem.Quote(Name)}, ") + $"row {row.Number}";

    /// <summary>Odd spaces and control characters become plain spaces, and invisible marks go.</summary>
    public static string Clean(string cell)
    {
        TableLimits.Check(cell.Length, TableLimits.CellCharacters, "characters in one cell");
        return cell.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? string.Concat(
                    cell.Where(c =>
                            c is not ('\uFEFF' or '\u200B' or '\u200E' or '\u200F' or '\u2060' or '\uFFFE' or '\uFFFF')
                        )
                        .Select(c => char.IsControl(c) || char.IsWhiteSpace(c) ? ' ' : c)
                )
                .Trim()
            : cell.Trim();
    }
}

/// <param name="Number">As the user's editor counts.</param>
internal sealed record SheetRow(int Number, string[] Cells);
