using EegRegistry.Signals.Background;
using OxyPlot;
using OxyPlot.Axes;

namespace EegRegistry.Reports.Charts;

/// <summary>The power spectrum of a cleaned background, on a logarithmic scale.</summary>
internal static class SpectrumChart
{
    private const double LowestHz = 1,
        HighestHz = 30;

    /// <summary>At most this many powers of ten are shown, so that a notch does not flatten the rest.</summary>
    private const int MostDecades = 6;

    /// <param name="others">Drawn faintly for comparison. They share the scale.</param>
    public static PlotModel Of(string title, BackgroundMeasures own, IReadOnlyList<BackgroundMeasures> others)
    {
        var plot = Plots.New(title);
        var all = others.Append(own).SelectMany(Points).Select(point => point.Y).ToList();
        double top = Math.Floor(all.Max()) + 1;
        plot.Axis(AxisPosition.Bottom, "Frequency (Hz)", 0, HighestHz).IntervalLength = 22;
        var power = plot.Axis(AxisPosition.Left, "µV²/Hz", Math.Max(Math.Floor(all.Min()), top - MostDecades), top);
        (power.MajorStep, power.MinorStep, power.LabelFormatter) = (1, 1, exponent =>
            $"{Math.Pow(10, exponent):0.######}"
        );
        foreach (var other in others.Where(other => other != own))
        {
            plot.Line(Points(other), Plots.Faint, 0.6);
        }

        plot.Line(Points(own), Plots.Blue, 1.5);
        return plot;
    }

    private static IEnumerable<DataPoint> Points(BackgroundMeasures measures) =>
        measures
            .Spectrum.Select(
                (power, at) => new DataPoint((at + 1) * BackgroundMeasures.SpectrumStepHz, Math.Log10(power))
            )
            .Where(point => point.X is >= LowestHz and <= HighestHz);
}
