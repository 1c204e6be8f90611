using UglyToad.PdfPig;
using UglyToad.PdfPig.Content;

namespace EegRegistry.Tests.Support;

internal static class PdfText
{
    /// <summary>
    /// Each page's words in the order drawn. Fails if a letter is off the page's margins, or two words overlap.
    /// </summary>
    public static List<string> Pages(byte[] pdf)
    {
        using var document = PdfDocument.Open(pdf);
        return
        [
            .. document
                .GetPages()
                .Select(page =>
                {
                    Assert.All(page.Letters, letter =>
                        Assert.True(
                            letter.StartBaseLine.X > 36
                                && letter.EndBaseLine.X < page.Width - 36
                                && letter.StartBaseLine.Y > 20
                                && letter.StartBaseLine.Y < page.Height - 30,
                            $"\"{letter.Value}\" is in the margin of page {page.Number}."
                        )
                    );
                    var runs = page
                        .Letters.GroupBy(letter => letter.TextSequence)
                        .Select(run => (Text: string.Concat(run.Select(letter => letter.Value)), Box: BoxOf([.. run])))
                        .ToList();
                    var collisions =
                        from a in runs.Index()
                        from b in runs.Skip(a.Index + 1)
                        where
                            Math.Min(a.Item.Box.Right, b.Box.Right) - Math.Max(a.Item.Box.Left, b.Box.Left) > 0.8
                            && Math.Min(a.Item.Box.Top, b.Box.Top) - Math.Max(a.Item.Box.Bottom, b.Box.Bottom) > 0.8
                        select $"\"{a.Item.Text}\" overlaps \"{b.Text}\" on page {page.Number}";
                    Assert.Empty(collisions);
                    return string.Join(' ', runs.Select(run => run.Text));
                }),
        ];
    }

    public static string Of(string path) => string.Join('\n', Pages(File.ReadAllBytes(path)));

    private static (double Left, double Right, double Bottom, double Top) BoxOf(Letter[] letters)
    {
        var corners = letters
            .SelectMany(letter => new[] { letter.BoundingBox.BottomLeft, letter.BoundingBox.TopRight })
            .ToList();
        return (
            corners.Min(point => point.X),
            corners.Max(point => point.X),
            corners.Min(point => point.Y),
            corners.Max(point => point.Y)
        );
    }
}
