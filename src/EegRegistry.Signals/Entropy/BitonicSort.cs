using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EegRegistry.Signals.Entropy;

/// <summary>
/// A sorting network on vectors of 16 numbers. Every comparison puts the lesser first, so places beyond the end can be
/// taken as infinite and left out.
/// </summary>
internal static unsafe class BitonicSort
{
    public const int Lanes = 16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(Vector512<int>* vectors, nint count)
    {
        for (nint at = 0; at < count; at++)
        {
            var two = Exchange(vectors[at], 1, 1);
            var four = Exchange(Exchange(two, 3, 2), 1, 1);
            var eight = Exchange(Exchange(Exchange(four, 7, 4), 2, 2), 1, 1);
            vectors[at] = Exchange(Exchange(Exchange(Exchange(eight, 15, 8), 4, 4), 2, 2), 1, 1);
        }

        // Each round merges sorted runs of this many vectors in pairs.
        for (nint run = 1; run < count; run *= 2)
        {
            for (nint upper = run; upper < count; upper = (upper + 1) | run)
            {
                nint lower = upper ^ ((2 * run) - 1);
                Vector512<int> first = vectors[lower],
                    second = Swapped(vectors[upper], Lanes - 1);
                vectors[lower] = Vector512.Min(first, second);
                vectors[upper] = Swapped(Vector512.Max(first, second), Lanes - 1);
            }

            for (nint gap = run / 2; gap > 0; gap /= 2)
            {
                for (nint upper = gap; upper < count; upper = (upper + 1) | gap)
                {
                    Vector512<int> first = vectors[upper - gap],
                        second = vectors[upper];
                    vectors[upper - gap] = Vector512.Min(first, second);
                    vectors[upper] = Vector512.Max(first, second);
                }
            }

            for (nint at = 0; at < count; at++)
            {
                vectors[at] = Exchange(Exchange(Exchange(Exchange(vectors[at], 8, 8), 4, 4), 2, 2), 1, 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Swapped(Vector512<int> values, int partner) =>
        Vector512.ShuffleNative(values, Vector512<int>.Indices ^ Vector512.Create(partner));

    /// <summary>
    /// Orders each lane with the one whose number differs in these bits. The lane that has the top one of them gets the
    /// greater.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Exchange(Vector512<int> values, int partner, int top)
    {
        var others = Swapped(values, partner);
        var isLower = Vector512.Equals(Vector512<int>.Indices & Vector512.Create(top), Vector512<int>.Zero);
        return Vector512.ConditionalSelect(isLower, Vector512.Min(values, others), Vector512.Max(values, others));
    }
}
