using EegRegistry.Signals.Montages;
using OxyPlot;

namespace EegRegistry.Reports.Charts;

/// <summary>
/// The head from above, nose up. Each channel is drawn between its two electrodes; nothing is interpolated.
/// </summary>
internal static class HeadMap
{
    /// <summary>On a head of radius 1, in the order of <see cref="Scalp.Electrodes"/>.</summary>
    private static readonly (double X, double Y)[] Places =
    [
        (-0.27, -0.8),
        (0.27, -0.8),
        (-0.68, -0.49),
        (-0.34, -0.41),
        (0, -0.4),
        (0.34, -0.41),
        (0.68, -0.49),
        (-0.84, 0),
        (-0.41, 0),
        (0, 0),
        (0.41, 0),
        (0.84, 0),
        (-0.68, 0.49),
        (-0.34, 0.41),
        (0, 0.4),
        (0.34, 0.41),
        (0.68, 0.49),
        (-0.27, 0.8),
        (0.27, 0.8),
    ];

    private static readonly Dictionary<string, (double X, double Y)> PlaceOf = Scalp
        .Electrodes.Zip(Places)
        .ToDictionary();

    /// <param name="marked">An electrode to ring.</param>
    public static PlotModel Of(
        IReadOnlyDictionary<string, double> channels,
        ColourScale scale,
        string title,
        string? marked,
        bool withBar
    )
    {
        var plot = Plots.New(title);
        plot.PlotMargins = new OxyThickness(0, 0, withBar ? ColourScale.BarWidth : 0, 0);
        plot.Sketch(canvas =>
        {
            double radius = RadiusIn(plot.PlotArea);
            double dot = radius * 0.108;
            canvas.Stroke(Plots.Grey, 0.7, At(-0.11, -0.99), At(0, -1.13), At(0.11, -0.99));
            Circle(At(0, 0), radius, OxyColors.White, Plots.Grey, 0.7);
            canvas.Label(At(-1, 0).X, At(0, -0.95).Y, "Left", Plots.Ink, align: HorizontalAlignment.Left, bold: true);
            canvas.Label(
                At(1.04, 0).X,
                At(0, -0.95).Y,
                "Right",
                Plots.Ink,
                align: HorizontalAlignment.Right,
                bold: true
            );
            foreach (string channel in Scalp.Channels)
            {
                bool known = channels.TryGetValue(channel, out double value);
                canvas.DrawLine(
                    [.. Scalp.ElectrodesOf(channel).Select(Electrode)],
                    known ? scale[value] : Plots.Grey,
                    known ? radius * 0.18 : 0.5,
                    EdgeRenderingMode.Automatic,
                    known ? null : [2, 3]
                );
            }

            foreach (string name in Scalp.Electrodes)
            {
                Circle(
                    Electrode(name),
                    dot,
                    OxyColors.White,
                    name == marked ? Plots.Orange : Plots.Grey,
                    name == marked ? 1.8 : 0.4
                );
                canvas.Label(
                    Electrode(name).X,
                    Electrode(name).Y,
                    name,
                    Plots.Ink,
                    Math.Round(dot * 2) / 2,
                    bold: name == marked
                );
            }

            if (withBar)
            {
                scale.DrawBar(canvas, At(1.08, 0).X, At(0, -0.8).Y, At(0, 0.8).Y);
            }

            ScreenPoint At(double x, double y) => PointIn(plot.PlotArea, x, y);

            ScreenPoint Electrode(string name) => At(PlaceOf[name].X, PlaceOf[name].Y);

            void Circle(ScreenPoint centre, double size, OxyColor fill, OxyColor stroke, double thickness) =>
                canvas.DrawEllipse(
                    new OxyRect(centre.X - size, centre.Y - size, 2 * size, 2 * size),
                    fill,
                    stroke,
                    thickness,
                    EdgeRenderingMode.Automatic
                );
        });
        return plot;
    }

    /// <summary>The middle of a channel's stroke, once the plot is laid out.</summary>
    public static OxyRect AreaOf(string channel, PlotModel plot)
    {
        var ends = Array.ConvertAll(Scalp.ElectrodesOf(channel), name => PlaceOf[name]);
        var middle = PointIn(plot.PlotArea, ends.Average(end => end.X), ends.Average(end => end.Y));
        double reach = 0.12 * RadiusIn(plot.PlotArea);
        return new OxyRect(middle.X - reach, middle.Y - reach, 2 * reach, 2 * reach);
    }

    private static double RadiusIn(OxyRect area) => Math.Min(area.Width / 2.1, area.Height / 2.16);

    private static ScreenPoint PointIn(OxyRect area, double x, double y) =>
        new(area.Center.X + (x * RadiusIn(area)), area.Center.Y + ((y + 0.06) * RadiusIn(area)));
}
