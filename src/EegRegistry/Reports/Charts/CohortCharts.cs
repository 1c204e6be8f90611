using EegRegistry.Answers;
using OxyPlot;
using OxyPlot.Axes;

namespace EegRegistry.Reports.Charts;

/// <summary>Charts of many children. None of them names anyone.</summary>
internal static class CohortCharts
{
    /// <summary>More points than this are thinned evenly; bands and boxes always use all.</summary>
    public const int MostPoints = 1200;

    /// <summary>
    /// A row for each group: every child when they are few, else a box from the 25th to the 75th percentile with
    /// whiskers to the 10th and 90th.
    /// </summary>
    /// <param name="own">One child's value, to mark.</param>
    public static PlotModel Distributions(
        IReadOnlyList<(string Group, double[] Values)> groups,
        string axisTitle,
        double? own = null
    )
    {
        var plot = Plots.New();
        var range = ColourScale.Over(groups.SelectMany(group => group.Values).Append(own ?? double.NaN), "");
        plot.Axis(AxisPosition.Bottom, axisTitle, range.Low - 0.04, range.High + 0.04).IntervalLength = 26;
        plot.Rows(
            [
                .. own is null ? Array.Empty<string>() : ["this child"],
                .. groups.Select(group => $"{Prose.Shorten(group.Group, 36)} ({group.Values.Length:N0})"),
            ],
            longest: 50
        );
        foreach (var (at, (_, values)) in groups.Index())
        {
            int row = at + (own is null ? 0 : 1);
            if (values.Length <= 30)
            {
                plot.Dots(
                        values
                            .Order()
                            .Select(
                                (value, k) => new DataPoint(value, row + (values.Length > 3 ? 0.14 * ((k % 3) - 1) : 0))
                            ),
                        Plots.Blue,
                        MarkerType.Circle,
                        2
                    )
                    .Hollow();
                continue;
            }

            var spread = Spread.Of(values);
            plot.Line([new(spread.P10, row), new(spread.P90, row)], Plots.Grey, 0.8);
            plot.Line([new(spread.P25, row), new(spread.P75, row)], Plots.Sky, 8);
            plot.Line([new(spread.Median, row - 0.3), new(spread.Median, row + 0.3)], Plots.Ink, 1.3);
        }

        if (own is { } mark)
        {
            plot.Upright(mark, Plots.Orange);
            plot.Dots([new(mark, 0)], Plots.Orange, MarkerType.Diamond, 3.5);
        }

        return plot;
    }

    public static PlotModel AgainstAge(Cohort cohort)
    {
        var plot = Plots.New();
        var bands = cohort.AgeBands();
        plot.Legend();
        plot.Axis(AxisPosition.Bottom, "Age (years)").MinimumRange = 4;
        plot.Axis(AxisPosition.Left, "Entropy, awake").MinimumRange = 0.6;
        if (bands.Count > 1)
        {
            plot.Band(
                bands.Select(band => ((double)band.Age, band.Spread.P10, band.Spread.P90)),
                OxyColor.Parse("#DCEAF5"),
                "10th to 90th percentile"
            );
            plot.Band(
                bands.Select(band => ((double)band.Age, band.Spread.P25, band.Spread.P75)),
                Plots.Sky,
                "25th to 75th"
            );
        }

        double size = cohort.Ranking.Count > 100 ? 0.8 : 1.8;
        plot.Dots(Thinned(cohort.Ranking), Plots.Grey, MarkerType.Circle, size, "patients' visits");
        plot.Dots(Thinned(cohort.Controls), Plots.Orange, MarkerType.Triangle, size + 0.8, "controls' visits").Hollow();
        if (bands.Count > 1)
        {
            plot.Line(bands.Select(band => new DataPoint(band.Age, band.Spread.Median)), Plots.Blue, 1.5, "median");
        }

        return plot;

        static IEnumerable<DataPoint> Thinned(IEnumerable<Member> members)
        {
            var visits = Cohort.Visits(members);
            int count = Math.Min(visits.Count, MostPoints);
            return Enumerable
                .Range(0, count)
                .Select(at => visits[(int)((long)at * visits.Count / count)])
                .Select(visit => new DataPoint(visit.Age, visit.CleanedIndex));
        }
    }
}
