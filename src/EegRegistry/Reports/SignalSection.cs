using EegRegistry.Answers;
using EegRegistry.Reports.Charts;
using EegRegistry.Signals.Analysis;

namespace EegRegistry.Reports;

/// <summary>The surface and the trace behind the lowest index, so that a physician can tell disease from artefact.</summary>
internal static class SignalSection
{
    private const int MostColumns = 160;

    public static List<Block> Of(Findings findings, Evidence evidence)
    {
        if (findings.Summary?.Details is not { } worst)
        {
            return [];
        }

        var study = findings.Dossier.Studies.First(item => item.Recording.Id == worst.RecordingId);
        var series = evidence.Series(study, worst.Channel)!;
        double lowest = LowestSlice(series);
        return [new Heading($"The signal: {worst.Channel}, {evidence.NameOf(study)}"),
            Surface(study, worst.Channel, series, lowest, evidence).Figure, Trace(study, worst.Channel, series, lowest, evidence)];
    }

    public static double LowestSlice(ChannelSeries series) =>
        series.SliceStartSeconds[series.SliceIndices.Index().MinBy(slice => float.IsNaN(slice.Item) ? float.MaxValue : slice.Item).Index];

    public static (Figure Figure, SurfaceChart Chart) Surface(Study study, string channel, ChannelSeries series, double sliceStart, Evidence evidence)
    {
        int seconds = evidence.Profile.Parameters.SliceSeconds;
        var seizures = study.Recording.Inputs.Marks.Seizures;
        var chart = new SurfaceChart(series, seizures, seconds, MostColumns);
        string caption = $"The BMSE surface of {channel}: each column is {(chart.SlicesPerColumn == 1 ? $"a {seconds} s slice" : $"the mean of up to {chart.SlicesPerColumn} slices")}. The arrow marks the slice whose trace follows. "
            + (seizures.Count > 0 ? "A thick orange bar is a marked seizure. " : "No seizure is marked. ")
            + (chart.Columns.Any(column => column.HasExcluded)
                ? "A thin grey bar marks slices excluded as artefact; white has no value."
                : "No slice is excluded.");
        return (new Figure(chart.Plot(SurfaceChart.Scale([chart]), null, withBar: true, sliceStart + (seconds / 2.0)),
            150, $"Entropy of {channel} by time and scale", caption), chart);
    }

    public static Block Trace(Study study, string channel, ChannelSeries series, double sliceStart, Evidence evidence)
    {
        if (evidence.TraceOfSlice(study, channel, sliceStart) is not { } trace)
        {
            return new Paragraph("The trace cannot be shown, because the original recording cannot be read. `eegreg verify` checks the archive.");
        }

        var filters = evidence.Profile.Parameters.Filters;
        float index = series.SliceIndices[Array.IndexOf(series.SliceStartSeconds, sliceStart)];
        string which = float.IsNaN(index)
            ? "a slice that is excluded"
            : $"{(sliceStart == LowestSlice(series) ? "its lowest slice" : "the slice")} (index {Print.Index(index)})";
        return new Figure(
            SignalCharts.Trace(trace, channel), 70 + (15 * Math.Max(4, trace.Channels.Count)), $"{trace.Seconds} seconds of the EEG",
            $"The EEG where {channel}, drawn heavier, is loudest within {which}. Filtered {filters.HighPassHz} to {filters.LowPassHz} Hz; negative is up. Check here whether a low index is disease or artefact.")
        { LeastHeight = 70 + (11 * Math.Max(4, trace.Channels.Count)) };
    }
}
