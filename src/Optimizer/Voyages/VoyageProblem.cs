using System.Text.Json;
using Optimizer.Files;
using Optimizer.Voyages.Files;
using static System.FormattableString;

namespace Optimizer.Voyages;

/// <summary>The voyage schedule as a kind of problem.</summary>
internal sealed class VoyageProblem : ProblemKind
{
    private const double ClosingSecondsPerCargo = 2e-4;

    public override string Name => VoyageScenario.KindName;

    public override IReadOnlyList<string> Methods { get; } =
    [SolveMethods.Lagrangian, SolveMethods.Continuous, SolveMethods.Discrete];

    public override IReadOnlyList<string> ScenarioMarks { get; } = ["ships", "cargoes"];

    public override IReadOnlyList<string> DecisionLists { get; } = [VoyagePlanFormat.List];

    public override Scenario ReadScenario(
        JsonFields fields,
        string name,
        CalendarDefinition? calendar,
        FaultList faults
    ) => new VoyageScenarioReader(calendar, faults).Read(fields, name);

    public override IEnumerable<string> WarningsOf(Scenario scenario) =>
        VoyageScenarioWarnings.Of((VoyageScenario)scenario);

    public override void WriteScenario(Utf8JsonWriter writer, Scenario scenario) =>
        VoyageScenarioWriter.Write(writer, (VoyageScenario)scenario);

    public override Plan ReadDecisions(JsonFields fields) => VoyagePlanFormat.Read(fields);

    public override void WriteDecisions(Utf8JsonWriter writer, Plan plan) =>
        VoyagePlanFormat.Write(writer, (VoyagePlan)plan);

    public override Plan Solve(
        Scenario scenario,
        SolveOptions options,
        Plan? warmStart,
        ISolveObserver<Plan>? observer,
        CancellationToken cancellation
    ) => VoyageSolver.Solve((VoyageScenario)scenario, options, (VoyagePlan?)warmStart, observer, cancellation);

    public override Plan Fallback(Scenario scenario, SolveOptions options, Plan? warmStart) =>
        VoyageSolver.Fallback((VoyageScenario)scenario, options, (VoyagePlan?)warmStart);

    public override CheckReport Check(Scenario scenario, Plan plan) =>
        VoyageChecker.Check((VoyageScenario)scenario, (VoyagePlan)plan);

    public override bool HaveSameDecisions(Plan one, Plan other)
    {
        static IEnumerable<(string, PortCall)> Calls(VoyagePlan plan) =>
            plan.Routes.SelectMany(route => route.Calls.Select(call => (route.Ship, call)));

        return one is VoyagePlan first && other is VoyagePlan second && Calls(first).SequenceEqual(Calls(second));
    }

    public override (int Count, string Noun) ExtentOf(Scenario scenario) =>
        (((VoyageScenario)scenario).Ships.Count, "ship");

    public override string StepsSpan => "the schedule";

    public override IEnumerable<string> FirstSteps(Scenario scenario, Plan plan)
    {
        static string Describe(IEnumerable<(PortCall Call, Cargo Cargo)> calls) =>
            string.Join(
                ", ",
                calls.Select(entry =>
                    Invariant($"{entry.Call.Quantity:#,0} t {entry.Cargo.Product} at {entry.Cargo.Port}")
                )
            );

        return PlannedVoyage
            .Of((VoyageScenario)scenario, (VoyagePlan)plan)
            .OrderBy(voyage => voyage.SetsOut)
            .Select(voyage =>
                Invariant(
                    $"{voyage.Ship.Id} sets out at hour {voyage.SetsOut:0}: loads {Describe(voyage.Calls.Where(entry => entry.Cargo.Action == CargoAction.Pickup))}; "
                ) + $"delivers {Describe(voyage.Calls.Where(entry => entry.Cargo.Action == CargoAction.Delivery))}"
            );
    }

    public override double ClosingSeconds(Scenario scenario) =>
        0.05 + (ClosingSecondsPerCargo * ((VoyageScenario)scenario).Cargoes.Count);

    public override string? FaultOfMethod(string method, Scenario scenario) =>
        method == SolveMethods.Discrete && ((VoyageScenario)scenario).Parcel is null
            ? VoyageSolver.NeedsParcel
            : base.FaultOfMethod(method, scenario);
}
