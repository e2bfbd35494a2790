using Optimizer.Hedging;

namespace Optimizer.Tests.Hedging;

public sealed class StockCurveTests
{
    // The normal loss function at 0, 1 and 2 deviations, from its table. Expected cost is h · s + (h + b) · σ · loss(s
    // / σ).
    [Theory]
    [InlineData(0, 0.3989)]
    [InlineData(10, 0.0833)]
    [InlineData(20, 0.0085)]
    public void At_IsTheNewsvendorsExpectedCost(double stock, double loss)
    {
        var curve = new StockCurve(stdDev: 10, holding: 1, backlog: 9, floor: -1000, top: 1000, breach: 50);

        Assert.InRange(curve.At(stock) / (stock + (10 * 10 * loss)), 0.93, 1.001);
        Assert.InRange(curve.Cheapest, 12, 13.5);
    }

    [Fact]
    public void Cheapest_WithNoBacklogAllowed_KeepsClearOfTheFloor_AndOfNoLimit() =>
        Assert.InRange(
            new StockCurve(stdDev: 10, holding: 1, backlog: 0, floor: 100, top: double.MaxValue, breach: 49).Cheapest,
            115,
            125
        );

    [Fact]
    public void AddTo_MatchesAt_AndAddLeastTo_IsTheLeastOfEachCell()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            double floor = random.Next(-30, 10),
                top = floor + random.Next(1, 80),
                step = (top - floor) / 12;
            var curve = new StockCurve(
                0.1 + (20 * random.NextDouble()),
                random.Next(3),
                random.Next(12),
                floor,
                top,
                random.Next(60)
            );
            double[] exact = new double[12],
                least = new double[12];
            curve.AddTo(exact, floor, step);
            curve.AddLeastTo(least, floor, step);
            for (int cell = 0; cell < 12; cell++)
            {
                double start = floor + (cell * step);
                Assert.Equal(curve.At(start), exact[cell], 1e-8);
                Assert.Equal(
                    curve
                        .Knots.Where(knot => knot > start && knot < start + step)
                        .Concat([start, start + step])
                        .Min(curve.At),
                    least[cell],
                    1e-8
                );
            }
        }
    }
}
