using EegRegistry.Signals.Cleaning;

namespace EegRegistry.Signals.Analysis;

/// <summary>
/// Each channel's stream A of the block that was just swept and the minutes before, so that the cleaning need not
/// filter it again.
/// </summary>
internal sealed class RecentStreams(int channels, int blockSeconds) : IDisposable
{
    /// <summary>Longer than any excerpt with its margins.</summary>
    private const int TailSeconds = 200;

    private readonly Rented<double>[] _buffers =
    [
        .. Enumerable.Range(0, channels).Select(_ => new Rented<double>((TailSeconds + blockSeconds) * Ticks.RateHz)),
    ];
    private readonly Block?[] _held = new Block?[channels];

    /// <summary>Where the channel's next block is to be written.</summary>
    public Span<double> Advance(int channel, Block block)
    {
        var buffer = _buffers[channel].Span;
        int kept = 0;
        if (_held[channel] is { } last && (last.Segment, last.To) == (block.Segment, block.From))
        {
            kept = Math.Min(TailSeconds, last.To - last.From);
            buffer.Slice((last.To - last.From - kept) * Ticks.RateHz, kept * Ticks.RateHz).CopyTo(buffer);
        }

        _held[channel] = block with { From = block.From - kept };
        return buffer.Slice(kept * Ticks.RateHz, (block.To - block.From) * Ticks.RateHz);
    }

    public bool TryRead(int channel, int segment, Run seconds, Span<double> samples)
    {
        if (
            _held[channel] is not { } held
            || held.Segment != segment
            || seconds.From < held.From
            || seconds.To > held.To
        )
        {
            return false;
        }

        _buffers[channel].Span.Slice((seconds.From - held.From) * Ticks.RateHz, samples.Length).CopyTo(samples);
        return true;
    }

    public void Dispose() => Array.ForEach(_buffers, buffer => buffer.Dispose());
}
