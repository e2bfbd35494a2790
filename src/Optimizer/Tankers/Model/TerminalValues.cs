namespace Optimizer.Tankers;

/// <summary>
/// What the state at the horizon's end will cost afterwards. All are zero unless the plan is a rolling one.
/// </summary>
/// <remarks>
/// Without them a plan ends with every tank in backlog and every tanker left where it discharged, and on a short
/// horizon that distorts the first period too. Each is set above the true cost of putting things right, so that acting
/// within the horizon beats putting it off for ever. None is negative.
/// </remarks>
internal sealed class TerminalValues
{
    private const double Premium = 1.25;

    private readonly Network _network;
    private readonly double[][] _wayHome;
    private readonly double[] _shortfallPrice;
    private readonly Reserve[] _reserves;

    private TerminalValues(Network network, bool any)
    {
        _network = network;
        Any = any;
        _wayHome = [.. network.Harbours.Select(_ => new double[network.Types.Length])];
        _shortfallPrice = new double[network.Stores.Length];
        _reserves = new Reserve[network.Stores.Length];
    }

    public bool Any { get; }

    public static TerminalValues None(Network network) => new(network, any: false);

    public static TerminalValues ForRolling(Network network)
    {
        var values = new TerminalValues(network, any: true);
        values.FindWaysHome();
        values.PriceShortfalls();
        values.SetReserves();
        return values;
    }

    /// <summary>
    /// The price of a tanker moored as the last period closes: its way to a harbour where it can load.
    /// </summary>
    public double OfMoored(int harbour, int type) => Premium * _wayHome[harbour][type];

    /// <summary>
    /// The price of a tanker that arrives after the horizon: the rest of its passage, then its way home.
    /// </summary>
    public double OfSailing(Lane lane, int period)
    {
        int periodsAfter = period + lane.Lead - _network.Periods;
        return Any && periodsAfter >= 0 && !lane.Chartered
            ? (periodsAfter * CostPerPeriod(lane.Type)) + OfMoored(lane.To, lane.Type)
            : 0;
    }

    /// <summary>The cost, with no premium, of a tanker's last periods to a harbour and of its way home from there.</summary>
    public double ToFinish(int type, int harbour, int periodsLeft) =>
        (periodsLeft * CostPerPeriod(type)) + _wayHome[harbour][type];

    /// <summary>
    /// The price of each unit of backlog as the last period closes, on top of the backlog cost: bringing that oil
    /// later.
    /// </summary>
    public double OfBacklog(int store) => _shortfallPrice[store];

    /// <summary>The price of tankers that are still at anchor as the last period closes: their way home.</summary>
    public double OfWaiting(WaitingCargo waiting, int wait) =>
        waiting.Arrival + wait >= _network.Periods ? waiting.FleetTankers * OfMoored(waiting.Harbour, waiting.Type) : 0;

    /// <summary>
    /// What a store should hold as a period closes. Only a producing tank in the last period has such a level.
    /// </summary>
    public Reserve ReserveOf(int store, int period) => period == _network.Periods - 1 ? _reserves[store] : default;

    private double CostPerPeriod(int type) =>
        _network.Types[type].OperatingCost + _network.HireCost(type, _network.Periods - 1);

    private double PassageCost(Lane lane) =>
        _network.Fee(lane, _network.Periods - 1)
        + lane.Toll
        + (lane.Chartered ? 0 : lane.Passage * CostPerPeriod(lane.Type));

    // Bellman-Ford over empty lanes. A harbour with no way home keeps 0: nothing can be done about its tankers.
    private void FindWaysHome()
    {
        for (int harbour = 0; harbour < _wayHome.Length; harbour++)
        {
            Array.Fill(_wayHome[harbour], _network.IsLoadPort(harbour) ? 0 : double.PositiveInfinity);
        }

        for (bool changed = true; changed; )
        {
            changed = false;
            foreach (Lane lane in _network.Lanes.Where(lane => !lane.Laden))
            {
                double cost = PassageCost(lane) + _wayHome[lane.To][lane.Type];
                changed |= cost < _wayHome[lane.From][lane.Type];
                _wayHome[lane.From][lane.Type] = Math.Min(_wayHome[lane.From][lane.Type], cost);
            }
        }

        foreach (double[] byType in _wayHome)
        {
            for (int type = 0; type < byType.Length; type++)
            {
                byType[type] = double.IsFinite(byType[type]) ? byType[type] : 0;
            }
        }
    }

    // The dearest round trip per unit, so that any lane that can arrive in time is worth using.
    private void PriceShortfalls()
    {
        foreach (Lane lane in _network.Lanes.Where(lane => lane.Laden))
        {
            TankerType type = _network.Types[lane.Type];
            double trip = lane.Chartered
                ? PassageCost(lane)
                : type.RentalCost
                    + PassageCost(lane)
                    + OfMoored(lane.To, lane.Type)
                    + _network.Pierage[lane.To][lane.Type]
                    + type.HireCost;
            _shortfallPrice[lane.Tank] = Math.Max(
                _shortfallPrice[lane.Tank],
                (Premium * trip / lane.Load) + _network.OilCost(lane, _network.Periods - 1)
            );
        }
    }

    // A producing tank's oil is free, so a plan would take the last of it to spare a purchase. It is to end with what
    // it has now or a load, whichever is more, but need not be over half full. Below that a unit costs what would
    // replace it.
    private void SetReserves()
    {
        int last = _network.Periods - 1;
        foreach (
            OilStore store in _network.Stores.Where(store =>
                store.Tank is { Production: not null, EndingStock: null } && _network.LiftsFrom[store.Index].Length > 0
            )
        )
        {
            double empty = Math.Max(0, store.Floor(last)),
                level = Math.Min(
                    (empty + store.Top(last)) / 2,
                    Math.Max(store.Tank!.Stock, empty + _network.LoadsFrom[store.Index].Max())
                );
            _reserves[store.Index] = new Reserve(
                level,
                _network.LiftsFrom[store.Index].Max(lane => _shortfallPrice[_network.Lanes[lane].Tank])
            );
        }
    }
}

/// <summary>Each unit of stock below <paramref name="Level"/> costs <paramref name="Price"/>.</summary>
internal readonly record struct Reserve(double Level, double Price)
{
    public double CostAt(double stock) => stock < Level ? Price * (Level - stock) : 0;
}
