using OxyPlot;
using PdfSharp.Drawing;

namespace EegRegistry.Reports.Pdf;

/// <summary>Lets OxyPlot draw on a PDF page, as vectors.</summary>
internal sealed class PdfCanvas(XGraphics page, Typefaces faces) : ClippingRenderContext
{
    private XGraphicsState? _unclipped;

    public static XColor Colour(OxyColor colour) => XColor.FromArgb(colour.A, colour.R, colour.G, colour.B);

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    )
    {
        if (points.Count > 1 && Pen(stroke, thickness, dashArray) is { } pen)
        {
            page.DrawLines(pen, Points(points));
        }
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    )
    {
        if (points.Count > 2 && (fill.IsVisible() || stroke.IsVisible()))
        {
            page.DrawPolygon(Pen(stroke, thickness, dashArray), Brush(fill), Points(points), XFillMode.Winding);
        }
    }

    public override void DrawRectangle(
        OxyRect rectangle,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    )
    {
        if (Pen(stroke, thickness, null) is var pen && (pen is not null || fill.IsVisible()))
        {
            page.DrawRectangle(pen, Brush(fill), Rectangle(rectangle));
        }
    }

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    )
    {
        if (Pen(stroke, thickness, null) is var pen && (pen is not null || fill.IsVisible()))
        {
            page.DrawEllipse(pen, Brush(fill), Rectangle(rect));
        }
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotation,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize
    )
    {
        if (string.IsNullOrEmpty(text))
        {
            return;
        }

        bool bold = fontWeight > FontWeights.Normal;
        text = maxSize is { } room ? faces.Fit(text, room.Width + 0.5, fontSize, bold) : text;
        var state = page.Save();
        page.TranslateTransform(p.X, p.Y);
        page.RotateTransform(rotation);
        faces.Draw(
            page,
            text,
            -faces.Width(text, fontSize, bold) * ((int)horizontalAlignment + 1) / 2,
            Charts.Plots.Baseline(fontSize, verticalAlignment),
            fontSize,
            bold,
            Colour(fill)
        );
        page.Restore(state);
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new OxySize(
                faces.Width(text, fontSize, fontWeight > FontWeights.Normal),
                fontSize * Charts.Plots.LineHeight
            );

    protected override void SetClip(OxyRect clippingRectangle)
    {
        _unclipped = page.Save();
        if (double.IsFinite(clippingRectangle.Width) && clippingRectangle.Width < 1e6)
        {
            page.IntersectClip(Rectangle(clippingRectangle));
        }
    }

    protected override void ResetClip() => page.Restore(_unclipped!);

    /// <summary>A hundredth of a point is invisible, and shorter numbers halve the file.</summary>
    private static XPoint[] Points(IList<ScreenPoint> points) =>
        [.. points.Select(point => new XPoint(Math.Round(point.X, 2), Math.Round(point.Y, 2)))];

    private static XRect Rectangle(OxyRect area) =>
        new(Math.Round(area.Left, 2), Math.Round(area.Top, 2), Math.Round(area.Width, 2), Math.Round(area.Height, 2));

    private static XSolidBrush? Brush(OxyColor colour) => colour.IsVisible() ? new XSolidBrush(Colour(colour)) : null;

    private static XPen? Pen(OxyColor colour, double thickness, double[]? dashes)
    {
        var pen =
            colour.IsVisible() && thickness > 0
                ? new XPen(Colour(colour), thickness) { LineJoin = XLineJoin.Round }
                : null;
        if (pen is not null && dashes is { Length: > 0 })
        {
            pen.DashPattern = dashes;
        }

        return pen;
    }
}
