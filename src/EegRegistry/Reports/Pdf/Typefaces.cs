using System.Text;
using PdfSharp.Drawing;
using PdfSharp.Fonts;

namespace EegRegistry.Reports.Pdf;

/// <summary>
/// Measures, wraps and draws text in the embedded font, and in the site's own where that has no glyph.
/// </summary>
internal sealed class Typefaces
{
    private const string Family = "LiberationSans";

    private readonly Dictionary<(string Family, double Size, bool Bold), XFont> _fonts = [];
    private readonly XGraphics _ruler = XGraphics.CreateMeasureContext(
        new XSize(1000, 1000),
        XGraphicsUnit.Point,
        XPageDirection.Downwards
    );
    private readonly string? _fallback;

    static Typefaces() => GlobalFontSettings.FontResolver = new Resolver();

    /// <param name="fallback">The path of a font file.</param>
    public Typefaces(string? fallback) => _fallback = fallback;

    /// <summary>Some character was printed as a question mark.</summary>
    public bool LacksGlyphs { get; private set; }

    public double Width(string text, double size, bool bold) =>
        Runs(text, size, bold).Sum(run => _ruler.MeasureString(run.Text, run.Font).Width);

    /// <param name="baseline">From the top of the page.</param>
    public void Draw(XGraphics page, string text, double x, double baseline, double size, bool bold, XColor colour)
    {
        foreach (var (part, font) in Runs(text, size, bold))
        {
            page.DrawString(part, font, new XSolidBrush(colour), x, baseline);
            x += _ruler.MeasureString(part, font).Width;
        }
    }

    /// <summary>Breaks between words, and inside one that is wider than the line.</summary>
    public List<string> Wrap(string text, double width, double size, bool bold)
    {
        List<string> lines = [];
        string line = "";
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && Width($"{line} {word}", size, bold) <= width)
            {
                line += " " + word;
                continue;
            }

            lines.AddRange(line.Length > 0 ? [line] : []);
            for (line = word; line.Length > 2 && Width(line, size, bold) > width; line = line[lines[^1].Length..])
            {
                lines.Add(Start(line, width, size, bold));
            }
        }

        return [.. lines, line];
    }

    /// <summary>The text, cut with an ellipsis if it is too wide.</summary>
    public string Fit(string text, double width, double size, bool bold) =>
        Width(text, size, bold) <= width ? text : Start(text, width - size, size, bold) + "…";

    private string Start(string text, double width, double size, bool bold)
    {
        double used = 0;
        return string.Concat(
            text.EnumerateRunes()
                .TakeWhile((rune, at) => (used += Width(rune.ToString(), size, bold)) <= width || at == 0)
        );
    }

    private List<(string Text, XFont Font)> Runs(string text, double size, bool bold)
    {
        var main = Font(Family, size, bold);
        if (Ascii.IsValid(text))
        {
            return [(text, main)];
        }

        List<(string Text, XFont Font)> runs = [];
        foreach (var rune in text.EnumerateRunes())
        {
            var font =
                Has(main, rune) ? main
                : _fallback is not null && Font(_fallback, size, false) is var other && Has(other, rune) ? other
                : null;
            LacksGlyphs |= font is null;
            var run = (Text: font is null ? "?" : rune.ToString(), Font: font ?? main);
            if (runs.Count > 0 && runs[^1].Font == run.Font)
            {
                runs[^1] = (runs[^1].Text + run.Text, run.Font);
            }
            else
            {
                runs.Add(run);
            }
        }

        return runs;

        static bool Has(XFont font, Rune rune) => GlyphHelper.GlyphIndexFromCodePoint(rune.Value, font) != 0;
    }

    private XFont Font(string family, double size, bool bold) =>
        _fonts.TryGetValue((family, size, bold), out var font)
            ? font
            : _fonts[(family, size, bold)] = new XFont(
                family,
                size,
                bold ? XFontStyleEx.Bold : XFontStyleEx.Regular,
                new XPdfFontOptions(PdfSharp.Pdf.PdfFontEncoding.Unicode)
            );

    /// <summary>Any family but ours is the path of a font file.</summary>
    private sealed class Resolver : IFontResolver
    {
        public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) =>
            new(familyName == Family ? $"{Family}-{(bold ? "Bold" : "Regular")}" : familyName);

        public byte[] GetFont(string faceName) =>
            faceName.StartsWith(Family, StringComparison.Ordinal)
                ? Product.Resource($"fonts/{faceName}.ttf")
                : File.ReadAllBytes(faceName);
    }
}
