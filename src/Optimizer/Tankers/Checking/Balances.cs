namespace Optimizer.Tankers.Checking;

/// <summary>Sums the movements period by period, and prices and checks each closing stock and count.</summary>
internal static class Balances
{
    private const double Tolerance = TankerRules.Tolerance;

    public static void Close(TankerScenario scenario, PlanMovements movements, Findings findings)
    {
        foreach (Pipeline pipeline in scenario.Pipelines)
        {
            double[] pumped = movements.Pumped[pipeline.Id];
            CheckCeiling("pipeline-capacity", pipeline.Id, pumped, pipeline.Capacity, "pumped", findings);
        }

        foreach (FleetMovements fleet in movements.Fleets.Values)
        {
            CloseHire(fleet, scenario.Periods, findings);
        }

        foreach (HarbourMovements port in movements.Harbours.Values)
        {
            foreach (FleetMovements fleet in movements.Fleets.Values)
            {
                CloseMooring(port, fleet, scenario.Periods, findings);
            }

            if (port.Harbour.Role != HarbourRole.Supply)
            {
                CheckBerths(port, scenario.Periods, findings);
                CloseTank(port, scenario.Periods, findings);
            }
            else if (port.Harbour.Supply is Series supply)
            {
                CheckCeiling("supply", port.Harbour.Id, port.Loaded, supply, "loaded", findings);
            }
        }
    }

    private static void CheckCeiling(
        string rule,
        string place,
        double[] used,
        Series limit,
        string verb,
        Findings findings
    )
    {
        for (int period = 1; period < used.Length; period++)
        {
            if (used[period] > limit[period] + Tolerance)
            {
                findings.AddViolation(
                    rule,
                    place,
                    period,
                    used[period] - limit[period],
                    $"{used[period]:0.####} is {verb}, and the most is {limit[period]:0.####}."
                );
            }
        }
    }

    private static void CloseHire(FleetMovements fleet, int periods, Findings findings)
    {
        TankerType type = fleet.Type;
        long opening = fleet.Opening - type.Owned,
            onHire = opening;
        for (int period = 1; period <= periods; period++)
        {
            long returned = fleet.Returned[period],
                change = fleet.Rented[period] - returned,
                returnable = Math.Max(0, onHire);
            if (returned > returnable)
            {
                findings.AddViolation(
                    "returns",
                    type.Id,
                    period,
                    returned - returnable,
                    $"{returned} are returned, but {returnable} were on hire as the period opened."
                );
            }

            onHire += change;
            if (type.MaxRented is int most && onHire > most)
            {
                findings.AddViolation(
                    TankerRules.MaxRented,
                    type.Id,
                    period,
                    onHire - most,
                    $"{onHire} are on hire, and the most is {most}.",
                    mayGiveWay: onHire <= opening && change <= 0
                );
            }

            findings.AddCost(CostCause.Hire, period, Math.Max(0, onHire) * type.HireCost);
        }
    }

    private static void CloseMooring(HarbourMovements port, FleetMovements fleet, int periods, Findings findings)
    {
        double pierage = port.Harbour.Pierage.GetValueOrDefault(fleet.Type.Id);
        long moored = 0;
        for (int period = 1; period <= periods; period++)
        {
            long change = port.Tankers[fleet.Index, period];
            moored += change;

            // A shortage is reported where it arises, not again in each period that it lasts.
            if (moored < 0 && change < 0)
            {
                long missing = Math.Min(-moored, -change);
                findings.AddViolation(
                    "tanker-count",
                    port.Harbour.Id,
                    period,
                    missing,
                    $"{missing} more {fleet.Type.Id} leave than are there."
                );
            }

            findings.AddCost(CostCause.Pierage, period, Math.Max(0, moored) * pierage);
        }
    }

    private static void CheckBerths(HarbourMovements port, int periods, Findings findings)
    {
        for (int period = 1; period <= periods; period++)
        {
            long arrivals = port.CommittedLaden[period] + port.PlannedLaden[period];
            if (port.Harbour.Berths is int berths && arrivals > berths)
            {
                findings.AddViolation(
                    TankerRules.Berths,
                    port.Harbour.Id,
                    period,
                    arrivals - berths,
                    $"{arrivals} laden tankers arrive, and there are berths for {berths}.",
                    mayGiveWay: port.PlannedLaden[period] == 0
                );
            }
        }
    }

    private static void CloseTank(HarbourMovements port, int periods, Findings findings)
    {
        Harbour harbour = port.Harbour;
        double stock = harbour.Stock;
        for (int period = 1; period <= periods; period++)
        {
            stock += port.Oil[period] - (harbour.Demand?[period] ?? 0);
            if (stock < harbour.MinStock - Tolerance)
            {
                findings.AddViolation(
                    TankerRules.MinStock,
                    harbour.Id,
                    period,
                    harbour.MinStock - stock,
                    $"The stock closes at {stock:0.####}, below the floor of {harbour.MinStock:0.####}.",
                    mayGiveWay: true
                );
            }

            if (stock > harbour.MaxStock + Tolerance)
            {
                findings.AddViolation(
                    TankerRules.MaxStock,
                    harbour.Id,
                    period,
                    stock - harbour.MaxStock,
                    $"The stock closes at {stock:0.####}, above the tank's top of {harbour.MaxStock:0.####}.",
                    mayGiveWay: true
                );
            }

            findings.AddCost(CostCause.Holding, period, Math.Max(stock, 0) * harbour.HoldingCost);
            findings.AddCost(CostCause.Backlog, period, Math.Max(-stock, 0) * harbour.BacklogCost);
        }

        if (harbour.EndingStock is double ending && Math.Abs(stock - ending) > Tolerance)
        {
            findings.AddViolation(
                TankerRules.EndingStock,
                harbour.Id,
                periods,
                Math.Abs(stock - ending),
                $"The stock ends at {stock:0.####}, not at {ending:0.####}.",
                mayGiveWay: true
            );
        }
    }
}
