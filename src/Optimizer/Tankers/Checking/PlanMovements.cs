namespace Optimizer.Tankers.Checking;

/// <summary>Records every movement of tankers and oil, and checks the rules that concern one decision alone.</summary>
/// <remarks>A decision that cannot be placed is reported and has no effect.</remarks>
internal sealed class PlanMovements(TankerScenario scenario, Movements movements, Findings findings)
{
    private readonly DecisionFields _fields = new(scenario.Periods, findings);
    private readonly Dictionary<string, Pipeline> _pipelines = scenario.Pipelines.ToDictionary(pipeline => pipeline.Id);

    public void Record(TankerPlan plan)
    {
        var sea = new SeaMovements(scenario, movements, findings);
        sea.RecordAtSea(plan.Anchorings);
        RecordOpeningState();
        foreach (Dispatch dispatch in plan.Dispatches)
        {
            sea.Record(dispatch);
        }

        foreach (Rental rental in plan.Rentals)
        {
            Record(rental);
        }

        foreach (PipelineFlow flow in plan.PipelineFlows)
        {
            Record(flow);
        }

        foreach (SpotTrade trade in plan.Spot)
        {
            Record(trade);
        }
    }

    private void RecordOpeningState()
    {
        foreach (HarbourMovements port in movements.Harbours.Values)
        {
            foreach ((string type, int tankers) in port.Harbour.Moored)
            {
                port.Tankers[movements.Fleets[type].Index, 1] += tankers;
                movements.Fleets[type].Opening += tankers;
            }
        }

        foreach (InPipeline batch in scenario.InPipeline.Where(batch => batch.Arrives <= scenario.Periods))
        {
            TankAt(_pipelines[batch.Pipeline].To, batch.Grade)!.Oil[batch.Arrives] += batch.Quantity;
        }
    }

    private void Record(Rental rental)
    {
        (int period, string place, string typeId, int rented, int returned) = rental;
        HarbourMovements? port = _fields.Find(movements.Harbours, place, "harbour", period);
        FleetMovements? fleet = _fields.Find(movements.Fleets, typeId, "tanker type", period);
        bool placed =
            _fields.InHorizon(place, period)
            & _fields.IsAmount(place, period, rented, "number rented")
            & _fields.IsAmount(place, period, returned, "number returned");
        if (port is null || fleet is null || !placed)
        {
            return;
        }

        if (port.Harbour.Role != HarbourRole.Supply)
        {
            findings.AddViolation(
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
        movements.Returned[(place, typeId, period)] =
            movements.Returned.GetValueOrDefault((place, typeId, period)) + returned;
        findings.AddCost(CostCause.Rental, period, rented * fleet.Type.RentalCost);
    }

    private void Record(PipelineFlow flow)
    {
        (int period, string place, double quantity) = flow;
        Pipeline? pipeline = _fields.Find(_pipelines, place, "pipeline", period);
        bool placed = _fields.InHorizon(place, period) & _fields.IsAmount(place, period, quantity, "quantity");
        if (pipeline is null || !placed)
        {
            return;
        }

        if (
            TankAt(pipeline.From, flow.Grade) is not TankMovements inlet
            || TankAt(pipeline.To, flow.Grade) is not TankMovements outlet
        )
        {
            findings.AddViolation(
                "grade",
                place,
                period,
                quantity,
                $"The pipeline has no tank for {flow.Grade ?? "oil with no grade"} at one of its ends."
            );
            return;
        }

        movements.Pumped[place][period] += quantity;
        inlet.Oil[period] -= quantity;
        if (period + pipeline.LeadTime <= scenario.Periods)
        {
            outlet.Oil[period + pipeline.LeadTime] += quantity;
        }

        findings.AddCost(CostCause.Pipeline, period, quantity * pipeline.Toll);
    }

    private void Record(SpotTrade trade)
    {
        (int period, string place, double quantity) = trade;
        TankMovements? store = _fields.Find(movements.Tanks, place, "tank", period);
        bool placed = _fields.InHorizon(place, period) & _fields.IsAmount(place, period, quantity, "quantity");
        if (store is null || !placed)
        {
            return;
        }

        if (store.Tank.Spot is not SpotTerms terms)
        {
            findings.AddViolation("spot", place, period, quantity, $"This tank has no terms for spot trades.");
            return;
        }

        store.Traded[period] += quantity;
        store.Oil[period] += store.Tank.Production is null ? quantity : -quantity;
        findings.AddCost(CostCause.Spot, period, quantity * terms.Cost[period]);
    }

    private TankMovements? TankAt(string harbour, string? grade) =>
        movements.Harbours[harbour].Tanks.Values.FirstOrDefault(store => store.Tank.Grade == grade);
}
