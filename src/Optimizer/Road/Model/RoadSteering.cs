using Optimizer.Hedging;

namespace Optimizer.Road;

/// <summary>What a hedge and a cost of churn add to the objective, at [customer × periods + period].</summary>
/// <remarks>
/// A road customer has no backlog cost, so a shortage is priced as an emergency tour, or at 49 periods of holding if
/// that is more. A stock planned at its floor falls short half the time, and one that is 2.05 deviations above it in 2%
/// of periods. Between them the cost is taken as straight.
/// </remarks>
internal sealed class RoadSteering
{
    private const double SafetyDeviations = 2.05;

    // 49 · E[max(0, error)] / (2.05 · σ) for a normal error.
    private const double RateInHoldingCosts = 9.5;

    private readonly int _periods;
    private readonly Vehicles _vehicles;

    public RoadSteering(PinnedDeliveries pins, Geography geography, SolveOptions options, RoadPlan? draft)
    {
        (_periods, _vehicles) = (pins.Scenario.Periods, pins.Scenario.Vehicles);
        if (options.Hedged && geography.Customers.Any(customer => customer.StdDev is not null))
        {
            Safety =
            [
                .. from customer in Enumerable.Range(0, geography.Customers.Length)
                from period in Enumerable.Range(1, _periods)
                select SafetyOf(geography, customer, period, options.Rolling),
            ];
        }

        if (draft is not null && options.ChurnCost > 0 && Churn.FirmPeriods(_periods) > 0)
        {
            VisitCost = VisitCostsOf(pins, geography, draft, options.ChurnCost);
        }
    }

    /// <summary>The stock below which each unit has a price, and that price; null unless the plan is hedged.</summary>
    public (double Level, double Rate)[]? Safety { get; }

    /// <summary>
    /// The price of a delivery that the draft lacks, and minus that of dropping one that it has; null if changes are
    /// free.
    /// </summary>
    public double[]? VisitCost { get; }

    public bool Any => Safety is not null || VisitCost is not null;

    /// <summary>The churn cost of a cell, which is never negative.</summary>
    public static double ChurnOf(double visitCost, bool visited) => Math.Max(0, visited ? visitCost : -visitCost);

    /// <summary>What a cell's closing stock and delivery add to the objective.</summary>
    public double Of(int cell, double closing, bool visited) =>
        (Safety is null ? 0 : Safety[cell].Rate * Math.Max(0, Safety[cell].Level - closing))
        + (VisitCost is null ? 0 : ChurnOf(VisitCost[cell], visited));

    private double[] VisitCostsOf(PinnedDeliveries pins, Geography geography, RoadPlan draft, double churnCost)
    {
        HashSet<(string, int)> drafted =
        [
            .. from tour in draft.Tours
            from stop in tour.Stops
            where stop.Quantity > 0
            select (stop.Customer, tour.Period),
        ];
        double CostOf(Customer customer, int period)
        {
            if (period > Churn.FirmPeriods(_periods) || pins.Closes(customer.Id, period))
            {
                return 0;
            }

            return drafted.Contains((pins.RealId(customer.Id), period)) ? -churnCost : churnCost;
        }

        return [.. geography.Customers.SelectMany(_ => Enumerable.Range(1, _periods), CostOf)];
    }

    private (double Level, double Rate) SafetyOf(Geography geography, int index, int period, bool rolling)
    {
        // The last period of a rolling horizon has its terminal value instead, and free backlog needs no safety stock.
        Customer customer = geography.Customers[index];
        if ((rolling && period == _periods) || customer.MinStock < 0)
        {
            return default;
        }

        // A tank is read as the period opens and filled before its demand, so only that period's error counts.
        double safety = SafetyDeviations * ForecastErrors.OfStock(customer.StdDev, period, leadTime: 0);
        double level = Math.Min(customer.MinStock + safety, customer.MaxStock - customer.Demand[period]);
        double emergency = geography.RoundTripCost(_vehicles, index, period);
        return level <= customer.MinStock + RoadRules.Tolerance
            ? default
            : (level, Math.Max(RateInHoldingCosts * customer.HoldingCost[period], emergency / 2 / safety));
    }
}
