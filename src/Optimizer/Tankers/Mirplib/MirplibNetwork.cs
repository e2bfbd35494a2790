using static System.FormattableString;

namespace Optimizer.Tankers.Mirplib;

/// <summary>A MIRPLib instance as a tanker network with an owned fleet and spot trades.</summary>
/// <remarks>
/// A vessel may load and leave the plan at no cost. That is a voyage to a further harbour, too far away to reach.
/// </remarks>
internal static class MirplibNetwork
{
    private const string Away = "away";

    public static TankerScenario Of(MirplibInstance instance, string name)
    {
        int[] waits = [.. instance.Ports.Select((_, port) => MostWait(instance, port))];
        return new TankerScenario
        {
            Name = name,
            Periods = instance.Periods,
            TankerTypes = [.. instance.Classes.Select((_, index) => TypeOf(instance, index))],
            Harbours =
            [
                .. instance.Ports.Select((_, port) => HarbourOf(instance, port, waits[port])),
                new Harbour { Id = Away, Role = HarbourRole.Customer },
            ],
            Routes =
            [
                .. Enumerable.Range(1, instance.Ports.Count - 1).SelectMany(port => RoutesOf(instance, port)),
                new Route
                {
                    Id = "leave",
                    From = PortId(MirplibInstance.LoadPort),
                    To = Away,
                    LeadTime = instance.Periods,
                    Cost = Enumerable.Range(0, instance.Classes.Count).ToDictionary(ClassId, _ => 0.0),
                },
            ],
            AtSea = [.. instance.Vessels.Select((vessel, index) => AtSeaOf(instance, index, waits[vessel.Port]))],
        };
    }

    public static string PortId(int port) => Invariant($"port-{port}");

    public static string TankId(int port) => port == MirplibInstance.LoadPort ? $"{PortId(port)}-tank" : PortId(port);

    public static string ClassId(int vesselClass) => Invariant($"class-{vesselClass}");

    public static string VesselId(int vessel) => Invariant($"vessel-{vessel}");

    // Classes differ in speed, and a route has one lead time.
    private static string RouteId(int port, int periods, bool laden) =>
        Invariant($"{(laden ? "to" : "from")}-{PortId(port)}-in-{periods}");

    /// <summary>
    /// The library lets a laden vessel wait without end, but a network needs a limit. It is the time in which the port
    /// uses a full tank, or the cargoes of the vessels that start there if that is longer.
    /// </summary>
    private static int MostWait(MirplibInstance instance, int index)
    {
        MirplibPort port = instance.Ports[index];
        Vessel[] starting = [.. instance.Vessels.Where(vessel => vessel.Port == index)];
        double queued = starting.Sum(vessel => instance.Classes[vessel.Class].Capacity),
            toUse = Math.Max(port.Capacity, port.InitialInventory + queued - port.Capacity);
        double periods = Math.Ceiling(toUse / port.Rates.Average()) + starting.Length;
        return index == MirplibInstance.LoadPort ? 0 : (int)Math.Min(periods, instance.Periods);
    }

    private static TankerType TypeOf(MirplibInstance instance, int index) =>
        new()
        {
            Id = ClassId(index),
            Capacity = instance.Classes[index].Capacity,
            OperatingCost = 0,
            RentalCost = 0,
            Owned = instance.Vessels.Count(vessel => vessel.Class == index),
            MaxRented = 0,
        };

    private static Harbour HarbourOf(MirplibInstance instance, int index, int mostWait)
    {
        MirplibPort port = instance.Ports[index];
        var rates = Series.Of(port.Rates);
        var spot = new SpotTerms
        {
            Cost = Series.Of(port.Rates.Select((_, period) => instance.SpotCost(period))),
            Limit = rates,
        };
        var harbour = new Harbour
        {
            Id = PortId(index),
            Role = HarbourRole.Supply,
            Berths = port.Berths,
        };
        return index == MirplibInstance.LoadPort
            ? harbour with
            {
                Tanks =
                [
                    new Tank
                    {
                        Id = TankId(index),
                        Stock = port.InitialInventory,
                        MaxStock = Series.Constant(port.Capacity),
                        Production = rates,
                        Spot = spot,
                    },
                ],
            }
            : harbour with
            {
                Role = HarbourRole.Customer,
                Stock = port.InitialInventory,
                MaxStock = port.Capacity,
                Demand = rates,
                Spot = spot,
                MaxWait = mostWait,
            };
    }

    private static IEnumerable<Route> RoutesOf(MirplibInstance instance, int port) =>
        from classes in instance.Classes.Index().GroupBy(each => each.Item.TravelPeriods[port])
        from laden in (bool[])[true, false]
        select new Route
        {
            Id = RouteId(port, classes.Key, laden),
            From = PortId(laden ? MirplibInstance.LoadPort : port),
            To = PortId(laden ? port : MirplibInstance.LoadPort),
            LeadTime = classes.Key,
            Cost = classes.ToDictionary(
                each => ClassId(each.Index),
                each => (laden ? each.Item.LadenCost : each.Item.BallastCost)[port]
            ),
        };

    // An empty vessel comes in on any ballast route. A laden one must discharge within the horizon, which leaves it
    // less of the wait where it appears late.
    private static AtSea AtSeaOf(MirplibInstance instance, int index, int mostWait)
    {
        Vessel vessel = instance.Vessels[index];
        VesselClass kind = instance.Classes[vessel.Class];
        bool laden = vessel.Port != MirplibInstance.LoadPort;
        int port = laden ? vessel.Port : 1;
        return new AtSea(
            RouteId(port, kind.TravelPeriods[port], laden),
            ClassId(vessel.Class),
            vessel.FirstPeriod + 1,
            Tankers: 1,
            laden ? kind.Capacity : 0,
            VesselId(index)
        )
        {
            Waited = Math.Max(0, vessel.FirstPeriod + mostWait - (instance.Periods - 1)),
        };
    }
}
