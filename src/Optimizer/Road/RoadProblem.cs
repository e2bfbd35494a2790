using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Optimizer.Pins;
using Optimizer.Road.Files;
using Optimizer.Road.Insight;

namespace Optimizer.Road;

/// <summary>Road delivery as a kind of problem.</summary>
internal sealed class RoadProblem : ProblemKind<RoadScenario, RoadPlan>
{
    private const double ClosingSecondsPerCell = 2e-5;
    private const int MostStopsShown = 8;
    private const string Visit = "delivery";

    public override string Name => RoadScenario.KindName;

    public override IReadOnlyList<string> Methods { get; } = [SolveMethods.Lagrangian, SolveMethods.Surrogate];

    public override IReadOnlyList<string> ScenarioMarks { get; } = ["depot", "customers", "vehicles"];

    public override IReadOnlyList<string> DecisionLists { get; } = ["tours"];

    public override PinFormat Pins { get; } = new RoadPinFormat();

    public override InventoryModel Inventory { get; } = new RoadInventory();

    public override IReadOnlyList<ForeignFormat> ForeignFormats { get; } = [new DimacsFormat()];

    public override Scenario ReadScenario(
        JsonFields fields,
        string name,
        CalendarDefinition? calendar,
        FaultList faults
    ) => new RoadScenarioReader(faults, calendar).Read(fields, name);

    public override void ShapeScenarioJson(JsonTypeInfo contract) => RoadScenarioJson.Shape(contract);

    public override Plan ReadDecisions(JsonFields fields) => RoadPlanFormat.Read(fields);

    public override bool IsChurn(string decisionType) => decisionType == Visit;

    protected override IEnumerable<string> WarningsOf(RoadScenario scenario) => RoadScenarioWarnings.Of(scenario);

    protected override IEnumerable<string> PlacesOf(RoadScenario scenario) =>
        [scenario.Depot.Id, .. scenario.Customers.Select(customer => customer.Id)];

    protected override void WriteDecisions(Utf8JsonWriter writer, RoadPlan plan) => RoadPlanFormat.Write(writer, plan);

    protected override RoadPlan Solve(
        RoadScenario scenario,
        SolveOptions options,
        RoadPlan? warmStart,
        ISolveObserver<RoadPlan>? observer,
        CancellationToken cancellation
    ) => RoadSolver.Solve(scenario, options, warmStart, observer, cancellation);

    protected override RoadPlan Fallback(
        RoadScenario scenario,
        SolveOptions options,
        RoadPlan? warmStart,
        CancellationToken cancellation
    ) => RoadSolver.Fallback(scenario, options, warmStart);

    protected override CheckReport Check(RoadScenario scenario, RoadPlan plan) => RoadChecker.Check(scenario, plan);

    protected override bool HaveSameDecisions(RoadPlan one, RoadPlan other) => one.Tours.SequenceEqual(other.Tours);

    // A customer counts once in a period, however many tours share its delivery.
    protected override IEnumerable<(Subject Subject, Amount Amount)> DecisionsOf(RoadPlan plan)
    {
        static string Path(Tour tour) => string.Join(" > ", tour.Stops.Select(stop => stop.Customer));
        var visits = plan
            .Tours.SelectMany(
                tour => tour.Stops,
                (tour, stop) => (Subject: new Subject(tour.Period, Visit, stop.Customer), stop.Quantity)
            )
            .Where(stop => stop.Quantity != 0)
            .GroupBy(
                stop => stop.Subject,
                (subject, stops) => (subject, new Amount(1, stops.Sum(stop => stop.Quantity)))
            );
        return [.. visits, .. plan.Tours.Select(tour => (new Subject(tour.Period, "tour", Path(tour)), new Amount(1)))];
    }

    protected override (int Count, string Noun) ExtentOf(RoadScenario scenario) => (scenario.Periods, "period");

    protected override IEnumerable<string> FirstSteps(RoadScenario scenario, RoadPlan plan) =>
        plan.Tours.Where(tour => tour.Period == 1).Select(Describe);

    protected override double ClosingSeconds(RoadScenario scenario) =>
        ClosingSecondsPerCell * scenario.Customers.Count * scenario.Periods;

    private static string Describe(Tour tour)
    {
        IEnumerable<string> shown = tour
            .Stops.Take(MostStopsShown)
            .Select(stop => $"{stop.Customer} ({stop.Quantity:#,0.##})");
        string others = tour.Stops.Count > MostStopsShown ? $" and {tour.Stops.Count - MostStopsShown} more" : "";
        return $"drive to {string.Join(", ", shown)}{others}";
    }
}
