using Optimizer;
using Optimizer.Voyages;
using Optimizer.Voyages.Insight;
using Scheduler.Benchmarks.Generators;

namespace Scheduler.Benchmarks.Sections;

/// <summary>
/// A generated voyage schedule, and the plan that the generator built it around. The product never sees that plan.
/// </summary>
internal sealed record VoyageCase(Case Problem, VoyagePlan Hidden)
{
    public VoyageScenario Scenario => (VoyageScenario)Problem.OfAnyKind;

    public double HiddenCost =>
        VoyageChecker.Check(Scenario, Hidden) is { Broken.Count: 0 } report
            ? report.Cost
            : throw new BenchmarkException($"The generator's plan for {Problem.Name} breaks a rule.");

    public static VoyageCase Generate(Bench bench, string options, int seed)
    {
        string family = $"voyage {options}";
        return new VoyageCase(bench.Generate(family, seed), (VoyagePlan)new Recipe(family, seed).Generate().Known!);
    }

    /// <summary>The cost of a run that serves all cargo, and otherwise null.</summary>
    public static double? CostOf(ProductRun run) =>
        run.Plan is { Status: not PlanStatus.Violated } plan ? plan.Cost : null;

    /// <summary>How much dearer one cost is than another, in per cent.</summary>
    public static double? Excess(double? cost, double? other) =>
        Math.Abs((cost - other) ?? 1) <= 0.01 ? 0 : 100 * (cost - other) / other;

    /// <summary>
    /// The same without a parcel, and with each grade of each hidden voyage cut by up to a fifth. The hidden plan still
    /// fits.
    /// </summary>
    public VoyageCase WithOddQuantities(Bench bench)
    {
        var random = new Random(Problem.Seed!.Value);
        IEnumerable<PortCall> Cut(PlannedVoyage voyage)
        {
            var shares = voyage
                .Calls.Select(entry => entry.Cargo.Product)
                .Distinct()
                .ToDictionary(grade => grade, _ => 1 - (random.NextDouble() / 5));
            return voyage.Calls.Select(entry =>
                entry.Call with
                {
                    Quantity = entry.Call.Quantity * shares[entry.Cargo.Product],
                }
            );
        }

        ShipRoute[] routes =
        [
            .. PlannedVoyage
                .Of(Scenario, Hidden)
                .GroupBy(voyage => voyage.Ship.Id)
                .Select(ship => new ShipRoute(ship.Key, [.. ship.SelectMany(Cut)])),
        ];
        ILookup<string, PortCall> calls = routes.SelectMany(route => route.Calls).ToLookup(call => call.Cargo);
        VoyageScenario odd = Scenario with
        {
            Parcel = null,
            Cargoes =
            [
                .. Scenario.Cargoes.Select(cargo =>
                    cargo with
                    {
                        Quantity = calls[cargo.Id].Sum(call => call.Quantity),
                    }
                ),
            ],
        };
        return new VoyageCase(
            bench.Save($"{Problem.Name}-odd", odd) with
            {
                Seed = Problem.Seed,
            },
            new VoyagePlan { Routes = routes }
        );
    }

    /// <summary>Solves, and checks the bound against the generator's plan.</summary>
    public ProductRun Solve(Bench bench, double seconds, params string[] options)
    {
        ProductRun run = bench.Solve(Problem, ["--time-limit", $"{bench.Scaled(seconds)}", .. options]);
        bench.Audit.CheckBound(Problem.Name, run.Plan?.LowerBound, HiddenCost, "the generator's plan");
        return run;
    }
}
