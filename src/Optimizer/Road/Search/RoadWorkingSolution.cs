namespace Optimizer.Road.Search;

/// <summary>The solution that the search edits, beside a copy of the one last accepted.</summary>
/// <remarks>
/// A trial is the edits since then. Evaluating, accepting or rejecting it takes time only for the tours and customers
/// that it changed. Its value is cost + Penalty · shortage − SlackBonusWeight · slack bonus.
/// </remarks>
internal sealed class RoadWorkingSolution
{
    private readonly RoadSolution _accepted;
    private readonly Stack<int> _unusedTours = [];

    public RoadWorkingSolution(RoadModel model, bool selfChecking)
    {
        (Model, Current, _accepted) = (model, new RoadSolution(model), new RoadSolution(model));
        Check = selfChecking ? new RoadSearchCheck(model) : null;
        MarkAllChanged();
        Evaluate();
        Accept();
    }

    public RoadModel Model { get; }

    public RoadSolution Current { get; }

    /// <summary>What the trial has changed.</summary>
    public ChangedParts Changes { get; } = new();

    /// <summary>Null unless the solve checks itself.</summary>
    public RoadSearchCheck? Check { get; }

    /// <summary>The price of one step of shortage for one period.</summary>
    public double Penalty { get; set; }

    /// <summary>
    /// The weight of <see cref="RoadSolution.SlackBonus"/>. It must be 0 while the flow sets quantities.
    /// </summary>
    public double SlackBonusWeight { get; set; }

    /// <summary>The work done, as <see cref="SearchEffort"/> counts it.</summary>
    public long Effort { get; set; }

    public double AcceptedValue => ValueOf(_accepted);

    /// <summary>Brings the cost, the shortage and the slack bonus up to date, and returns the trial's value.</summary>
    public double Evaluate()
    {
        (double cost, double shortage, double slackBonus) = (_accepted.Cost, _accepted.Shortage, _accepted.SlackBonus);
        foreach (int id in Changes.Tours.Items)
        {
            SearchTour tour = Current.Tours[id];
            tour.Evaluate(Model);
            cost += tour.Cost - _accepted.Tours[id].Cost;
            slackBonus += SlackBonusOf(tour) - SlackBonusOf(_accepted.Tours[id]);
        }

        foreach (int customer in Changes.Customers.Items)
        {
            CustomerDeliveries deliveries = Current.Customers[customer];
            deliveries.Evaluate(Model, customer);
            cost += deliveries.Cost - _accepted.Customers[customer].Cost;
            shortage += deliveries.Shortage - _accepted.Customers[customer].Shortage;
        }

        Effort += SearchEffort.Evaluation * (Changes.Tours.Count + Changes.Customers.Count);
        (Current.Cost, Current.Shortage, Current.SlackBonus) = (cost, shortage, slackBonus);
        Check?.Totals(Current);
        return ValueOf(Current);
    }

    /// <summary>Keeps the trial. <see cref="Evaluate"/> must have been called after its last edit.</summary>
    public void Accept()
    {
        _accepted.CopyFrom(Current, Changes);
        Changes.Clear();
        Check?.Solution(_accepted);
    }

    /// <summary>Undoes the trial.</summary>
    public void Reject()
    {
        foreach (int tour in Changes.Tours.Items)
        {
            if (Current.Tours[tour].Count > 0 && _accepted.Tours[tour].Count == 0)
            {
                _unusedTours.Push(tour);
            }
        }

        Current.CopyFrom(_accepted, Changes);
        Changes.Clear();
        Check?.Totals(Current);
    }

    public bool NoneOverloaded()
    {
        foreach (int tour in Changes.Tours.Items)
        {
            if (Current.Tours[tour].Load > Model.Capacity)
            {
                return false;
            }
        }

        return true;
    }

    public void MarkAllChanged()
    {
        for (int customer = 0; customer < Model.Customers; customer++)
        {
            Changes.Customers.Add(customer);
        }

        foreach (SearchTour tour in Current.Tours)
        {
            Changes.Tours.Add(tour.Id);
        }
    }

    /// <summary>An empty tour for a period. It takes a vehicle from its first stop on.</summary>
    public SearchTour OpenTour(int period)
    {
        // A tour that a rejected trial had emptied is still listed, though it is in use again.
        while (_unusedTours.Count > 0 && Current.Tours[_unusedTours.Peek()].Count > 0)
        {
            _unusedTours.Pop();
        }

        if (!_unusedTours.TryPop(out int id))
        {
            id = Current.Tours.Count;
            Current.Tours.Add(new SearchTour(id));
            _accepted.Tours.Add(new SearchTour(id));
        }

        SearchTour tour = Current.Tours[id];
        (tour.Period, tour.ShadowPrice) = (period, Current.Depot[period].ShadowPrice);
        return tour;
    }

