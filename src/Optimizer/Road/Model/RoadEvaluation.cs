namespace Optimizer.Road;

/// <summary>
/// What some tours cost in the scenario's own units, and which stocks they leave outside their limits.
/// </summary>
internal sealed class RoadEvaluation
{
    private readonly RoadJob _job;
    private readonly double[]? _undelivered;

    // The costs by cause.
    private double _tours,
        _distance,
        _load,
        _empty,
        _holding,
        _depot;

    // What terminal values, a hedge and churn add to the objective.
    private double _steering;

    public RoadEvaluation(RoadJob job, ModelTour[] tours)
    {
        (_job, Tours) = (job, MissingRoads.Avoid(job.Model.Geography, ZeroQuantityStops.Normalise(job.Model, tours)));
        Delivered = new double[job.Model.MinDelivered.Length];
        Loaded = new double[job.Model.Periods];
        foreach (ModelTour tour in Tours)
        {
            Drive(tour);
        }

        _undelivered = job.Pins.Dummies.Count > 0 ? Undelivered() : null;
        for (int customer = 0; customer < job.Model.Customers; customer++)
        {
            FollowTank(customer);
        }

        FollowDepot();
    }

    public ModelTour[] Tours { get; }

    /// <summary>By cell.</summary>
    public double[] Delivered { get; }

    /// <summary>By period.</summary>
    public double[] Loaded { get; }

    /// <summary>
    /// The limits that give way, each with its customer's number or the depot's, and as yet with no cause.
    /// </summary>
    public List<(int Place, Violation Violation)> Violations { get; } = [];

    /// <summary>The sum of their amounts.</summary>
    public double TotalViolation { get; private set; }

    public double Cost => _tours + _distance + _load + _empty + _holding + _depot;

    public double Objective => Cost + _steering;

    /// <summary>Null where a limit gives way.</summary>
    public double? FeasibleObjective => Violations.Count == 0 ? Objective : null;

    public Dictionary<string, double> Breakdown =>
        new()
        {
            ["tours"] = _tours,
            ["distance"] = _distance,
            ["load"] = _load,
            ["empty"] = _empty,
            ["holding"] = _holding,
            ["depot"] = _depot,
        };

    /// <summary>Less violation comes before less cost.</summary>
    public bool IsBetterThan(RoadEvaluation? other)
    {
        if (other is null)
        {
            return true;
        }

        bool violationDiffers = Math.Abs(TotalViolation - other.TotalViolation) > RoadRules.Tolerance / 2;
        return violationDiffers ? TotalViolation < other.TotalViolation : Objective < other.Objective;
    }

    private void Drive(ModelTour tour)
    {
        RoadModel model = _job.Model;
        Vehicles vehicles = _job.Scenario.Vehicles;
        (int here, double driven) = (model.Depot, 0);
        foreach ((int customer, double steps) in tour.Stops)
        {
            double quantity = steps / model.Grid.StepsPerUnit;
            driven += model.Geography.Direct[here][customer];
            _load += vehicles.CostPerLoadDistance * driven * quantity;
            Delivered[(customer * model.Periods) + tour.Period] += quantity;
            Loaded[tour.Period] += quantity;
            here = customer;
        }

        double back = model.Geography.Direct[here][model.Depot];
        _tours += model.TourCost[tour.Period];
        _distance += vehicles.CostPerDistance * (driven + back);
        _empty += vehicles.CostPerEmptyDistance * back;
    }

    /// <summary>By cell, what a pinned customer counts on and its dummy does not get.</summary>
    private double[] Undelivered()
    {
        Dictionary<string, int> numbers = _job.Model.Geography.NumbersById();
        double[] undelivered = new double[Delivered.Length];
        foreach ((string id, DummyCustomer dummy) in _job.Pins.Dummies)
        {
            int CellOf(string customer) => (numbers[customer] * _job.Model.Periods) + dummy.Period - 1;
            undelivered[CellOf(dummy.Customer)] = dummy.Quantity - Delivered[CellOf(id)];
        }

        return undelivered;
    }

    private void FollowTank(int index)
    {
        Customer customer = _job.Model.Geography.Customers[index];
        if (_job.Pins.Dummies.TryGetValue(customer.Id, out DummyCustomer? dummy))
        {
            int pinned = (index * _job.Model.Periods) + dummy.Period - 1;
            _steering += _job.Steering.Of(pinned, 0, Delivered[pinned] > 0);
            AddViolation(index, RoadRules.Pin, dummy.Customer, dummy.Period, dummy.Asked - Delivered[pinned]);
            return;
        }

        double received = 0,
            closing = 0;
        for (int period = 1, cell = index * _job.Model.Periods; period <= _job.Model.Periods; period++, cell++)
        {
            received += Delivered[cell] - (_undelivered?[cell] ?? 0);
            closing = _job.Stocks.Closing[cell] + received;
            _steering += _job.Steering.Of(cell, closing, Delivered[cell] > 0);
            _holding += customer.HoldingCost[period] * Math.Max(0, closing);
            double overfill = _job.Stocks.BeforeDemand[cell] + received - customer.MaxStock;
            AddViolation(index, RoadRules.MaxStock, customer.Id, period, overfill);
            AddViolation(index, RoadRules.MinStock, customer.Id, period, customer.MinStock - closing);
        }

        if (_job.TerminalValues is RoadTerminalValues terminal)
        {
            _steering += terminal.Price[index] * Math.Max(0, terminal.Target[index] - closing);
        }
    }

    private void FollowDepot()
    {
        double gone = 0;
        foreach ((int period, double untouched) in (_job.Stocks.AtDepot ?? []).Index())
        {
            gone += Loaded[period];
            _depot += _job.Scenario.Depot.HoldingCost[period + 1] * Math.Max(0, untouched - gone);
            AddViolation(_job.Model.Depot, RoadRules.MinStock, _job.Scenario.Depot.Id, period + 1, gone - untouched);
        }
    }

    private void AddViolation(int place, string rule, string id, int period, double amount)
    {
        if (amount > RoadRules.Tolerance)
        {
            Violations.Add((place, new Violation(rule, id, period, amount, "")));
            TotalViolation += amount;
        }
    }
}
