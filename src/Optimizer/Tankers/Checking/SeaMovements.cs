namespace Optimizer.Tankers.Checking;

/// <summary>
/// Records the tankers that sail and their cargoes, and checks the rules that concern one sailing alone.
/// </summary>
internal sealed class SeaMovements(TankerScenario scenario, Movements movements, Findings findings)
{
    private readonly DecisionFields _fields = new(scenario.Periods, findings);
    private readonly Dictionary<string, Route> _routes = scenario.Routes.ToDictionary(route => route.Id);

    public void RecordAtSea(IReadOnlyList<Anchoring> anchorings)
    {
        Dictionary<string, AtSea> named = scenario.AtSea.Where(leg => leg.Id is not null).ToDictionary(leg => leg.Id!);
        Dictionary<string, int> waits = [];
        foreach ((string id, int wait) in anchorings)
        {
            if (
                _fields.Find(named, id, "atSea entry", 1) is not null
                && _fields.IsAmount(id, 1, wait, "wait")
                && !waits.TryAdd(id, wait)
            )
            {
                findings.AddViolation("wait", id, 1, 1, $"These tankers have two anchorings.");
            }
        }

        foreach (AtSea leg in scenario.AtSea)
        {
            var sailing = new Dispatch(1, leg.Route, leg.TankerType, leg.Tankers, leg.Quantity)
            {
                Tank = leg.Tank,
                Chartered = leg.Chartered,
                Wait = leg.Id is null ? 0 : waits.GetValueOrDefault(leg.Id),
            };
            movements.Fleets[leg.TankerType].Opening += leg.Chartered ? 0 : leg.Tankers;
            Sail(sailing, leg.Arrives, leg.Grade, leg);
        }
    }

    public void Record(Dispatch dispatch)
    {
        (int period, string place, string typeId, int tankers, double quantity) = dispatch;
        Route? route = _fields.Find(_routes, place, "route", period);
        FleetMovements? fleet = _fields.Find(movements.Fleets, typeId, "tanker type", period);
        bool placed =
            _fields.InHorizon(place, period)
            & _fields.IsAmount(place, period, tankers, "number of tankers")
            & _fields.IsAmount(place, period, dispatch.Wait, "wait");
        if (route is null || fleet is null || !placed)
        {
            return;
        }

        if (
            !(dispatch.Chartered ? route.Charter : route.Cost).TryGetValue(typeId, out double fee)
            || (dispatch.Chartered && !IsLaden(route))
        )
        {
            findings.AddViolation(
                "tanker-type",
                place,
                period,
                tankers,
                $"{typeId} may not {(dispatch.Chartered ? "be chartered for" : "sail")} this route."
            );
        }

        if (route.Closed.Contains(period))
        {
            findings.AddViolation(
                "closed",
                place,
                period,
                tankers,
                $"{tankers} {typeId} leave while the route is closed."
            );
        }

        CheckLoad(dispatch, route, fleet.Type);
        dispatch = dispatch with { Quantity = double.IsFinite(quantity) ? quantity : 0 };
        HarbourMovements origin = movements.Harbours[route.From];
        origin.Tankers[fleet.Index, period] -= dispatch.Chartered ? 0 : tankers;
        findings.AddCost(
            dispatch.Chartered ? CostCause.Charter : CostCause.Sailing,
            period,
            tankers * fee * (dispatch.Chartered ? fleet.FreightIndex(period) : 1)
        );
        findings.AddCost(CostCause.Canal, period, route.Canal ? tankers * fleet.Type.CanalToll : 0);
        Sail(dispatch, period + route.LeadTime, IsLaden(route) ? Load(dispatch, origin)?.Grade : null, atSea: null);
    }

    private void CheckLoad(Dispatch dispatch, Route route, TankerType type)
    {
        (int period, string place, string typeId, int tankers, double quantity) = dispatch;
        double most = IsLaden(route) ? Math.Min(type.Capacity, route.MaxLoad ?? double.PositiveInfinity) * tankers : 0,
            least = scenario.Loading == Loading.Full ? most : 0;
        double slack = TankerRules.Tolerance * tankers;
        if (!(quantity >= least - slack && quantity <= most + slack))
        {
            findings.AddViolation(
                "load",
                place,
                period,
                Math.Max(least - quantity, quantity - most),
                $"{tankers} {typeId} carry {quantity:0.####}, but must carry {(least < most ? "from 0 to " : "")}{most:0.####}."
            );
        }
    }

