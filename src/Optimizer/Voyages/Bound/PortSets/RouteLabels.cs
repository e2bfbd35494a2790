using System.Runtime.InteropServices;

namespace Optimizer.Voyages.Bound;

/// <summary>A route so far: its last voyage, and the route before that, if any.</summary>
internal sealed record RouteLabel(RelaxedVoyage Voyage, RouteLabel? Before);

/// <summary>A ship that has entered a loading port empty.</summary>
/// <param name="Hour">The soonest that it is there.</param>
/// <param name="NetCost">Of its route so far, with that port's fee.</param>
/// <param name="Route">That route; null before the first voyage.</param>
/// <param name="Voyages">How many voyages it has.</param>
internal readonly record struct Arrival(double Hour, double NetCost, RouteLabel? Route, int Voyages);

/// <summary>
/// The labels of one ship at some prices: the arrivals at each loading port that no other beats in both hour and net
/// cost, and the best whole routes.
/// </summary>
/// <remarks>
/// Voyages are added in stages, the nth voyage of every route in stage n. So an arrival is only ever dropped for one
/// with no more voyages, or after its own extensions have been made.
/// </remarks>
internal sealed class RouteLabels
{
    private readonly VoyageModel _model;
    private readonly IndexedShip _ship;
    private readonly SidePorts _loading;
    private readonly int _routesKept;
    private readonly double _tolerance;

    /// <summary>By port, in order of rising hour and so of falling net cost.</summary>
    private readonly List<Arrival>[] _fronts;

    /// <summary>By port, in the same order, the arrivals that this stage extends.</summary>
    private readonly Arrival[][] _sources;
    private int _stage;

    /// <param name="relaxation">The relaxation.</param>
    /// <param name="ship">The ship.</param>
    /// <param name="routesKept">The most whole routes to keep.</param>
    /// <param name="tolerance">By how much a voyage must beat the labels to be of use.</param>
    public RouteLabels(PortSetRelaxation relaxation, IndexedShip ship, int routesKept, double tolerance)
    {
        (_model, _ship, _loading) = (relaxation.Model, ship, relaxation.Loading);
        (_routesKept, _tolerance) = (routesKept, tolerance);
        _fronts = [.. Enumerable.Range(0, _model.PortCount).Select(_ => new List<Arrival>())];
        _sources = new Arrival[_model.PortCount][];
        SailToLoadingPorts(ShipState.AtStart(ship), null);
    }

    /// <summary>The best routes with a negative net cost, the best first.</summary>
    public List<(RouteLabel Route, double NetCost)> Routes { get; } = [];

    /// <summary>That of the best route, or 0 for staying idle.</summary>
    public double LeastNetCost => Routes.Count > 0 ? Routes[0].NetCost : 0;

    /// <summary>Changes whenever <see cref="Ceiling"/> may have fallen.</summary>
    public int Version { get; private set; }

    private bool IsLastStage => _stage == _model.Rules.MaxVoyages;

    /// <summary>Begins the next stage, unless the last one gave no arrival that can be extended.</summary>
    public bool NextStage()
    {
        foreach (int port in _loading.Ports)
        {
            _sources[port] = [.. _fronts[port].Where(arrival => arrival.Voyages == _stage)];
        }

        _stage++;
        Version++;
        return _stage <= _model.Rules.MaxVoyages && _loading.Ports.Any(port => _sources[port].Length > 0);
    }

    /// <summary>The arrivals at a port that this stage extends, the soonest first.</summary>
    public Arrival[] SourcesAt(int port) => _sources[port];

    /// <summary>The least net cost with which this stage's voyage can begin at a port by some hour.</summary>
    public double CostToBegin(int port, double hour) => LeastBy(_sources[port], hour);

    /// <summary>
    /// The net cost below which a voyage that ends at a port at some hour leads to a better route or arrival. It never
    /// rises with the hour.
    /// </summary>
    public double Ceiling(int port, double hour)
    {
        double ceiling = LeastNetCost - CostToFinish(port);
        var free = new ShipState(port, hour, 0, HasCalled: true);
        foreach (int next in IsLastStage ? [] : _loading.Ports)
        {
            double arrival = free.ArrivalAt(_model, _ship, next);
            if (arrival <= _loading.Windows[next].ArriveBy)
            {
                double known = LeastBy(CollectionsMarshal.AsSpan(_fronts[next]), arrival);
                ceiling = Math.Max(ceiling, known - free.CostToEnter(_model, _ship, next));
            }
        }

        return ceiling - _tolerance;
    }

    /// <summary>Whether a route that ends at a port, with this net cost so far, would be among the best.</summary>
    public bool IsAmongBest(int port, double netCost) =>
        netCost + CostToFinish(port) < (Routes.Count < _routesKept ? 0 : Routes[^1].NetCost);

    /// <summary>Records a route whose last voyage leaves the ship in a state, with its net cost as the cost.</summary>
    public void Add(RouteLabel route, in ShipState state)
    {
        double whole = state.Cost + CostToFinish(state.Port);
        if (IsAmongBest(state.Port, state.Cost) && !Routes.Exists(known => known.NetCost == whole))
        {
            Version += whole < LeastNetCost ? 1 : 0;
            Routes.Insert(Routes.FindLastIndex(known => known.NetCost < whole) + 1, (route, whole));
            CollectionsMarshal.SetCount(Routes, Math.Min(Routes.Count, _routesKept));
        }

        if (!IsLastStage)
        {
            SailToLoadingPorts(state, route);
        }
    }

    private static double LeastBy(ReadOnlySpan<Arrival> front, double hour)
    {
        double least = double.PositiveInfinity;
        for (int index = 0; index < front.Length && front[index].Hour <= hour; index++)
        {
            least = front[index].NetCost;
        }

        return least;
    }

    private double CostToFinish(int port) => _model.ReturnCost(_ship, port) - _model.IdleCost(_ship);

    private void SailToLoadingPorts(in ShipState state, RouteLabel? route)
    {
        foreach (int port in _loading.Ports)
        {
            List<Arrival> front = _fronts[port];
            double hour = state.ArrivalAt(_model, _ship, port),
                netCost = state.Cost + state.CostToEnter(_model, _ship, port);
            if (hour <= _loading.Windows[port].ArriveBy && netCost < LeastBy(CollectionsMarshal.AsSpan(front), hour))
            {
                Insert(front, new Arrival(hour, netCost, route, _stage));
            }
        }
    }

    private void Insert(List<Arrival> front, Arrival arrival)
    {
        front.RemoveAll(other => other.Hour >= arrival.Hour && other.NetCost >= arrival.NetCost);
        front.Insert(front.FindLastIndex(other => other.Hour < arrival.Hour) + 1, arrival);
        Version++;
    }
}
