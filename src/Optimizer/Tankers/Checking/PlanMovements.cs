namespace Optimizer.Tankers.Checking;

/// <summary>Records every movement of tankers and oil, and checks the rules that concern one decision alone.</summary>
/// <remarks>
/// Arrays are indexed by period, from 1. A decision that cannot be placed is reported and has no effect.
/// </remarks>
internal sealed class PlanMovements
{
    private readonly TankerScenario _scenario;
    private readonly Findings _findings;
    private readonly Dictionary<string, Route> _routes;
    private readonly Dictionary<string, Pipeline> _pipelines;

    public PlanMovements(TankerScenario scenario, Findings findings)
    {
        _scenario = scenario;
        _findings = findings;
        _routes = scenario.Routes.ToDictionary(route => route.Id);
        _pipelines = scenario.Pipelines.ToDictionary(pipeline => pipeline.Id);
        Fleets = scenario
            .TankerTypes.Index()
            .ToDictionary(type => type.Item.Id, type => new FleetMovements(type.Item, type.Index, scenario.Periods));
        Harbours = scenario.Harbours.ToDictionary(
            harbour => harbour.Id,
            harbour => new HarbourMovements(harbour, Fleets.Count, scenario.Periods)
        );
        Pumped = scenario.Pipelines.ToDictionary(pipeline => pipeline.Id, _ => new double[scenario.Periods + 1]);
        RecordOpeningState();
    }

    public Dictionary<string, FleetMovements> Fleets { get; }

    public Dictionary<string, HarbourMovements> Harbours { get; }

    public Dictionary<string, double[]> Pumped { get; }

    public void Record(TankerPlan plan)
    {
        foreach (Dispatch dispatch in plan.Dispatches)
        {
            Record(dispatch);
        }

        foreach (Rental rental in plan.Rentals)
        {
            Record(rental);
        }

        foreach (PipelineFlow flow in plan.PipelineFlows)
        {
            Record(flow);
        }
    }

    private void RecordOpeningState()
    {
        foreach (HarbourMovements port in Harbours.Values)
        {
            foreach ((string type, int tankers) in port.Harbour.Moored)
            {
                port.Tankers[Fleets[type].Index, 1] += tankers;
                Fleets[type].Opening += tankers;
            }
        }

        foreach (AtSea leg in _scenario.AtSea)
        {
            Fleets[leg.TankerType].Opening += leg.Tankers;
            Sail(_routes[leg.Route], Fleets[leg.TankerType], 1, leg.Arrives, leg.Tankers, leg.Quantity, planned: false);
        }

        foreach (InPipeline batch in _scenario.InPipeline.Where(batch => batch.Arrives <= _scenario.Periods))
        {
            Harbours[_pipelines[batch.Pipeline].To].Oil[batch.Arrives] += batch.Quantity;
        }
    }

    private void Record(Dispatch dispatch)
    {
        (int period, string place, string typeId, int tankers, double quantity) = dispatch;
        Route? route = Find(_routes, place, "route", period);
        FleetMovements? fleet = Find(Fleets, typeId, "tanker type", period);
        bool placed = InHorizon(place, period) & IsAmount(place, period, tankers, "number of tankers");
        if (route is null || fleet is null || !placed)
        {
            return;
        }

        if (!route.Cost.TryGetValue(typeId, out double fee))
        {
            _findings.AddViolation("tanker-type", place, period, tankers, $"{typeId} may not sail this route.");
        }

        if (route.Closed.Contains(period))
        {
            _findings.AddViolation(
                "closed",
                place,
                period,
                tankers,
                $"{tankers} {typeId} leave while the route is closed."
            );
        }

        double most = IsLaden(route) ? fleet.Type.Capacity * tankers : 0,
            least = _scenario.Loading == Loading.Full ? most : 0;
        double slack = TankerRules.Tolerance * tankers;
        if (!(quantity >= least - slack && quantity <= most + slack))
        {
            _findings.AddViolation(
                "load",
                place,
                period,
                Math.Max(least - quantity, quantity - most),
                $"{tankers} {typeId} carry {quantity:0.####}, but must carry {(least < most ? "from 0 to " : "")}{most:0.####}."
            );
            quantity = double.IsFinite(quantity) ? quantity : 0;
        }

        HarbourMovements origin = Harbours[route.From];
        origin.Tankers[fleet.Index, period] -= tankers;
        origin.Oil[period] -= quantity;
        origin.Loaded[period] += quantity;
        _findings.AddCost(CostCause.Sailing, period, tankers * fee);
        _findings.AddCost(CostCause.Canal, period, route.Canal ? tankers * fleet.Type.CanalToll : 0);
        Sail(route, fleet, period, period + route.LeadTime, tankers, quantity, planned: true);
    }

