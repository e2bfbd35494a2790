using Optimizer.Flows;

namespace Optimizer.Tests.Flows;

public sealed class IncrementalFlowTests
{
    private const int Nodes = 12;

    [Fact]
    public void Balance_AfterAnyChangeOrUndo_CostsWhatTheLinearProgrammeDoes()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 20; trial++)
        {
            FlowArc[] arcs = DrawArcs(random);
            (IncrementalFlow flow, UndoLog undoLog) = Open(arcs);
            double[] excess = new double[Nodes];
            for (int step = 0; step < 15; step++)
            {
                int node = random.Next(1, Nodes),
                    amount = random.Next(-6, 7),
                    arc = random.Next(30),
                    more = random.Next(-(int)arcs[arc].Capacity, 5);
                flow.AddExcess(node, amount);
                flow.AddCapacity(arc, more);
                Assert.True(flow.Balance(double.PositiveInfinity));
                if (random.Next(3) == 0)
                {
                    undoLog.UndoTo(0);
                    continue;
                }

                undoLog.Commit();
                excess[node] += amount;
                arcs[arc] = arcs[arc] with { Capacity = arcs[arc].Capacity + more };
                Assert.Equal(Optimum(arcs, excess), undoLog.Values[IncrementalFlow.ValueEntry], 6);
                Assert.Equal(
                    arcs.Index().Sum(entry => entry.Item.Cost * flow.Flow(entry.Index)),
                    undoLog.Values[IncrementalFlow.ValueEntry],
                    6
                );
            }
        }
    }

    [Fact]
    public void StartAlong_FromAnyGuesses_EndsAtTheOptimum()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 200; trial++)
        {
            FlowArc[] arcs = DrawArcs(random);
            (IncrementalFlow flow, UndoLog undoLog) = Open(arcs);
            double[] excess = [0, .. Enumerable.Range(1, Nodes - 1).Select(_ => (double)random.Next(-6, 7))];
            Enumerable.Range(1, Nodes - 1).ToList().ForEach(node => flow.AddExcess(node, excess[node]));
            (int, double)[] guesses =
            [
                .. Enumerable
                    .Range(1, Nodes - 1)
                    .Where(_ => random.Next(3) == 0)
                    .Select(node => (node, random.Next(-90, 60))),
            ];

            flow.StartAlong(new FirstPaths(new FlowGraph(Nodes, 4, arcs), guesses));

            Assert.True(flow.BalanceAndCommit(() => false));
            Assert.Equal(Optimum(arcs, excess), undoLog.Values[IncrementalFlow.ValueEntry], 6);
            Assert.Equal(Optimum(arcs, excess), arcs.Index().Sum(arc => arc.Item.Cost * flow.Flow(arc.Index)), 6);
        }
    }

    // Ten nodes with a unit each lead to one that lacks ten, so no path is left to search for.
    [Fact]
    public void StartAlong_GathersTheExcessAtTheGuessedNodes()
    {
        FlowArc[] arcs =
        [
            new(1, FlowGraph.Root, 9),
            .. Enumerable.Range(2, 10).Select(node => new FlowArc(node, 1, node)),
        ];
        (IncrementalFlow flow, _) = Open(arcs);
        Enumerable.Range(1, 11).ToList().ForEach(node => flow.AddExcess(node, node == 1 ? -10 : 1));

        flow.StartAlong(new FirstPaths(new FlowGraph(Nodes, 4, arcs), [(1, -5)]));

        Assert.Equal([0, .. Enumerable.Repeat(1.0, 10)], arcs.Select((_, arc) => flow.Flow(arc)));
    }

    [Theory]
    [InlineData(15.9, false)]
    [InlineData(16, true)]
    public void Balance_GivesUpExactlyWhenTheOptimumPassesTheLimit(double limit, bool within)
    {
        // Two units at 3 and two at 5.
        (IncrementalFlow flow, _) = Open([new FlowArc(1, FlowGraph.Root, 3, 2), new FlowArc(1, FlowGraph.Root, 5)]);
        flow.AddExcess(1, 4);

        Assert.Equal(within, flow.Balance(limit));
    }

    [Fact]
    public void ScaleSurcharges_MovesFlowOffAHardViolationArcAndBack()
    {
        (IncrementalFlow flow, UndoLog undoLog) = Open([
            FlowArc.HardViolation(1, FlowGraph.Root, 1, surcharge: 2, place: 0),
            new FlowArc(1, FlowGraph.Root, 5),
        ]);
        flow.AddExcess(1, 4);
        flow.Balance(double.PositiveInfinity);
        Assert.Equal([12, 0, 4], undoLog.Values[..IncrementalFlow.TotalEntries]);

        flow.ScaleSurcharges(inUse: 3, idle: 1, floor: 1, ceiling: 100, step: 1, () => false);
        Assert.Equal([20, 0, 0], undoLog.Values[..IncrementalFlow.TotalEntries]);

        flow.ScaleSurcharges(inUse: 1, idle: 0.5, floor: 1, ceiling: 100, step: 1, () => false);
        Assert.Equal([16, 0, 4], undoLog.Values[..IncrementalFlow.TotalEntries]);
    }

    // Beyond the cheaper arc lie hundreds of free paths, of which three units need three. The flow asks whether to stop
    // after every few paths, so that counts them.
    [Fact]
    public void ScaleSurcharges_MovesNoMoreThanTheCheaperArcIsWorth()
    {
        const int Paths = 400;
        (IncrementalFlow flow, UndoLog undoLog) = Open([
            FlowArc.HardViolation(1, 2, 1, surcharge: 1, place: 0),
            new FlowArc(1, FlowGraph.Root, 10),
            .. Enumerable.Range(0, Paths).Select(_ => new FlowArc(2, FlowGraph.Root, 0, Capacity: 1)),
        ]);
        flow.AddExcess(1, 3);
        flow.Balance(double.PositiveInfinity);
        flow.ScaleSurcharges(inUse: 20, idle: 1, floor: 1, ceiling: 100, step: 1, () => false);
        Assert.Equal([30, 0, 0], undoLog.Values[..IncrementalFlow.TotalEntries]);

        int checks = 0;
        flow.ScaleSurcharges(inUse: 1, idle: 0.1, floor: 1, ceiling: 100, step: 1, () => ++checks < 0);

        Assert.Equal([9, 0, 3], undoLog.Values[..IncrementalFlow.TotalEntries]);
        Assert.Equal(0, checks);
    }

    [Fact]
    public void MarginalCosts_AreWhatSolvingAgainGives()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 20; trial++)
        {
            FlowArc[] arcs = DrawArcs(random);
            (IncrementalFlow flow, _) = Open(arcs);
            double[] excess = [0, .. Enumerable.Range(1, Nodes - 1).Select(_ => (double)random.Next(-4, 5))];
            Enumerable.Range(1, Nodes - 1).ToList().ForEach(node => flow.AddExcess(node, excess[node]));
            flow.Balance(double.PositiveInfinity);
            var margins = new MarginalCosts(new FlowGraph(Nodes, 4, arcs), markets: 1);
            margins.Update(flow, most: 1000);

            double Rise(int node, int change) =>
                Optimum(arcs, [.. excess.Select((amount, index) => amount + (index == node ? change : 0))])
                - Optimum(arcs, excess);
            Assert.Equal(Enumerable.Range(1, Nodes - 1).Select(node => Rise(node, 1)), margins.Giving.Skip(1));
            Assert.Equal(Enumerable.Range(1, Nodes - 1).Select(node => Rise(node, -1)), margins.Taking.Skip(1));
        }
    }

    // Rounding under huge penalties can leave a cycle that costs less than nothing.
    [Fact]
    public void MarginalCosts_OnANegativeCycle_StillEnd()
    {
        FlowArc[] arcs = [new(FlowGraph.Root, 1, 1), new(1, 2, 1), new(2, 1, -3)];
        var margins = new MarginalCosts(new FlowGraph(Nodes, 4, arcs), markets: 1);
        margins.Update(Open(arcs).Item1, most: 50);

        Assert.Equal([0, 1, 2, 50], margins.Taking[..4]);
    }

    private static (IncrementalFlow, UndoLog) Open(FlowArc[] arcs)
    {
        var graph = new FlowGraph(Nodes, 4, arcs);
        var undoLog = new UndoLog(IncrementalFlow.TotalEntries + IncrementalFlow.SizeOf(graph));
        return (new IncrementalFlow(graph, undoLog, IncrementalFlow.TotalEntries, 1e-9), undoLog);
    }

    private static FlowArc[] DrawArcs(Random random) =>
        [
            .. Enumerable
                .Range(0, 30)
                .Select(_ => random.Next(Nodes))
                .Select(from => new FlowArc(
                    from,
                    (from + random.Next(1, Nodes)) % Nodes,
                    random.Next(10),
                    random.Next(6)
                )),
            .. Enumerable
                .Range(1, Nodes - 1)
                .SelectMany(node => new FlowArc[] { new(node, FlowGraph.Root, 40), new(FlowGraph.Root, node, 40) }),
        ];

    private static double Optimum(FlowArc[] arcs, double[] excess)
    {
        using var solver = new Google.OrTools.Graph.MinCostFlow();
        foreach (FlowArc arc in arcs)
        {
            solver.AddArcWithCapacityAndUnitCost(arc.From, arc.To, (long)Math.Min(arc.Capacity, 1000), (long)arc.Cost);
        }

        for (int node = 0; node < Nodes; node++)
        {
            solver.SetNodeSupply(node, (long)(node == FlowGraph.Root ? -excess.Sum() : excess[node]));
        }

        Assert.Equal(Google.OrTools.Graph.MinCostFlowBase.Status.OPTIMAL, solver.Solve());
        return solver.OptimalCost();
    }
}
