using Microsoft.AspNetCore.Components;
using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Charts;
using Scheduler.Web.Export;
using Scheduler.Web.Forms;
using Scheduler.Web.Kinds;
using Scheduler.Web.Orders;
using Scheduler.Web.Parts;
using Scheduler.Web.Words;
using static Scheduler.Web.Words.EventText;

namespace Scheduler.Web.Tankers;

/// <summary>How a tanker network's plans and events are shown.</summary>
internal sealed class TankerPresentation : Presentation<TankerScenario, TankerPlan>
{
    public override IReadOnlyList<string> TrailingColumns { get; } =
    ["arrivesOn", "ships", "source", "grade", "tank", "wait", "chartered", "atSea"];

    public override string Carrier => "Ship";

    public override string UnderWay => "At sea and in pipelines";

    public override string? Describe(SchedulerEvent item) =>
        item switch
        {
            DispatchEvent sailing => Describe(sailing),
            RentalEvent rental => Describe(rental),
            PipelineFlowEvent flow => $"pump {flow.Quantity:#,0.##}{Phrase("of", flow.Grade)} through {flow.Pipeline}",
            SpotTradeEvent trade => $"{(trade.Sale ? "sell" : "buy")} {trade.Quantity:#,0.##} spot at {trade.Tank}",
            AnchoringEvent wait =>
                $"discharge {wait.Decision}{Named(wait.Ships)} in period {Figures.Period(wait.Arrives, wait.ArrivesAt)}",
            DiversionEvent diversion =>
                $"divert {diversion.Decision}{Named(diversion.Ships)} to {diversion.To}{Phrase("into", diversion.Tank)}, "
                    + $"arriving in period {Figures.Period(diversion.Arrives, diversion.ArrivesAt)}",
            ShipSubstitutedEvent swap =>
                $"{swap.Substitute} takes the place of {swap.Ship} in {swap.Decision}: {swap.Reason}",
            _ => null,
        };

    protected override TankerOrderMaker OrdersIn(TankerScenario network, TimeScale time) => new(network, time);

    protected override IEnumerable<string> FleetOf(TankerScenario horizon) =>
        horizon.TankerTypes.SelectMany(type => type.Ships.Order(Figures.ByName));

    protected override IEnumerable<MapPlace> PlacesOf(TankerScenario network) =>
        from harbour in network.Harbours
        where harbour is { Latitude: not null, Longitude: not null }
        select new MapPlace(harbour.Id, harbour.Longitude!.Value, harbour.Latitude!.Value, IsOnEarth: true)
        {
            IsSource = harbour.Loads(),
        };

    protected override RenderFragment? CardsOf(TankerScenario network, TankerScenario horizon) =>
        network.Contracts.Count > 0 ? Rendering.Of<ContractCard>(network) : null;

    protected override RenderFragment CardsOf(TankerScenario horizon, TankerPlan plan) =>
        Rendering.Of<TankerFleetCard>(horizon, plan);

    protected override IEnumerable<NewsForm> FormsOf(Situation situation, TankerScenario network) =>
        TankerForms.Of(situation, network);

    protected override IEnumerable<string> IdsFor(string edit, TankerScenario network) =>
        TankerForms.IdsFor(edit, network);

