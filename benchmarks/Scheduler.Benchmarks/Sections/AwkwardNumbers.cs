using Optimizer;
using Optimizer.Tankers;

namespace Scheduler.Benchmarks.Sections;

/// <summary>An ocean network restated in ways that are hard on a grid of stock levels.</summary>
internal static class AwkwardNumbers
{
    private const double Gap = 2;
    private const double BarrelsPerKilotonne = 7_330;
    private const double CentsPerThousandDollars = 100_000;

    private static readonly Dictionary<string, double> OddCapacities = new()
    {
        ["panamax"] = 69.3,
        ["aframax"] = 104.7,
        ["vlcc"] = 281.9,
    };

    public static void Run(Bench bench)
    {
        int seed = bench.Settings.Seeds[0];
        double seconds = bench.Scaled(60);
        Case plain = bench.Generate(Families.Ocean, seed);
        var table = new Table("Awkward numbers", "Scenario", "Cost", "Proven bound", "Time", "Proven gap");
        TankerPlan? Row(string label, string suffix, TankerScenario scenario)
        {
            ProductRun run = bench.SolveTowards(bench.Save($"{plain.Name}-{suffix}", scenario), seconds, Gap);
            table.Add(
                label,
                Show.Money(run.Plan?.Cost),
                Show.Money(run.Plan?.LowerBound),
                $"{run.Seconds:0.0} s",
                Show.Percent(run.Plan?.Gap)
            );
            return (TankerPlan?)run.Plan;
        }

        Row("Capacities 69.3, 104.7, 150 and 281.9", "odd", WithOddCapacities(plain.Scenario));
        TankerPlan? converted = Row(
            "Barrels and cents",
            "barrels",
            Converted(plain.Scenario, BarrelsPerKilotonne, CentsPerThousandDollars)
        );
        Row("180 daily periods", "daily", DailyGrid.Of(plain.Scenario, 180));
        if (
            bench.Solve(plain, "--time-limit", $"{bench.Scaled(5)}").Plan is TankerPlan
            {
                Status: not PlanStatus.Violated
            } original
        )
        {
            bench.Audit.CheckBound(
                "barrels and cents",
                converted?.LowerBound,
                original.Cost * CentsPerThousandDollars,
                "the plan in the original units"
            );
        }

        table.Print(
            $"`ocean`, seed {seed}, restated; `solve --time-limit {seconds}`{(bench.Settings.StopAtGap ? $" `--gap {Gap}`" : "")}."
        );
    }

    private static TankerScenario WithOddCapacities(TankerScenario scenario) =>
        scenario with
        {
            TankerTypes =
            [
                .. scenario.TankerTypes.Select(type =>
                    type with
                    {
                        Capacity = OddCapacities.GetValueOrDefault(type.Id, type.Capacity),
                    }
                ),
            ],
            AtSea =
            [
                .. scenario.AtSea.Select(leg =>
                    OddCapacities.TryGetValue(leg.TankerType, out double load)
                        ? leg with
                        {
                            Quantity = leg.Tankers * load,
                        }
                        : leg
                ),
            ],
        };

    private static TankerScenario Converted(TankerScenario scenario, double quantity, double money) =>
        scenario with
        {
            TankerTypes =
            [
                .. scenario.TankerTypes.Select(type =>
                    type with
                    {
                        Capacity = type.Capacity * quantity,
                        OperatingCost = type.OperatingCost * money,
                        RentalCost = type.RentalCost * money,
                        CanalToll = type.CanalToll * money,
                        HireCost = type.HireCost * money,
                    }
                ),
            ],
            Harbours =
            [
                .. scenario.Harbours.Select(harbour =>
                    harbour with
                    {
                        Pierage = Times(harbour.Pierage, money),
                        Stock = harbour.Stock * quantity,
                        MinStock = harbour.MinStock * quantity,
                        MaxStock = harbour.MaxStock * quantity,
                        HoldingCost = harbour.HoldingCost * money / quantity,
                        BacklogCost = harbour.BacklogCost * money / quantity,
                        Demand = harbour.Demand is null ? null : Times(harbour.Demand, quantity),
                    }
                ),
            ],
            Routes = [.. scenario.Routes.Select(route => route with { Cost = Times(route.Cost, money) })],
            Pipelines =
            [
                .. scenario.Pipelines.Select(pipe =>
                    pipe with
                    {
                        Capacity = Times(pipe.Capacity, quantity),
                        Toll = pipe.Toll * money / quantity,
                    }
                ),
            ],
            AtSea = [.. scenario.AtSea.Select(leg => leg with { Quantity = leg.Quantity * quantity })],
        };

    private static Series Times(Series series, double factor) =>
        Series.Of(series.Values.Select(value => value * factor));

    public static Dictionary<string, double> Times(IReadOnlyDictionary<string, double> byType, double factor) =>
        byType.ToDictionary(entry => entry.Key, entry => entry.Value * factor);
}
