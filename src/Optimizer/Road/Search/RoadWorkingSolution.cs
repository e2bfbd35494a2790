namespace Optimizer.Road.Search;

/// <summary>
/// A routing under edit, which can be taken back to where it was last accepted at the cost of what has changed.
/// </summary>
internal sealed class RoadWorkingSolution
{
    private readonly RoadSolution _accepted;
    private readonly Stack<int> _spare = [];

    public RoadWorkingSolution(RoadModel model)
    {
        (Model, Current, _accepted) = (model, new RoadSolution(model), new RoadSolution(model));
        TouchAll();
        Price();
        Accept();
    }

    public RoadModel Model { get; }

    public RoadSolution Current { get; }

    public ChangedParts Changes { get; } = new();

    /// <summary>The price of one step of shortage for one period.</summary>
    public double Penalty { get; set; }

    /// <summary>
    /// The reward for each unit of <see cref="RoadSolution.Emptiness"/>. It must be 0 while the flow sets quantities.
    /// </summary>
    public double EmptinessReward { get; set; }

    /// <summary>A count of elementary steps, which stands in for time and is the same on every machine.</summary>
    public long Effort { get; set; }

    public double AcceptedValue => ValueOf(_accepted);

    /// <summary>Brings the cost and the shortage up to date, and returns what the search minimises.</summary>
    public double Price()
    {
        (double cost, double shortage, double emptiness) = (_accepted.Cost, _accepted.Shortage, _accepted.Emptiness);
        foreach (int id in Changes.Routes.Items)
        {
            SearchTour route = Current.Routes[id];
            double length = 0;
            foreach (double leg in route.Legs.AsSpan(0, route.Count))
            {
                length += leg;
            }

            route.Cost =
                route.Count == 0
                    ? 0
                    : Model.TourCost[route.Period]
                        + (Model.DistanceRate * length)
                        + Model.ReturnCost[route.Stops[route.Count - 1]];
            cost += route.Cost - _accepted.Routes[id].Cost;
            emptiness += EmptinessOf(route) - EmptinessOf(_accepted.Routes[id]);
        }

        foreach (int customer in Changes.Customers.Items)
        {
            CustomerDeliveries account = Current.Accounts[customer];
            Price(customer, account);
            cost += account.Cost - _accepted.Accounts[customer].Cost;
            shortage += account.Shortage - _accepted.Accounts[customer].Shortage;
        }

        Effort += 4 * (Changes.Routes.Count + Changes.Customers.Count);
        (Current.Cost, Current.Shortage, Current.Emptiness) = (cost, shortage, emptiness);
        return ValueOf(Current);
    }

    /// <summary>Keeps the edits. <see cref="Price()"/> must have been called after the last.</summary>
    public void Accept()
    {
        _accepted.Follow(Current, Changes);
        Changes.Clear();
    }

    public void Reject()
    {
        foreach (int route in Changes.Routes.Items)
        {
            if (Current.Routes[route].Count > 0 && _accepted.Routes[route].Count == 0)
            {
                _spare.Push(route);
            }
        }

        Current.Follow(_accepted, Changes);
        Changes.Clear();
    }

    public bool NoneOverloaded()
    {
        foreach (int route in Changes.Routes.Items)
        {
            if (Current.Routes[route].Load > Model.Capacity)
            {
                return false;
            }
        }

        return true;
    }

    public void TouchAll()
    {
        for (int customer = 0; customer < Model.Customers; customer++)
        {
            Changes.Customers.Add(customer);
        }

        foreach (SearchTour route in Current.Routes)
        {
            Changes.Routes.Add(route.Id);
        }
    }

    /// <summary>An empty route for a period, which counts as a tour from its first stop on.</summary>
    public SearchTour Open(int period)
    {
        // A route that was emptied in a rejected trial is listed as spare and is not.
        while (_spare.Count > 0 && Current.Routes[_spare.Peek()].Count > 0)
        {
            _spare.Pop();
        }

        if (!_spare.TryPop(out int id))
        {
            id = Current.Routes.Count;
            Current.Routes.Add(new SearchTour(id));
            _accepted.Routes.Add(new SearchTour(id));
        }

        SearchTour route = Current.Routes[id];
        (route.Period, route.Price) = (period, Current.Depot[period].Price);
        return route;
    }

    public void Insert(int customer, SearchTour route, int position, double quantity)
    {
        Current.Depot[route.Period].Tours += route.Count == 0 ? 1 : 0;
        route.Insert(position, customer, Model.Geography);
        CustomerDeliveries account = Current.Accounts[customer];
        account.Add(
            new TourVisit
            {
                TourId = route.Id,
                Period = route.Period,
                Unit = Model.UnitCost[(customer * Model.Periods) + route.Period],
            }
        );
        Deliver(customer, account.Count - 1, quantity);
        PriceCarriage(route, position);
    }

