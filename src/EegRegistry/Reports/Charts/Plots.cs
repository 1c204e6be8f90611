using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace EegRegistry.Reports.Charts;

/// <summary>
/// The look that all charts share. Colour never carries a meaning alone: shape, dash or lightness repeats it.
/// </summary>
internal static class Plots
{
    public const double FontSize = 7.5,
        LineHeight = 1.15;

    public static readonly OxyColor Ink = OxyColor.Parse("#1B1F24"),
        Grey = OxyColor.Parse("#59636E"),
        Faint = OxyColor.Parse("#D1D7DE"),
        Wash = OxyColor.Parse("#EEF1F4");
    public static readonly OxyColor Blue = OxyColor.Parse("#0B5A94"),
        Sky = OxyColor.Parse("#8FBFE0"),
        Orange = OxyColor.Parse("#D55E00");

    public static PlotModel New(string? title = null) =>
        new()
        {
            Title = title,
            TitleFontSize = 8.5,
            TitlePadding = 2,
            ClipTitle = false,
            DefaultFontSize = FontSize,
            TextColor = Ink,
            TitleColor = Ink,
            Padding = new OxyThickness(1, 3, 5, 3),
            PlotAreaBorderThickness = new OxyThickness(0),
        };

    public static LinearAxis Axis(
        this PlotModel plot,
        AxisPosition position,
        string? title,
        double min = double.NaN,
        double max = double.NaN,
        string? key = null
    )
    {
        bool upright = position is AxisPosition.Left or AxisPosition.Right;
        var axis = new LinearAxis
        {
            Position = position,
            Title = title,
            Key = key,
            Minimum = min,
            Maximum = max,
            MinimumPadding = 0.06,
            MaximumPadding = 0.06,
            IntervalLength = upright ? 22 : 40,
            AxislineStyle = LineStyle.Solid,
            AxislineColor = Grey,
            AxislineThickness = 0.5,
            TicklineColor = Grey,
            MajorTickSize = 2,
            MinorTickSize = 0,
            AxisTickToLabelDistance = 2,
            AxisTitleDistance = upright ? 8 : 4,
            MajorGridlineStyle = upright ? LineStyle.Solid : LineStyle.None,
            MajorGridlineColor = Wash,
            MajorGridlineThickness = 0.5,
            ClipTitle = false,
        };
        plot.Axes.Add(axis);
        return axis;
    }

    /// <summary>An axis of named rows, the first at the top. Row n is at y = n.</summary>
    public static LinearAxis Rows(
        this PlotModel plot,
        IReadOnlyList<string> names,
        string? key = null,
        int longest = 26
    )
    {
        var axis = plot.Axis(AxisPosition.Left, null, -0.6, names.Count - 0.4, key);
        (axis.StartPosition, axis.EndPosition, axis.MajorStep, axis.MinorStep, axis.MajorTickSize) = (1, 0, 1, 1, 0);
        axis.LabelFormatter = row =>
            Literal(Prose.Shorten(names.ElementAtOrDefault((int)Math.Round(row)) ?? "", longest));
        return axis;
    }

