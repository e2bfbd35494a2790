namespace Optimizer.Tankers;

/// <summary>
/// The most that a pinned decision could be in any plan, as far as each limit alone tells. A search that aimed at more
/// would spend its time on undoing that, and might find no plan at all.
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
        double[][] room = [.. Enumerable.Range(0, network.Harbours.Length).Select(RoomAt)];
        for (int period = 0; period < network.Periods; period++)
        {
            foreach ((int harbour, double[] byType) in reached.Index())
            {
                for (int type = 0; type < byType.Length; type++)
                {
                    byType[type] += network.TankersGiven[harbour][type][period];
                }
            }

            foreach (Lane lane in network.Lanes.Where(lane => lane.Lead <= period))
            {
                reached[lane.To][lane.Type] += _sailings[lane.Index][period - lane.Lead];
            }

            foreach (Lane lane in network.Lanes.Where(lane => lane.Open[period]))
            {
                double atOrigin =
                    reached[lane.From][lane.Type] + (network.IsSupply(lane.From) ? MostOnHire(lane.Type) : 0);
                _sailings[lane.Index][period] = Math.Min(
                    Math.Min(atOrigin, network.Types[lane.Type].Owned + MostOnHire(lane.Type)),
                    lane.Laden ? MostLaden(lane, period, room[lane.To]) : double.PositiveInfinity
                );
            }
        }
    }

    public double OfSailing(int lane, int period) => _sailings[lane][period];

    private double MostOnHire(int type) =>
        _network.Types[type].MaxRented is int most
            ? Math.Max(most, _network.OpeningHire[type])
            : double.PositiveInfinity;

    private static double WholeLoads(double quantity, double load) =>
        Math.Floor(Math.Max(0, quantity + TankerRules.Tolerance) / load);

    private double MostLaden(Lane lane, int period, double[] room)
    {
        bool arrives = lane.Lead < _network.Periods - period;
        Harbour to = _network.Harbours[lane.To];
        double berths = arrives ? _network.BerthsLeft(lane.To, period + lane.Lead) : to.Berths ?? int.MaxValue;
        double load = _network.Types[lane.Type].Capacity;

        // No rule of the horizon limits what arrives after it, but the tank will be no larger then.
        double fits = arrives
            ? room[period + lane.Lead]
            : to.MaxStock - Math.Min(0, to.MinStock) + MostDrawn(lane.To, period + lane.Lead);
        double loads = Math.Min(WholeLoads(fits, load), WholeLoads(MostLoaded(lane.From, period), load));
        return Math.Min(berths, _network.Partial ? double.PositiveInfinity : Math.Max(arrives ? 0 : 1, loads));
    }

    private double MostDrawn(int harbour, int period) =>
        (_network.Harbours[harbour].Demand?[period + 1] ?? 0) + MostPumped(harbour, period);

    private double MostPumped(int inlet, int period) =>
        _network.Pipes.Where(pipe => pipe.From == inlet).Sum(pipe => pipe.Capacity(period));

    // A floor gives way to a pin, so only a supply harbour has a limit.
    private double MostLoaded(int source, int period) =>
        _network.IsSupply(source) ? _network.SupplyLimit(source, period) : double.PositiveInfinity;

    /// <summary>The most that can arrive in each period without passing the tank's top then or later.</summary>
    private double[] RoomAt(int harbour)
    {
        double[] room = new double[_network.Periods];
        double lowest = 0;
        for (int period = 0; period < room.Length; period++)
        {
            lowest += _network.OilGiven[harbour][period] - MostPumped(harbour, period);
            room[period] = _network.Harbours[harbour].MaxStock - lowest;
        }

        for (int period = room.Length - 2; period >= 0; period--)
        {
            room[period] = Math.Min(room[period], room[period + 1]);
        }

        return room;
    }
}
