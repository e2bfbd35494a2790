using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>
/// Sets the best quantities for a trial's tours: a minimum-cost flow, re-optimised by successive shortest paths.
/// </summary>
/// <remarks>
/// <para>
/// The nodes are the depot in each period where its stock is limited, and then the tours. All else is one outside node,
/// whose price is 0. A tour's excess is its load less its <see cref="SearchTour.Flow"/>. Load passes between tours by
/// <see cref="LoadShifts"/>, from a tour to the depot up to the capacity, and on through the periods up to the supply.
/// </para>
/// <para>
/// The shadow prices are node potentials: no arc with residual capacity has a negative reduced cost. So the trial's
/// value + Σ price · excess is a lower bound on its balanced value. The bound only rises while excess is routed, and a
/// trial is given up as soon as it passes the limit.
/// </para>
/// <para>
/// The churn cost is not linear in the quantities, so the bound takes it as fixed. Where routing empties a stop or
/// fills an empty one, it changes, and a trial may be given up that would have passed.
/// </para>
/// </remarks>
internal sealed class QuantityFlow(RoadWorkingSolution working, RoadMagnitudes magnitudes)
{
    private const int Outside = -1;
    private const int NoCustomer = -1;

    // Path lengths are equal within a share of a typical cost, plus the rounding of the dearest arc.
    private const double RelativeTolerance = 1e-9;
    private const double RoundingTolerance = 1e-13;

    private readonly RoadModel _model = working.Model;
    private readonly List<SearchTour> _tours = working.Current.Tours;
    private readonly DepotPeriod[] _depot = working.Current.Depot;
    private readonly int _firstTour = working.Model.Supply is null ? 0 : working.Model.Periods;
    private readonly LoadShifts _shifts = new(working);
    private double _tolerance;

    // Dijkstra's search: by node, the distance and the arc that reached it; then the best path to a node that can end
    // it.
    private readonly PriorityQueue<int, double> _queue = new();
    private readonly IndexSet _reached = new();
    private readonly IndexSet _scanned = new();
    private double[] _distance = [];
    private LoadArc[] _via = [];
    private LoadArc _lastArc;
    private double _shortest;

    // +1 while an excess is pushed forwards along the arcs, −1 while a deficit is traced backwards.
    private int _sign;

    // For the checking mode: the churn cost that the present bound takes as fixed.
    private double _churnInBound;

    /// <summary>Routes all excess, and returns whether the trial's value is then within a limit.</summary>
    /// <param name="limit">Once the value must pass this, the trial is left unbalanced and must be rejected.</param>
    /// <param name="stop">Asked before each path. If it says so, the result is false, and a later call goes on.</param>
    public bool Balance(double limit, Func<bool>? stop = null)
    {
        bool balanced = RouteExcess(limit, stop, out double margin);
        if (working.Check is { } check && double.IsFinite(limit))
        {
            CheckBound(check, limit, margin, balanced);
        }

        return balanced && working.Evaluate() <= limit;
    }

    /// <param name="limit">The most that the value may be.</param>
    /// <param name="stop">Asked before each path.</param>
    /// <param name="margin">The limit less the lower bound.</param>
    private bool RouteExcess(double limit, Func<bool>? stop, out double margin)
    {
        double dearestArc = magnitudes.MaxUnitCost + (working.Penalty * _model.Periods);
        _tolerance = (RelativeTolerance * magnitudes.CapacityCost) + (RoundingTolerance * dearestArc);
        int nodes = _firstTour + _tours.Count;
        if (_distance.Length < nodes)
        {
            (_distance, _via) = (new double[2 * nodes], new LoadArc[2 * nodes]);
        }

        foreach (int customer in working.Changes.Customers.Items)
        {
            _shifts.OptimiseAtShadowPrices(customer, _tolerance);
        }

        margin = limit - working.Evaluate();
        _churnInBound = working.Check?.ChurnCost(working.Current) ?? 0;
        for (int index = 0; index < _firstTour + working.Changes.Tours.Count; index++)
        {
            margin -= PriceOf(ChangedNode(index)) * ExcessOf(ChangedNode(index));
        }

        for (bool routed = true; routed; )
        {
            routed = false;
            for (_sign = 1; _sign >= -1; _sign -= 2)
            {
                for (int index = 0; index < _firstTour + working.Changes.Tours.Count; index++)
                {
                    for (int node = ChangedNode(index); _sign * ExcessOf(node) > 0; routed = true)
                    {
                        if (margin < 0 || stop?.Invoke() == true || !Augment(node, ref margin))
                        {
                            return false;
                        }
                    }
                }
            }
        }

        return true;
    }

