using EegRegistry.Demo;
using EegRegistry.Signals.Montages;
using EegRegistry.Signals.States;

namespace EegRegistry.Tests.Support;

/// <summary>Simulated recordings of a child who does what children do.</summary>
internal static class Scene
{
    /// <summary>The phases' notes go into the file.</summary>
    public static TestEdf Of(int seed, int seconds, double age, params Phase[] phases) =>
        TestEdf
            .Eeg(seed, seconds, new Pathology { Course = new Course(age, phases) })
            .Noting([
                .. phases
                    .Where(phase => phase.Note is not null)
                    .Select(phase => ((double)phase.StartSeconds, (double?)null, phase.Note)),
            ]);

    /// <summary>
    /// A teenager with closed eyes, and no notes. A frontal channel has about 10 uV RMS, as in real adults.
    /// </summary>
    public static TestEdf AtRest(int seed = 1, int seconds = 60) =>
        Of(seed, seconds, 14, new Phase(0, BrainState.EyesClosed))
            .Each(signal => signal with { Samples = Array.ConvertAll(signal.Samples, sample => 0.4 * sample) });

    /// <summary>Changes this file's samples.</summary>
    public static Planted Plant(this TestEdf edf, int seed = 1) =>
        new([.. Scalp.Electrodes.Select(name => edf[name])], (int)edf.Signals[0].Rate, new Random(seed));
}
