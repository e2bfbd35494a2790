using Microsoft.AspNetCore.Components;
using Optimizer.Files;
using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Charts;
using Scheduler.Web.Export;
using Scheduler.Web.Kinds;
using Scheduler.Web.Orders;
using Scheduler.Web.Parts;

namespace Scheduler.Web.Road;

/// <summary>How road delivery's plans and events are shown.</summary>
internal sealed class RoadPresentation : Presentation<RoadScenario, RoadPlan>
{
    public override string Carrier => "Vehicle";

    public override string UnderWay => "On the road";

    public override string? Describe(SchedulerEvent item) =>
        item is TourEvent tour
            ? $"drive tour {tour.Vehicle} to {string.Join(", ", tour.Stops.Select(Describe))}"
            : null;

    protected override RoadOrderMaker OrdersIn(RoadScenario network, TimeScale time) => new(network);

    protected override IEnumerable<MapPlace> PlacesOf(RoadScenario network)
    {
        static MapPlace? PlaceOf(string id, Location? location, bool isDepot) =>
            location switch
            {
                GeoPoint point => new(id, point.Longitude, point.Latitude, IsOnEarth: true) { IsSource = isDepot },
                PlanePoint point => new(id, point.X, point.Y, IsOnEarth: false) { IsSource = isDepot },
                _ => null,
            };
        return network
            .Customers.Select(customer => PlaceOf(customer.Id, customer.Location, isDepot: false))
            .Prepend(PlaceOf(network.Depot.Id, network.Depot.Location, isDepot: true))
            .OfType<MapPlace>();
    }

    protected override RenderFragment CardsOf(RoadScenario horizon, RoadPlan plan) =>
        Rendering.Of<RoadFleetCard>(horizon, plan);

    protected override IReadOnlyList<Table> TablesOf(PlanView view, RoadScenario network, RoadPlan plan)
    {
        static IEnumerable<PeriodRow> Stops(Tour tour, int number) =>
            tour.Stops.Select(
                (stop, order) => new PeriodRow(tour.Period, [number + 1, order + 1, stop.Customer, stop.Quantity])
            );
        IEnumerable<PeriodRow> rows = plan
            .Tours.GroupBy(tour => tour.Period)
            .SelectMany(period => period.SelectMany(Stops));
        return [PlanTables.ByPeriod(view, "tours", ["tour", "stop", "customer", "quantity"], rows)];
    }

    private static string Describe(TourStop stop) => $"{stop.Customer} ({stop.Quantity:#,0.##})";
}
