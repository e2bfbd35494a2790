using System.Runtime.CompilerServices;

namespace Optimizer.Tankers.Rotations;

/// <summary>
/// A network whose fleet cannot grow, as a rotation sees it: the trips that a ship can make, and the limits of each
/// store.
/// </summary>
/// <remarks>
/// It leaves out pierage, most terminal values and the hedge, and lets an empty ship sail only straight to a load port.
/// That is safe, because each rotation is priced exactly before it counts as a plan.
/// </remarks>
internal sealed class RotationModel
{
    public const int NoTrip = int.MinValue;

    // At [(carrier * stores + source) * stores + tank]: the first such trip, or NoTrip.
    private readonly int[] _tripOf;
    private readonly int _stores;

    public RotationModel(Sailings sailings, RotationTuning tuning)
    {
        (Sailings, Network, _stores) = (sailings, sailings.Network, sailings.Network.Stores.Length);
        Trips = ListTrips();
        _tripOf = new int[2 * Network.Types.Length * _stores * _stores];
        Array.Fill(_tripOf, NoTrip);
        for (int trip = Trips.Length - 1; trip >= 0; trip--)
        {
            _tripOf[Cell(Trips[trip].Carrier, Trips[trip].Lane.Source, Trips[trip].Lane.Tank)] = trip;
        }

        double breachPrice = tuning.BreachPrice * (sailings.UnitCost + sailings.OilLevel);
        Arrivals = new FirmArrivals(sailings);
        Throughputs =
        [
            .. Network.Stores.Select(store => new Throughput(store, Arrivals.Stock[store.Index], breachPrice)),
        ];
        Ballast = [.. Network.Types.Select((_, type) => BallastLegsOf(type))];
        FirstShip = new int[Network.Types.Length + 1];
        Ships = ListShips();

        Lane[] lanes = [.. Trips.Select(trip => trip.Lane).Where(lane => lane.Lead < Network.Periods)];
        Throughput[] tanks = [.. lanes.Select(lane => Throughputs[lane.Tank]).Distinct()];
        RoundTrip = 2 * lanes.Average(lane => lane.Lead);
        TripCost = sailings.TripCost.Average();
        DryPeriodCost = Math.Max(
            TripCost,
            tanks.Average(tank => tank.MeanPrice * Math.Min(tank.UsePerPeriod, sailings.Capacity.Max()))
        );
        LeastShortageWeight = Math.Min(
            1,
            (sailings.UnitCost + sailings.OilLevel) / tanks.Average(tank => tank.MeanPrice)
        );
    }

    public Sailings Sailings { get; }

    public Network Network { get; }

    public Trip[] Trips { get; }

    /// <summary>By store.</summary>
    public Throughput[] Throughputs { get; }

    public FirmArrivals Arrivals { get; }

    /// <summary>At [type][load port][harbour]. A leg that does not exist takes <see cref="FreeShip.Never"/>.</summary>
    public BallastLeg[][][] Ballast { get; }

    /// <summary>The fleet as the horizon opens, by type.</summary>
    public FreeShip[] Ships { get; }

    /// <summary>By type, where its <see cref="Ships"/> begin; and lastly where they all end.</summary>
    public int[] FirstShip { get; }

    /// <summary>The periods of a typical round trip.</summary>
    public double RoundTrip { get; }

    /// <summary>The cost of a typical laden passage.</summary>
    public double TripCost { get; }

    /// <summary>What it typically costs that a tank is dry for one period; at least <see cref="TripCost"/>.</summary>
    public double DryPeriodCost { get; }

    /// <summary>The share of its price below which a shortage is cheaper than a delivery.</summary>
    public double LeastShortageWeight { get; }

    /// <summary>
    /// Whether ships can be neither rented nor returned, and nothing but stocks and berths holds back their full loads.
    /// </summary>
    public static bool Suits(Sailings sailings, RotationTuning tuning)
    {
        Network network = sailings.Network;
        return network is { Partial: false, Pipes: [], Targets: { AnyPinned: false, PricesChurn: false } }
            && network.Types.All(type => type.MaxRented == 0)
            && network.OpeningHire.All(hired => hired == 0)
            && network.Types.Sum(type => (long)type.Owned) is > 0 and long ships
            && ships <= tuning.MostShips
            && !sailings.HasManySites
            && sailings.Sources.Length <= tuning.MostSources
            && network.Limits.All.All(limit => limit.Measure == Measure.Tankers)
            && network.Stores.All(store =>
                store is { Supply: null, EndingStock: null } && !(store.Tank?.MinStock.Values.Min() < 0)
            )
            && network.Lanes.Any(lane => lane.Laden && lane.Lead < network.Periods);
    }