    /// <summary>Takes away every visit to a customer.</summary>
    public void Remove(int customer)
    {
        Changes.Customers.Add(customer);
        for (int visit = Current.Accounts[customer].Count - 1; visit >= 0; visit--)
        {
            Remove(customer, visit);
        }
    }

    public void Remove(int customer, int visit)
    {
        CustomerDeliveries account = Current.Accounts[customer];
        SearchTour route = Current.Routes[account.Visits[visit].TourId];
        Deliver(customer, visit, -account.Visits[visit].Quantity);
        account.RemoveAt(visit);
        int position = route.PositionOf(customer);
        route.RemoveAt(position, Model.Geography);
        PriceCarriage(route, position);
        CloseIfEmpty(route);
    }

    /// <summary>Changes the quantity of one visit.</summary>
    public void Deliver(int customer, int visit, double more)
    {
        CustomerDeliveries account = Current.Accounts[customer];
        ref TourVisit made = ref account.Visits[visit];
        made.Quantity += more;
        Current.Routes[made.TourId].Load += more;
        Current.Depot[made.Period].Loaded += more;
        foreach (ref double delivered in account.Delivered.AsSpan(made.Period))
        {
            delivered += more;
        }

        Changes.Customers.Add(customer);
        Changes.Routes.Add(made.TourId);
    }

    public void Book(SearchTour route, double more)
    {
        route.Booked += more;
        Current.Depot[route.Period].Booked += more;
        Changes.Routes.Add(route.Id);
    }

    /// <summary>
    /// Hands a customer's visit to another route of the same period. Both routes must then be given their stops.
    /// </summary>
    public void Hand(int customer, SearchTour from, SearchTour to)
    {
        ref TourVisit visit = ref Current.Accounts[customer].On(from.Id);
        visit.TourId = to.Id;
        from.Load -= visit.Quantity;
        to.Load += visit.Quantity;
        Changes.Customers.Add(customer);
    }

    /// <summary>Sets the order of the customers that a route already visits.</summary>
    public void Reorder(SearchTour route, ReadOnlySpan<int> stops)
    {
        route.Replace(stops, Model.Geography);
        Changes.Routes.Add(route.Id);
        Effort += stops.Length;
        PriceCarriage(route, 0);
        CloseIfEmpty(route);
    }

    private double ValueOf(RoadSolution routing) =>
        routing.Cost + (Penalty * routing.Shortage) - (EmptinessReward * routing.Emptiness);

    private double EmptinessOf(SearchTour route) =>
        route.Cost * (1 - (route.Load / Model.Capacity)) * (1 - (route.Load / Model.Capacity));

    private void CloseIfEmpty(SearchTour route)
    {
        if (route.Count == 0)
        {
            Current.Depot[route.Period].Tours--;
            Book(route, -route.Booked);
            _spare.Push(route.Id);
        }
    }

    // Each step pays for the distance to its stop, so an edit changes the unit cost of every later stop.
    private void PriceCarriage(SearchTour route, int firstChanged)
    {
        double driven = 0;
        for (int position = 0; Model.LoadRate > 0 && position < route.Count; position++)
        {
            driven += route.Legs[position];
            if (position >= firstChanged)
            {
                int customer = route.Stops[position];
                Current.Accounts[customer].On(route.Id).Unit =
                    Model.UnitCost[(customer * Model.Periods) + route.Period] + (Model.LoadRate * driven);
                Changes.Customers.Add(customer);
                Effort += 4;
            }
        }
    }

    private void Price(int customer, CustomerDeliveries account)
    {
        double cost = 0,
            shortage = 0;
        foreach (ref TourVisit visit in account.Visits)
        {
            cost += visit.Quantity * visit.Unit;
        }

        int cell = customer * Model.Periods;
        foreach (double delivered in account.Delivered)
        {
            shortage += delivered < Model.MinDelivered[cell] ? Model.MinDelivered[cell] - delivered : 0;
            cost += delivered < Model.Target[cell] ? Model.BelowTargetCost[cell] * (Model.Target[cell] - delivered) : 0;
            cell++;
        }

        (account.Cost, account.Shortage) = (
            Model.VisitCost is null ? cost : cost + ChurnOf(customer, account, Model.VisitCost),
            shortage
        );
    }

    private double ChurnOf(int customer, CustomerDeliveries account, double[] visitCost)
    {
        double cost = 0;
        for (int period = 0; period < Model.Periods; period++)
        {
            cost += RoadSteering.ChurnOf(
                visitCost[(customer * Model.Periods) + period],
                account.Delivered[period] > (period == 0 ? 0 : account.Delivered[period - 1])
            );
        }

        return cost;
    }
}
