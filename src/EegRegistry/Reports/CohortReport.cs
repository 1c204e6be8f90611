using EegRegistry.Answers;
using EegRegistry.Reports.Charts;
using EegRegistry.Store;

namespace EegRegistry.Reports;

/// <summary>All children side by side.</summary>
/// <param name="isPseudonymised">Calendar years are then left out too.</param>
internal sealed class CohortReport(Cohort cohort, Session db, bool isPseudonymised)
{
    private const int MostRanked = 30, MostSurfaces = 5, MostDrugs = 30, ListColumns = 3;

    public Document Document(Letterhead letterhead) => new("Cohort report", Prose.Capital(cohort.Filter.ToString()), letterhead,
    [
        new Heading("Cohort report", 1),
        .. Overview(),
        .. ClosingSections.Methods(db.ActiveProfile()),
        .. Everyone(),
    ]);

    public List<Block> Overview()
    {
        var summary = new Paragraph(
            $"{Prose.Count(cohort.Ranking.Count, "patient")} and {Prose.Count(cohort.Controls.Count, "healthy control")} with a usable EEG: {cohort.Filter}."
            + (cohort.OtherMontages > 0 ? $" {cohort.OtherMontages:N0} more were recorded with other channels and cannot be compared." : "")
            + (isPseudonymised ? " Identities are replaced by pseudonyms." : ""));
        return cohort.Ranking.Count == 0
            ? [summary, new Paragraph("There is nobody to rank.")]
            : [summary, .. Ranking(), .. Surfaces(), .. Distributions(), .. Drugs()];
    }

    private List<Block> Ranking() =>
    [
        new Heading(cohort.Ranking.Count > MostRanked ? $"The {MostRanked} most affected" : "Ranking"),
        new Table(
            [new("Rank", 6, true), new("Child", 33), new("Diagnosis", 24), new("Visits", 7, true),
                new("Worst year", 8, true), new("Age", 6, true), new("Worst channel", 10), new("BMSE", 8, true)],
            [.. cohort.Ranking.Take(MostRanked).Select((member, at) => new[]
            {
                $"{at + 1}", Prose.Shorten(member.Label, 130), Prose.Shorten(member.Peer.Diagnosis ?? Print.None, 60),
                $"{member.Details.Visits}", isPseudonymised ? Print.None : $"{member.Details.Year}",
                Print.Years(member.Details.Age), member.Details.Channel, Print.Index(member.Peer.Severity),
            })]),
        new Paragraph(
            $"By the BMSE index on each child's worst channel in their worst year; 1 is the most affected. A minimum favours children with few EEGs, and neighbours less than {Contest.Margin} apart cannot be told apart. {Findings.Assumption}",
            IsNote: true),
    ];

    private List<Block> Surfaces()
    {
        var shown = cohort.Ranking.Take(MostSurfaces).Select((member, at) => (Member: member, Title: $"Rank {at + 1}")).ToList();
        if (cohort.Controls.Count > 0)
        {
            shown.Add((cohort.Controls[cohort.Controls.Count / 2], "Median control"));
        }

        int seconds = db.ActiveProfile().Parameters.SliceSeconds;
        var charts = (from item in shown
                      let details = item.Member.Details
                      let series = db.Series(details.RecordingId, details.Channel)
                      where series is not null
                      select (Title: $"{item.Title}: {Plots.Literal(Prose.Shorten(details.Channel, 10))}, {Print.Index(item.Member.Peer.Severity)}",
                          Chart: new SurfaceChart(series, db.Recording(details.RecordingId)!.ToRecording().Inputs.Marks.Seizures, seconds, 60))).ToList();
        var scale = SurfaceChart.Scale(charts.Select(item => item.Chart));
        return charts.Count == 0 ? [] :
        [
            new Heading("The worst surfaces"),
            .. Beside.Grid(charts.Select(item => new Figure(item.Chart.Plot(scale, item.Title, withBar: true), 130, $"The BMSE surface of {item.Title}")), 3),
            new Paragraph($"Each child's worst channel in their worst year, on one scale. A thick orange bar is a seizure, a thin grey one an excluded slice.{(cohort.Controls.Count == 0 ? " There is no healthy control to show." : "")}", IsNote: true),
        ];
    }

    private List<Block> Distributions()
    {
        var groups = cohort.ByDiagnosis(8);
        int visits = Cohort.Visits(cohort.Ranking).Count;
        string caption = $"A band needs {AgeMatch.FewestPeers} children with a visit within {AgeMatch.WithinYears} years of that age, and counts one visit for each."
            + (visits > CohortCharts.MostPoints ? $" The bands use all {visits:N0} visits; {CohortCharts.MostPoints:N0} of them are drawn." : "");
        return
        [
            new Heading("Index against age"),
            visits == 0 ? new Paragraph("No birth date is known.") : new Figure(CohortCharts.AgainstAge(cohort),
                220, "The MSE index of each visit against age, with percentile bands", caption),
            new Heading("By diagnosis"),
            new Figure(
                CohortCharts.Distributions(groups, "BMSE index, worst channel and year"),
                40 + (20 * groups.Count), "The distribution of the ranking's figure in each diagnosis",
                "The number of children is in brackets. Up to 30 are drawn one by one; more as a box from the 25th to the 75th percentile, with the median and a line from the 10th to the 90th."),
        ];
    }

    private List<Block> Drugs()
    {
        var drugs = cohort.DrugTable();
        return
        [
            new Heading("After starting a drug"),
            drugs.Count == 0 ? new Paragraph("No child has an EEG both before and after the start of a drug.") : new Table(
                [new("Drug", 40), new("Children", 12, true), new("Mean change in MSE index", 26, true), new("95% interval", 22, true)],
                [.. drugs.Take(MostDrugs).Select(drug => new[]
                {
                    Prose.Shorten(drug.Drug, 80) + (Clinical.Drugs.AltersEeg(drug.Drug) ? " *" : ""), $"{drug.Children:N0}", Print.Signed(drug.MeanChange),
                    drug.Low is null ? "too few" : $"{Print.Signed(drug.Low)} to {Print.Signed(drug.High)}",
                })]),
            new Paragraph(
                "The change within each child, from the visit before the start to the visit after. These are associations, never effects: drugs are started when a child is doing badly, and often together. "
                + $"* Changes the EEG itself.{(drugs.Count > MostDrugs ? $" {drugs.Count - MostDrugs} rarer drugs are not listed." : "")}",
                IsNote: true),
        ];
    }

    private List<Block> Everyone() => cohort.Ranking.Count <= MostRanked ? [] :
    [
        new Heading("The whole ranking", StartsPage: true),
        new Table(
            [.. Enumerable.Repeat<Column[]>([new("Rank", 10, true), new("Child", 26), new("BMSE", 7.5, true)], ListColumns).SelectMany(columns => columns)],
            [.. cohort.Ranking.Select((member, at) => new[] { $"{at + 1}", Prose.Shorten(member.Label, 45), Print.Index(member.Peer.Severity) })
                .Chunk(ListColumns).Select(row => row.SelectMany(cells => cells).ToArray())]),
    ];
}