    /// <summary>
    /// The bound of a balanced trial must equal its value. One that was given up is balanced after all, and must then
    /// pass the limit. That leaves no trace, since its effort is not counted and it is about to be rejected.
    /// </summary>
    private void CheckBound(RoadSearchCheck check, double limit, double margin, bool balanced)
    {
        long effort = working.Effort;
        double bound = limit - (balanced ? margin : Math.Min(0, margin)) - _churnInBound;
        if (balanced || RouteExcess(double.PositiveInfinity, null, out _))
        {
            double value = working.Evaluate() - check.ChurnCost(working.Current);
            double scale = Math.Max(Math.Abs(working.AcceptedValue), magnitudes.MoveCost);

            // Each step of load may have taken a path that is longer than the shortest by the tolerance.
            double slack = _tolerance * _depot.Sum(period => period.Load);
            SelfCheck.Bounds("a trial's balanced value", bound - slack, value, scale);
            if (balanced)
            {
                SelfCheck.Equal("the value of the balanced flow", Math.Min(bound + slack, value), value, scale);
            }
        }

        working.Effort = effort;
    }

    /// <summary>
    /// The nodes that may have an excess: the depot's, and then the tours that the trial has changed.
    /// </summary>
    private int ChangedNode(int index) =>
        index < _firstTour ? index : _firstTour + working.Changes.Tours.Items[index - _firstTour];

    private int DepotNode(int period) => period < _firstTour ? period : Outside;

    private double PriceOf(int node) =>
        node >= _firstTour ? _tours[node - _firstTour].ShadowPrice
        : node == Outside ? 0
        : _depot[node].ShadowPrice;

    private double ExcessOf(int node) =>
        node >= _firstTour
            ? _tours[node - _firstTour].Load - _tours[node - _firstTour].Flow
            : _depot[node].Flow - _depot[node].CumulativeFlow + (node == 0 ? 0 : _depot[node - 1].CumulativeFlow);

    /// <summary>Routes excess along one shortest path. False if every path would use up the margin.</summary>
    private bool Augment(int start, ref double margin)
    {
        double excess = _sign * ExcessOf(start);
        _shortest = margin / excess;
        if (!FindShortestPath(start))
        {
            return false;
        }

        foreach (int node in _shortest > 0 ? _scanned.Items : [])
        {
            double rise = _sign * Math.Max(0, _shortest - _distance[node]);
            margin -= rise * ExcessOf(node);
            if (node < _firstTour)
            {
                _depot[node].ShadowPrice += rise;
            }
            else
            {
                _tours[node - _firstTour].ShadowPrice += rise;
                working.Changes.Tours.Add(node - _firstTour);
            }
        }

        int end = _sign > 0 ? _lastArc.Head : _lastArc.Tail;
        double amount = end == Outside ? excess : Math.Min(excess, -_sign * ExcessOf(end));
        for (LoadArc arc = _lastArc; ; arc = _via[Predecessor(arc)])
        {
            amount = Math.Min(amount, Residual(arc));
            if (Predecessor(arc) == start)
            {
                break;
            }
        }

        // Two arcs through one customer may share a limit, so each is measured again. What is left is routed later.
        for (LoadArc arc = _lastArc; ; arc = _via[Predecessor(arc)])
        {
            Push(arc, Math.Min(amount, Residual(arc)));
            if (Predecessor(arc) == start)
            {
                return true;
            }
        }
    }

    /// <summary>The end of an arc that is nearer to the start of the search.</summary>
    private int Predecessor(LoadArc arc) => _sign > 0 ? arc.Tail : arc.Head;

    /// <summary>
    /// Dijkstra's search, by reduced cost, for the outside or a node with the opposite imbalance. False if none lies
    /// within <see cref="_shortest"/>.
    /// </summary>
    private bool FindShortestPath(int start)
    {
        _queue.Clear();
        _reached.Clear();
        _scanned.Clear();
        _reached.Add(start);
        (_distance[start], _lastArc) = (0, default);
        _shortest += 2 * _tolerance;
        double limit = _shortest;
        for ((int node, double distance) = (start, 0); distance < _shortest - _tolerance; )
        {
            if (_scanned.Add(node))
            {
                working.Effort += SearchEffort.ScanNode;
                if (node < _firstTour)
                {
                    ScanDepot(node, distance);
                }
                else
                {
                    ScanTour(node, distance);
                }
            }

            if (!_queue.TryDequeue(out node, out distance))
            {
                break;
            }
        }

        return _shortest < limit;
    }

