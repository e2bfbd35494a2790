namespace Optimizer.Voyages.Bound;

/// <summary>
/// The lots that a ship can carry on one stage's voyage from one interval, with two figures that follow from each lot's
/// windows. Its floor is the least net cost with which such a voyage can begin. Its ceiling is the net cost below which
/// the voyage must end to improve on the labels.
/// </summary>
internal sealed class LotLimits
{
    private readonly PortSetRelaxation _relaxation;
    private readonly IndexedShip _ship;
    private readonly RouteLabels _labels;
    private readonly LoadingInterval _interval;
    private readonly int _ports;

    /// <summary>At [lot · ports + port], the least net cost of being at that first port in time for the lot.</summary>
    private readonly double[] _floors;

    /// <summary>At the same index, the ceiling at that last port, and the version of the labels that gave it.</summary>
    private readonly (double Value, int Version)[] _ceilings;

    public LotLimits(PortSetRelaxation relaxation, IndexedShip ship, RouteLabels labels, IntervalPrices prices)
    {
        (_relaxation, _ship, _labels, _interval) = (relaxation, ship, labels, prices.Interval);
        _ports = relaxation.Model.PortCount;
        Lots = [.. prices.Lots.Where(IsReachable)];
        _floors = new double[Lots.Length * _ports];
        _ceilings = new (double, int)[_floors.Length];
        for (int lot = 0; lot < Lots.Length; lot++)
        {
            foreach (int port in relaxation.Loading.Ports)
            {
                _floors[(lot * _ports) + port] = Floor(Lots[lot], port);
            }
        }
    }

    /// <summary>By falling margin.</summary>
    public PricedLot[] Lots { get; }

    /// <summary>The least net cost with which any voyage begins at a port.</summary>
    public double FloorAt(int port) => _labels.CostToBegin(port, double.PositiveInfinity);

    /// <summary>The highest ceiling of any voyage that ends at a port.</summary>
    public double CeilingAt(int port) =>
        _labels.Ceiling(port, Math.Max(_relaxation.Discharging.Windows[port].StayUntil, SoonestAt(port)));

    /// <summary>A lot's limits on a trade, with the trade's costs in them.</summary>
    public CandidateLot On(in Trade trade, TradeCosts costs, int lot)
    {
        (double floor, double ceiling) = (double.PositiveInfinity, double.NegativeInfinity);
        (int[] firsts, int[] lasts) = (trade.Loading.Ports, trade.Discharging.Ports);
        for (int first = 0; first < firsts.Length; first++)
        {
            floor = double.MinNative(floor, _floors[(lot * _ports) + firsts[first]] + costs.Head[first]);
        }

        for (int last = 0; last < lasts.Length; last++)
        {
            if (double.IsFinite(costs.Tail[last]))
            {
                ceiling = double.MaxNative(ceiling, Ceiling(lot, lasts[last]) - costs.Tail[last]);
            }
        }

        return new CandidateLot(Lots[lot], floor, ceiling);
    }

    private (IndexedCargo Pickup, IndexedCargo Delivery) CargoesOf(PricedLot lot) =>
        (_relaxation.Model.Cargoes[lot.Pickup], _relaxation.Model.Cargoes[lot.Delivery]);

    /// <summary>A voyage leaves its last loading port no sooner than its interval begins.</summary>
    private double SoonestAt(int port) =>
        double.IsFinite(_interval.From) ? _interval.From + _relaxation.LeastCrossingHours(_ship, port) : _interval.From;

    private bool IsReachable(PricedLot lot)
    {
        (IndexedCargo pickup, IndexedCargo delivery) = CargoesOf(lot);
        return SoonestAt(delivery.Port) <= PortWindow.Of(delivery).ArriveBy
            && _relaxation.Distances.CanCarry(_ship, pickup, delivery)
            && _relaxation.Loading.Ports.Any(port => double.IsFinite(Floor(lot, port)));
    }

    private double Floor(PricedLot lot, int port)
    {
        (IndexedCargo pickup, IndexedCargo delivery) = CargoesOf(lot);
        double loadsBy = Math.Min(
            PortWindow.Of(pickup).ArriveBy,
            PortWindow.Of(delivery).ArriveBy - _relaxation.LadenHours(_ship, pickup.Port, delivery.Port)
        );
        return _labels.CostToBegin(port, loadsBy - _relaxation.LadenHours(_ship, port, pickup.Port));
    }

    private double Ceiling(int lot, int port)
    {
        ref (double Value, int Version) ceiling = ref _ceilings[(lot * _ports) + port];
        if (ceiling.Version != _labels.Version)
        {
            (IndexedCargo pickup, IndexedCargo delivery) = CargoesOf(Lots[lot]);
            double arrival = pickup.Earliest + _relaxation.LadenHours(_ship, pickup.Port, delivery.Port);
            double delivers = Math.Max(delivery.Earliest, Math.Max(arrival, SoonestAt(delivery.Port)));
            double ends = delivers + _relaxation.LadenHours(_ship, delivery.Port, port);
            ceiling = (_labels.Ceiling(port, ends), _labels.Version);
        }

        return ceiling.Value;
    }
}

/// <summary>A lot on a trade. A voyage with it is of use only if its profit exceeds Floor − Ceiling.</summary>
/// <param name="Lot">The lot.</param>
/// <param name="Floor">The least net cost before the voyage, plus the head of the trade's cost.</param>
/// <param name="Ceiling">The highest net cost after it that is of use, less the tail of the trade's cost.</param>
internal readonly record struct CandidateLot(PricedLot Lot, double Floor, double Ceiling);
