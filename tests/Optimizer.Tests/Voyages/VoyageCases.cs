using Optimizer.Files;
using Optimizer.Voyages;

namespace Optimizer.Tests.Voyages;

/// <summary>Scenarios small enough to work by hand, and a solve that is always checked.</summary>
internal static class VoyageCases
{
    public static TheoryData<string> Methods =>
        [SolveMethods.Lagrangian, SolveMethods.Continuous, SolveMethods.Discrete];

    /// <summary>
    /// One ship takes 100 t from the well to the town, 100 miles away. Loading ends at hour 10 and it arrives at 20.
    /// Fees 12, handling 200, laden 10 h × 3, waiting 5 h × 1 and ballast home 5 h × 2 make 257.
    /// </summary>
    public static VoyageScenario Ferry =>
        new()
        {
            Name = "ferry",
            Parcel = 50,
            Rules = new RouteRules(2, 2, 2),
            Products = [new Product("oil", 0.8), new Product("tar", 1)],
            Ports = [new Port("well", 5, 10, 1), new Port("town", 7, 10, 1), new Port("isle", 9, 10, 1)],
            Legs = [new Leg("well", "town", 100), new Leg("well", "isle", 120), new Leg("town", "isle", 30)],
            Ships = [Ship("one")],
            Cargoes = [Pickup("p", 100, 0, 0), Delivery("d", 100, 25, 40)],
        };

    public static Ship Ship(string id, double maxWeight = 100) =>
        new()
        {
            Id = id,
            MaxWeight = maxWeight,
            MaxVolume = 2 * maxWeight,
            MaxProducts = 2,
            StartPort = "well",
            ReturnPort = "well",
            AvailableAt = 0,
            LadenSpeed = 10,
            BallastSpeed = 20,
            LadenCostPerHour = 3,
            BallastCostPerHour = 2,
            WaitingCostPerHour = 1,
        };

    public static Cargo Pickup(
        string id,
        double tonnes,
        double earliest,
        double latest,
        string port = "well",
        string product = "oil"
    ) =>
        new()
        {
            Id = id,
            Action = CargoAction.Pickup,
            Port = port,
            Product = product,
            Quantity = tonnes,
            Earliest = earliest,
            Latest = latest,
        };

    public static Cargo Delivery(
        string id,
        double tonnes,
        double earliest,
        double latest,
        string port = "town",
        string product = "oil"
    ) => Pickup(id, tonnes, earliest, latest, port, product) with { Action = CargoAction.Delivery };

    public static VoyagePlan Solve(
        VoyageScenario scenario,
        string method = SolveMethods.Lagrangian,
        RouteOptions? routes = null,
        VoyagePlan? warmStart = null,
        long work = 120
    ) => Checked(scenario, VoyageSolver.Solve(scenario, Options(method, routes, work), warmStart));

    /// <summary>A repeatable solve in which the solver checks itself.</summary>
    public static SolveOptions Options(
        string method = SolveMethods.Lagrangian,
        RouteOptions? routes = null,
        long work = 120
    ) =>
        new()
        {
            Method = method,
            WorkLimit = work,
            Threads = 1,
            Routes = routes ?? RouteOptions.Default,
            SelfChecking = true,
        };

    /// <summary>A finished solve, whose bounds are on the objective and are not yet clamped to its plan.</summary>
    public static VoyageJob Solved(VoyageScenario scenario, SolveOptions options)
    {
        var job = new VoyageJob(scenario, options, null, null, CancellationToken.None);
        VoyageSolver.Run(job, options);
        return job;
    }

    /// <summary>The plan as its file gives it back, once that has passed the checker.</summary>
    public static VoyagePlan Checked(VoyageScenario scenario, VoyagePlan plan)
    {
        var read = (VoyagePlan)PlanFile.Parse(PlanFile.Write(plan), "plan");
        CheckReport report = VoyageChecker.Check(scenario, read);
        Assert.Empty(report.Discrepancies);
        Assert.All(report.CostBreakdown, part =>
            Assert.Equal(part.Value, read.CostBreakdown[part.Key], tolerance: 0.01)
        );
        return read;
    }

    public static double Unserved(this VoyagePlan plan) => plan.Violations.Sum(violation => violation.Amount);

    public static (string Ship, PortCall Call)[] AllCalls(this VoyagePlan plan) =>
        [.. plan.Routes.SelectMany(route => route.Calls.Select(call => (route.Ship, call)))];
}
