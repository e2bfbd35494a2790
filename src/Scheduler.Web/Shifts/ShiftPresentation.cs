using Microsoft.AspNetCore.Components;
using Optimizer.Files;
using Optimizer.Shifts;
using Optimizer.Shifts.Insight;
using Scheduler.Contracts;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Charts;
using Scheduler.Web.Export;
using Scheduler.Web.Forms;
using Scheduler.Web.Kinds;
using Scheduler.Web.Orders;
using Scheduler.Web.Parts;

namespace Scheduler.Web.Shifts;

/// <summary>How shifts, their plans and their events are shown.</summary>
internal sealed class ShiftPresentation : Presentation<ShiftScenario, ShiftPlan>
{
    public override string Carrier => "Driver";

    public override string UnderWay => "On the road";

    public override double? CloseUpDays => 1.5;

    public override bool HasSheets => true;

    public override string? Describe(SchedulerEvent item) =>
        item is ShiftEvent shift
            ? $"send {shift.Driver} with {shift.Trailer} at {shift.StartsAt:yyyy-MM-dd HH:mm} to {string.Join(", ", shift.Stops.Select(Describe))}"
            : null;

    protected override ShiftOrderMaker OrdersIn(ShiftScenario network, TimeScale time) => new(network, time);

    protected override IEnumerable<string> FleetOf(ShiftScenario horizon) =>
        horizon.Drivers.Select(driver => driver.Id);

    protected override IEnumerable<MapPlace> PlacesOf(ShiftScenario network) =>
        from site in network.Sites
        where (site.Latitude ?? site.Y) is not null
        select new MapPlace(
            site.Id,
            (site.Longitude ?? site.X)!.Value,
            (site.Latitude ?? site.Y)!.Value,
            IsOnEarth: site.Latitude is not null
        )
        {
            IsSource = site is not ShiftCustomer,
        };

    protected override RenderFragment CardsOf(ShiftScenario network, ShiftScenario horizon) =>
        Rendering.Of<ShiftCards>(network);

    protected override IEnumerable<NewsForm> FormsOf(Situation situation, ShiftScenario network)
    {
        Field driver = Field.OneOf("driver", "Driver", FleetOf(network)),
            trailer = Field.OneOf("trailer", "Trailer", network.Trailers.Select(each => each.Id)),
            from = new("from", "From", FieldType.MomentOrNow),
            until =
                new("to", "Until", FieldType.Moment) { IsOptional = true, Hint = "Empty means until further notice." };
        const string Withdraws =
            "Shifts that need it are withdrawn, or cut short if they have set out. Replan to fill the gap.";
        return
        [
            new(
                "order",
                "A customer orders",
                "The next plan serves it. The same reference again revises it, and a quantity of 0 withdraws it.",
                [
                    new Field("reference", "Reference", FieldType.Text),
                    Field.OneOf(
                        "customer",
                        "Customer",
                        network.Customers.Where(customer => customer.CallIn).Select(customer => customer.Id)
                    ),
                    new Field("quantity", "Quantity", FieldType.Number),
                    new Field("earliest", "Not before", FieldType.MomentOrNow),
                    new Field("latest", "By", FieldType.Moment),
                ]
            )
            {
                Entry = ("orders", "reference"),
            },
            new("driver-away", "A driver is away or late", Withdraws, [driver, from, until])
            {
                Disruption = DisruptionTypes.DriverUnavailable,
            },
            new("trailer-away", "A trailer is off the road", Withdraws, [trailer, from, until])
            {
                Disruption = DisruptionTypes.TrailerUnavailable,
            },
            new("driver-back", "A driver is back", "It ends every absence from then on.", [driver, from])
            {
                Disruption = DisruptionTypes.DriverAvailable,
            },
            new("trailer-back", "A trailer is back", "It ends every absence from then on.", [trailer, from])
            {
                Disruption = DisruptionTypes.TrailerAvailable,
            },
        ];
    }

    protected override IEnumerable<string> IdsFor(string edit, ShiftScenario network) =>
        edit switch
        {
            ShiftInventory.WithoutDriver or ShiftInventory.AddDriverLike => FleetOf(network),
            ShiftInventory.WithoutTrailer => network.Trailers.Select(trailer => trailer.Id),
            ShiftInventory.CloseSite => network.Sites.Skip(1).Select(site => site.Id),
            _ => [],
        };

    protected override IReadOnlyList<Table> TablesOf(PlanView view, ShiftScenario network, ShiftPlan plan)
    {
        var clock = new ShiftClock(network);
        Itinerary[] all = [.. Itinerary.OfAll(network, plan.Shifts)];
        object When(int minute) => clock.InstantAt(minute)?.DateTime ?? (object)minute;
        PeriodRow Row(int number, params object?[] cells) =>
            new(
                clock.PeriodAt(all[number].Shift.Start) + 1,
                [number + 1, all[number].Shift.Driver, all[number].Shift.Trailer, .. cells]
            );
        IEnumerable<PeriodRow> stops = all.SelectMany(
            (driven, number) =>
                driven
                    .Legs.SkipLast(1)
                    .Select(
                        (leg, place) =>
                            Row(
                                number,
                                place + 1,
                                leg.Stop!.Site,
                                leg.Stop.Quantity > 0 ? TimedStop.Deliver : TimedStop.Load,
                                Math.Abs(leg.Stop.Quantity),
                                When(leg.Arrival),
                                When(leg.Done),
                                leg.OnBoard,
                                leg.Stop.Order
                            )
                    )
        );
        IEnumerable<PeriodRow> shifts = all.Select(
            (driven, number) =>
                Row(
                    number,
                    When(driven.Shift.Start),
                    When(driven.End),
                    driven.Legs.Sum(leg => leg.Distance),
                    driven.Legs.Any(leg => leg.Layover is not null) ? "yes" : null,
                    driven.Cost
                )
        );
        return
        [
            PlanTables.ByPeriod(
                view,
                "stops",
                [
                    "shift",
                    "driver",
                    "trailer",
                    "stop",
                    "site",
                    "action",
                    "quantity",
                    "arrives",
                    "leaves",
                    "onBoard",
                    "order",
                ],
                stops
            ),
            PlanTables.ByPeriod(
                view,
                "shifts",
                ["shift", "driver", "trailer", "starts", "ends", "distance", "layover", "cost"],
                shifts
            ),
        ];
    }

    private static string Describe(TimedStop stop) =>
        $"{stop.Site} ({stop.Action} {stop.Quantity:#,0.##} at {stop.ArrivesAt:HH:mm})";
}