    private Source? Load(Dispatch dispatch, HarbourMovements origin)
    {
        (int period, string place, _, int tankers, double quantity) = dispatch;
        origin.Loaded[period] += quantity;
        origin.PlannedLaden[period] += origin.Harbour.Role == HarbourRole.Supply ? tankers : 0;
        if (_fields.Chosen(origin.Sources, dispatch.Source, "source", place, period) is not Source source)
        {
            return null;
        }

        if (movements.Lifted.TryGetValue(source.Id, out double[]? lifted))
        {
            lifted[period] += quantity;
        }
        else if (origin.Tanks.TryGetValue(source.Id, out TankMovements? tank))
        {
            tank.Oil[period] -= quantity;
        }

        findings.AddCost(CostCause.Purchase, period, quantity * (source.Price?[period] ?? 0));
        return source;
    }

    private void Sail(Dispatch sailing, int arrives, string? grade, AtSea? atSea)
    {
        (Route route, FleetMovements fleet) = (_routes[sailing.Route], movements.Fleets[sailing.TankerType]);
        HarbourMovements destination = movements.Harbours[route.To];
        for (
            int period = sailing.Period;
            period < arrives && period <= scenario.Periods && !sailing.Chartered;
            period++
        )
        {
            findings.AddCost(CostCause.Operating, period, sailing.Tankers * fleet.Type.OperatingCost);
        }

        long mayWait = IsLaden(route) ? Math.Max(0, destination.Harbour.MaxWait - (atSea?.Waited ?? 0)) : 0,
            discharges = (long)arrives + sailing.Wait;
        if (sailing.Wait > mayWait)
        {
            findings.AddViolation(
                "wait",
                atSea?.Id ?? route.Id,
                sailing.Period,
                sailing.Wait - mayWait,
                $"They wait {sailing.Wait} period(s) at {route.To}, and may wait {mayWait}."
            );
        }

        for (int period = arrives; period < discharges && period <= scenario.Periods; period++)
        {
            findings.AddCost(CostCause.Demurrage, period, sailing.Tankers * fleet.Type.Demurrage);
        }

        TankMovements? tank = IsLaden(route) ? TankFor(sailing, destination, grade, bought: atSea is null) : null;
        if (discharges <= scenario.Periods)
        {
            destination.Tankers[fleet.Index, discharges] += sailing.Chartered ? 0 : sailing.Tankers;
            tank?.Oil[discharges] += sailing.Quantity;
            (atSea is null ? destination.PlannedLaden : destination.CommittedLaden)[discharges] += IsLaden(route)
                ? sailing.Tankers
                : 0;
        }
    }

    // What a grade costs in a tank is paid as the cargo is loaded, so oil that is already at sea has paid it.
    private TankMovements? TankFor(Dispatch sailing, HarbourMovements destination, string? grade, bool bought)
    {
        if (
            _fields.Chosen(destination.Tanks, sailing.Tank, "tank", sailing.Route, sailing.Period)
            is not TankMovements chosen
        )
        {
            return null;
        }

        double cost = 0;
        bool takesIt = chosen.Tank.Accepts is null
            ? chosen.Tank.Grade is null || chosen.Tank.Grade == grade
            : grade is not null && chosen.Tank.Accepts.TryGetValue(grade, out cost);
        if (!takesIt)
        {
            findings.AddViolation(
                "grade",
                chosen.Tank.Id,
                sailing.Period,
                sailing.Quantity,
                $"The tank does not take {grade ?? "oil with no grade"}."
            );
        }

        findings.AddCost(CostCause.Quality, sailing.Period, bought ? sailing.Quantity * cost : 0);
        return chosen;
    }

    private bool IsLaden(Route route) =>
        movements.Harbours[route.From].Harbour.Role is HarbourRole.Supply or HarbourRole.Outlet
        && movements.Harbours[route.To].Harbour.Role is HarbourRole.Inlet or HarbourRole.Customer;
}
