using System.Text.Json;
using Optimizer.Files;
using Optimizer.Tankers.Files;

namespace Optimizer.Tankers;

/// <summary>The tanker network as a kind of problem.</summary>
internal sealed class TankerProblem : ProblemKind
{
    private const double ClosingSecondsPerCell = 2e-6;

    public override string Name => TankerScenario.KindName;

    public override IReadOnlyList<string> Methods { get; } =
    [SolveMethods.Lagrangian, SolveMethods.Surrogate, SolveMethods.Mip];

    public override IReadOnlyList<string> ScenarioMarks { get; } = ["harbours", "tankerTypes"];

    public override IReadOnlyList<string> DecisionLists => TankerPlanFormat.Lists;

    public override Scenario ReadScenario(
        JsonFields fields,
        string name,
        CalendarDefinition? calendar,
        FaultList faults
    ) => new TankerScenarioReader(faults).Read(fields, name);

    public override IEnumerable<string> WarningsOf(Scenario scenario) =>
        TankerScenarioWarnings.Of((TankerScenario)scenario);

    public override void WriteScenario(Utf8JsonWriter writer, Scenario scenario) =>
        TankerScenarioWriter.Write(writer, (TankerScenario)scenario);

    public override Plan ReadDecisions(JsonFields fields) => TankerPlanFormat.Read(fields);

    public override void WriteDecisions(Utf8JsonWriter writer, Plan plan) =>
        TankerPlanFormat.Write(writer, (TankerPlan)plan);

    public override Plan Solve(
        Scenario scenario,
        SolveOptions options,
        Plan? warmStart,
        ISolveObserver<Plan>? observer,
        CancellationToken cancellation
    ) => TankerSolver.Solve((TankerScenario)scenario, options, (TankerPlan?)warmStart, observer, cancellation);

    public override Plan Fallback(Scenario scenario, SolveOptions options, Plan? warmStart) =>
        TankerSolver.Fallback((TankerScenario)scenario, options, (TankerPlan?)warmStart);

    public override CheckReport Check(Scenario scenario, Plan plan) =>
        TankerChecker.Check((TankerScenario)scenario, (TankerPlan)plan);

    public override bool HaveSameDecisions(Plan one, Plan other) =>
        one is TankerPlan first
        && other is TankerPlan second
        && first.Dispatches.SequenceEqual(second.Dispatches)
        && first.Rentals.SequenceEqual(second.Rentals)
        && first.PipelineFlows.SequenceEqual(second.PipelineFlows);

    public override (int Count, string Noun) ExtentOf(Scenario scenario) =>
        (((TankerScenario)scenario).Periods, "period");

    public override IEnumerable<string> FirstSteps(Scenario scenario, Plan plan) => FirstSteps((TankerPlan)plan);

    public override double ClosingSeconds(Scenario scenario) =>
        ClosingSecondsPerCell * ((TankerScenario)scenario).Routes.Count * ((TankerScenario)scenario).Periods;

    private static List<string> FirstSteps(TankerPlan plan) =>
        [
            .. plan
                .Rentals.Where(rental => rental is { Period: 1, Rented: > 0 })
                .Select(rental => $"rent {rental.Rented} {rental.TankerType} at {rental.Harbour}"),
            .. plan
                .Rentals.Where(rental => rental is { Period: 1, Returned: > 0 })
                .Select(rental => $"return {rental.Returned} {rental.TankerType} at {rental.Harbour}"),
            .. plan
                .PipelineFlows.Where(flow => flow.Period == 1)
                .Select(flow => $"pump {flow.Quantity:#,0.##} through {flow.Pipeline}"),
            .. plan
                .Dispatches.Where(dispatch => dispatch.Period == 1)
                .OrderBy(dispatch => dispatch.Quantity == 0)
                .Select(dispatch =>
                    $"sail {dispatch.Tankers} {dispatch.TankerType} on {dispatch.Route}{(dispatch.Quantity > 0 ? $" with {dispatch.Quantity:#,0.##}" : ", empty")}"
                ),
        ];
}