    private void ScanDepot(int period, double distance)
    {
        RelaxDepotArc(period, DepotNode(period + 1), distance);
        if (period > 0)
        {
            RelaxDepotArc(period, period - 1, distance);
        }

        working.Effort += _tours.Count;
        foreach (SearchTour tour in _tours)
        {
            if (tour.Count > 0 && tour.Period == period)
            {
                RelaxDepotArc(period, _firstTour + tour.Id, distance);
            }
        }
    }

    private void ScanTour(int node, double distance)
    {
        SearchTour tour = _tours[node - _firstTour];
        RelaxDepotArc(node, DepotNode(tour.Period), distance);
        for (int position = 0; position < tour.Count && distance < _shortest - _tolerance; position++)
        {
            int customer = tour.Stops[position];
            CustomerDeliveries deliveries = working.Current.Customers[customer];
            int own = deliveries.IndexOf(tour.Id);
            working.Effort += SearchEffort.ScanArc * deliveries.Count;
            for (int other = LoadShifts.Undelivered; other < deliveries.Count; other++)
            {
                int next = other == LoadShifts.Undelivered ? Outside : _firstTour + deliveries.Visits[other].TourId;
                if (next == Outside || !_scanned.Contains(next))
                {
                    LoadArc arc =
                        _sign > 0 ? new(node, next, customer, own, other) : new(next, node, customer, other, own);
                    double cost = _shifts.CostOf(customer, deliveries, arc.FromVisit, arc.ToVisit, out double most);
                    if (most > 0)
                    {
                        Relax(arc, next, distance + cost + (_sign * (PriceOf(next) - tour.ShadowPrice)), distance);
                    }
                }
            }
        }
    }

    // Arcs to and from the depot cost nothing.
    private void RelaxDepotArc(int node, int next, double distance)
    {
        LoadArc arc = _sign > 0 ? new(node, next, NoCustomer, 0, 0) : new(next, node, NoCustomer, 0, 0);
        if (Residual(arc) > 0 && (next == Outside || !_scanned.Contains(next)))
        {
            Relax(arc, next, distance + (_sign * (PriceOf(next) - PriceOf(node))), distance);
        }
    }

    private void Relax(in LoadArc arc, int next, double through, double atLeast)
    {
        // Rounding may leave a reduced cost just below 0.
        through = double.MaxNative(through, atLeast);
        if (through >= _shortest - _tolerance)
        {
            return;
        }

        if (next == Outside || _sign * ExcessOf(next) < 0)
        {
            (_shortest, _lastArc) = (through, arc);
        }
        else if (_reached.Add(next) || through < _distance[next] - _tolerance)
        {
            (_distance[next], _via[next]) = (through, arc);
            _queue.Enqueue(next, through);
        }
    }

    private double Residual(in LoadArc arc)
    {
        if (arc.Customer != NoCustomer)
        {
            CustomerDeliveries deliveries = working.Current.Customers[arc.Customer];
            _shifts.CostOf(arc.Customer, deliveries, arc.FromVisit, arc.ToVisit, out double most);
            return most;
        }

        return arc.Tail >= _firstTour ? _model.Capacity - _tours[arc.Tail - _firstTour].Flow
            : arc.Head >= _firstTour ? _tours[arc.Head - _firstTour].Flow
            : DrawsOnStock(arc) ? _model.Supply![arc.Tail] - _depot[arc.Tail].CumulativeFlow
            : double.PositiveInfinity;
    }

    private bool DrawsOnStock(in LoadArc arc) => arc.Tail != Outside && arc.Head == DepotNode(arc.Tail + 1);

    private void Push(in LoadArc arc, double amount)
    {
        if (arc.Customer != NoCustomer)
        {
            _shifts.Shift(arc.Customer, arc.FromVisit, arc.ToVisit, amount);
        }
        else if (arc.Tail >= _firstTour)
        {
            working.AddFlow(_tours[arc.Tail - _firstTour], amount);
        }
        else if (arc.Head >= _firstTour)
        {
            working.AddFlow(_tours[arc.Head - _firstTour], -amount);
        }
        else if (DrawsOnStock(arc))
        {
            _depot[arc.Tail].CumulativeFlow += amount;
        }
        else
        {
            _depot[arc.Head].CumulativeFlow -= amount;
        }
    }

    /// <summary>
    /// A way for excess to pass from tail to head: between two visits to a customer, or at the depot.
    /// </summary>
    private readonly record struct LoadArc(int Tail, int Head, int Customer, int FromVisit, int ToVisit);
}
