using EegRegistry.Signals.Recordings;

namespace EegRegistry.Signals.Analysis;

/// <summary>
/// Consecutive windows from the start of each continuous segment, numbered through the recording. None crosses a gap.
/// </summary>
internal sealed class WindowGrid
{
    private readonly int[] _first;

    public WindowGrid(IReadOnlyList<RecordedSegment> segments, int seconds)
    {
        Seconds = seconds;
        _first = new int[segments.Count + 1];
        for (int segment = 0; segment < segments.Count; segment++)
        {
            _first[segment + 1] = _first[segment] + (WholeSeconds(segments[segment]) / seconds);
        }
    }

    public int Seconds { get; }

    public int Count => _first[^1];

    public IEnumerable<Window> All =>
        Enumerable.Range(0, _first.Length - 1).SelectMany(segment => StartingIn(segment, 0, int.MaxValue / 2));

    public static int WholeSeconds(RecordedSegment segment) => (int)(segment.DurationSeconds + 1e-6);

    /// <summary>The number of a segment's first window.</summary>
    public int First(int segment) => _first[segment];

    /// <summary>The windows that start from one second of a segment up to another.</summary>
    public IEnumerable<Window> StartingIn(int segment, int from, int to)
    {
        for (int k = (from + Seconds - 1) / Seconds; k * Seconds < to && _first[segment] + k < _first[segment + 1]; k++)
        {
            yield return new Window(_first[segment] + k, segment, k * Seconds);
        }
    }
}

/// <param name="Second">Its start, counted from the start of its segment.</param>
internal sealed record Window(int Index, int Segment, int Second);
