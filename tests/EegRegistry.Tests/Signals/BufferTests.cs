using EegRegistry.Signals;

namespace EegRegistry.Tests.Signals;

public class BufferTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Buffers_that_are_out_at_once_never_overlap(int seed)
    {
        var random = new Random(seed);
        var pool = new LargeBuffers(mostKeptBytes: 8 << 20);
        List<LargeBuffer> taken = [];
        for (int step = 0; step < 400; step++)
        {
            if (taken.Count > random.Next(30))
            {
                var back = taken[random.Next(taken.Count)];
                taken.Remove(back);
                pool.Return(back);
                continue;
            }

            int bytes = (int)(LargeBuffers.FewestBytes * Math.Pow(2, 8.2 * random.NextDouble()));
            var buffer = pool.Rent(bytes);
            Assert.InRange(buffer.Bytes, bytes, buffer.Slab.Length - buffer.Offset);
            Assert.DoesNotContain(taken, other =>
                other.Slab == buffer.Slab
                && other.Offset < buffer.Offset + buffer.Bytes
                && buffer.Offset < other.Offset + other.Bytes
            );
            taken.Add(buffer);
        }
    }
}
