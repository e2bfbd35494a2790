using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Optimizer.Pins;
using Optimizer.Voyages.Files;
using Optimizer.Voyages.Insight;
using static System.FormattableString;

namespace Optimizer.Voyages;

/// <summary>The voyage schedule as a kind of problem.</summary>
internal sealed class VoyageProblem : ProblemKind<VoyageScenario, VoyagePlan>
{
    private const double LeastClosingSeconds = 0.05;
    private const double ClosingSecondsPerCargo = 2e-4;

    public override string Name => VoyageScenario.KindName;

    public override IReadOnlyList<string> Methods { get; } =
    [SolveMethods.Lagrangian, SolveMethods.Continuous, SolveMethods.Discrete];

    public override IReadOnlyList<string> ScenarioMarks { get; } = ["ships", "cargoes"];

    public override IReadOnlyList<string> DecisionLists { get; } = [VoyagePlanFormat.List];

    public override PinFormat Pins { get; } = new VoyagePinFormat();

    public override OrderList Orders { get; } = new CargoList();

    public override string StepsSpan => "the schedule";

    public override Scenario ReadScenario(
        JsonFields fields,
        string name,
        CalendarDefinition? calendar,
        FaultList faults
    ) => new VoyageScenarioReader(calendar, faults).Read(fields, name);

    public override void ShapeScenarioJson(JsonTypeInfo contract)
    {
        // "servedBy", even empty, marks the remainder of a cargo, which may be less than one call can take.
        contract.WriteOnlyIf<Cargo>(
            cargo => cargo.ServedBy.Count > 0 || cargo.Quantity < Math.Max(1, cargo.MinQuantity),
            nameof(Cargo.ServedBy)
        );
        contract.WriteOnlyIf<CargoPin>(_ => Pins.HasPeriods, nameof(Pin.Period));
    }

    public override Plan ReadDecisions(JsonFields fields) => VoyagePlanFormat.Read(fields);

    public override bool IsChurn(string decisionType) => true;

    public override string? FaultOfOptions(SolveOptions options) => options.Routes.FaultWith(options.Method);

    protected override IEnumerable<string> WarningsOf(VoyageScenario scenario) => VoyageScenarioWarnings.Of(scenario);

    protected override void WriteDecisions(Utf8JsonWriter writer, VoyagePlan plan) =>
        VoyagePlanFormat.Write(writer, plan);

    protected override VoyagePlan Solve(
        VoyageScenario scenario,
        SolveOptions options,
        VoyagePlan? warmStart,
        ISolveObserver<VoyagePlan>? observer,
        CancellationToken cancellation
    ) => VoyageSolver.Solve(scenario, options, warmStart, observer, cancellation);

    protected override VoyagePlan Fallback(
        VoyageScenario scenario,
        SolveOptions options,
        VoyagePlan? warmStart,
        CancellationToken cancellation
    ) => VoyageSolver.Fallback(scenario, options, warmStart);

    protected override CheckReport Check(VoyageScenario scenario, VoyagePlan plan) =>
        VoyageChecker.Check(scenario, plan);

    protected override bool HaveSameDecisions(VoyagePlan one, VoyagePlan other) =>
        CallsOf(one).SequenceEqual(CallsOf(other));

    protected override IEnumerable<(Subject Subject, Amount Amount)> DecisionsOf(VoyagePlan plan) =>
        CallsOf(plan)
            .Select(each =>
                (
                    new Subject(null, "call", each.Call.Cargo, each.Ship),
                    new Amount(1, each.Call.Quantity, each.Call.Start)
                )
            );

    // A call that has been published leaves its cargo served, or marked as served by that ship.
    protected override VoyagePlan StillOpen(VoyagePlan earlier, VoyageScenario horizon)
    {
        Dictionary<string, Cargo> open = horizon.Cargoes.ToDictionary(cargo => cargo.Id);
        bool IsOpen(PortCall call, string ship) =>
            open.TryGetValue(call.Cargo, out Cargo? cargo) && !cargo.ServedBy.Contains(ship);
        ShipRoute OpenPart(ShipRoute route) =>
            route with
            {
                Calls = [.. route.Calls.Where(call => IsOpen(call, route.Ship))],
            };
        return new VoyagePlan { Routes = [.. earlier.Routes.Select(OpenPart)] };
    }

    protected override (int Count, string Noun) ExtentOf(VoyageScenario scenario) => (scenario.Ships.Count, "ship");

    protected override IEnumerable<string> FirstSteps(VoyageScenario scenario, VoyagePlan plan) =>
        PlannedVoyage
            .Of(scenario, plan)
            .OrderBy(voyage => voyage.SetsOut)
            .Select(voyage => Describe(voyage, PeriodCalendar.Of(scenario.Calendar)));

    protected override IEnumerable<(string Label, double Value, string Meaning)> OtherFigures(VoyagePlan plan) =>
        plan is { RestrictedBound: double bound, RoutesGenerated: long routes }
            ? [("Restricted", bound, Invariant($"a bound only for the {routes:N0} routes generated"))]
            : [];

    protected override double ClosingSeconds(VoyageScenario scenario) =>
        LeastClosingSeconds + (ClosingSecondsPerCargo * scenario.Cargoes.Count);

    protected override string? FaultOfMethod(string method, VoyageScenario scenario) =>
        method == SolveMethods.Discrete && scenario.Parcel is null ? VoyageSolver.NeedsParcel : null;

    private static IEnumerable<(string Ship, PortCall Call)> CallsOf(VoyagePlan plan) =>
        plan.Routes.SelectMany(route => route.Calls, (route, call) => (route.Ship, call));

    private static string Describe(PlannedVoyage voyage, PeriodCalendar? calendar)
    {
        string Side(CargoAction action) =>
            string.Join(
                ", ",
                voyage
                    .Calls.Where(entry => entry.Cargo.Action == action)
                    .Select(entry =>
                        Invariant($"{entry.Call.Quantity:#,0} t {entry.Cargo.Product} at {entry.Cargo.Port}")
                    )
            );
        string date = calendar?.WallClockAfter(voyage.SetsOut) is DateTime time
            ? Invariant($" ({time:yyyy-MM-dd HH:mm})")
            : "";
        return Invariant($"{voyage.Ship.Id} sets out at hour {voyage.SetsOut:0}{date}: ")
            + $"loads {Side(CargoAction.Pickup)}; delivers {Side(CargoAction.Delivery)}";
    }
}
