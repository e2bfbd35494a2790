using Optimizer.Lagrangian;

namespace Optimizer.Tests.Lagrangian;

public sealed class StageChainTests
{
    [Fact]
    public void Trace_FindsWhatEnumerationFinds()
    {
        var random = new Random(1);
        var chain = new StageChain();
        for (int trial = 0; trial < 200; trial++)
        {
            Dictionary<int, double> reached = new() { [0] = 0 };
            chain.Start();
            for (int stage = 0; stage < 4; stage++)
            {
                Choice[] offered =
                [
                    .. Enumerable
                        .Range(0, 3)
                        .Select(_ => new Choice(
                            random.Next(-9, 10),
                            random.Next(-20, 20),
                            StageChain.Nothing,
                            0,
                            Math.Max(0, random.Next(-9, 12)),
                            random.Next(-1, 2)
                        )),
                ];
                (int Shift, double Cost)[] menu =
                [
                    .. offered.SelectMany(choice =>
                        Enumerable
                            .Range(0, choice.Extra + 1)
                            .Select(extra => (choice.Shift + extra, choice.Cost + (extra * choice.Slope)))
                    ),
                ];
                int floor = random.Next(-15, 2),
                    ceiling = random.Next(0, 15);
                Array.ForEach(offered, choice => chain.Offer(choice));
                chain.TakeOne(floor, ceiling);
                chain.ChargeAbove(1.5, 2);
                chain.ChargeBelow(-2, 3);
                reached = reached
                    .SelectMany(path =>
                        menu.Select(choice => (State: path.Key + choice.Shift, Cost: path.Value + choice.Cost))
                    )
                    .Where(path => path.State >= floor && path.State <= ceiling)
                    .GroupBy(
                        path => path.State,
                        path => path.Cost + (2 * Math.Max(0, path.State - 1.5)) + (3 * Math.Max(0, -2 - path.State))
                    )
                    .ToDictionary(paths => paths.Key, paths => paths.Min());
            }

            Assert.Equal(reached.Values.DefaultIfEmpty(double.PositiveInfinity).Min(), chain.Trace([]));
        }
    }

    // 23 is 7 + 7 + 3 + 3 + 3 and nothing else.
    [Fact]
    public void TakeAny_ReportsHowOftenEachItemWasTaken()
    {
        var chain = new StageChain();
        List<Pick> picks = [];
        chain.Start();
        chain.TakeAny(7, 10, tag: 0, quantity: 70, ceiling: 23);
        chain.TakeAny(3, 5, tag: 1, quantity: 30, ceiling: 23);
        chain.Keep(23, 23);

        Assert.Equal(35, chain.Trace(picks));
        Assert.Equal([new Pick(0, 1, 3, 90, From: 14), new Pick(0, 0, 2, 140)], picks);
    }

    [Theory]
    [InlineData(-13, -13, 26)]
    [InlineData(-13, -6, 12)]
    [InlineData(13, 11, 22)]
    [InlineData(13, 14, double.PositiveInfinity)]
    public void TakeUpTo_ReachesEveryAmountWithinItsLimit(int most, int wanted, double cost)
    {
        var chain = new StageChain();
        chain.Start();
        chain.TakeUpTo(most, 2, tag: 0, quantityPerCell: 1, wanted, wanted);

        Assert.Equal(cost, chain.Trace([]));
    }
}
