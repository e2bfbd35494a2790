using Optimizer.Lagrangian;

namespace Optimizer.Tests.Lagrangian;

public sealed class MinPlusTests
{
    [Fact]
    public void Relax_GivesTheSameBitsAsItsScalarTwin()
    {
        var random = new Random(1);
        for (int length = 0; length < 70; length++)
        {
            double[] source = Draw(random, length),
                vector = Draw(random, length),
                scalar = [.. vector];
            MinPlus.Relax(vector, source, -3.7);
            MinPlus.RelaxScalar(scalar, source, -3.7);
            Assert.Equal(scalar, vector);
        }
    }

    [Fact]
    public void Relax_FromEarlierInTheSameArray_TakesTheItemAgainAndAgain()
    {
        var random = new Random(2);
        for (int shift = System.Numerics.Vector<double>.Count; shift < 30; shift++)
        {
            double[] vector = Draw(random, 101),
                scalar = [.. vector];
            MinPlus.Relax(vector.AsSpan(shift), vector, -20.5);
            MinPlus.RelaxScalar(scalar.AsSpan(shift), scalar, -20.5);
            Assert.Equal(scalar, vector);
        }
    }

    [Fact]
    public void AddLine_GivesTheSameBitsAsItsScalarTwin()
    {
        var random = new Random(3);
        for (int length = 0; length < 70; length++)
        {
            double[] vector = Draw(random, length),
                scalar = [.. vector];
            MinPlus.AddLine(vector, 0.1, -1.0 / 3);
            MinPlus.AddLineScalar(scalar, 0.1, -1.0 / 3);
            Assert.Equal(scalar, vector);
        }
    }

    private static double[] Draw(Random random, int length) =>
        [
            .. Enumerable
                .Range(0, length)
                .Select(_ => random.Next(5) == 0 ? double.PositiveInfinity : (200 * random.NextDouble()) - 100),
        ];
}
