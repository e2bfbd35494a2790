using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Optimizer.Pins;
using Optimizer.Tankers.Files;
using Optimizer.Tankers.Insight;
using Optimizer.Tankers.Mirplib;

namespace Optimizer.Tankers;

/// <summary>The tanker network as a kind of problem.</summary>
internal sealed class TankerProblem : ProblemKind<TankerScenario, TankerPlan>
{
    private const double ClosingSecondsPerCell = 2e-6;
    private const string Pumping = "pumping";
    private const string Trading = "spot trade";
    private const string Waiting = "wait at anchor";

    public override string Name => TankerScenario.KindName;

    public override IReadOnlyList<string> Methods { get; } =
    [SolveMethods.Lagrangian, SolveMethods.Surrogate, SolveMethods.Mip];

    public override IReadOnlyList<string> ScenarioMarks { get; } = ["harbours", "tankerTypes"];

    public override IReadOnlyList<string> DecisionLists => TankerPlanFormat.Lists;

    public override IReadOnlyList<ForeignFormat> ForeignFormats { get; } = [new MirplibFormat()];

    public override PinFormat Pins { get; } = new TankerPinFormat();

    public override InventoryModel Inventory { get; } = new TankerInventory();

    public override Scenario ReadScenario(
        JsonFields fields,
        string name,
        CalendarDefinition? calendar,
        FaultList faults
    ) => new TankerScenarioReader(faults, calendar).Read(fields, name);

    public override void ShapeScenarioJson(JsonTypeInfo contract) => TankerScenarioJson.Shape(contract);

    public override Plan ReadDecisions(JsonFields fields) => TankerPlanFormat.Read(fields);

    public override bool IsRestated(string decisionType) => decisionType == Waiting;

    public override bool IsChurn(string decisionType) => decisionType is not (Pumping or Trading or Waiting);

    protected override IEnumerable<string> WarningsOf(TankerScenario scenario) => TankerScenarioWarnings.Of(scenario);

    protected override void WriteDecisions(Utf8JsonWriter writer, TankerPlan plan) =>
        TankerPlanFormat.Write(writer, plan);

    protected override TankerPlan Solve(
        TankerScenario scenario,
        SolveOptions options,
        TankerPlan? warmStart,
        ISolveObserver<TankerPlan>? observer,
        CancellationToken cancellation
    ) => TankerSolver.Solve(scenario, options, warmStart, observer, cancellation);

    protected override TankerPlan Fallback(
        TankerScenario scenario,
        SolveOptions options,
        TankerPlan? warmStart,
        CancellationToken cancellation
    ) => LagrangianMethod.Repair(scenario, options, warmStart, cancellation);

    protected override CheckReport Check(TankerScenario scenario, TankerPlan plan) =>
        TankerChecker.Check(scenario, plan);

    protected override bool HaveSameDecisions(TankerPlan one, TankerPlan other) =>
        one.Dispatches.Select(leg => leg with { Ships = null })
            .SequenceEqual(other.Dispatches.Select(leg => leg with { Ships = null }))
        && one.Rentals.Select(hire => hire with { Ships = null })
            .SequenceEqual(other.Rentals.Select(hire => hire with { Ships = null }))
        && one.PipelineFlows.SequenceEqual(other.PipelineFlows)
        && one.Spot.SequenceEqual(other.Spot)
        && one.Anchorings.SequenceEqual(other.Anchorings);

