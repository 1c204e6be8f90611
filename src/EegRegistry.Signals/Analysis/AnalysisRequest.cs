using EegRegistry.Signals.Edf;
using EegRegistry.Signals.States;

namespace EegRegistry.Signals.Analysis;

/// <summary>A recording, and what people have marked in it.</summary>
public sealed record MarkedRecording(EdfFile File)
{
    public IReadOnlyList<Interval> Seizures { get; init; } = [];

    /// <summary>Stretches that are bad in every channel.</summary>
    public IReadOnlyList<Interval> Artefacts { get; init; } = [];

    /// <summary>States that are marked outside the file. Where they overlap the file's own notes, these count.</summary>
    public IReadOnlyList<StateStretch> States { get; init; } = [];

    /// <summary>Channels to leave out, each with the reason.</summary>
    public IReadOnlyDictionary<string, string> ExcludedChannels { get; init; } = new Dictionary<string, string>();
}

/// <summary>An earlier file of the same stay, which began <paramref name="SecondsBefore"/> before the analysed one.</summary>
public sealed record EarlierRecording(MarkedRecording Recording, double SecondsBefore);

public sealed record AnalysisOptions
{
    public AnalysisProfile Profile { get; init; } = AnalysisProfile.Standard;

    /// <summary>Files that a seizure's run-up may reach into, and whose seizures may reach into this one.</summary>
    public IReadOnlyList<EarlierRecording> Earlier { get; init; } = [];

    /// <summary>The results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told the share done, from 0 to 1, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Lets analyses that run side by side share one set of threads.</summary>
    internal TaskScheduler? Scheduler { get; init; }
}
