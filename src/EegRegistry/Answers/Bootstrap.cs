namespace EegRegistry.Answers;

/// <summary>
/// How far the BMSE indices could differ by the luck of which slices were recorded. Slices are drawn in blocks, because
/// neighbours are alike, and at the same places in all channels, because an artefact or a burst touches several.
/// </summary>
internal sealed class Bootstrap(Comparison comparison)
{
    public const int Resamples = 1000;

    /// <summary>With fewer slices, resampling says nothing about their spread.</summary>
    public const int FewestSlices = 4;

    private readonly Dictionary<int, double[]> _years = [];

    /// <summary>The least number of clean slices that a shared channel has in the year.</summary>
    public int SlicesIn(Year year) => comparison.Channels.Min(name => year.Studies.Sum(study => study.Channels[name].CleanSlices));

    /// <summary>In each resample, the BMSE index over these years and these shared channels.</summary>
    public double[] Index(IReadOnlyList<Year> years, IReadOnlyCollection<int> channels)
    {
        double[] table = Indices.Mean(years, Of), index = new double[Resamples];
        foreach (int channel in channels)
        {
            Signals.Vectors.AddScaled(index, 1.0 / channels.Count, table.AsSpan(channel * Resamples, Resamples));
        }

        return index;
    }

    /// <summary>The share of resamples in which the leader is below all its rivals, or with a sign of -1 above them.</summary>
    public static double Support(double[] leader, IReadOnlyList<double[]> rivals, int sign = 1) =>
        Enumerable.Range(0, Resamples).Count(at => rivals.All(rival => sign * leader[at] < sign * rival[at])) / (double)Resamples;

    private double[] Of(Year year) => _years.TryGetValue(year.Number, out double[]? known)
        ? known
        : _years[year.Number] = Indices.Mean([.. year.Visits.Select(visit => Indices.Mean([.. visit.Studies.Select(Resample)], table => table))],
            table => table);

    /// <summary>A circular block bootstrap, channel after channel. Running sums make a block cost one subtraction.</summary>
    private double[] Resample(Study study)
    {
        float[][] slices = Array.ConvertAll(comparison.Channels, name => study.Slices[name]);
        int[] usable = [.. Enumerable.Range(0, slices[0].Length).Where(at => slices.Any(channel => !float.IsNaN(channel[at])))];
        int count = usable.Length, length = (int)Math.Round(Math.Cbrt(count)), blocks = count / length;

        // Seeded by the recording itself, so that an answer never depends on when or where it is asked.
        var random = new Random(Convert.ToInt32(study.Recording.Inputs.Sha256[..7], 16));
        int[] starts = [.. Enumerable.Range(0, Resamples * blocks).Select(_ => random.Next(count))];
        double[] table = new double[slices.Length * Resamples], sums = new double[count + length + 1];
        int[] clean = new int[sums.Length];
        foreach (var (channel, values) in slices.Index())
        {
            for (int at = 0; at < count + length; at++)
            {
                float value = values[usable[at % count]];
                (sums[at + 1], clean[at + 1]) = float.IsNaN(value) ? (sums[at], clean[at]) : (sums[at] + value, clean[at] + 1);
            }

            for (int resample = 0; resample < Resamples; resample++)
            {
                double sum = 0, drawn = 0;
                foreach (int start in starts.AsSpan(resample * blocks, blocks))
                {
                    sum += sums[start + length] - sums[start];
                    drawn += clean[start + length] - clean[start];
                }

                table[(channel * Resamples) + resample] = drawn > 0 ? sum / drawn : sums[count] / clean[count];
            }
        }

        return table;
    }
}
