using EegRegistry.Signals.Montages;

namespace EegRegistry.Answers;

/// <summary>A value for each shared channel.</summary>
/// <param name="Sd">The SD of each channel's MSE curve over the scales.</param>
internal sealed record Indices(double[] Mse, double[] Sd, double[] Bmse)
{
    public double MseIndex => Mse.Average();

    public double BmseIndex => Bmse.Average();

    public static Indices Mean(IReadOnlyList<Indices> parts) =>
        new(Mean(parts, part => part.Mse), Mean(parts, part => part.Sd), Mean(parts, part => part.Bmse));

    public static double[] Mean<T>(IReadOnlyList<T> parts, Func<T, double[]> values)
    {
        double[] mean = new double[values(parts[0]).Length];
        foreach (var part in parts)
        {
            Signals.Vectors.AddScaled(mean, 1.0 / parts.Count, values(part));
        }

        return mean;
    }
}

/// <summary>The files of one monitoring stay.</summary>
internal sealed record Visit(IReadOnlyList<Study> Studies, Indices Indices)
{
    public Clinical.RecordingStart Start => Studies[0].Recording.Start;

    public DateOnly Day => Start.Date.Middle;
}

internal sealed record Year(int Number, IReadOnlyList<Visit> Visits, Indices Indices)
{
    public IEnumerable<Study> Studies => Visits.SelectMany(visit => visit.Studies);
}

internal sealed record UnusedStudy(Study Study, string Reason);

/// <summary>
/// The largest part of a child's EEGs that can be compared: one montage, and the channels that all of them have.
/// </summary>
/// <param name="Montage">Equal for two children whose results can be compared.</param>
/// <param name="Layout">Every channel of the montage, shared or not.</param>
/// <param name="LeftOut">The other recordings, each with the reason.</param>
internal sealed record Comparison(
    string Montage,
    string[] Layout,
    string[] Channels,
    IReadOnlyList<Year> Years,
    IReadOnlyList<UnusedStudy> LeftOut
)
{
    public const string Bipolar = "bipolar";

    /// <summary>A longer pause between two files starts a new visit.</summary>
    private static readonly TimeSpan StayPause = TimeSpan.FromHours(24);

    public bool HasZones => Montage == Bipolar;

    public IEnumerable<Visit> Visits => Years.SelectMany(year => year.Visits);

    /// <summary>The papers' order: the lowest MSE index first, and on a tie the larger SD.</summary>
    public List<Year> WorstFirst() =>
        [.. Years.OrderBy(year => year.Indices.MseIndex).ThenByDescending(year => year.Indices.Sd.Average())];

    /// <summary>The fewest channels of a montage that a comparison may rest on.</summary>
    public static int Quorum(int channels) => Math.Min(8, (channels + 1) / 2);

    public static Comparison Of(IReadOnlyList<Study> studies)
    {
        List<UnusedStudy> leftOut =
        [
            .. studies
                .Where(study => study.Obstacle is not null)
                .Select(study => new UnusedStudy(study, study.Obstacle!)),
        ];
        var usable = studies.Where(study => study.Obstacle is null).ToList();
        if (usable.Count == 0)
        {
            return new Comparison(Montage: "", Layout: [], Channels: [], Years: [], leftOut);
        }

        string montage = MontageOfMostYears(usable);
        var kept = usable.FindAll(study => MontageOf(study) == montage);
        leftOut.AddRange(
            usable
                .Where(study => MontageOf(study) != montage)
                .Select(study => new UnusedStudy(study, "its channels differ from those of the other EEGs"))
        );
        string[] layout = montage == Bipolar ? Scalp.Channels : [.. NamesOf(kept[0])];

        // One poor recording must not shrink every other to the few channels that it has.
        while (kept.Count > 1 && Shared(layout, kept).Length < Quorum(layout.Length))
        {
            var poorest = Poorest(layout, kept);
            kept.Remove(poorest);
            leftOut.Add(new UnusedStudy(poorest, "it shares too few usable channels with the other EEGs"));
        }

        string[] channels = Shared(layout, kept);
        var years = Stays(kept)
            .Select(stay => new Visit(stay, Indices.Mean(stay.ConvertAll(study => IndicesOf(study, channels)))))
            .GroupBy(visit => visit.Start.Date.Year)
            .Select(visits => new Year(
                visits.Key,
                [.. visits],
                Indices.Mean([.. visits.Select(visit => visit.Indices)])
            ));
        return new Comparison(montage, layout, channels, [.. years], leftOut);
    }

    /// <summary>Groups recordings, given in order of time, into monitoring stays.</summary>
    public static List<List<Study>> Stays(IEnumerable<Study> studies)
    {
        List<List<Study>> stays = [];
        var end = DateTime.MinValue;
        foreach (var study in studies)
        {
            var start = study.Recording.Start.Instant();
            if (start - end > StayPause)
            {
                stays.Add([]);
            }

            stays[^1].Add(study);
            end = new[] { end, start.AddSeconds(study.Recording.Facts.SpanSeconds) }.Max();
        }

        return stays;
    }

    private static string MontageOfMostYears(List<Study> studies) =>
        studies
            .GroupBy(MontageOf)
            .OrderByDescending(same => same.DistinctBy(study => study.Recording.Start.Date.Year).Count())
            .ThenBy(same => same.Key != Bipolar)
            .ThenByDescending(same => same.Count())
            .First()
            .Key;

    private static string MontageOf(Study study) =>
        study.Analysis!.Montage == MontageKind.LongitudinalBipolar ? Bipolar : Json.Hash(NamesOf(study))[..16];

    private static IEnumerable<string> NamesOf(Study study) =>
        study.Analysis!.Channels.Select(channel => channel.Name).Order(StringComparer.Ordinal);

    private static string[] Shared(string[] layout, IEnumerable<Study> studies) =>
        [.. layout.Where(name => studies.All(study => study.Channels.ContainsKey(name)))];

    /// <summary>
    /// One that is below the quorum by itself, and else the one without which the others share the most.
    /// </summary>
    private static Study Poorest(string[] layout, List<Study> studies) =>
        studies
            .OrderBy(study => study.Channels.Count >= Quorum(layout.Length))
            .ThenByDescending(study => Shared(layout, studies.Where(other => other != study)).Length)
            .ThenBy(study => study.Channels.Count)
            .First();

    private static Indices IndicesOf(Study study, string[] channels) =>
        new(
            Array.ConvertAll(channels, name => study.Channels[name].MseIndex.Value!.Mean),
            Array.ConvertAll(channels, name => study.Channels[name].MseIndex.Value!.Sd),
            Array.ConvertAll(channels, name => study.Channels[name].BmseIndex.Value!.Mean)
        );
}