    protected override IReadOnlyList<Table> TablesOf(PlanView view, TankerScenario network, TankerPlan plan)
    {
        static string? Listed(IEnumerable<string>? ships) => ships is null ? null : string.Join("; ", ships);
        PeriodRow Sailing(Passage leg) =>
            new(
                leg.Departs!.Value,
                [
                    leg.Route.Id,
                    leg.Route.From,
                    leg.Route.To,
                    leg.Type,
                    leg.Tankers,
                    leg.Quantity,
                    leg.Arrives,
                    .. PlanTables.DayCell(view, leg.Arrives),
                    Listed(leg.Ships),
                    leg.Source,
                    leg.Grade,
                    leg.Tank,
                    leg.Wait > 0 ? leg.Wait : null,
                    leg.Chartered ? "yes" : null,
                ]
            );
        static PeriodRow Hire(Rental hire) =>
            new(hire.Period, [hire.Harbour, hire.TankerType, hire.Rented, hire.Returned, Listed(hire.Ships)]);
        static PeriodRow Pumping(PipelineFlow flow) => new(flow.Period, [flow.Pipeline, flow.Quantity, flow.Grade]);
        static PeriodRow Trade(SpotTrade trade) => new(trade.Period, [trade.Tank, trade.Quantity]);
        PeriodRow Waiting(Anchoring anchoring, AtSea leg) =>
            new(
                leg.Arrives,
                [
                    anchoring.AtSea,
                    Listed(leg.Ships),
                    anchoring.Wait,
                    leg.Arrives + anchoring.Wait,
                    .. PlanTables.DayCell(view, leg.Arrives + anchoring.Wait),
                ]
            );
        string[] arrives = ["arrives", .. PlanTables.DayHeading(view, "arrivesOn")];
        Table[] ifAny =
        [
            PlanTables.ByPeriod(view, "spot", ["tank", "quantity"], plan.Spot.Select(Trade)),
            PlanTables.ByPeriod(
                view,
                "anchorings",
                ["atSea", "ships", "wait", .. arrives],
                plan.Anchorings.Join(network.AtSea, anchoring => anchoring.AtSea, leg => leg.Id, Waiting)
            ),
        ];
        Table[] tables =
        [
            PlanTables.ByPeriod(
                view,
                "dispatches",
                [
                    "route",
                    "from",
                    "to",
                    "tankerType",
                    "tankers",
                    "quantity",
                    .. arrives,
                    "ships",
                    "source",
                    "grade",
                    "tank",
                    "wait",
                    "chartered",
                ],
                Passage.Of(network, plan).Where(leg => leg.Departs is not null).Select(Sailing)
            ),
            PlanTables.ByPeriod(
                view,
                "rentals",
                ["harbour", "tankerType", "rented", "returned", "ships"],
                plan.Rentals.Select(Hire)
            ),
            PlanTables.ByPeriod(
                view,
                "pipelineFlows",
                ["pipeline", "quantity", "grade"],
                plan.PipelineFlows.Select(Pumping)
            ),
            .. ifAny.Where(table => table.Rows.Count > 0),
        ];
        return Array.ConvertAll(tables, WithoutUnusedColumns);
    }

    // A network with no grades, names or charters needs no columns for them.
    private Table WithoutUnusedColumns(Table table)
    {
        int[] kept =
        [
            .. Enumerable
                .Range(0, table.Headings.Length)
                .Where(column =>
                    !TrailingColumns.Contains(table.Headings[column]) || table.Rows.Any(row => row[column] is not null)
                ),
        ];
        return new Table(
            table.Name,
            Array.ConvertAll(kept, column => table.Headings[column]),
            [.. table.Rows.Select(row => Array.ConvertAll(kept, column => row[column]))]
        );
    }

    private static string Describe(DispatchEvent sailing) =>
        $"{(sailing.Chartered ? "charter" : "sail")} {sailing.Tankers} {sailing.TankerType}{Named(sailing.Ships)} from {sailing.From} to {sailing.To} "
        + (sailing.Quantity > 0 ? $"with {sailing.Quantity:#,0.##}" : "empty")
        + $"{Phrase("of", sailing.Grade)}{Phrase("from", sailing.Source)}{Phrase("into", sailing.Tank)}"
        + $" by {sailing.Route}, arriving in period {Figures.Period(sailing.Arrives, sailing.ArrivesAt)}"
        + (sailing.Wait > 0 ? $" after {Figures.Count(sailing.Wait, "period")} at anchor" : "")
        + (sailing.LeaveFrom is DateTimeOffset from ? $", not before {Times.Show(from)}" : "")
        + (sailing.LeaveBy is DateTimeOffset by ? $", leaving before {Times.Show(by)}" : "");

    private static string Describe(RentalEvent rental)
    {
        string rented = Named(rental.Ships?.Take(rental.Rented)),
            returned = $"return {rental.Returned} {rental.TankerType}{Named(rental.Ships?.Skip(rental.Rented))}";
        string what = rental switch
        {
            { Returned: 0 } => $"rent {rental.Rented} {rental.TankerType}{rented}",
            { Rented: 0 } => returned,
            _ => $"rent {rental.Rented}{rented} and {returned}",
        };
        return $"{what} at {rental.Harbour}{(rental.EarliestReturn is int free ? $", not to be returned before period {Figures.Period(free, rental.EarliestReturnAt)}" : "")}";
    }
}
