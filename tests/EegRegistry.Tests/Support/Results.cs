using EegRegistry.Answers;
using EegRegistry.Clinical;
using EegRegistry.Signals;
using EegRegistry.Signals.Analysis;
using EegRegistry.Signals.Montages;

namespace EegRegistry.Tests.Support;

/// <summary>Stored results with chosen values, for the answers, which never see a signal.</summary>
internal static class Results
{
    private static int s_recordings;

    public static Study Flat(string start, double mse, double sd = 0.2) => Of(start, _ => mse, sd: sd);

    /// <param name="mse">NaN makes a channel undefined.</param>
    /// <param name="bmse">By default the same as the MSE index.</param>
    /// <param name="scatter">The SD of the slices around the BMSE index, the same in all channels.</param>
    public static Study Of(string start, Func<string, double> mse, Func<string, double> bmse = null,
        double sd = 0.2, int slices = 14, double scatter = 0.02, string state = null, string[] asRecorded = null)
    {
        double[] noise = Seeded.Noise(start.Sum(c => c), slices, scatter);
        var channels = (asRecorded ?? Scalp.Channels).Select(name => Channel(name, mse(name), (bmse ?? mse)(name), sd, slices)).ToList();
        var analysis = new RecordingAnalysis(asRecorded is null ? MontageKind.LongitudinalBipolar : MontageKind.AsRecorded,
            channels[0].MseIndex, channels[0].BmseIndex, channels, [], [], [], []);
        var facts = new RecordingFacts("EDF+C", null, new(null, null, null, null), null, null, 256, 30 * slices, 30 * slices, null, 0, Marks.None, []);
        var recording = new Recording(Interlocked.Increment(ref s_recordings), start,
            RecordingStart.Parse(start), state, null, facts, new AnalysisInputs(Json.Hash(start), Marks.None, [], []));
        return new Study(recording, analysis, channels.ToDictionary(channel => channel.Name,
            channel => Array.ConvertAll(noise, value => (float)((bmse ?? mse)(channel.Name) + value - noise.Average()))));
    }

    public static Dossier Child(params Study[] studies) => Child(1, "2004-03-03", null, studies);

    public static Dossier Child(long id, string born, string diagnosis, params Study[] studies) =>
        new(new Patient(id, $"P{id}", null, PartialDate.ParseOrNull(born), null, diagnosis, diagnosis == "control"), [], [], studies);

    public static Summary SummaryOf(Dossier dossier) => Summary.Of(dossier, Comparison.Of(dossier.Studies));

    public static Findings Answer(this Dossier child, params IEnumerable<Dossier> others) =>
        new(child, [.. others.Append(child).Select(SummaryOf).OfType<Summary>().Select(summary => summary.Peer)]);

    private static ChannelAnalysis Channel(string name, double mse, double bmse, double sd, int slices)
    {
        var none = Undefined.Because("not given");
        return new ChannelAnalysis(name, slices, 1, [mse], false, Index(mse), Index(bmse), Index(bmse), none, none, none);

        Outcome<Estimate> Index(double value) => double.IsNaN(value) ? none : new Estimate(value, sd, slices);
    }
}
