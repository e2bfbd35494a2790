namespace Optimizer.Road.Search;

/// <summary>
/// Sets the best quantities for a trial's routes: a minimum-cost flow, re-optimised by successive shortest paths.
/// </summary>
/// <remarks>
/// Its nodes are the routes and, where it is limited, the depot in each period; customers are the arcs between them.
/// Prices keep every arc's reduced cost from being negative, so cost + Σ price · excess is a lower bound that only
/// rises while excess load is routed, and a hopeless trial stops early. All else is one outside node, at price 0.
/// </remarks>
internal sealed class QuantityFlow(RoadWorkingSolution trial, RoadMagnitudes scales)
{
    private const int Outside = -1;
    private const int NoCustomer = -1;

    private readonly RoadModel _model = trial.Model;
    private readonly List<SearchTour> _routes = trial.Current.Routes;
    private readonly DepotPeriod[] _depot = trial.Current.Depot;
    private readonly int _firstRoute = trial.Model.Supply is null ? 0 : trial.Model.Periods;
    private readonly LoadShifts _shifts = new(trial);
    private readonly PriorityQueue<int, double> _queue = new();
    private readonly IndexSet _reached = new();
    private readonly IndexSet _scanned = new();
    private double[] _distance = [];
    private LoadArc[] _via = [];
    private LoadArc _lastArc;
    private double _shortest;
    private double _tolerance;

    // +1 while excess load looks for somewhere to go, −1 while unused room looks for load.
    private int _sign;

    /// <summary>
    /// False, leaving a trial that must be rejected, once its value must pass the limit or it is told to stop.
    /// </summary>
    public bool Balance(double limit, Func<bool>? stop = null)
    {
        _tolerance = (1e-9 * scales.Unit) + (1e-13 * (scales.Largest + (trial.Penalty * _model.Periods)));
        if (_distance.Length < _firstRoute + _routes.Count)
        {
            (_distance, _via) = (
                new double[2 * (_firstRoute + _routes.Count)],
                new LoadArc[2 * (_firstRoute + _routes.Count)]
            );
        }

        foreach (int customer in trial.Changes.Customers.Items)
        {
            _shifts.Settle(customer, _tolerance);
        }

        double allowance = limit - trial.Price();
        for (int index = 0; index < _firstRoute + trial.Changes.Routes.Count; index++)
        {
            allowance -= PriceOf(Changed(index)) * ExcessOf(Changed(index));
        }

        for (bool routed = true; routed; )
        {
            routed = false;
            for (_sign = 1; _sign >= -1; _sign -= 2)
            {
                for (int index = 0; index < _firstRoute + trial.Changes.Routes.Count; index++)
                {
                    for (int node = Changed(index); _sign * ExcessOf(node) > 0; routed = true)
                    {
                        if (allowance < 0 || stop?.Invoke() == true || !Augment(node, ref allowance))
                        {
                            return false;
                        }
                    }
                }
            }
        }

        return trial.Price() <= limit;
    }

    private int Changed(int index) =>
        index < _firstRoute ? index : _firstRoute + trial.Changes.Routes.Items[index - _firstRoute];

    private int DepotNode(int period) => period < _firstRoute ? period : Outside;

    private double PriceOf(int node) =>
        node >= _firstRoute ? _routes[node - _firstRoute].Price
        : node == Outside ? 0
        : _depot[node].Price;

    private double ExcessOf(int node) =>
        node >= _firstRoute
            ? _routes[node - _firstRoute].Load - _routes[node - _firstRoute].Booked
            : _depot[node].Booked - _depot[node].Drawn + (node == 0 ? 0 : _depot[node - 1].Drawn);

    private bool Augment(int start, ref double allowance)
    {
        double excess = _sign * ExcessOf(start);
        _shortest = allowance / excess;
        if (!Search(start))
        {
            return false;
        }

        foreach (int node in _shortest > 0 ? _scanned.Items : [])
        {
            double rise = _sign * Math.Max(0, _shortest - _distance[node]);
            allowance -= rise * ExcessOf(node);
            if (node < _firstRoute)
            {
                _depot[node].Price += rise;
            }
            else
            {
                _routes[node - _firstRoute].Price += rise;
                trial.Changes.Routes.Add(node - _firstRoute);
            }
        }

        int end = _sign > 0 ? _lastArc.Taker : _lastArc.Giver;
        double amount = end == Outside ? excess : Math.Min(excess, -_sign * ExcessOf(end));
        for (LoadArc arc = _lastArc; ; arc = _via[Near(arc)])
        {
            amount = Math.Min(amount, RoomOn(arc));
            if (Near(arc) == start)
            {
                break;
            }
        }

        // Two arcs through one customer may share a limit, so each is measured again. What stays behind is routed
        // later.
        for (LoadArc arc = _lastArc; ; arc = _via[Near(arc)])
        {
            Push(arc, Math.Min(amount, RoomOn(arc)));
            if (Near(arc) == start)
            {
                return true;
            }
        }
    }

