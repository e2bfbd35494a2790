using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Optimizer.Pins;
using Optimizer.Shifts.Files;
using Optimizer.Shifts.Insight;

namespace Optimizer.Shifts;

/// <summary>Delivery in shifts as a kind of problem.</summary>
internal sealed class ShiftProblem : ProblemKind<ShiftScenario, ShiftPlan>
{
    private const double ClosingSecondsPerCell = 1.5e-6;
    private const int MostStopsShown = 8;
    private const string Visit = "delivery";

    public override string Name => ShiftScenario.KindName;

    public override IReadOnlyList<string> Methods { get; } = [SolveMethods.Lagrangian];

    public override IReadOnlyList<string> ScenarioMarks { get; } = ["base", "drivers", "trailers"];

    public override IReadOnlyList<string> DecisionLists { get; } = ["shifts"];

    public override PinFormat Pins { get; } = new ShiftPinFormat();

    public override InventoryModel Inventory { get; } = new ShiftInventory();

    public override OrderList Orders { get; } = new CallInOrderList();

    public override IReadOnlyList<ForeignFormat> ForeignFormats { get; } = [new RoadefFormat()];

    public override string? ObjectiveMeaning => null;

    public override string StepWithoutCalendar(Scenario scenario) =>
        FormattableString.Invariant($"PT{((ShiftScenario)scenario).PeriodMinutes?[1] ?? ShiftClock.MinutesPerDay}M");

    public override Scenario ReadScenario(
        JsonFields fields,
        string name,
        CalendarDefinition? calendar,
        FaultList faults
    ) => new ShiftScenarioReader(faults, calendar).Read(fields, name);

    public override void ShapeScenarioJson(JsonTypeInfo contract) => ShiftScenarioJson.Shape(contract);

    public override Plan ReadDecisions(JsonFields fields) => ShiftPlanFormat.Read(fields);

    public override IEnumerable<(string Label, double? Before, double? After)> FiguresOfBoth(Plan before, Plan after)
    {
        (double one, double other) = (DeliveredBy((ShiftPlan)before), DeliveredBy((ShiftPlan)after));
        return
        [
            ("Delivered", one, other),
            ("Cost per unit", one > 0 ? before.Cost / one : null, other > 0 ? after.Cost / other : null),
        ];
    }

    public override bool IsChurn(string decisionType) => decisionType == Visit;

    protected override IEnumerable<string> WarningsOf(ShiftScenario scenario) => ShiftScenarioWarnings.Of(scenario);

    protected override IEnumerable<string> PlacesOf(ShiftScenario scenario) => scenario.Sites.Select(site => site.Id);

    protected override void WriteDecisions(Utf8JsonWriter writer, ShiftPlan plan) =>
        ShiftPlanFormat.Write(writer, plan);

    protected override ShiftPlan Solve(
        ShiftScenario scenario,
        SolveOptions options,
        ShiftPlan? warmStart,
        ISolveObserver<ShiftPlan>? observer,
        CancellationToken cancellation
    ) => ShiftSolver.Solve(scenario, options, warmStart, observer, cancellation);

    protected override ShiftPlan Fallback(
        ShiftScenario scenario,
        SolveOptions options,
        ShiftPlan? warmStart,
        CancellationToken cancellation
    ) => ShiftSolver.Fallback(scenario, options, warmStart, cancellation);

    protected override CheckReport Check(ShiftScenario scenario, ShiftPlan plan) => ShiftChecker.Check(scenario, plan);

    protected override bool HaveSameDecisions(ShiftPlan one, ShiftPlan other) => one.Shifts.SequenceEqual(other.Shifts);

    // A customer counts once in a period, however many drops it gets. A plan from elsewhere may name no periods, and
    // then they are taken to be days.
    protected override IEnumerable<(Subject Subject, Amount Amount)> DecisionsOf(ShiftPlan plan)
    {
        static int Day(int minute) => 1 + (minute / ShiftClock.MinutesPerDay);
        var calendar = PeriodCalendar.Of(plan.Calendar);
        int PeriodAt(int minute) => calendar?.PeriodAt(calendar.StartOf(1).AddMinutes(minute)) ?? Day(minute);
        IEnumerable<(Subject, Amount)> visits = plan
            .Shifts.SelectMany(shift => shift.Stops)
            .Where(stop => stop.Quantity > 0)
            .GroupBy(
                stop => new Subject(stop.Period ?? PeriodAt(stop.Arrival), Visit, stop.Site),
                (subject, stops) => (subject, new Amount(1, stops.Sum(stop => stop.Quantity)))
            );
        return
        [
            .. visits,
            .. plan.Shifts.Select(shift =>
                (
                    new Subject(
                        shift.Period ?? PeriodAt(shift.Start),
                        "shift",
                        string.Join(" > ", shift.Stops.Select(stop => stop.Site)),
                        $"{shift.Driver} with {shift.Trailer}"
                    ),
                    new Amount(1)
                )
            ),
        ];
    }

    protected override (int Count, string Noun) ExtentOf(ShiftScenario scenario) => (scenario.Periods, "period");

    protected override IEnumerable<string> FirstSteps(ShiftScenario scenario, ShiftPlan plan)
    {
        var clock = new ShiftClock(scenario);
        string Describe(Shift shift)
        {
            IEnumerable<string> shown = shift
                .Stops.Take(MostStopsShown)
                .Select(stop => stop.Quantity > 0 ? $"{stop.Site} ({stop.Quantity:#,0.##})" : $"load at {stop.Site}");
            string others = shift.Stops.Count > MostStopsShown ? $" and {shift.Stops.Count - MostStopsShown} more" : "";
            return $"{clock.Show(shift.Start)}, {shift.Driver} with {shift.Trailer}: {string.Join(", ", shown)}{others}";
        }

        return plan.Shifts.Where(shift => shift.Start < clock.StartOfPeriod(1)).Select(Describe);
    }

    protected override IEnumerable<(string Label, double Value, string Meaning)> OtherFigures(ShiftPlan plan)
    {
        if (plan.CostPerUnit is not double rate)
        {
            yield break;
        }

        yield return ("Delivered", DeliveredBy(plan), "by all shifts");
        yield return ("Per unit", rate, "the cost for each unit delivered");
        if (plan.CostPerUnitBound is double bound)
        {
            yield return (
                "Its bound",
                bound,
                Plan.GapBetween(rate, ShiftPlanBuilder.BoundIfClose(rate, bound)) is double gap
                    ? FormattableString.Invariant($"gap {gap:0.00}%")
                    : "proven, but too weak to say how good the plan is"
            );
        }
    }

    protected override double ClosingSeconds(ShiftScenario scenario) =>
        ClosingSecondsPerCell * scenario.Customers.Count * new ShiftClock(scenario).Steps;

    private static double DeliveredBy(ShiftPlan plan) => ShiftPlanBuilder.DeliveredBy(plan.Shifts);
}
