using System.Runtime.InteropServices;

namespace Optimizer.Voyages.Bound;

/// <summary>Extends one ship's labels over a voyage, by every pair of walks that meets its calls' windows.</summary>
internal sealed class VoyageExtension(PortSetRelaxation relaxation, IndexedShip ship, RouteLabels labels)
{
    private readonly VoyageModel _model = relaxation.Model;

    /// <summary>By port, the windows of the side that is being timed.</summary>
    private readonly PortWindow[] _windows = new PortWindow[relaxation.Model.PortCount];

    /// <summary>
    /// The undominated ways to leave the last loading port, each with its net cost as the state's cost.
    /// </summary>
    private readonly List<(ShipState State, RouteLabel? Before)> _departures = [];

    /// <summary>
    /// Returns the profit that these calls would need to improve on the labels; infinite if they cannot be sailed. With
    /// more calls at the same ports it is never less.
    /// </summary>
    /// <param name="trade">Its ports and its interval.</param>
    /// <param name="pickups">The pickups that handle something.</param>
    /// <param name="deliveries">The deliveries that do.</param>
    /// <param name="profit">The voyage's revenue less its handling.</param>
    public double Extend(
        in Trade trade,
        ReadOnlySpan<CargoCall> pickups,
        ReadOnlySpan<CargoCall> deliveries,
        double profit
    )
    {
        SetWindows(relaxation.Loading, trade.Loading, pickups);
        Load(trade);
        SetWindows(relaxation.Discharging, trade.Discharging, deliveries);
        RelaxedVoyage? voyage = null;
        double needed = double.PositiveInfinity;
        foreach (PortWalk walk in _departures.Count > 0 ? trade.Discharging.Walks : [])
        {
            if (walk.Timed(_windows, ship.LadenHoursPerMile) is not var (latestStart, earliestEnd))
            {
                continue;
            }

            foreach ((ShipState departure, RouteLabel? before) in CollectionsMarshal.AsSpan(_departures))
            {
                ref readonly SeaPassage crossing = ref _model.Between(departure.Port, walk.FirstPort);
                double arrival = departure.FreeAt + (crossing.Miles * ship.LadenHoursPerMile);
                if (arrival > latestStart)
                {
                    continue;
                }

                double end = Math.Max(earliestEnd, arrival + (walk.Miles * ship.LadenHoursPerMile));
                double cost = departure.Cost + ship.LadenCost(crossing) + crossing.Fee + walk.CostFor(ship);
                double breakEven = cost - labels.Ceiling(walk.LastPort, end);
                needed = Math.Min(needed, breakEven);
                if (profit > breakEven || labels.IsAmongBest(walk.LastPort, cost - profit))
                {
                    voyage ??= VoyageOf(trade, [.. pickups, .. deliveries]);
                    var state = new ShipState(walk.LastPort, end, cost - profit, HasCalled: true);
                    labels.Add(new RouteLabel(voyage, before), state);
                }
            }
        }

        return needed;
    }

    private RelaxedVoyage VoyageOf(in Trade trade, CargoCall[] calls) =>
        new(trade.Discharging, calls, Math.Max(trade.Interval.From, LoadingInterval.HourOf(_model, calls)));

    private void SetWindows(SidePorts side, PortSet set, ReadOnlySpan<CargoCall> calls)
    {
        foreach (int port in set.Ports)
        {
            _windows[port] = side.Windows[port];
        }

        foreach (CargoCall call in calls)
        {
            IndexedCargo cargo = _model.Cargoes[call.Cargo];
            _windows[cargo.Port] = _windows[cargo.Port].And(PortWindow.Of(cargo));
        }
    }

    /// <summary>Finds the departures after every walk through the loading ports.</summary>
    private void Load(in Trade trade)
    {
        _departures.Clear();
        foreach (PortWalk walk in trade.Loading.Walks)
        {
            if (walk.Timed(_windows, ship.LadenHoursPerMile) is not var (latestStart, earliestEnd))
            {
                continue;
            }

            // Some pickup opens within the interval, even if it is not among those that handle something.
            earliestEnd = Math.Max(earliestEnd, trade.Interval.From);

            // The cheapest comes first, and once one has to wait, a sooner and dearer one gains nothing.
            Arrival[] sources = labels.SourcesAt(walk.FirstPort);
            double leaves = double.PositiveInfinity;
            for (int index = sources.Length - 1; index >= 0 && leaves > earliestEnd; index--)
            {
                Arrival source = sources[index];
                if (source.Hour <= latestStart)
                {
                    leaves = Math.Max(earliestEnd, source.Hour + (walk.Miles * ship.LadenHoursPerMile));
                    double cost = source.NetCost + walk.CostFor(ship);
                    AddIfUndominated(new ShipState(walk.LastPort, leaves, cost, HasCalled: true), source.Route);
                }
            }
        }
    }

    private void AddIfUndominated(in ShipState state, RouteLabel? before)
    {
        static bool Dominates(in ShipState one, in ShipState other) =>
            one.Port == other.Port && one.FreeAt <= other.FreeAt && one.Cost <= other.Cost;

        for (int index = _departures.Count - 1; index >= 0; index--)
        {
            if (Dominates(_departures[index].State, state))
            {
                return;
            }

            if (Dominates(state, _departures[index].State))
            {
                _departures.RemoveAt(index);
            }
        }

        _departures.Add((state, before));
    }
}
