namespace EegRegistry.Intake.Reading.Tables;

/// <summary>A column of dates that is not read may be the one that ends a drug, so it is named.</summary>
internal static class UnreadColumns
{
    private const int SampledCells = 200;

    /// <param name="tables">Those of one sheet.</param>
    public static IEnumerable<Problem> WithDates(List<FoundTable> tables, int thisYear)
    {
        var (sheet, columns, _) = tables[0];
        if (columns.Kind is TableKind.Events or TableKind.Channels)
        {
            return [];
        }

        var rows = sheet.Rows.FindAll(row => row.Number > columns.Header.Number);
        var read = tables.SelectMany(table => table.Columns.Positions.Values);
        bool yearsCount = tables.Exists(table => table.Columns.Kind is TableKind.Medications or TableKind.Treatments);
        return Enumerable
            .Range(0, columns.Header.Cells.Length)
            .Except(read)
            .Where(column => HoldsDates(rows.Select(row => row[column]), yearsCount, thisYear))
            .Select(column => Unread(columns.Header[column], column).At(sheet.PlaceOf(columns.Header)));
    }

    private static bool HoldsDates(IEnumerable<string> cells, bool yearsCount, int thisYear)
    {
        var filled = cells.Where(cell => cell.Any(char.IsAsciiDigit)).Take(SampledCells).ToList();
        return filled.Count > 0 && 2 * filled.Count(IsDate) >= filled.Count;

        bool IsDate(string cell)
        {
            var (dayFirst, monthFirst) = DateText.Readings(cell, thisYear);
            if ((dayFirst ?? monthFirst)?.Date is not { } date)
            {
                return false;
            }

            // A bare number is more often an amount than a date.
            bool isBareNumber =
                cell.All(letter => char.IsAsciiDigit(letter) || letter == '.')
                && cell.Count(letter => letter == '.') < 2;
            bool isLikelyYear = date.Year > 2000 && date.Year <= thisYear + 1;
            return !isBareNumber || (isLikelyYear && (yearsCount || cell.Length == "20150423".Length));
        }
    }

    private static Problem Unread(string title, int column) =>
        Problem.Warn(
            "column-unread",
            $"The column {(title.Length > 0 ? Problem.Quote(title) : $"number {column + 1}")} holds dates, "
                + "and is not read.",
            "If it is a start, an end or a birth date, give it that name."
        );
}
