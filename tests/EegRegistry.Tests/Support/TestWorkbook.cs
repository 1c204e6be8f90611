using System.IO.Compression;
using System.Security;

namespace EegRegistry.Tests.Support;

/// <summary>A number shown with three digits, as spreadsheets show ids with leading zeros.</summary>
internal sealed record Padded(int Number);

internal sealed record Struck(string Text);

/// <summary>A formula's cell. Without an error, its result was never stored.</summary>
internal sealed record Broken(string Error = null);

/// <summary>The first cell of a merged range, such as A2:A4.</summary>
internal sealed record Merged(string Text, string Range);

/// <summary>The smallest xlsx file that a spreadsheet program would open.</summary>
internal static class TestWorkbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Of(params IEnumerable<object[]>[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            var numbers = Enumerable.Range(1, sheets.Length).ToList();
            Part("_rels/.rels", Links([("officeDocument", "xl/workbook.xml")]));
            Part(
                "xl/_rels/workbook.xml.rels",
                Links([.. numbers.Select(n => ("worksheet", $"worksheets/sheet{n}.xml")), ("styles", "styles.xml")])
            );
            Part(
                "xl/workbook.xml",
                $"<workbook xmlns='{Main}' "
                    + $"xmlns:r='{Relations}'><sheets>{string.Concat(numbers.Select(n => $"<sheet name='Sheet{n}' sheetId='{n}' r:id='r{n}'/>"))}</sheets></workbook>"
            );
            Part(
                "xl/styles.xml",
                $"<styleSheet xmlns='{Main}'><numFmts><numFmt numFmtId='164' "
                    + "formatCode='000'/></numFmts><fonts><font/><font><strike/></font></fonts><cellXfs><xf "
                    + "numFmtId='0'/><xf numFmtId='14'/><xf "
                    + "numFmtId='164'/><xf numFmtId='0' fontId='1'/></cellXfs></styleSheet>"
            );
            numbers.ForEach(n => Part($"xl/worksheets/sheet{n}.xml", Sheet(sheets[n - 1])));

            void Part(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.Fastest).Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }

    private static string Sheet(IEnumerable<object[]> rows)
    {
        string cells = string.Concat(rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"));
        string merges = string.Concat(
            rows.SelectMany(row => row).OfType<Merged>().Select(cell => $"<mergeCell ref='{cell.Range}'/>")
        );
        return $"<worksheet xmlns='{Main}'><sheetData>{cells}</sheetData><mergeCells>{merges}</mergeCells></worksheet>";
    }

    private static string Links((string Type, string Target)[] links) =>
        "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
        + string.Concat(
            links.Select(
                (link, at) => $"<Relationship Id='r{at + 1}' Type='{Relations}/{link.Type}' Target='{link.Target}'/>"
            )
        )
        + "</Relationships>";

    private static string Cell(object value) =>
        value switch
        {
            string text => $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            Struck struck => $"<c s='3' t='inlineStr'><is><t>{struck.Text}</t></is></c>",
            Broken { Error: null } => "<c><f>A1</f></c>",
            Broken broken => $"<c t='e'><f>A1</f><v>{broken.Error}</v></c>",
            Merged merged => Cell(merged.Text),
            null => "<c/>",
            DateTime date => $"<c s='1'><v>{date.ToOADate()}</v></c>",
            Padded padded => $"<c s='2'><v>{padded.Number}</v></c>",
            _ => $"<c><v>{value}</v></c>",
        };
}
