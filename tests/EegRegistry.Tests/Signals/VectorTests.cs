using System.Numerics;
using CsCheck;
using EegRegistry.Signals;

namespace EegRegistry.Tests.Signals;

public class VectorTests
{
    [Fact]
    public void The_logarithm_is_the_frameworks_to_the_last_bits()
    {
        var anyMagnitude = Gen.Double[-300, 300].Select(power => Math.Pow(10, power));
        var edges = Seeded.AnyOf(1, Math.BitDecrement(1.0), Math.Sqrt(0.5), Math.BitDecrement(Math.Sqrt(2)), 1e-300);
        Gen.OneOf(anyMagnitude, Gen.Double[0.5, 2], edges)
            .ForAll(2000, x =>
                Assert.Equal(Math.Log(x), Logarithm.Of(new Vector<double>(x))[0], 1e-15 * Math.Abs(Math.Log(x)))
            );
    }

    [Fact]
    public void A_dot_product_takes_every_element_at_any_length()
    {
        for (int length = 0; length < 50; length++)
        {
            double[] x = Seeded.Noise(length, length),
                y = Seeded.Noise(100 + length, length + 3);
            Assert.Equal(x.Zip(y, (left, right) => left * right).Sum(), Vectors.Dot(x, y), 1e-12);
        }
    }
}
