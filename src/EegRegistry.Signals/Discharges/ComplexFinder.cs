using EegRegistry.Signals.Cleaning;

namespace EegRegistry.Signals.Discharges;

/// <summary>
/// Finds what a reader looks for in a discharge: a spike in several channels at once, with a field that is neither one
/// electrode's nor the eyes', followed by a slow wave with the same field. No waveform is matched.
/// </summary>
internal sealed class ComplexFinder(Excerpt excerpt)
{
    /// <summary>Peaks within 30 ms are one spike.</summary>
    private const int TogetherSamples = 6;

    /// <summary>Peaks within this are one complex, such as a polyspike.</summary>
    private const double RefractorySeconds = 0.18;

    /// <summary>With more of its energy than this at one electrode, a spike has no field.</summary>
    private const double LargestElectrodeShare = 0.85;

    /// <summary>The trough is looked for from 40 ms after the spike, and the wave's crest from 100 to 450 ms.</summary>
    private const int TroughFromSample = 8,
        CrestFromSample = 20,
        WaveToSample = 90;

    private const double WaveOverSpike = 0.6;
    private const double LeastWaveLikeness = 0.7;

    /// <summary>The swing from trough to crest, in quiet RMS levels.</summary>
    private const double WaveOverQuiet = 5;

    private readonly Lead[] _leads = excerpt.Leads;
    private readonly double[] _quietWaves = Array.ConvertAll(excerpt.Leads, lead =>
        Ticks.Quiet(Ticks.Level(lead.WavePower, 1))
    );

    /// <summary>Those of the excerpt's body, in order of time.</summary>
    public List<Complex> Find()
    {
        var complexes = Together(Spikes()).Select(Examine).OfType<Complex>().ToList();
        double from = excerpt.SecondsAt(excerpt.Body.From),
            to = excerpt.SecondsAt(excerpt.Body.To);
        return
        [
            .. complexes.Where(
                (complex, at) => complex.Seconds >= from && complex.Seconds < to && IsSharpestNearby(complexes, at)
            ),
        ];
    }

    private static IEnumerable<List<Spike>> Together(List<Spike> spikes)
    {
        for (int first = 0, end = 0; first < spikes.Count; first = end)
        {
            while (end < spikes.Count && spikes[end].Sample - spikes[first].Sample <= TogetherSamples)
            {
                end++;
            }

            yield return spikes[first..end];
        }
    }

    private static bool IsSharpestNearby(List<Complex> complexes, int at)
    {
        const int MostNearby = 6;
        var own = complexes[at];
        var nearby = new Run(at - MostNearby, at + MostNearby + 1).Within(new Run(0, complexes.Count));
        return !complexes[nearby.From..nearby.To]
            .Exists(other =>
                other.Sharpness > own.Sharpness && Math.Abs(other.Seconds - own.Seconds) < RefractorySeconds
            );
    }

    private static double Length(double[] vector) => Math.Sqrt(Vectors.Dot(vector, vector));

    private List<Spike> Spikes()
    {
        List<Spike> spikes = [];
        foreach (var (channel, lead) in _leads.Index())
        {
            SpikeFinder.Find(lead.Smooth, channel, SpikeFinder.NarrowHalfWidth, spikes);
            SpikeFinder.Find(lead.Smooth, channel, SpikeFinder.WideHalfWidth, spikes);
        }

        // A fault must not hide the discharges of the other channels.
        spikes.RemoveAll(spike => IsOutOfOrder(spike.Channel, spike.Sample));
        spikes.Sort((first, second) => first.Sample.CompareTo(second.Sample));
        return spikes;
    }

    private Complex? Examine(List<Spike> spikes)
    {
        if (_leads.Length > 1 && spikes.TrueForAll(spike => spike.Channel == spikes[0].Channel))
        {
            return null;
        }

        var largest = spikes.MaxBy(spike => spike.Microvolts);
        double[] heights = Heights(largest.Sample, largest.HalfWidth);
        double[] sizes = Array.ConvertAll(heights, Math.Abs);
        double peak = sizes.Max();
        int[] main = [.. Enumerable.Range(0, _leads.Length).Where(channel => 2 * sizes[channel] >= peak)];
        if (peak == 0 || main.Any(channel => _leads[channel].Mask[largest.Sample / Ticks.Samples] is not null))
        {
            return null;
        }

        double size = Length(heights);
        double[] field = Array.ConvertAll(heights, height => height / size);
        if (IsAtOneElectrode(field) || excerpt.Eyes?.HasBlinkField(field) == true)
        {
            return null;
        }

        double[] wave = WaveAfter(largest.Sample, field);
        double swing = Vectors.Dot(wave, field);
        if (swing < WaveOverSpike * size || swing < LeastWaveLikeness * Length(wave))
        {
            return null;
        }

        double quiet = Length([.. field.Zip(_quietWaves, (share, level) => share * level)]);
        bool standsOut =
            swing > WaveOverQuiet * quiet
            && Spreads([.. spikes.Where(spike => spike.StandsOut).Select(spike => spike.Channel)]);
        var discharge = new Discharge(
            excerpt.SecondsAt((double)largest.Sample / Ticks.Samples),
            Math.Round(peak),
            [.. main.OrderByDescending(channel => sizes[channel]).Select(channel => _leads[channel].Name)]
        );
        return new Complex(discharge, field, standsOut, Length(Heights(largest.Sample, SpikeFinder.NarrowHalfWidth)));
    }

    private bool IsOutOfOrder(int channel, int sample) =>
        _leads[channel].Mask[sample / Ticks.Samples]
            is MaskReason.Marked
                or MaskReason.Flat
                or MaskReason.NoisyElectrode;

    private double[] Heights(int sample, int halfWidth)
    {
        double[] heights = new double[_leads.Length];
        for (int channel = 0; channel < heights.Length; channel++)
        {
            heights[channel] = IsOutOfOrder(channel, sample)
                ? 0
                : SpikeFinder.Height(_leads[channel].Smooth, sample, halfWidth);
        }

        return heights;
    }

    private bool IsAtOneElectrode(double[] field) =>
        _leads.Length > 1
        && excerpt.Layout.Electrodes.Any(electrode =>
            electrode.Channels.Sum(channel => field[channel] * field[channel]) > LargestElectrodeShare
        );

    /// <summary>Whether the channels are more than those of one electrode.</summary>
    private bool Spreads(HashSet<int> channels) =>
        _leads.Length == 1
            ? channels.Count > 0
            : !excerpt.Layout.Electrodes.Any(electrode => channels.IsSubsetOf(electrode.Channels));

    /// <summary>
    /// Each channel's swing from the trough to the crest of the slow activity that has the spike's field.
    /// </summary>
    private double[] WaveAfter(int sample, double[] field)
    {
        Span<double> along = stackalloc double[WaveToSample];
        along.Clear();
        for (int channel = 0; channel < field.Length; channel++)
        {
            Vectors.AddScaled(along, field[channel], _leads[channel].Wave[sample..]);
        }

        int trough =
            sample + TroughFromSample + along[TroughFromSample..].IndexOf(Vectors.Range(along[TroughFromSample..]).Min);
        int crest =
            sample + CrestFromSample + along[CrestFromSample..].IndexOf(Vectors.Range(along[CrestFromSample..]).Max);
        return
        [
            .. _leads.Select(
                (lead, channel) => IsOutOfOrder(channel, sample) ? 0 : lead.Wave[crest] - lead.Wave[trough]
            ),
        ];
    }
}
