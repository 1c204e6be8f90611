using EegRegistry.Answers;
using EegRegistry.Answers.Readings;
using EegRegistry.Clinical;
using OxyPlot;
using OxyPlot.Axes;

namespace EegRegistry.Reports.Charts;

/// <summary>The indices at each visit, above seizure control and the drugs, on one time axis.</summary>
internal static class TimelineChart
{
    private const int MostDrugs = 20;
    private const double IndexHeight = 180,
        RowHeight = 12;

    /// <summary>Null when the child has nothing dated.</summary>
    public static Figure? Of(Findings findings, DateOnly today)
    {
        var (dossier, visits) = (findings.Dossier, findings.Comparison.Visits.ToList());
        var controls = dossier.Controls.Where(entry => entry.Control is not null).ToList();
        var all = dossier
            .Medications.Where(medication => !medication.IsAsNeeded())
            .GroupBy(medication => medication.Drug)
            .ToList();
        var drugs = all.OrderBy(drug => Drugs.Named(drug.Key) is null).Take(MostDrugs).OrderBy(all.IndexOf).ToList();
        double[] dates =
        [
            .. visits
                .Select(visit => visit.Day)
                .Concat(controls.Select(entry => entry.Date.Middle))
                .Concat(drugs.SelectMany(drug => drug).SelectMany(Known))
                .Select(X),
        ];
        if (dates.Length == 0)
        {
            return null;
        }

        string[] rows =
        [
            .. controls.Count > 0 ? ["seizure control"] : Array.Empty<string>(),
            .. drugs.Select(drug => drug.Key + (Drugs.AltersEeg(drug.Key) ? " *" : "")),
        ];
        double upper = visits.Count switch
            {
                0 => 0,
                1 => IndexHeight / 2,
                _ => IndexHeight,
            },
            lower = rows.Length * RowHeight,
            split = lower / (upper + lower);
        var plot = Plots.New();
        var time = plot.Axis(
            AxisPosition.Bottom,
            "Year",
            Math.Floor(dates.Min() - 0.05),
            Math.Ceiling(dates.Max() + 0.05)
        );
        (time.MinimumMajorStep, time.MinimumMinorStep, time.StringFormat, time.MajorGridlineStyle) = (
            1,
            1,
            "0",
            LineStyle.Solid
        );
        plot.Padding = new OxyThickness(1, 3, 10, 3);
        plot.Legend();
        if (visits.Count > 0)
        {
            AddIndices(plot, findings, rows.Length > 0 ? split + 0.05 : 0);
        }

        if (rows.Length > 0)
        {
            var axis = plot.Rows(rows, "rows");
            (axis.StartPosition, axis.FontSize) = (split, rows.Length > 12 ? 6.5 : Plots.FontSize);
            plot.Dots(Controls(Control.Good), Plots.Blue, MarkerType.Circle, 2.6, "good control", "rows").Hollow();
            plot.Dots(Controls(Control.Poor), Plots.Orange, MarkerType.Cross, 3.2, "poor control", "rows");
            plot.Sketch(canvas =>
            {
                foreach (
                    var (row, medication) in drugs.SelectMany(
                        (drug, at) => drug.Select(medication => (at + rows.Length - drugs.Count, medication))
                    )
                )
                {
                    double from = time.Transform(X(medication.Start.First)),
                        to = time.Transform(
                            Math.Min(time.ActualMaximum, X(medication.LastDay(dossier.Medications) ?? today))
                        );
                    canvas.Fill(
                        from,
                        axis.Transform(row - 0.28),
                        Math.Max(to - 0.7, from + 1.5),
                        axis.Transform(row + 0.28),
                        Plots.Grey
                    );
                }
            });
        }

        string caption =
            visits.Count switch
            {
                0 => "",
                1 => "One visit shows no trend. ",
                _ => "Lower is taken as worse. ",
            }
            + (drugs.Count == 0 ? "No medication is recorded. " : "Bars are drugs; a break is a change of dose. ")
            + (controls.Count == 0 ? "No seizure control is recorded. " : "")
            + (rows.Any(row => row.EndsWith('*')) ? "* Changes the EEG itself. " : "")
            + (all.Count > drugs.Count ? $"The table of medication has {all.Count - drugs.Count} more." : "");
        return new Figure(plot, upper + lower + 48, "The indices, seizure control and drugs over the years", caption)
        {
            LeastHeight = (0.5 * upper) + (0.6 * lower) + 48,
        };

        IEnumerable<DataPoint> Controls(Control control) =>
            controls.Where(entry => entry.Control == control).Select(entry => new DataPoint(X(entry.Date.Middle), 0));

        static DateOnly[] Known(Medication medication) =>
            [medication.Start.First, (medication.End ?? medication.Start).Middle];
    }

    private static double X(DateOnly day) => day.Year + ((day.DayOfYear - 0.5) / 366);

    private static void AddIndices(PlotModel plot, Findings findings, double start)
    {
        var (worst, backgrounds) = (findings.WorstYear, findings.Backgrounds);
        var visits = findings
            .Comparison.Visits.Zip(Alignment.Of(backgrounds.OfVisits, backgrounds.FewestChannels))
            .ToList();
        var papers = visits.ConvertAll(visit => new DataPoint(X(visit.First.Day), visit.First.Indices.BmseIndex));
        var cleaned = visits
            .Where(visit => visit.Second is not null)
            .ToLookup(
                visit => visit.Second!.IsShared,
                visit => new DataPoint(X(visit.First.Day), visit.Second!.Figures.CleanedIndex)
            );
        var range = ColourScale.Over(
            papers
                .Concat(cleaned.SelectMany(points => points))
                .SelectMany(point => new[] { point.Y - 0.04, point.Y + 0.04 }),
            ""
        );
        var axis = plot.Axis(AxisPosition.Left, "Entropy", range.Low, range.High, "index");
        (axis.StartPosition, axis.StringFormat) = (start, "0.0");
        axis.MinimumMajorStep = axis.MinimumMinorStep = 0.1;
        var uncleaned = plot.Line(papers, Plots.Grey, 0.8, "before cleaning", "index").Hollow();
        (uncleaned.MarkerType, uncleaned.LineStyle) = (MarkerType.Square, LineStyle.Dash);
        plot.Line(
            cleaned[true],
            Plots.Blue,
            1.5,
            cleaned[true].Any() ? "cleaned, in a shared state" : null,
            "index"
        ).MarkerType = MarkerType.Circle;
        plot.Dots(cleaned[false], Plots.Blue, MarkerType.Diamond, 3, "not comparable", "index").Hollow();
        if (worst is { Year: { } year, Verdict: Verdict.Clear })
        {
            plot.Annotations.Add(
                new OxyPlot.Annotations.RectangleAnnotation
                {
                    MinimumX = year,
                    MaximumX = year + 1,
                    Fill = Plots.Wash,
                    YAxisKey = "index",
                    Layer = OxyPlot.Annotations.AnnotationLayer.BelowAxes,
                }
            );
            plot.Sketch(canvas =>
                canvas.Label(plot.Axes[0].Transform(year + 0.5), plot.PlotArea.Top + 6, "worst", Plots.Grey)
            );
        }
    }
}
