namespace Optimizer.Tankers;

/// <summary>
/// What the state at the horizon's end will cost afterwards. All are zero unless the plan is a rolling one.
/// </summary>
/// <remarks>
/// Without them a plan ends with every tank in backlog and every tanker left where it discharged, and on a short
/// horizon that end reaches the first period. Each is set above the true cost of putting things right, so that
/// acting within the horizon beats putting it off for ever. None is negative.
/// </remarks>
internal sealed class TerminalValues
{
    private const double Premium = 1.25;

    private readonly Network _network;
    private readonly double[][] _wayHome;
    private readonly double[] _shortfallPrice;

    private TerminalValues(Network network, bool any)
    {
        _network = network;
        Any = any;
        _wayHome = [.. network.Harbours.Select(_ => new double[network.Types.Length])];
        _shortfallPrice = new double[network.Harbours.Length];
    }

    public bool Any { get; }

    public static TerminalValues None(Network network) => new(network, any: false);

    public static TerminalValues ForRolling(Network network)
    {
        var values = new TerminalValues(network, any: true);
        values.FindWaysHome();
        values.PriceShortfalls();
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
        return Any && periodsAfter >= 0 ? (periodsAfter * CostPerPeriod(lane.Type)) + OfMoored(lane.To, lane.Type) : 0;
    }

    /// <summary>
    /// The price of each unit of backlog as the last period closes, on top of the backlog cost: bringing that oil
    /// later.
    /// </summary>
    public double OfBacklog(int harbour) => _shortfallPrice[harbour];

    private double CostPerPeriod(int type) => _network.Types[type].OperatingCost + _network.Types[type].HireCost;

    private double PassageCost(Lane lane) => lane.Fee + lane.Toll + (lane.Lead * CostPerPeriod(lane.Type));

    // Bellman-Ford over empty lanes. A harbour with no way home keeps 0: nothing can be done about its tankers.
    private void FindWaysHome()
    {
        for (int harbour = 0; harbour < _wayHome.Length; harbour++)
        {
            Array.Fill(_wayHome[harbour], _network.IsSource(harbour) ? 0 : double.PositiveInfinity);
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
            double trip =
                type.RentalCost
                + PassageCost(lane)
                + OfMoored(lane.To, lane.Type)
                + _network.Pierage[lane.To][lane.Type]
                + type.HireCost;
            _shortfallPrice[lane.To] = Math.Max(_shortfallPrice[lane.To], Premium * trip / type.Capacity);
        }
    }
}