    public void Insert(int customer, SearchTour tour, int position, double quantity)
    {
        Current.Depot[tour.Period].TourCount += tour.Count == 0 ? 1 : 0;
        tour.Insert(position, customer, Model.Geography);
        CustomerDeliveries deliveries = Current.Customers[customer];
        double holding = Model.UnitCost[(customer * Model.Periods) + tour.Period];
        deliveries.Add(
            new TourVisit
            {
                TourId = tour.Id,
                Period = tour.Period,
                UnitCost = holding,
            }
        );
        AddQuantity(customer, deliveries.Count - 1, quantity);
        UpdateUnitCosts(tour, position);
    }

    /// <summary>Takes away every visit to a customer.</summary>
    public void Remove(int customer)
    {
        Changes.Customers.Add(customer);
        for (int visit = Current.Customers[customer].Count - 1; visit >= 0; visit--)
        {
            RemoveVisit(customer, visit);
        }
    }

    /// <summary>Changes the quantity of one visit by an amount, which may be negative.</summary>
    public void AddQuantity(int customer, int visit, double amount)
    {
        CustomerDeliveries deliveries = Current.Customers[customer];
        ref TourVisit changed = ref deliveries.Visits[visit];
        changed.Quantity += amount;
        Current.Tours[changed.TourId].Load += amount;
        Current.Depot[changed.Period].Load += amount;
        foreach (ref double delivered in deliveries.Delivered.AsSpan(changed.Period))
        {
            delivered += amount;
        }

        Changes.Customers.Add(customer);
        Changes.Tours.Add(changed.TourId);
    }

    /// <summary>Changes a tour's <see cref="SearchTour.Flow"/> by an amount, which may be negative.</summary>
    public void AddFlow(SearchTour tour, double amount)
    {
        tour.Flow += amount;
        Current.Depot[tour.Period].Flow += amount;
        Changes.Tours.Add(tour.Id);
    }

    /// <summary>
    /// Hands a visit to another tour of its period. <see cref="SetStops"/> must follow for both tours.
    /// </summary>
    public void Transfer(int customer, SearchTour from, SearchTour to)
    {
        ref TourVisit visit = ref Current.Customers[customer].VisitOn(from.Id);
        visit.TourId = to.Id;
        from.Load -= visit.Quantity;
        to.Load += visit.Quantity;
        Changes.Customers.Add(customer);
    }

    /// <summary>Sets the order of the customers whose visits a tour already has.</summary>
    public void SetStops(SearchTour tour, ReadOnlySpan<int> stops)
    {
        tour.Replace(stops, Model.Geography);
        Changes.Tours.Add(tour.Id);
        Effort += stops.Length;
        UpdateUnitCosts(tour, 0);
        CloseIfEmpty(tour);
    }

    private void RemoveVisit(int customer, int visit)
    {
        CustomerDeliveries deliveries = Current.Customers[customer];
        SearchTour tour = Current.Tours[deliveries.Visits[visit].TourId];
        AddQuantity(customer, visit, -deliveries.Visits[visit].Quantity);
        deliveries.RemoveAt(visit);
        int position = tour.PositionOf(customer);
        tour.RemoveAt(position, Model.Geography);
        UpdateUnitCosts(tour, position);
        CloseIfEmpty(tour);
    }

    private double ValueOf(RoadSolution solution) =>
        solution.Cost + (Penalty * solution.Shortage) - (SlackBonusWeight * solution.SlackBonus);

    private double SlackBonusOf(SearchTour tour)
    {
        double freeShare = 1 - (tour.Load / Model.Capacity);
        return tour.Cost * freeShare * freeShare;
    }

    private void CloseIfEmpty(SearchTour tour)
    {
        if (tour.Count == 0)
        {
            Current.Depot[tour.Period].TourCount--;
            AddFlow(tour, -tour.Flow);
            _unusedTours.Push(tour.Id);
        }
    }

    // Each step of quantity pays for the distance to its stop, so an edit changes the unit cost of every later stop.
    private void UpdateUnitCosts(SearchTour tour, int firstChanged)
    {
        double driven = 0;
        for (int position = 0; Model.LoadRate > 0 && position < tour.Count; position++)
        {
            driven += tour.Legs[position];
            if (position >= firstChanged)
            {
                int customer = tour.Stops[position];
                Current.Customers[customer].VisitOn(tour.Id).UnitCost =
                    Model.UnitCost[(customer * Model.Periods) + tour.Period] + (Model.LoadRate * driven);
                Changes.Customers.Add(customer);
                Effort += SearchEffort.Evaluation;
            }
        }
    }
}
