namespace Optimizer.Tankers;

/// <summary>
/// Upper bounds on the tankers of a pinned sailing, from each limit taken alone. A search that aimed at more would
/// spend its time on undoing that, and might find no plan at all.
/// </summary>
internal sealed class PinCeilings
{
    private readonly Network _network;

    // At [lane][period].
    private readonly double[][] _sailings;

    public PinCeilings(Network network)
    {
        _network = network;
        _sailings = [.. network.Lanes.Select(_ => new double[network.Periods])];

        // The most tankers that can have come to each harbour so far, at [harbour][type].
        double[][] reached = [.. network.Harbours.Select(_ => new double[network.Types.Length])];
        double[][] room = [.. network.Stores.Select(RoomAt)];
        for (int period = 0; period < network.Periods; period++)
        {
            foreach ((int harbour, double[] byType) in reached.Index())
            {
                for (int type = 0; type < byType.Length; type++)
                {
                    byType[type] += network.TankersGiven[harbour][type][period];
                }
            }

            foreach (Lane lane in network.Lanes.Where(lane => lane.Lead <= period && !lane.Chartered))
            {
                reached[lane.To][lane.Type] += _sailings[lane.Index][period - lane.Lead];
            }

            foreach (Lane lane in network.Lanes.Where(lane => lane.Open[period]))
            {
                double atOrigin =
                    reached[lane.From][lane.Type] + (network.IsSupply(lane.From) ? MostOnHire(lane.Type) : 0);
                _sailings[lane.Index][period] = Math.Min(
                    lane.Chartered
                        ? double.PositiveInfinity
                        : Math.Min(atOrigin, network.Types[lane.Type].Owned + MostOnHire(lane.Type)),
                    lane.Laden ? MostLaden(lane, period, room[lane.Tank]) : double.PositiveInfinity
                );
            }
        }
    }

    public double OfSailing(int lane, int period) => _sailings[lane][period];

    /// <summary>The most on several lanes of one route together, which share the berths at both ends.</summary>
    public double OfSailings(Lane[] lanes, int period) =>
        Math.Min(
            lanes.Sum(lane => OfSailing(lane.Index, period)),
            Math.Min(
                lanes.DistinctBy(lane => lane.Wait).Sum(lane => Berths(lane, period)),
                LoadingBerths(lanes[0], period)
            )
        );

    private double MostOnHire(int type) =>
        _network.Types[type].MaxRented is int most
            ? Math.Max(most, _network.OpeningHire[type])
            : double.PositiveInfinity;

    private static double WholeLoads(double quantity, double load) =>
        Math.Floor(Math.Max(0, quantity + TankerRules.Tolerance) / load);

    private double Berths(Lane lane, int period) =>
        lane.Lead < _network.Periods - period
            ? _network.BerthsAtMost(lane.To, period + lane.Lead)
            : _network.Berths(lane.To, period + lane.Lead) ?? int.MaxValue;

    private double LoadingBerths(Lane lane, int period) =>
        (_network.IsSupply(lane.From) ? _network.Berths(lane.From, period) : null) ?? double.PositiveInfinity;

    private double MostLaden(Lane lane, int period, double[] room)
    {
        int arrival = period + lane.Lead;
        bool arrives = arrival < _network.Periods;
        OilStore tank = _network.Stores[lane.Tank];

        // No rule of the horizon limits what arrives after it, but the tank will be no larger then.
        double fits = arrives
            ? room[arrival]
            : tank.Top(arrival)
                - Math.Min(0, tank.Floor(arrival))
                + (tank.Demand(arrival) + MostPumpedOut(lane.Tank, arrival));

        // A floor gives way to a pin, so the stock in a source's tank is no limit.
        double loads = Math.Min(
            WholeLoads(fits, lane.Load),
            WholeLoads(_network.MostLifted(lane.Source, period), lane.Load)
        );
        return Math.Min(
            Math.Min(Berths(lane, period), LoadingBerths(lane, period)),
            _network.Partial ? double.PositiveInfinity : Math.Max(arrives ? 0 : 1, loads)
        );
    }

    private double MostPumpedOut(int inlet, int period) =>
        _network.Pipes.Where(pipe => pipe.From == inlet).Sum(pipe => pipe.Capacity(period));

    /// <summary>The most that can arrive in each period without passing the tank's top then or later.</summary>
    private double[] RoomAt(OilStore tank)
    {
        double[] room = new double[_network.Periods];
        double lowest = -_network.WaitingCargoes.Sum(waiting => waiting.Tank == tank.Index ? waiting.Leg.Quantity : 0);
        for (int period = 0; period < room.Length; period++)
        {
            lowest += _network.OilGiven[tank.Index][period] - MostPumpedOut(tank.Index, period);
            room[period] = tank.Top(period) - lowest;
        }

        for (int period = room.Length - 2; period >= 0; period--)
        {
            room[period] = Math.Min(room[period], room[period + 1]);
        }

        return room;
    }
}