    private void Sail(
        Route route,
        FleetMovements fleet,
        int leaves,
        int arrives,
        int tankers,
        double quantity,
        bool planned
    )
    {
        for (int period = leaves; period < arrives && period <= _scenario.Periods; period++)
        {
            _findings.AddCost(CostCause.Operating, period, tankers * fleet.Type.OperatingCost);
        }

        if (arrives <= _scenario.Periods)
        {
            HarbourMovements destination = Harbours[route.To];
            destination.Tankers[fleet.Index, arrives] += tankers;
            destination.Oil[arrives] += quantity;
            (planned ? destination.PlannedLaden : destination.CommittedLaden)[arrives] += IsLaden(route) ? tankers : 0;
        }
    }

    private void Record(Rental rental)
    {
        (int period, string place, string typeId, int rented, int returned) = rental;
        HarbourMovements? port = Find(Harbours, place, "harbour", period);
        FleetMovements? fleet = Find(Fleets, typeId, "tanker type", period);
        bool placed =
            InHorizon(place, period)
            & IsAmount(place, period, rented, "number rented")
            & IsAmount(place, period, returned, "number returned");
        if (port is null || fleet is null || !placed)
        {
            return;
        }

        if (port.Harbour.Role != HarbourRole.Supply)
        {
            _findings.AddViolation(
                "rental-place",
                place,
                period,
                (double)rented + returned,
                $"Tankers are rented and returned only at a supply harbour."
            );
        }

        port.Tankers[fleet.Index, period] += (long)rented - returned;
        fleet.Rented[period] += rented;
        fleet.Returned[period] += returned;
        _findings.AddCost(CostCause.Rental, period, rented * fleet.Type.RentalCost);
    }

    private void Record(PipelineFlow flow)
    {
        (int period, string place, double quantity) = flow;
        Pipeline? pipeline = Find(_pipelines, place, "pipeline", period);
        bool placed = InHorizon(place, period) & IsAmount(place, period, quantity, "quantity");
        if (pipeline is null || !placed)
        {
            return;
        }

        Pumped[place][period] += quantity;
        Harbours[pipeline.From].Oil[period] -= quantity;
        if (period + pipeline.LeadTime <= _scenario.Periods)
        {
            Harbours[pipeline.To].Oil[period + pipeline.LeadTime] += quantity;
        }

        _findings.AddCost(CostCause.Pipeline, period, quantity * pipeline.Toll);
    }

    private bool IsLaden(Route route) =>
        Harbours[route.From].Harbour.Role is HarbourRole.Supply or HarbourRole.Outlet
        && Harbours[route.To].Harbour.Role is HarbourRole.Inlet or HarbourRole.Customer;

    private T? Find<T>(Dictionary<string, T> known, string id, string what, int period)
        where T : class
    {
        if (!known.TryGetValue(id, out T? item))
        {
            _findings.AddViolation("unknown-id", id, period, 1, $"The scenario has no such {what}.");
        }

        return item;
    }

    private bool InHorizon(string place, int period)
    {
        double outside = Math.Max(1.0 - period, (double)period - _scenario.Periods);
        if (outside > 0)
        {
            _findings.AddViolation(
                "horizon",
                place,
                period,
                outside,
                $"The horizon runs from period 1 to {_scenario.Periods}."
            );
        }

        return outside <= 0;
    }

    private bool IsAmount(string place, int period, double amount, string what)
    {
        bool valid = amount >= 0 && double.IsFinite(amount);
        if (!valid)
        {
            _findings.AddViolation(
                "negative",
                place,
                period,
                Math.Abs(amount),
                $"The {what} is {amount}, but must be 0 or more."
            );
        }

        return valid;
    }
}

/// <summary>What comes to and leaves one harbour in each period.</summary>
internal sealed class HarbourMovements(Harbour harbour, int types, int periods)
{
    public Harbour Harbour => harbour;

    /// <summary>The change in moored tankers, at [type, period].</summary>
    public long[,] Tankers { get; } = new long[types, periods + 1];

    /// <summary>The change in stock before demand.</summary>
    public double[] Oil { get; } = new double[periods + 1];

    public double[] Loaded { get; } = new double[periods + 1];

    public long[] CommittedLaden { get; } = new long[periods + 1];

    public long[] PlannedLaden { get; } = new long[periods + 1];
}

/// <summary>The rentals of one tanker type in each period, over all harbours.</summary>
internal sealed class FleetMovements(TankerType type, int index, int periods)
{
    public TankerType Type => type;

    public int Index => index;

    /// <summary>Tankers moored or at sea as period 1 opens, owned ones included.</summary>
    public long Opening { get; set; }

    public long[] Rented { get; } = new long[periods + 1];

    public long[] Returned { get; } = new long[periods + 1];
}
