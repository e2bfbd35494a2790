using Optimizer.Road;
using Optimizer.Road.Search;
using Optimizer.Road.Search.Moves;
using Optimizer.Solvers;

namespace Optimizer.Tests.Road.Search;

public sealed class QuantityFlowTests
{
    [Fact]
    public void Balance_AfterEachOfManyTrials_EqualsTheLinearProgramme()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            RoadModel model = new RoadJob(
                RoadCases.Random(seed, customers: 8, periods: 4),
                new SolveOptions { Rolling = seed % 2 == 0 },
                null,
                null,
                default
            ).Model;
            (var magnitudes, var random) = (new RoadMagnitudes(model), new SplitMix(seed, 1));
            var working = new RoadWorkingSolution(model, selfChecking: true) { Penalty = 5 * magnitudes.CapacityCost };
            RoadSearchTuning tuning = RoadSearchTuning.Default;
            var finder = new StopCandidateFinder(working, magnitudes, new double[model.Periods], random, tuning);
            var insertion = new CustomerInsertion(working, finder, tuning);
            var flow = new QuantityFlow(working, magnitudes);
            var ruin = new RoadRuinAndRecreate(working, magnitudes, insertion, random, tuning);
            var moves = new TourMoves(working, random, tuning);
            RoadConstruction.Build(working, [], insertion, random, tuning);
            Assert.True(flow.Balance(double.PositiveInfinity));
            working.Accept();
            for (int step = 0; step < 20; step++)
            {
                ruin.Apply(new RuinOperator(1, 4, Overloads: true, Shares: step % 2 == 0));
                moves.TryRandomMove(double.PositiveInfinity);
                double? best = BestValue(working),
                    limit = working.AcceptedValue + (10 * magnitudes.MoveCost * random.NextDouble());
                bool kept = flow.Balance(limit.Value);

                Assert.Equal(best <= limit, kept);
                (kept ? working.Accept : (Action)working.Reject)();
                Assert.True(
                    !kept || Math.Abs(working.AcceptedValue - best!.Value) < 1e-4,
                    $"Seed {seed}, step {step}: {working.AcceptedValue} for {best}."
                );
            }
        }
    }

    /// <summary>
    /// The least value of the trial's tours with any quantities, in the scenario's units; null where none fit.
    /// </summary>
    private static double? BestValue(RoadWorkingSolution working)
    {
        RoadModel road = working.Model;
        double steps = road.Grid.StepsPerUnit;
        var model = new LinearModel();
        List<(int Customer, int Period, int Column)> stops = [];
        foreach (ModelTour tour in working.Current.ToModelTours())
        {
            (int load, int here, double driven) = (model.AddRow(0, road.Capacity / steps), road.Customers, 0);
            model.Offset += road.CostOf(tour.Period, [.. tour.Stops.Select(stop => (stop.Customer, 0.0))]);
            foreach ((int customer, _) in tour.Stops)
            {
                (here, driven) = (customer, driven + road.Geography.From[here][customer]);
                stops.Add(
                    (
                        customer,
                        tour.Period,
                        model.AddColumn(
                            steps * (road.UnitCost[(customer * road.Periods) + tour.Period] + (road.LoadRate * driven)),
                            road.MinDrop / steps
                        )
                    )
                );
                model.Set(load, stops[^1].Column, 1);
            }
        }

        for (int cell = 0; cell < road.MinDelivered.Length; cell++)
        {
            (int customer, int period) = Math.DivRem(cell, road.Periods);
            (int, double)[] received =
            [
                .. stops
                    .Where(stop => stop.Customer == customer && stop.Period <= period)
                    .Select(stop => (stop.Column, 1.0)),
            ];
            model.AddRow(0, road.MaxDelivered[cell] / steps, received);
            model.AddRow(
                road.MinDelivered[cell] / steps,
                double.PositiveInfinity,
                [(model.AddColumn(steps * working.Penalty), 1), .. received]
            );
            model.AddRow(
                road.TargetDelivered[cell] / steps,
                double.PositiveInfinity,
                [(model.AddColumn(steps * road.BelowTargetCost[cell]), 1), .. received]
            );
        }

        foreach ((int period, double supply) in (road.Supply ?? []).Index())
        {
            model.AddRow(
                0,
                supply / steps,
                [.. stops.Where(stop => stop.Period <= period).Select(stop => (stop.Column, 1.0))]
            );
        }

        Solution solution = NativeSolver.Solve(
            model,
            Backend.Glop,
            new Budget(new SolveOptions { WorkLimit = 1 }, default)
        );
        return solution.Outcome == Outcome.Solved ? solution.Objective : null;
    }
}
