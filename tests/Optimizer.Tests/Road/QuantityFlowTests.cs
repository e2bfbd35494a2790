using Optimizer.Road;
using Optimizer.Road.Search;
using Optimizer.Solvers;

namespace Optimizer.Tests.Road;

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
            (var scales, var random) = (new RoadMagnitudes(model), new SplitMix(seed, 1));
            var trial = new RoadWorkingSolution(model) { Penalty = 5 * scales.Unit };
            var reinsertion = new CustomerInsertion(
                trial,
                new StopCandidateFinder(trial, scales, new double[model.Periods], random)
            );
            (var flow, var ruin, var moves) = (
                new QuantityFlow(trial, scales),
                new RoadRuinAndRecreate(trial, scales, reinsertion, random),
                new TourMoves(trial, random)
            );
            RoadConstruction.Build(trial, [], reinsertion, random);
            Assert.True(flow.Balance(double.PositiveInfinity));
            trial.Accept();
            for (int step = 0; step < 20; step++)
            {
                ruin.Apply(new RuinOperator(1, 4, Overloads: true, Shares: step % 2 == 0));
                moves.Apply(double.PositiveInfinity);
                double? best = BestValue(trial),
                    limit = trial.AcceptedValue + (10 * scales.Move * random.NextDouble());
                bool kept = flow.Balance(limit.Value);

                Assert.Equal(best <= limit, kept);
                (kept ? trial.Accept : (Action)trial.Reject)();
                Assert.True(
                    !kept || Math.Abs(trial.AcceptedValue - best!.Value) < 1e-4,
                    $"Seed {seed}, step {step}: {trial.AcceptedValue} for {best}."
                );
            }
        }
    }

    /// <summary>
    /// The least value of the trial's routes with any quantities, in the scenario's units; null where none fit.
    /// </summary>
    private static double? BestValue(RoadWorkingSolution trial)
    {
        RoadModel road = trial.Model;
        double steps = road.Grid.StepsPerUnit;
        var model = new LinearModel();
        List<(int Customer, int Period, int Column)> stops = [];
        foreach (ModelTour tour in trial.Current.ToTours())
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
                [(model.AddColumn(steps * trial.Penalty), 1), .. received]
            );
            model.AddRow(
                road.Target[cell] / steps,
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
