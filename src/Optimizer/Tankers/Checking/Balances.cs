namespace Optimizer.Tankers.Checking;

/// <summary>Closes the ledger period by period: prices each closing value and tries its limits.</summary>
internal static class Balances
{
    private const double Tolerance = TankerRules.Tolerance;

    public static void Close(TankerScenario scenario, Ledger ledger, Findings findings)
    {
        foreach (Pipeline pipeline in scenario.Pipelines)
        {
            CheckCeiling(
                "pipeline-capacity",
                pipeline.Id,
                ledger.Pumped[pipeline.Id],
                pipeline.Capacity,
                "pumped",
                findings
            );
        }

        foreach (FleetAccount fleet in ledger.Fleets.Values)
        {
            CloseHire(fleet, scenario.Periods, findings);
        }

        foreach (HarbourAccount account in ledger.Harbours.Values)
        {
            foreach (FleetAccount fleet in ledger.Fleets.Values)
            {
                CloseMooring(account, fleet, scenario.Periods, findings);
            }

            if (account.Harbour.Role != HarbourRole.Supply)
            {
                CheckBerths(account, scenario.Periods, findings);
                CloseTank(account, scenario.Periods, findings);
            }
            else if (account.Harbour.Supply is Series supply)
            {
                CheckCeiling("supply", account.Harbour.Id, account.Loaded, supply, "loaded", findings);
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
                findings.Break(
                    rule,
                    place,
                    period,
                    used[period] - limit[period],
                    $"{used[period]:0.####} is {verb}, and the most is {limit[period]:0.####}."
                );
            }
        }
    }

    private static void CloseHire(FleetAccount fleet, int periods, Findings findings)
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
                findings.Break(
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
                findings.Break(
                    TankerRules.MaxRented,
                    type.Id,
                    period,
                    onHire - most,
                    $"{onHire} are on hire, and the most is {most}.",
                    mayGiveWay: onHire <= opening && change <= 0
                );
            }

            findings.Pay(Spending.Hire, period, Math.Max(0, onHire) * type.HireCost);
        }
    }

    private static void CloseMooring(HarbourAccount account, FleetAccount fleet, int periods, Findings findings)
    {
        double pierage = account.Harbour.Pierage.GetValueOrDefault(fleet.Type.Id);
        long moored = 0;
        for (int period = 1; period <= periods; period++)
        {
            long change = account.Tankers[fleet.Index, period];
            moored += change;

            // A shortage is reported where it arises, not again in each period that it lasts.
            if (moored < 0 && change < 0)
            {
                long missing = Math.Min(-moored, -change);
                findings.Break(
                    "tanker-count",
                    account.Harbour.Id,
                    period,
                    missing,
                    $"{missing} more {fleet.Type.Id} leave than are there."
                );
            }

            findings.Pay(Spending.Pierage, period, Math.Max(0, moored) * pierage);
        }
    }

    private static void CheckBerths(HarbourAccount account, int periods, Findings findings)
    {
        for (int period = 1; period <= periods; period++)
        {
            long arrivals = account.CommittedLaden[period] + account.PlannedLaden[period];
            if (account.Harbour.Berths is int berths && arrivals > berths)
            {
                findings.Break(
                    TankerRules.Berths,
                    account.Harbour.Id,
                    period,
                    arrivals - berths,
                    $"{arrivals} laden tankers arrive, and there are berths for {berths}.",
                    mayGiveWay: account.PlannedLaden[period] == 0
                );
            }
        }
    }

    private static void CloseTank(HarbourAccount account, int periods, Findings findings)
    {
        Harbour harbour = account.Harbour;
        double stock = harbour.Stock;
        for (int period = 1; period <= periods; period++)
        {
            stock += account.Oil[period] - (harbour.Demand?[period] ?? 0);
            if (stock < harbour.MinStock - Tolerance)
            {
                findings.Break(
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
                findings.Break(
                    TankerRules.MaxStock,
                    harbour.Id,
                    period,
                    stock - harbour.MaxStock,
                    $"The stock closes at {stock:0.####}, above the tank's top of {harbour.MaxStock:0.####}.",
                    mayGiveWay: true
                );
            }

            findings.Pay(Spending.Holding, period, Math.Max(stock, 0) * harbour.HoldingCost);
            findings.Pay(Spending.Backlog, period, Math.Max(-stock, 0) * harbour.BacklogCost);
        }

        if (harbour.EndingStock is double ending && Math.Abs(stock - ending) > Tolerance)
        {
            findings.Break(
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
