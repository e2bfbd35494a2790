using Optimizer.Files;
using Optimizer.Road;
using Optimizer.Road.Paper;
using static Optimizer.Tests.Road.RoadCases;

namespace Optimizer.Tests.Road.Paper;

public sealed class RoadSurrogateTests
{
    private static readonly SolveOptions Surrogate = new()
    {
        Method = SolveMethods.Surrogate,
        WorkLimit = 25,
        Threads = 1,
        SelfChecking = true,
    };

    private static readonly RoadScenario Row = Triangle.With(vehicles =>
        vehicles with
        {
            Capacity = 10,
            Count = Series.Constant(9),
            CostPerLoadDistance = 1,
        }
    ) with
    {
        Periods = 1,
        SplitDeliveries = true,
        Customers = [.. Enumerable.Range(0, 4).Select(index => Tank($"c{index}", index + 1, 0, 5, 30))],
    };

    [Fact]
    public void Solve_TinyScenarios_PassTheChecker_AndTheBoundIsTrue()
    {
        int own = 0;
        foreach (RoadScenario scenario in Enumerable.Range(0, 20).Select(seed => Random(seed)))
        {
            RoadPlan plan = scenario.Solved(Surrogate);
            own += plan is { Method: SolveMethods.Surrogate, LowerBound: > 0 } ? 1 : 0;
            Assert.False(plan.LowerBound > RoadOracle.Solve(scenario).Cost + 1e-3, scenario.Name);
        }

        Assert.InRange(own, 10, 20);
    }

    [Fact]
    public void Solve_FromItsOwnMultipliers_StartsWarm_AndRepeatsOnAnyThreads()
    {
        RoadPlan cold = Row.Solved(Surrogate);

        Assert.Equal((2, 26), (cold.Tours.Count, cold.Iterations));
        Assert.Equal(cold.Tours, Row.Solved(Surrogate with { Threads = 3 }).Tours);
        Assert.True(Row.Solved(Surrogate, (RoadPlan)PlanFile.Parse(PlanFile.Write(cold), "plan")).WarmStarted);
    }

    [Fact]
    public void Solve_WhereStocksCannotBeKept_HandsOverToTheDefaultMethod()
    {
        RoadPlan plan = Row.With(vehicles => vehicles with { Count = Series.Constant(1) }).Solved(Surrogate);

        Assert.Equal((SolveMethods.Lagrangian, 10), (plan.Method, plan.Violations.Sum(violation => violation.Amount)));
        Assert.Contains("in place of the surrogate", plan.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Trace_MatchesEachVehicleWithALoadThatItCanCarryOn()
    {
        // Vehicles with 4 and 9 reach c0, and loads of 8 and 3 leave it. Only one matching is feasible.
        string[] tours = Traced((4, 0, 4), (4, 0, 9), (0, 1, 8), (0, 2, 3));

        Assert.Equal(["0:1 2:3", "0:1 1:8"], tours);
    }

    [Fact]
    public void Trace_WhereNoMatchingIsFeasible_ChangesTheLoadsAndDeliversTheSame()
    {
        // Two vehicles with 6 reach c0, which keeps 3 and sends 9 on. One loads 9 and passes c0 by.
        Assert.Equal(["0:3", "1:9"], Traced((4, 0, 6), (4, 0, 6), (0, 1, 9)).Order());

        // One vehicle reaches c0 and two loads leave it, so a second is sent.
        Assert.Equal(
            10,
            Traced((4, 0, 10), (0, 1, 4), (0, 2, 3)).SelectMany(tour => tour.Split(' ')).Sum(stop => stop[^1] - '0')
        );
    }

    [Fact]
    public void Trace_ALoadThatCircles_IsDropped() =>
        Assert.Equal(["0:2 1:3"], Traced((4, 0, 5), (0, 1, 7), (1, 2, 4), (2, 0, 4)));

    [Fact]
    public void Improve_MovesASplitDeliveryAndMergesPartLoads()
    {
        var improvement = new TourImprovement(ModelOf(Row), 0);

        Assert.Equal(
            ["0:4 1:5"],
            improvement
                .Improve([
                    [(1, 5)],
                    [(0, 4)],
                ])
                .Select(tour => Show(tour.Stops))
        );
        Assert.Equal(
            ["1:9", "3:8"],
            improvement
                .Improve([
                    [(3, 8), (1, 2)],
                    [(1, 7)],
                ])
                .Select(tour => Show(tour.Stops))
        );
    }

    private static RoadModel ModelOf(RoadScenario scenario) =>
        new RoadJob(scenario, Surrogate, null, null, default).Model;

    private static string Show(IEnumerable<(int Customer, double Quantity)> stops) =>
        string.Join(' ', stops.Select(stop => $"{stop.Customer}:{stop.Quantity}"));

    private static string[] Traced(params (int From, int To, double Load)[] laden)
    {
        RoadModel model = ModelOf(Row);
        var arcs = RoadArcs.WithCopies(model, RoadSurrogateTuning.Default);
        double[] loads = new double[arcs.Cells];
        foreach ((int from, int to, double load) in laden)
        {
            loads[
                arcs.All.Index().First(arc => (arc.Item.From, arc.Item.To) == (from, to) && loads[arc.Index] == 0).Index
            ] = load;
        }

        return [.. new TourTracing(model, new LoadNetwork(model, arcs, loads, 0)).Trace().Select(Show)];
    }
}
