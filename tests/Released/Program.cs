using Optimizer;
using Optimizer.Files;
using Optimizer.Road;
using Optimizer.Tankers;
using Optimizer.Voyages;
using Scheduler.Contracts;

// The one argument is the folder of golden files, in which those of 0.1.0 keep all their fields.
string Golden(string name) => Path.Combine(args[0], name);
var options = new SolveOptions { WorkLimit = 100, Threads = 1 };

// One tanker must sail once: 7 for the route and 2 at sea. Then 5 lie in the tank for a period, and 14 is the least.
var shuttle = new TankerScenario
{
    Name = "shuttle",
    Periods = 3,
    TankerTypes =
    [
        new TankerType
        {
            Id = "small",
            Capacity = 10,
            OperatingCost = 2,
            RentalCost = 7,
            Owned = 1,
        },
    ],
    Harbours =
    [
        new Harbour
        {
            Id = "gulf",
            Role = HarbourRole.Supply,
            Moored = new Dictionary<string, int> { ["small"] = 1 },
        },
        new Harbour
        {
            Id = "port",
            Role = HarbourRole.Customer,
            Stock = 5,
            MinStock = 0,
            MaxStock = 20,
            Berths = 1,
            HoldingCost = 1,
            Demand = Series.Constant(5),
        },
    ],
    Routes =
    [
        new Route
        {
            Id = "out",
            From = "gulf",
            To = "port",
            LeadTime = 1,
            Cost = new Dictionary<string, double> { ["small"] = 7 },
        },
    ],
};
var watcher = new Watcher();
TankerPlan plan = TankerSolver.Solve(shuttle, options, warmStart: null, watcher);
(int period, string route, _, int tankers, double quantity) = plan.Dispatches.Single();
Require((period, route, tankers, quantity) == (1, "out", 1, 10) && watcher.Reports > 0, "the tanker plan");
Require(TankerChecker.Check(shuttle, (TankerPlan)PlanFile.Parse(PlanFile.Write(plan), "plan")).Cost == 14, "its cost");
Require(TankerSolver.Solve(shuttle, options with { Method = SolveMethods.Mip }).Cost == 14, "the native solver");

var road = (RoadScenario)ScenarioFile.Read(Golden("road-delivery.scenario.json")).Scenario;
Require(RoadChecker.Check(road, RoadSolver.Solve(road, options)).AsDeclared, "the road plan");
var fleet = (VoyageScenario)ScenarioFile.Read(Golden("voyage-schedule.scenario.json")).Scenario;
Require(VoyageChecker.Check(fleet, VoyageSolver.Solve(fleet, options)).AsDeclared, "the voyage plan");

var forecast = new ForecastMessage
{
    Id = "week-1",
    Network = "shuttle",
    IssuedAt = DateTimeOffset.UnixEpoch,
    Demand =
    [
        new DemandFigure
        {
            Site = "port",
            Period = 1,
            Quantity = 5,
        },
    ],
};
Require(MessageJson.Write(forecast).Contains("\"site\":\"port\"", StringComparison.Ordinal), "the forecast");
Require(
    MessageJson.ReadEvent(File.ReadAllText(Golden("dispatch.event.json")))
        is DispatchEvent { Type: EventTypes.Dispatch, Tankers: > 0 },
    "the event"
);
Console.WriteLine("A program of release 0.1.0 works.");

static void Require(bool holds, string what)
{
    if (!holds)
    {
        throw new InvalidOperationException($"Release 0.1.0 gave another result for {what}.");
    }
}

internal sealed class Watcher : ISolveObserver<TankerPlan>
{
    public int Reports { get; private set; }

    public void OnProgress(SolveProgress progress) => Reports++;

    public void OnImproved(Func<TankerPlan> plan) => Reports++;
}