    private int Near(LoadArc arc) => _sign > 0 ? arc.Giver : arc.Taker;

    /// <summary>
    /// Dijkstra's search for the nearest node that lacks what the start has too much of. False if none is within the
    /// present shortest distance.
    /// </summary>
    private bool Search(int start)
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
                Scan(node, distance);
            }

            if (!_queue.TryDequeue(out node, out distance))
            {
                break;
            }
        }

        return _shortest < limit;
    }

    private void Scan(int node, double distance)
    {
        trial.Effort += 10;
        if (node < _firstRoute)
        {
            RelaxPlain(node, DepotNode(node + 1), distance);
            if (node > 0)
            {
                RelaxPlain(node, node - 1, distance);
            }

            trial.Effort += _routes.Count;
            foreach (SearchTour loading in _routes)
            {
                if (loading.Count > 0 && loading.Period == node)
                {
                    RelaxPlain(node, _firstRoute + loading.Id, distance);
                }
            }

            return;
        }

        SearchTour route = _routes[node - _firstRoute];
        RelaxPlain(node, DepotNode(route.Period), distance);
        for (int position = 0; position < route.Count && distance < _shortest - _tolerance; position++)
        {
            int customer = route.Stops[position];
            CustomerDeliveries account = trial.Current.Accounts[customer];
            int own = account.IndexOf(route.Id);
            trial.Effort += 4 * account.Count;
            for (int other = LoadShifts.Never; other < account.Count; other++)
            {
                int next = other == LoadShifts.Never ? Outside : _firstRoute + account.Visits[other].TourId;
                if (next == Outside || !_scanned.Contains(next))
                {
                    LoadArc arc =
                        _sign > 0
                            ? new LoadArc(node, next, customer, own, other)
                            : new LoadArc(next, node, customer, other, own);
                    double cost = _shifts.CostOf(customer, account, arc.From, arc.To, out double most);
                    if (most > 0)
                    {
                        Relax(arc, next, distance + cost + (_sign * (PriceOf(next) - route.Price)), distance);
                    }
                }
            }
        }
    }

    private void RelaxPlain(int node, int next, double distance)
    {
        LoadArc arc = _sign > 0 ? new LoadArc(node, next, NoCustomer, 0, 0) : new LoadArc(next, node, NoCustomer, 0, 0);
        if (RoomOn(arc) > 0 && (next == Outside || !_scanned.Contains(next)))
        {
            Relax(arc, next, distance + (_sign * (PriceOf(next) - PriceOf(node))), distance);
        }
    }

    private void Relax(in LoadArc arc, int next, double through, double atLeast)
    {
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

    private double RoomOn(in LoadArc arc)
    {
        if (arc.Customer != NoCustomer)
        {
            _shifts.CostOf(arc.Customer, trial.Current.Accounts[arc.Customer], arc.From, arc.To, out double most);
            return most;
        }

        return arc.Giver >= _firstRoute ? _model.Capacity - _routes[arc.Giver - _firstRoute].Booked
            : arc.Taker >= _firstRoute ? _routes[arc.Taker - _firstRoute].Booked
            : DrawsOnStock(arc) ? _model.Supply![arc.Giver] - _depot[arc.Giver].Drawn
            : double.PositiveInfinity;
    }

    private bool DrawsOnStock(in LoadArc arc) => arc.Giver != Outside && arc.Taker == DepotNode(arc.Giver + 1);

    private void Push(in LoadArc arc, double amount)
    {
        if (arc.Customer != NoCustomer)
        {
            _shifts.Move(arc.Customer, arc.From, arc.To, amount);
        }
        else if (arc.Giver >= _firstRoute)
        {
            trial.Book(_routes[arc.Giver - _firstRoute], amount);
        }
        else if (arc.Taker >= _firstRoute)
        {
            trial.Book(_routes[arc.Taker - _firstRoute], -amount);
        }
        else if (DrawsOnStock(arc))
        {
            _depot[arc.Giver].Drawn += amount;
        }
        else
        {
            _depot[arc.Taker].Drawn -= amount;
        }
    }

    /// <summary>
    /// A way for one node to pass load to another: between two visits to a customer, or to or from the depot.
    /// </summary>
    private readonly record struct LoadArc(int Giver, int Taker, int Customer, int From, int To);
}
