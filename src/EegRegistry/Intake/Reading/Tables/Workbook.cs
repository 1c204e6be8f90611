using System.Globalization;
using System.IO.Compression;
using EegRegistry.Interchange;
using ExcelDataReader;

namespace EegRegistry.Intake.Reading.Tables;

/// <summary>Reads the visible sheets of an xlsx file.</summary>
internal static class Workbook
{
    public static List<Sheet> Read(byte[] bytes)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(bytes));
            CheckSize(zip);
            var marks = new WorkbookMarks(zip);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(bytes));
            List<Sheet> sheets = [];
            long cells = 0;
            do
            {
                if (reader.VisibleState is "visible")
                {
                    TableLimits.Check(reader.RowCount, TableLimits.Rows, "rows");
                    TableLimits.Check(reader.FieldCount, TableLimits.Columns, "columns");
                    TableLimits.Check(cells += (long)reader.RowCount * reader.FieldCount, TableLimits.Cells, "cells");
                    sheets.Add(
                        new Sheet(ForeignText.Clean(reader.Name ?? ""), null, Rows(reader, marks.Of(reader.Name ?? "")))
                    );
                }
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not (ProblemException or OutOfMemoryException))
        {
            // The reader throws many kinds of exception at damaged files, and documents none of them.
            throw new ProblemException(
                Problem.Reject(
                    "table-unreadable",
                    "The workbook is damaged, or has a password.",
                    "Open it and save it again as xlsx without a password, or as CSV."
                )
            );
        }
    }

    /// <summary>
    /// Counts rows in the packed parts, because the reader parses a whole sheet before it tells its size.
    /// </summary>
    private static void CheckSize(ZipArchive zip)
    {
        TableLimits.Check(
            zip.Entries.Sum(entry => Math.Min(entry.Length, int.MaxValue)),
            TableLimits.UnpackedBytes,
            "bytes when unpacked"
        );
        long rows = 0,
            cells = 0;
        byte[] buffer = new byte[1 << 16];
        foreach (
            var entry in zip.Entries.Where(entry =>
                entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            using var part = entry.Open();
            for (int read; (read = part.Read(buffer)) > 0; )
            {
                TableLimits.Check(rows += buffer.AsSpan(0, read).Count("</row>"u8), TableLimits.Rows, "rows");
                TableLimits.Check(cells += buffer.AsSpan(0, read).Count("</c>"u8), TableLimits.Cells, "cells");
            }
        }
    }

    private static List<SheetRow> Rows(IExcelDataReader reader, OddCells odd)
    {
        List<SheetRow> rows = [];
        while (reader.Read())
        {
            var row = new SheetRow(rows.Count + 1, new string[reader.FieldCount], new CellMark[reader.FieldCount]);
            for (int column = 0; column < reader.FieldCount; column++)
            {
                var place = (rows.Count, column);
                row.Cells[column] = ForeignText.Clean(odd.Errors.GetValueOrDefault(place) ?? Text(reader, column));
                row.Marks![column] = reader.GetValue(column) is double ? CellMark.Number : CellMark.None;
                row.Marks[column] |= odd.Struck.Contains(place) ? CellMark.Struck : CellMark.None;
            }

            rows.Add(row);
        }

        var filled = rows.FindAll(row => row.Cells.Any(cell => cell.Length > 0));
        long mergedCells = 0;
        foreach (var range in reader.MergeCells ?? [])
        {
            TableLimits.Check(mergedCells += Spread(range, rows), TableLimits.Cells, "merged cells");
        }

        return filled;
    }

    /// <summary>A merged cell counts for all the cells that it covers. Returns how many those are.</summary>
    private static long Spread(CellRange range, List<SheetRow> rows)
    {
        if (rows.ElementAtOrDefault(range.FromRow) is not { } first || range.FromColumn >= first.Cells.Length)
        {
            return 0;
        }

        string text = first.Cells[range.FromColumn];
        var mark = first.MarkAt(range.FromColumn);
        long covered = 0;
        foreach (var row in rows.Skip(range.FromRow).Take(range.ToRow - range.FromRow + 1))
        {
            for (
                int column = range.FromColumn;
                column <= Math.Min(range.ToColumn, row.Cells.Length - 1);
                column++, covered++
            )
            {
                row.Cells[column] = text;
                row.Marks![column] = column == range.FromColumn ? mark : mark | CellMark.Spread;
            }
        }

        return covered;
    }

    /// <summary>
    /// What the user sees: an id formatted as 000 keeps its zeros, and a date shown as a month stays a month.
    /// </summary>
    private static string Text(IExcelDataReader reader, int column)
    {
        string format = reader.GetValue(column) is double or DateTime ? reader.GetNumberFormatString(column) ?? "" : "";
        return reader.GetValue(column) switch
        {
            DateTime { Day: 1 } month
                when format.Contains("mmm", StringComparison.OrdinalIgnoreCase)
                    && !format.Contains('d', StringComparison.OrdinalIgnoreCase) => $"{month:yyyy-MM}",
            DateTime time => time.TimeOfDay == TimeSpan.Zero ? $"{time:yyyy-MM-dd}" : $"{time:yyyy-MM-dd HH:mm:ss}",
            double whole when format.Length > 1 && format.All(c => c == '0') && whole % 1 == 0 => whole.ToString(
                format,
                CultureInfo.InvariantCulture
            ),
            double number => number.ToString("G15", CultureInfo.InvariantCulture),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
    }
}