    protected override IEnumerable<(Subject Subject, Amount Amount)> DecisionsOf(TankerPlan plan) =>
        [
            .. plan.Dispatches.Select(leg =>
                (new Subject(leg.Period, "sailing", leg.Route, CarrierOf(leg)), new Amount(leg.Tankers, leg.Quantity))
            ),
            .. plan.Rentals.Select(hire =>
                (new Subject(hire.Period, "rental", hire.Harbour, hire.TankerType), new Amount(hire.Rented))
            ),
            .. plan.Rentals.Select(hire =>
                (new Subject(hire.Period, "return", hire.Harbour, hire.TankerType), new Amount(hire.Returned))
            ),
            .. plan.PipelineFlows.Select(flow =>
                (new Subject(flow.Period, Pumping, flow.Pipeline, flow.Grade), new Amount(null, flow.Quantity))
            ),
            .. plan.Spot.Select(trade =>
                (new Subject(trade.Period, Trading, trade.Tank), new Amount(null, trade.Quantity))
            ),
            .. plan.Anchorings.Select(anchoring =>
                (new Subject(1, Waiting, anchoring.AtSea), new Amount(anchoring.Wait))
            ),
        ];

    protected override (int Count, string Noun) ExtentOf(TankerScenario scenario) => (scenario.Periods, "period");

    protected override IEnumerable<string> FirstSteps(TankerScenario scenario, TankerPlan plan) =>
        [
            .. plan
                .Rentals.Where(rental => rental is { Period: 1, Rented: > 0 })
                .Select(rental =>
                    $"rent {rental.Rented} {rental.TankerType}{Named(rental.Ships?.Take(rental.Rented))} at {rental.Harbour}"
                ),
            .. plan
                .Rentals.Where(rental => rental is { Period: 1, Returned: > 0 })
                .Select(rental =>
                    $"return {rental.Returned} {rental.TankerType}{Named(rental.Ships?.Skip(rental.Rented))} at {rental.Harbour}"
                ),
            .. plan
                .PipelineFlows.Where(flow => flow.Period == 1)
                .Select(flow =>
                    $"pump {flow.Quantity:#,0.##}{(flow.Grade is null ? "" : $" of {flow.Grade}")} through {flow.Pipeline}"
                ),
            .. plan
                .Spot.Where(trade => trade.Period == 1)
                .Select(trade =>
                    $"{(scenario.AllTanks().Any(tank => tank.Id == trade.Tank && tank.Production is not null) ? "sell" : "buy")} {trade.Quantity:#,0.##} spot at {trade.Tank}"
                ),
            .. plan.Anchorings.Select(anchoring => $"keep {anchoring.AtSea} at anchor for {anchoring.Wait} period(s)"),
            .. plan
                .Dispatches.Where(dispatch => dispatch.Period == 1)
                .OrderBy(dispatch => dispatch.Quantity == 0)
                .Select(dispatch => Describe(dispatch, scenario)),
        ];

    protected override double ClosingSeconds(TankerScenario scenario) =>
        ClosingSecondsPerCell * scenario.Routes.Count * scenario.Periods;

    private static string Describe(Dispatch dispatch, TankerScenario scenario)
    {
        int arrives =
            dispatch.Period + scenario.Routes.First(route => route.Id == dispatch.Route).LeadTime + dispatch.Wait;
        string when = PeriodCalendar.Of(scenario.Calendar) is PeriodCalendar calendar
            ? $", due in period {calendar.Name(arrives)}"
            : "";
        string load = dispatch.Quantity > 0 ? $" with {dispatch.Quantity:#,0.##}" : ", empty";
        return $"{(dispatch.Chartered ? "charter" : "sail")} {dispatch.Tankers} {dispatch.TankerType}{Named(dispatch.Ships)} on {dispatch.Route}{load}{CargoOf(dispatch)}{when}";
    }

    private static string Named(IEnumerable<string>? ships) => ships is null ? "" : $" ({string.Join(", ", ships)})";

    private static string CarrierOf(Dispatch leg) =>
        $"{(leg.Chartered ? "chartered " : "")}{leg.TankerType}{CargoOf(leg)}";

    private static string CargoOf(Dispatch leg) =>
        (leg.Source is null ? "" : $" from {leg.Source}")
        + (leg.Tank is null ? "" : $" into {leg.Tank}")
        + (leg.Wait == 0 ? "" : $" after waiting {leg.Wait}");
}
