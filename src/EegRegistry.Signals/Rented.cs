using System.Buffers;
using System.Numerics;

namespace EegRegistry.Signals;

/// <summary>A scratch buffer from a pool. It is not cleared.</summary>
internal readonly struct Rented<T>(int length) : IDisposable
{
    private readonly T[] _array =
        length < LargeArrays<T>.Shortest ? ArrayPool<T>.Shared.Rent(length) : LargeArrays<T>.Rent(length);

    public Span<T> Span => _array.AsSpan(0, length);

    public void Dispose()
    {
        if (length < LargeArrays<T>.Shortest)
        {
            ArrayPool<T>.Shared.Return(_array);
        }
        else
        {
            LargeArrays<T>.Return(_array);
        }
    }
}

/// <summary>
/// The shared pool keeps too few large arrays for all channels at once, and one of each size for every thread that has
/// ever asked. This one serves all threads, and hands out the last that came back, which is still in the cache.
/// </summary>
internal static class LargeArrays<T>
{
    public const int Shortest = 1 << 13;

    private static readonly long MostKept = (Environment.ProcessorCount + 4L) << 21;
    private static readonly List<T[]> Free = [];
    private static long s_kept;

    public static T[] Rent(int length)
    {
        lock (Free)
        {
            for (int at = Free.Count - 1; at >= 0; at--)
            {
                var array = Free[at];
                if (array.Length >= length && array.Length / 2 < length)
                {
                    Take(at);
                    return array;
                }
            }
        }

        // A little room lets it serve the next block too, which may be longer.
        int step = 1 << (BitOperations.Log2((uint)length) - 3);
        return GC.AllocateUninitializedArray<T>((int)Math.Min(Array.MaxLength, ((length / step) + 1L) * step));
    }

    public static void Return(T[] array)
    {
        lock (Free)
        {
            Free.Add(array);
            s_kept += array.Length;
            while (s_kept > MostKept)
            {
                Take(0);
            }
        }
    }

    private static void Take(int at)
    {
        s_kept -= Free[at].Length;
        Free.RemoveAt(at);
    }
}