    public static LineSeries Line(
        this PlotModel plot,
        IEnumerable<DataPoint> points,
        OxyColor colour,
        double thickness = 1,
        string? title = null,
        string? yAxis = null
    )
    {
        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = thickness,
            Title = title,
            YAxisKey = yAxis,
            MinimumSegmentLength = 0.1,
            MarkerFill = colour,
            MarkerSize = 2.5,
        };
        line.Points.AddRange(points);
        plot.Series.Add(line);
        return line;
    }

    public static LineSeries Dots(
        this PlotModel plot,
        IEnumerable<DataPoint> points,
        OxyColor colour,
        MarkerType marker,
        double size,
        string? title = null,
        string? yAxis = null
    )
    {
        var dots = plot.Line(points, colour, 0, title, yAxis);
        (dots.LineStyle, dots.MarkerType, dots.MarkerSize) = (LineStyle.None, marker, size);
        (dots.MarkerStroke, dots.MarkerStrokeThickness) = (
            colour,
            marker is MarkerType.Cross or MarkerType.Plus ? 1.2 : 0
        );
        dots.RenderInLegend = title is not null && dots.Points.Count > 0;
        return dots;
    }

    public static LineSeries Hollow(this LineSeries series)
    {
        (series.MarkerFill, series.MarkerStroke, series.MarkerStrokeThickness) = (OxyColors.White, series.Color, 0.9);
        return series;
    }

    public static void Band(
        this PlotModel plot,
        IEnumerable<(double X, double Low, double High)> points,
        OxyColor fill,
        string? title = null
    )
    {
        var band = new AreaSeries
        {
            Fill = fill,
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            StrokeThickness = 0,
            Title = title,
        };
        foreach (var (x, low, high) in points)
        {
            band.Points.Add(new DataPoint(x, low));
            band.Points2.Add(new DataPoint(x, high));
        }

        plot.Series.Add(band);
    }

    public static void Upright(this PlotModel plot, double x, OxyColor colour) =>
        plot.Annotations.Add(
            new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = x,
                Color = colour,
                StrokeThickness = 0.7,
                LineStyle = LineStyle.Dash,
            }
        );

    public static void Legend(this PlotModel plot) =>
        plot.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendMargin = 1,
                LegendPadding = 1,
                LegendItemSpacing = 8,
                LegendSymbolLength = 13,
                LegendSymbolMargin = 3,
            }
        );

    /// <summary>Draws freely over the plot, once its area and axes are known.</summary>
    public static void Sketch(this PlotModel plot, Action<IRenderContext> draw) =>
        plot.Annotations.Add(new Drawing(draw));

    public static void Label(
        this IRenderContext canvas,
        double x,
        double y,
        string text,
        OxyColor colour,
        double size = FontSize,
        HorizontalAlignment align = HorizontalAlignment.Center,
        bool bold = false
    ) =>
        canvas.DrawText(
            new ScreenPoint(x, y),
            text,
            colour,
            "",
            size,
            bold ? FontWeights.Bold : FontWeights.Normal,
            0,
            align,
            VerticalAlignment.Middle
        );

    public static void Stroke(
        this IRenderContext canvas,
        OxyColor colour,
        double thickness,
        params ScreenPoint[] points
    ) => canvas.DrawLine(points, colour, thickness, EdgeRenderingMode.Automatic);

    public static void Fill(this IRenderContext canvas, double x0, double y0, double x1, double y1, OxyColor colour) =>
        canvas.DrawRectangle(
            OxyRect.Create(Math.Min(x0, x1), Math.Min(y0, y1), Math.Max(x0, x1), Math.Max(y0, y1)),
            colour,
            OxyColors.Undefined,
            0,
            EdgeRenderingMode.PreferSharpness
        );

    /// <summary>How far below its anchor a text's baseline lies.</summary>
    public static double Baseline(double size, VerticalAlignment align) =>
        size * (0.92 - (LineHeight * ((int)align + 1) / 2));

    /// <summary>OxyPlot would print its own failure into the chart; a report must fail instead.</summary>
    public static void Render(PlotModel plot, IRenderContext canvas, OxyRect area)
    {
        ((IPlotModel)plot).Update(updateData: true);
        ((IPlotModel)plot).Render(canvas, area);
        if (plot.GetLastPlotException() is { } error)
        {
            throw new InvalidOperationException("A chart could not be drawn.", error);
        }
    }

    /// <summary>Keeps OxyPlot from reading a user's text as a subscript or a superscript.</summary>
    public static string Literal(string text) =>
        text.Replace("^{", "^ {", StringComparison.Ordinal).Replace("_{", "_ {", StringComparison.Ordinal);

    private sealed class Drawing(Action<IRenderContext> draw) : Annotation
    {
        public override void Render(IRenderContext rc) => draw(rc);

        public override OxyRect GetClippingRect() => PlotModel.PlotBounds;
    }
}
