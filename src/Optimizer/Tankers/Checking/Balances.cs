namespace Optimizer.Tankers.Checking;

/// <summary>Sums the movements period by period, and prices and checks each closing stock and count.</summary>
internal static class Balances
{
    private const double Tolerance = TankerRules.Tolerance;

    public static void Close(TankerScenario scenario, Movements movements, Findings findings)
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

            CheckBerths(port, scenario.Periods, findings);
            foreach (TankMovements tank in port.Tanks.Values)
            {
                CloseTank(tank, scenario.Periods, findings);
            }

            if (port.Harbour is { Role: HarbourRole.Supply, Supply: Series supply })
            {
                CheckCeiling("supply", port.Harbour.Id, port.Loaded, supply, "loaded", findings);
            }
        }

        foreach (Contract contract in scenario.Contracts)
        {
            CloseContract(contract, movements.Lifted[contract.Id], scenario.Periods, findings);
        }

        CheckReturnLimits(scenario, movements, findings);
    }

    private static void CheckReturnLimits(TankerScenario scenario, Movements movements, Findings findings)
    {
        ILookup<(string, string), ReturnLimit> limits = scenario.ReturnLimits.ToLookup(limit =>
            (limit.Harbour, limit.TankerType)
        );
        foreach (((string harbour, string type, int period), long returned) in movements.Returned)
        {
            if (
                limits[(harbour, type)].Where(limit => !(period > limit.Until)).Min(limit => (int?)limit.Most)
                    is int most
                && returned > most
            )
            {
                findings.AddViolation(
                    "returns",
                    harbour,
                    period,
                    returned - most,
                    $"{returned} {type} are returned here, and the most is {most}."
                );
            }
        }
    }

    private static void CloseContract(Contract contract, double[] lifted, int periods, Findings findings)
    {
        if (contract.Limit is Series limit)
        {
            CheckCeiling("contract-limit", contract.Id, lifted, limit, "lifted", findings);
        }

        foreach (LiftingWindow window in contract.Windows)
        {
            double total =
                window.Lifted + lifted.Where((_, period) => period >= window.From && period <= window.To).Sum();

            // What was lifted before period 1 cannot be undone.
            if (window.Max is double most && total > Math.Max(most, window.Lifted) + Tolerance)
            {
                findings.AddViolation(
                    "window-max",
                    contract.Id,
                    Math.Min(window.To, periods),
                    total - Math.Max(most, window.Lifted),
                    $"{total:0.####} is lifted in periods {window.From} to {window.To}, and the most is {most:0.####}."
                );
            }

            if (window.To >= 1 && window.To <= periods)
            {
                findings.AddCost(
                    CostCause.Shortfall,
                    window.To,
                    Math.Max(0, window.Min - total) * contract.ShortfallCost
                );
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
                notReturnable =
                    fleet.Rented[Math.Max(0, period - type.MinHire + 1)..period].Sum()
                    + type.Committed.Sum(hire => hire.Until >= period ? (long)hire.Tankers : 0),
                returnable = Math.Max(0, onHire - notReturnable);
            if (returned > returnable)
            {
                findings.AddViolation(
                    "returns",
                    type.Id,
                    period,
                    returned - returnable,
                    $"{returned} are returned, but {returnable} were on hire{(notReturnable > 0 ? " and past their minimum" : "")} as the period opened."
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

            findings.AddCost(CostCause.Hire, period, Math.Max(0, onHire) * type.HireCost * fleet.FreightIndex(period));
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
            if ((port.Harbour.BerthsByPeriod?[period] ?? port.Harbour.Berths) is double berths && arrivals > berths)
            {
                findings.AddViolation(
                    TankerRules.Berths,
                    port.Harbour.Id,
                    period,
                    arrivals - berths,
                    $"{arrivals} laden tankers {(port.Harbour.Role == HarbourRole.Supply ? "leave" : "arrive")}, and there are berths for {berths}.",
                    mayGiveWay: port.PlannedLaden[period] == 0
                );
            }
        }
    }

    private static void CloseTank(TankMovements store, int periods, Findings findings)
    {
        Tank tank = store.Tank;
        if (tank.Spot?.Limit is Series limit)
        {
            CheckCeiling("spot-limit", tank.Id, store.Traded, limit, "traded", findings);
        }

        double stock = tank.Stock;
        for (int period = 1; period <= periods; period++)
        {
            stock += store.Oil[period] + (tank.Production?[period] ?? 0) - (tank.Demand?[period] ?? 0);
            if (stock < tank.MinStock[period] - Tolerance)
            {
                findings.AddViolation(
                    TankerRules.MinStock,
                    tank.Id,
                    period,
                    tank.MinStock[period] - stock,
                    $"The stock closes at {stock:0.####}, below the floor of {tank.MinStock[period]:0.####}.",
                    mayGiveWay: true
                );
            }

            if (stock > tank.MaxStock[period] + Tolerance)
            {
                findings.AddViolation(
                    TankerRules.MaxStock,
                    tank.Id,
                    period,
                    stock - tank.MaxStock[period],
                    $"The stock closes at {stock:0.####}, above the tank's top of {tank.MaxStock[period]:0.####}.",
                    mayGiveWay: true
                );
            }

            findings.AddCost(CostCause.Holding, period, Math.Max(stock, 0) * tank.HoldingCost);
            findings.AddCost(CostCause.Backlog, period, Math.Max(-stock, 0) * tank.BacklogCost);
        }

        if (tank.EndingStock is double ending && Math.Abs(stock - ending) > Tolerance)
        {
            findings.AddViolation(
                TankerRules.EndingStock,
                tank.Id,
                periods,
                Math.Abs(stock - ending),
                $"The stock ends at {stock:0.####}, not at {ending:0.####}.",
                mayGiveWay: true
            );
        }
    }
}
