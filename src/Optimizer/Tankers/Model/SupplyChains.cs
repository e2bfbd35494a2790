namespace Optimizer.Tankers;

/// <summary>
/// Each tank's routes in order of freight cost, and each empty tanker's cheapest way back to a source. Both are fixed
/// for the horizon. The reorder rule plans by them, and the hedge takes its cost of hurrying from them.
/// </summary>
internal sealed class SupplyChains
{
    private readonly Network _network;

    // The cheapest empty passage and its first leg, at [source][harbour * types + type].
    private readonly Dictionary<int, (double Cost, Lane? FirstLeg)[]> _waysTo;

    public SupplyChains(Network network)
    {
        _network = network;
        int[] harbours = [.. Enumerable.Range(0, network.Harbours.Length)];
        _waysTo = harbours.Where(network.IsSource).ToDictionary(source => source, WaysTo);
        double[] oilPrice = [.. harbours.Select(harbour => network.IsSupply(harbour) ? 0 : double.PositiveInfinity)];
        double Delivered(Lane lane) => oilPrice[lane.From] + Freight(lane);
        IEnumerable<Lane> Laden(int harbour) =>
            network.LanesTo[harbour].Select(lane => network.Lanes[lane]).Where(lane => lane.Laden);
        foreach (Pipe pipe in network.Pipes)
        {
            IEnumerable<Lane> feeders = Laden(pipe.From).Where(lane => network.IsSupply(lane.From));
            double fed = feeders.Select(Delivered).DefaultIfEmpty(double.PositiveInfinity).Min();
            oilPrice[pipe.To] = Math.Min(oilPrice[pipe.To], fed + pipe.Toll);
        }

        // An inlet is fed only from supply harbours.
        bool Serves(Lane lane) => network.IsSupply(lane.From) || network.Harbours[lane.To].Role == HarbourRole.Customer;
        LanesTo = [.. harbours.Select(harbour => Laden(harbour).Where(Serves).OrderBy(Delivered).ToArray())];
        Throughput = new double[harbours.Length];
        foreach (int harbour in harbours)
        {
            Series? demand = network.Harbours[harbour].Demand;
            int tank = LanesTo[harbour] is [Lane usual, ..] && !network.IsSupply(usual.From) ? usual.From : harbour;
            Throughput[tank] += Enumerable.Range(1, network.Periods).Average(period => demand?[period] ?? 0);
        }

        double[] unmet = [.. Throughput];
        foreach (Pipe pipe in network.Pipes)
        {
            double share = Math.Min(unmet[pipe.To], Enumerable.Range(0, network.Periods).Max(pipe.Capacity));
            (unmet[pipe.To], Throughput[pipe.From]) = (unmet[pipe.To] - share, Throughput[pipe.From] + share);
        }

        foreach (int outlet in network.Pipes.Select(pipe => pipe.To).Distinct())
        {
            Throughput[outlet] -= unmet[outlet];
        }
    }

    /// <summary>
    /// The laden lanes into each harbour, the cheapest for each unit delivered first, round trip included.
    /// </summary>
    public Lane[][] LanesTo { get; }

    /// <summary>What an inlet or an outlet is expected to pass on in a period.</summary>
    public double[] Throughput { get; }

    /// <summary>The cost of a laden lane's round trip for each unit carried.</summary>
    public double Freight(Lane lane) => RoundTrip(lane) / _network.Types[lane.Type].Capacity;

    /// <summary>The first leg of the cheapest empty way to a source; null where there is none.</summary>
    public Lane? LegTowards(int source, int harbour, int type) =>
        _waysTo[source][(harbour * _network.Types.Length) + type].FirstLeg;

    /// <summary>The first leg to the supply harbour that is cheapest to reach, or else to an outlet.</summary>
    public Lane? LegHome(int harbour, int type) =>
        _waysTo
            .Select(source =>
                (IsOutlet: !_network.IsSupply(source.Key), Way: source.Value[(harbour * _network.Types.Length) + type])
            )
            .Where(home => home.Way.FirstLeg is not null && !(home.IsOutlet && _network.IsSource(harbour)))
            .OrderBy(home => (home.IsOutlet, home.Way.Cost))
            .Select(home => home.Way.FirstLeg)
            .FirstOrDefault();

    private double Passage(Lane lane) =>
        lane.Fee
        + lane.Toll
        + (lane.Lead * (_network.Types[lane.Type].OperatingCost + _network.Types[lane.Type].HireCost));

    // A tanker that cannot come back is replaced by a rental, and lies where it discharged.
    private double RoundTrip(Lane lane)
    {
        TankerType type = _network.Types[lane.Type];
        (double back, Lane? firstLeg) = _waysTo[lane.From][(lane.To * _network.Types.Length) + lane.Type];
        double stranded = type.RentalCost + (_network.Periods * (type.HireCost + _network.Pierage[lane.To][lane.Type]));
        return Passage(lane) + (firstLeg is null ? stranded : back);
    }

    // Bellman-Ford over the empty lanes that are ever open.
    private (double Cost, Lane? FirstLeg)[] WaysTo(int source)
    {
        int types = _network.Types.Length;
        (double Cost, Lane? FirstLeg)[] ways =
        [
            .. Enumerable
                .Range(0, _network.Harbours.Length * types)
                .Select(at => (at / types == source ? 0 : double.PositiveInfinity, (Lane?)null)),
        ];
        for (bool changed = true; changed; )
        {
            changed = false;
            foreach (Lane lane in _network.Lanes.Where(lane => !lane.Laden && lane.Open.Contains(true)))
            {
                double cost = Passage(lane) + ways[(lane.To * types) + lane.Type].Cost;
                if (cost < ways[(lane.From * types) + lane.Type].Cost)
                {
                    (ways[(lane.From * types) + lane.Type], changed) = ((cost, lane), true);
                }
            }
        }

        return ways;
    }
}
