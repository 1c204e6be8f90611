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
            CheckSize(bytes);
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
                    sheets.Add(new Sheet(ForeignText.Clean(reader.Name ?? ""), null, Rows(reader)));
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
    private static void CheckSize(byte[] bytes)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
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

    private static List<SheetRow> Rows(IExcelDataReader reader)
    {
        List<SheetRow> rows = [];
        for (int number = 1; reader.Read(); number++)
        {
            string[] cells =
            [
                .. Enumerable.Range(0, reader.FieldCount).Select(column => ForeignText.Clean(Text(reader, column))),
            ];
            if (cells.Any(cell => cell.Length > 0))
            {
                rows.Add(new SheetRow(number, cells));
            }
        }

        return rows;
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
