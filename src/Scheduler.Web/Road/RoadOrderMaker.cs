using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Web.Kinds;
using Scheduler.Web.Orders;
using Scheduler.Web.Words;

namespace Scheduler.Web.Road;

/// <summary>Tours as orders.</summary>
internal sealed class RoadOrderMaker(RoadScenario network) : IOrderMaker<RoadPlan>
{
    public IEnumerable<Order> Of(SchedulerEvent decision, int? finishes) =>
        decision is TourEvent tour
            ?
            [
                Of(
                    tour.Period,
                    finishes ?? tour.Period,
                    tour.Vehicle,
                    [.. tour.Stops.Select(stop => new Delivery(stop.Customer, stop.Quantity))]
                ),
            ]
            : [];

    // As in the daemon, a period's tours take the lowest numbers of the vehicles that are not away.
    public IEnumerable<Order> Planned(RoadPlan plan, int first, IReadOnlyList<Order> standing) =>
        plan
            .Tours.GroupBy(tour => first - 1 + tour.Period)
            .SelectMany(tours =>
            {
                HashSet<string> away =
                [
                    .. standing.Where(order => order.Ends.Period >= tours.Key).SelectMany(order => order.Carriers),
                ];
                return tours.Zip(
                    Enumerable.Range(1, int.MaxValue).Where(vehicle => !away.Contains(NameOf(vehicle))),
                    (tour, vehicle) => Of(tours.Key, tours.Key, vehicle, tour.Stops)
                );
            });

    public IEnumerable<Order> UnderWay(RoadPlan plan, int first) =>
        network.OnTheRoad.Select(due => Of(0, first - 1 + due.Arrives, 0, [new Delivery(due.Customer, due.Quantity)]));

    private static string NameOf(int vehicle) => $"vehicle {vehicle}";

    // A delivery that a file has on the road has no period of departure and no vehicle, and 0 stands for each.
    private Order Of(int period, int arrives, int vehicle, IReadOnlyList<Delivery> stops)
    {
        double load = stops.Sum(stop => stop.Quantity);
        return new("drive", period, new Moment(arrives))
        {
            Starts = period > 0 ? new Moment(period) : null,
            Carriers = vehicle > 0 ? [NameOf(vehicle)] : [],
            Means = vehicle > 0 ? $"{100 * load / network.Vehicles.Capacity:0}% full" : "on the road",
            Quantity = load,
            From = new Place(network.Depot.Id),
            Stops =
            [
                .. stops.Select(stop => new Stop("deliver", stop.Customer, stop.Quantity, new Moment(arrives))
                {
                    Pin = Pins.Blank with { Period = period, Customer = stop.Customer, Quantity = stop.Quantity },
                }),
            ],
            Stages =
            [
                new Stage(
                    Activity.Laden,
                    period,
                    arrives + 1,
                    $"{Figures.Count(stops.Count, "stop")} · {Figures.Number(load)}"
                ),
            ],
            AsPlan = new RoadPlan { Tours = [new Tour(1, stops)] },
        };
    }
}
