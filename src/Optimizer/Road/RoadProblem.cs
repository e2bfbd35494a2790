using System.Text.Json;
using Optimizer.Files;
using Optimizer.Road.Files;

namespace Optimizer.Road;

/// <summary>Road delivery as a kind of problem.</summary>
internal sealed class RoadProblem : ProblemKind
{
    private const double ClosingSecondsPerCell = 2e-5;
    private const int MostStopsShown = 8;

    public override string Name => RoadScenario.KindName;

    public override IReadOnlyList<string> Methods { get; } = [SolveMethods.Lagrangian, SolveMethods.Surrogate];

    public override IReadOnlyList<string> ScenarioMarks { get; } = ["depot", "customers", "vehicles"];

    public override IReadOnlyList<string> DecisionLists { get; } = ["tours"];

    public override Scenario ReadScenario(
        JsonFields fields,
        string name,
        CalendarDefinition? calendar,
        FaultList faults
    ) => new RoadScenarioReader(faults).Read(fields, name);

    public override IEnumerable<string> WarningsOf(Scenario scenario) =>
        RoadScenarioWarnings.Of((RoadScenario)scenario);

    public override void WriteScenario(Utf8JsonWriter writer, Scenario scenario) =>
        RoadScenarioWriter.Write(writer, (RoadScenario)scenario);

    public override Plan ReadDecisions(JsonFields fields) => RoadPlanFormat.Read(fields);

    public override void WriteDecisions(Utf8JsonWriter writer, Plan plan) =>
        RoadPlanFormat.Write(writer, (RoadPlan)plan);

    public override Plan Solve(
        Scenario scenario,
        SolveOptions options,
        Plan? warmStart,
        ISolveObserver<Plan>? observer,
        CancellationToken cancellation
    ) => RoadSolver.Solve((RoadScenario)scenario, options, (RoadPlan?)warmStart, observer, cancellation);

    public override Plan Fallback(Scenario scenario, SolveOptions options, Plan? warmStart) =>
        RoadSolver.Fallback((RoadScenario)scenario, options, (RoadPlan?)warmStart);

    public override CheckReport Check(Scenario scenario, Plan plan) =>
        RoadChecker.Check((RoadScenario)scenario, (RoadPlan)plan);

    public override bool HaveSameDecisions(Plan one, Plan other) =>
        one is RoadPlan first && other is RoadPlan second && first.Tours.SequenceEqual(second.Tours);

    public override (int Count, string Noun) ExtentOf(Scenario scenario) =>
        (((RoadScenario)scenario).Periods, "period");

    public override IEnumerable<string> FirstSteps(Scenario scenario, Plan plan) =>
        ((RoadPlan)plan)
            .Tours.Where(tour => tour.Period == 1)
            .Select(tour =>
                $"drive to {string.Join(", ", tour.Stops.Take(MostStopsShown).Select(stop => $"{stop.Customer} ({stop.Quantity:#,0.##})"))}"
                + (tour.Stops.Count > MostStopsShown ? $" and {tour.Stops.Count - MostStopsShown} more" : "")
            );

    public override double ClosingSeconds(Scenario scenario) =>
        ClosingSecondsPerCell * ((RoadScenario)scenario).Customers.Count * ((RoadScenario)scenario).Periods;
}
