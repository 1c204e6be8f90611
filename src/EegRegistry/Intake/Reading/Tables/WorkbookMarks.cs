using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace EegRegistry.Intake.Reading.Tables;

/// <summary>
/// The cells of one sheet that the workbook library would pass off as ordinary. Rows and columns count from 0.
/// </summary>
/// <param name="Errors">Such as #REF!, and formulas whose result was never stored.</param>
internal sealed record OddCells(
    HashSet<(int Row, int Column)> Struck,
    Dictionary<(int Row, int Column), string> Errors
);

/// <summary>Reads from an xlsx file's own XML what the workbook library does not tell.</summary>
internal sealed class WorkbookMarks
{
    private static readonly XmlReaderSettings Safe = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        CloseInput = true,
    };

    private readonly ZipArchive _zip;
    private readonly HashSet<int> _struckStyles;
    private readonly HashSet<int> _struckStrings;
    private readonly Dictionary<string, string> _partOfSheet;

    public WorkbookMarks(ZipArchive zip)
    {
        _zip = zip;
        var fonts = Elements("xl/styles.xml", "fonts").SelectMany(list => list.Elements()).Select(IsStruck).ToList();
        var styles = Elements("xl/styles.xml", "cellXfs").SelectMany(list => list.Elements());
        _struckStyles = PlacesOf(styles, style => fonts.ElementAtOrDefault(NumberIn(style, "fontId") ?? 0));
        _struckStrings = PlacesOf(Elements("xl/sharedStrings.xml", "si"), IsStruck);
        var targets = Elements("xl/_rels/workbook.xml.rels", "Relationship")
            .ToLookup(link => Attribute(link, "Id"), link => Attribute(link, "Target"));
        _partOfSheet = Elements("xl/workbook.xml", "sheet")
            .DistinctBy(sheet => Attribute(sheet, "name"))
            .ToDictionary(
                sheet => Attribute(sheet, "name"),
                sheet => PartAt(targets[Attribute(sheet, "id")].FirstOrDefault() ?? "")
            );
    }

    public OddCells Of(string sheetName)
    {
        var odd = new OddCells([], []);
        int rowAt = -1;
        foreach (var row in Elements(_partOfSheet.GetValueOrDefault(sheetName, ""), "row"))
        {
            rowAt = (NumberIn(row, "r") - 1) ?? (rowAt + 1);
            int column = -1;
            foreach (var cell in row.Elements())
            {
                column = ColumnOf(Attribute(cell, "r")) ?? (column + 1);
                if (IsStruckCell(cell))
                {
                    odd.Struck.Add((rowAt, column));
                }

                if (ErrorIn(cell) is { } error)
                {
                    odd.Errors[(rowAt, column)] = error;
                }
            }
        }

        return odd;
    }

    private static string? ErrorIn(XElement cell)
    {
        string? value = Child(cell, "v")?.Value;
        string type = Attribute(cell, "t");
        if (type == "e")
        {
            return value is ['#', ..] ? value : "#VALUE!";
        }

        bool hasResult = value is not null && (value.Length > 0 || type == "str");
        return Child(cell, "f") is not null && !hasResult ? RowReader.UncomputedFormula : null;
    }

    private static HashSet<int> PlacesOf(IEnumerable<XElement> elements, Func<XElement, bool> holds) =>
        [.. elements.Index().Where(item => holds(item.Item)).Select(item => item.Index)];

    private static string PartAt(string target) => target.StartsWith('/') ? target[1..] : $"xl/{target}";

    private static string Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value ?? "";

    private static int? NumberIn(XElement element, string attribute) => Number(Attribute(element, attribute));

    private static int? Number(string? text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : null;

    private static XElement? Child(XElement element, string name) =>
        element.Elements().FirstOrDefault(child => child.Name.LocalName == name);

    private static bool IsStruck(XElement fontOrText) =>
        fontOrText
            .Descendants()
            .Any(element => element.Name.LocalName == "strike" && Attribute(element, "val") is not ("0" or "false"));

    /// <summary>2 for C7; null when the cell does not say where it is.</summary>
    private static int? ColumnOf(string reference) =>
        reference.Length == 0
            ? null
            : reference.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (sum, letter) => (26 * sum) + letter - 'A' + 1)
                - 1;

    private bool IsStruckCell(XElement cell)
    {
        bool isSharedAndStruck =
            Attribute(cell, "t") == "s" && _struckStrings.Contains(Number(Child(cell, "v")?.Value) ?? -1);
        return _struckStyles.Contains(NumberIn(cell, "s") ?? 0) || isSharedAndStruck || IsStruck(cell);
    }

    /// <summary>One at a time, so that a large sheet is never in memory whole.</summary>
    private IEnumerable<XElement> Elements(string part, string name)
    {
        if (
            _zip.Entries.FirstOrDefault(entry =>
                entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase)
            )
            is not { } found
        )
        {
            yield break;
        }

        using var reader = XmlReader.Create(found.Open(), Safe);
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && reader.LocalName == name)
            {
                yield return (XElement)XNode.ReadFrom(reader);
            }
            else
            {
                reader.Read();
            }
        }
    }
}