    /// <summary>The trip with the first's carrier and source and the other's tank, or <see cref="NoTrip"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int WithTankOf(int trip, int other) =>
        _tripOf[Cell(Trips[trip].Carrier, Trips[trip].Lane.Source, Trips[other].Lane.Tank)];

    /// <summary>The trip with the first's source and tank and the other's carrier, or <see cref="NoTrip"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int WithCarrierOf(int trip, int other) =>
        _tripOf[Cell(Trips[other].Carrier, Trips[trip].Lane.Source, Trips[trip].Lane.Tank)];

    /// <summary>A rotation that has been timed over the whole horizon, as a <see cref="Decisions.Schedule"/>.</summary>
    public int[] ScheduleOf(IEnumerable<Lifting> rotation)
    {
        int[] schedule = [.. new int[Sailings.Count], .. Arrivals.Waits];
        foreach (Lifting lifting in rotation)
        {
            schedule[lifting.Sailing]++;
        }

        return schedule;
    }

    private int Cell(int carrier, int source, int tank) => (((carrier * _stores) + source) * _stores) + tank;

    // What is loaded is no longer held at its source.
    private double DepartureCost(Lane lane, int period) =>
        Sailings.Objective[(lane.Index * Network.Periods) + period]
        + lane.Load
            * (Network.OilCost(lane, period) - (Network.Stores[lane.Source].HoldingCost * (Network.Periods - period)));

    private Trip[] ListTrips()
    {
        List<Trip> trips = [];
        foreach (
            IGrouping<(int, bool, int), Lane> lanes in Network
                .Lanes.Where(lane => lane.Laden)
                .GroupBy(lane => (lane.Type, lane.Chartered, lane.Source))
        )
        {
            PricedSailing[] late = CheapestLateSailings(lanes);
            trips.AddRange(
                lanes
                    .Where(lane => lane.Wait == 0)
                    .Select(lane => new Trip(
                        lane,
                        Network.Harbours[lane.To].MaxWait,
                        [.. Enumerable.Range(0, Network.Periods).Select(period => DepartureCost(lane, period))],
                        Network.Types[lane.Type].Demurrage,
                        lane.Load * Network.Stores[lane.Tank].HoldingCost
                    )
                    {
                        Late = late,
                    })
            );
        }

        return [.. trips];
    }

    private PricedSailing[] CheapestLateSailings(IEnumerable<Lane> lanes)
    {
        var cheapest = new PricedSailing[Network.Periods];
        Array.Fill(cheapest, new PricedSailing(0, double.PositiveInfinity));
        foreach (Lane lane in lanes)
        {
            for (int period = Math.Max(0, Network.Periods - lane.Lead); period < Network.Periods; period++)
            {
                if (DepartureCost(lane, period) is double cost && cost < cheapest[period].Cost)
                {
                    cheapest[period] = new PricedSailing((lane.Index * Network.Periods) + period, cost);
                }
            }
        }

        return cheapest;
    }

    private BallastLeg[][] BallastLegsOf(int type)
    {
        var legs = new BallastLeg[Network.Harbours.Length][];
        foreach (int port in Sailings.LoadPorts)
        {
            legs[port] =
            [
                .. Network.Harbours.Select((_, from) => new BallastLeg(from == port ? 0 : FreeShip.Never, 0)),
            ];
            foreach (Lane lane in Network.LanesTo[port].Select(lane => Network.Lanes[lane]))
            {
                if (lane.Type == type && lane.Lead < legs[port][lane.From].Periods)
                {
                    legs[port][lane.From] = new BallastLeg(lane.Lead, Network.SailingCost(lane, 0));
                }
            }
        }

        return legs;
    }

    private FreeShip[] ListShips()
    {
        List<FreeShip> ships = [];
        for (int type = 0; type < Network.Types.Length; type++)
        {
            int[][] given = [.. Network.TankersGiven.Select(byType => byType[type].ToArray())];
            foreach (
                (int index, WaitingCargo waiting) in Network
                    .WaitingCargoes.Index()
                    .Where(each => each.Item.Type == type)
            )
            {
                given[waiting.Harbour][waiting.Arrival] -= waiting.FleetTankers;
                var free = new FreeShip(waiting.Harbour, waiting.Arrival + Arrivals.Waits[index]);
                ships.AddRange(Enumerable.Repeat(free, waiting.FleetTankers));
            }

            for (int harbour = 0; harbour < given.Length; harbour++)
            {
                for (int period = 0; period < Network.Periods; period++)
                {
                    ships.AddRange(Enumerable.Repeat(new FreeShip(harbour, period), given[harbour][period]));
                }
            }

            FirstShip[type + 1] = ships.Count;
        }

        return [.. ships];
    }
}
