using Optimizer.Voyages;
using Optimizer.Voyages.Insight;
using Scheduler.Contracts;
using Scheduler.Web.Kinds;
using Scheduler.Web.Orders;
using Scheduler.Web.Words;

namespace Scheduler.Web.Voyages;

/// <summary>Voyages as orders, each with its legs and its time in port.</summary>
internal sealed class VoyageOrderMaker(VoyageScenario network, TimeScale time) : IOrderMaker<VoyagePlan>
{
    private const string Load = "load";

    public IEnumerable<Order> Of(SchedulerEvent decision, int? finishes)
    {
        if (decision is not VoyageEvent voyage)
        {
            return [];
        }

        double HourOf(DateTimeOffset moment) => (moment - time.Calendar!.StartOf(1)).TotalHours;
        Call[] calls =
        [
            .. voyage.Calls.Select(call => new Call(
                new PortCall(call.Cargo, call.Quantity, call.Start),
                Enum.Parse<CargoAction>(call.Action, ignoreCase: true),
                call.Port,
                call.Product
            )),
        ];
        return
        [
            Of(voyage.Ship, voyage.From, HourOf(voyage.SetsOutAt), HourOf(voyage.EndsAt), calls) with
            {
                Period = voyage.Period,
            },
        ];
    }

    public IEnumerable<Order> Planned(VoyagePlan plan, int first, IReadOnlyList<Order> standing)
    {
        Dictionary<string, Cargo> cargoes = network.Cargoes.ToDictionary(cargo => cargo.Id);

        // A plan from elsewhere may sail where there is no leg. Its check says so, and that route is not shown.
        bool CanSail(ShipRoute route)
        {
            string[] ports =
            [
                network.Ships.First(ship => ship.Id == route.Ship).StartPort,
                .. route.Calls.Select(call => cargoes[call.Cargo].Port),
            ];
            return ports.Zip(ports.Skip(1)).All(leg => PlannedVoyage.Miles(network, leg.First, leg.Second) is not null);
        }

        return PlannedVoyage
            .Of(network, plan with { Routes = [.. plan.Routes.Where(CanSail)] })
            .Select(voyage =>
                Of(
                    voyage.Ship.Id,
                    voyage.From,
                    voyage.SetsOut,
                    voyage.Ends,
                    [
                        .. voyage.Calls.Select(entry => new Call(
                            entry.Call,
                            entry.Cargo.Action,
                            entry.Cargo.Port,
                            entry.Cargo.Product
                        )),
                    ]
                )
            );
    }

    public IEnumerable<Order> UnderWay(VoyagePlan plan, int first) => [];

    private Order Of(string ship, string from, double setsOut, double ends, Call[] calls)
    {
        Stop[] stops = Array.ConvertAll(calls, call => new Stop(
            call.Action == CargoAction.Pickup ? Load : "deliver",
            call.Port,
            call.Planned.Quantity,
            time.AtHour(call.Planned.Start)
        )
        {
            Cargo = call.Planned.Cargo,
            Grade = call.Product,
            Pin = Pins.Blank with { Ship = ship, Cargo = call.Planned.Cargo, Quantity = call.Planned.Quantity },
        });
        return new("sail", Math.Max(1, time.AtHour(setsOut).Period), time.AtHour(ends))
        {
            Starts = time.AtHour(setsOut),
            Carriers = [ship],
            Grade = string.Join(", ", calls.Select(call => call.Product).Distinct()),
            Quantity = stops.Where(stop => stop.Action == Load).Sum(stop => stop.Quantity),
            From = new Place(from),
            Stops = stops,
            Stages = [.. StagesOf(network.Ships.FirstOrDefault(known => known.Id == ship), from, setsOut, calls)],
            AsPlan = new VoyagePlan { Routes = [new ShipRoute(ship, [.. calls.Select(call => call.Planned)])] },
        };
    }

    // The network may since have lost the ship, a port or a leg. The passage then lasts until the call.
    private IEnumerable<Stage> StagesOf(Ship? ship, string port, double free, Call[] calls)
    {
        Stage Between(Activity activity, double from, double to, string label, string what) =>
            new(activity, time.AtHour(from).Time, time.AtHour(to).Time, label)
            {
                Detail = $"{what}, {time.Show(time.AtHour(from))} to {time.Show(time.AtHour(to))}",
            };
        foreach ((int index, Call call) in calls.Index())
        {
            double start = call.Planned.Start;
            if (call.Port != port)
            {
                double? hours =
                    PlannedVoyage.Miles(network, port, call.Port) / (index > 0 ? ship?.LadenSpeed : ship?.BallastSpeed);
                double arrives = Math.Min(free + hours ?? start, start);
                yield return Between(
                    index > 0 ? Activity.Laden : Activity.Empty,
                    free,
                    arrives,
                    call.Port,
                    $"From {port} to {call.Port}"
                );
                free = arrives;
            }

            if (start > free + 1)
            {
                yield return Between(Activity.Waiting, free, start, "waits", $"Waits for {call.Planned.Cargo}");
            }

            bool loads = call.Action == CargoAction.Pickup;
            double? rate = network.Ports.FirstOrDefault(known => known.Id == call.Port)?.HandlingRate;
            (free, port) = (start + (call.Planned.Quantity / rate ?? 0), call.Port);
            yield return Between(
                loads ? Activity.Loading : Activity.Discharging,
                start,
                free,
                call.Planned.Cargo,
                $"{call.Planned.Cargo}: {(loads ? Load : "deliver")} {Figures.Number(call.Planned.Quantity)} t of {call.Product} at {port}"
            );
        }
    }

    private sealed record Call(PortCall Planned, CargoAction Action, string Port, string Product);
}
