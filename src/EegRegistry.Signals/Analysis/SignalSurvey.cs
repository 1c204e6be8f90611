using System.Collections;
using System.Runtime.CompilerServices;
using EegRegistry.Signals.Recordings;

namespace EegRegistry.Signals.Analysis;

/// <summary>
/// What one reading of a stored signal finds: its mean in each segment, and the seconds in which it stands still.
/// </summary>
internal sealed class SignalSurvey(EegRecording file, RecordedSignal signal, WindowGrid seconds, double flatSeconds)
{
    private const int BlockSamples = 1 << 15;

    private readonly Dictionary<long, double> _sums = [];
    private double _min = double.PositiveInfinity;
    private double _max = double.NegativeInfinity;
    private double _previous;
    private long _runStart;

    /// <summary>For each second of the recording, whether it touches a long run of identical samples.</summary>
    public BitArray Flat { get; } = new(seconds.Count);

    public bool IsConstant => _min == _max;

    public double Mean(RecordedSegment segment) =>
        _sums.GetValueOrDefault(segment.FirstRecord) / signal.SamplesIn(segment);

    /// <summary>Reads one block. Blocks must come in order.</summary>
    public void Read(Block block)
    {
        var segment = file.Segments[block.Segment];
        long length = signal.SamplesIn(segment);
        bool last = block.To == WindowGrid.WholeSeconds(segment);
        long from = (long)(block.From * signal.SampleRateHz),
            to = last ? length : (long)(block.To * signal.SampleRateHz);
        if (from == 0)
        {
            (_previous, _runStart) = (double.NaN, 0);
        }

        using var buffer = new Rented<double>(BlockSamples);
        for (long at = from; at < to; at += BlockSamples)
        {
            var samples = buffer.Span[..(int)Math.Min(BlockSamples, to - at)];
            file.Read(signal, signal.FirstSampleOf(segment) + at, samples);
            _sums[segment.FirstRecord] =
                _sums.GetValueOrDefault(segment.FirstRecord) + (Vectors.Mean(samples) * samples.Length);
            var (min, max) = Vectors.Range(samples);
            (_min, _max) = (Math.Min(_min, min), Math.Max(_max, max));
            FindRuns(samples, at, block.Segment);
        }

        if (last)
        {
            EndRun(length, block.Segment);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindRuns(ReadOnlySpan<double> samples, long first, int segment)
    {
        long shortest = (long)Math.Ceiling(flatSeconds * signal.SampleRateHz),
            start = _runStart;
        double previous = _previous;
        for (int i = 0; i < samples.Length; i++)
        {
            if (samples[i] != previous)
            {
                if (first + i - start >= shortest)
                {
                    _runStart = start;
                    EndRun(first + i, segment);
                }

                (previous, start) = (samples[i], first + i);
            }
        }

        (_previous, _runStart) = (previous, start);
    }

    private void EndRun(long end, int segment)
    {
        if (end - _runStart < flatSeconds * signal.SampleRateHz)
        {
            return;
        }

        int offset = seconds.First(segment),
            last = Math.Min(offset + (int)((end - 1) / signal.SampleRateHz), seconds.First(segment + 1) - 1);
        for (int second = offset + (int)(_runStart / signal.SampleRateHz); second <= last; second++)
        {
            Flat[second] = true;
        }
    }
}

/// <summary>The whole seconds [From, To) of one segment: as much of a channel as is in memory at once.</summary>
internal sealed record Block(int Segment, int From, int To);
