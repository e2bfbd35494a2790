namespace Optimizer.Tankers;

/// <summary>
/// Each tank's routes in order of freight cost, and each empty tanker's cheapest way back to a source. Both are fixed
/// for the horizon. The reorder rule plans by them, and the hedge takes its cost of hurrying from them.
/// </summary>
internal sealed class SupplyChains
{
    private readonly Network _network;

    // By store: what it costs to get a unit into it, beyond its price.
    private readonly double[] _oilPrice;

    // The cheapest empty passage and its first leg, at [source][harbour * types + type].
    private readonly Dictionary<int, (double Cost, Lane? FirstLeg)[]> _waysTo;

    public SupplyChains(Network network)
    {
        _network = network;
        _waysTo = Enumerable
            .Range(0, network.Harbours.Length)
            .Where(network.IsLoadPort)
            .ToDictionary(port => port, WaysTo);
        _oilPrice = [.. network.Stores.Select(store => store.Role == HarbourRole.Supply ? 0 : double.PositiveInfinity)];
        IEnumerable<Lane> Laden(int store) =>
            network.LiftsTo[store].Select(lane => network.Lanes[lane]).Where(lane => lane.Wait == 0);
        foreach (Pipe pipe in network.Pipes)
        {
            IEnumerable<Lane> feeders = Laden(pipe.From).Where(lane => network.IsSupply(lane.From));
            double fed = feeders.Select(Delivered).DefaultIfEmpty(double.PositiveInfinity).Min();
            _oilPrice[pipe.To] = Math.Min(_oilPrice[pipe.To], fed + pipe.Toll);
        }

        // An inlet is fed only from supply harbours.
        bool Serves(Lane lane) => network.IsSupply(lane.From) || network.Harbours[lane.To].Role == HarbourRole.Customer;
        LanesTo = [.. network.Stores.Select(store => Laden(store.Index).Where(Serves).OrderBy(Delivered).ToArray())];
        Throughput = new double[network.Stores.Length];
        foreach (OilStore store in network.Stores)
        {
            int tank =
                LanesTo[store.Index] is [Lane usual, ..] && !network.IsSupply(usual.From) ? usual.Source : store.Index;
            Throughput[tank] += Enumerable.Range(0, network.Periods).Average(store.Demand);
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
    /// The laden lanes into each store that do not wait, the cheapest for each unit delivered first, round trip
    /// included.
    /// </summary>
    public Lane[][] LanesTo { get; }

    /// <summary>What an inlet or an outlet is expected to pass on in a period.</summary>
    public double[] Throughput { get; }

    /// <summary>
    /// The cost of a laden lane's round trip for each unit carried, with the oil's price in the first period.
    /// </summary>
    public double UnitCost(Lane lane) => (RoundTrip(lane) / lane.Load) + _network.OilCost(lane, 0);

    /// <summary>The same, with what it costs to bring the oil to an outlet.</summary>
    public double Delivered(Lane lane) => _oilPrice[lane.Source] + UnitCost(lane);

    /// <summary>What it costs to get a unit into an outlet's tank; infinite for a tank that no pipeline fills.</summary>
    public double PipedPrice(int store) => _oilPrice[store];

    /// <summary>The first leg of the cheapest empty way to a source; null where there is none.</summary>
    public Lane? LegTowards(int source, int harbour, int type) =>
        _waysTo[source][(harbour * _network.Types.Length) + type].FirstLeg;

    /// <summary>The first leg to the supply harbour that is cheapest to reach, or else to an outlet.</summary>
    public Lane? LegHome(int harbour, int type) =>
        _waysTo
            .Select(source =>
                (IsOutlet: !_network.IsSupply(source.Key), Way: source.Value[(harbour * _network.Types.Length) + type])
            )
            .Where(home => home.Way.FirstLeg is not null && !(home.IsOutlet && _network.IsLoadPort(harbour)))
            .OrderBy(home => (home.IsOutlet, home.Way.Cost))
            .Select(home => home.Way.FirstLeg)
            .FirstOrDefault();

    private double Passage(Lane lane) =>
        lane.Fee
        + lane.Toll
        + (lane.Lead * (_network.Types[lane.Type].OperatingCost + _network.HireCost(lane.Type, 0)));

    // A tanker that cannot come back is replaced by a rental, and lies where it discharged.
    private double RoundTrip(Lane lane)
    {
        if (lane.Chartered)
        {
            return _network.Fee(lane, 0) + lane.Toll;
        }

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
