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
            // The last period of a rolling horizon has its ending value instead.
            Safety =
            [
                .. geography.Customers.SelectMany(
                    (customer, index) =>
                        Enumerable
                            .Range(1, _periods)
                            .Select(period =>
                                options.Rolling && period == _periods
                                    ? default
                                    : SafetyOf(
                                        customer,
                                        period,
                                        geography.From[geography.Depot][index],
                                        geography.From[index][geography.Depot]
                                    )
                            )
                ),
            ];
        }

        if (draft is not null && options.ChurnCost > 0 && Churn.FirmPeriods(_periods) > 0)
        {
            HashSet<(string, int)> visits =
            [
                .. draft.Tours.SelectMany(tour =>
                    tour.Stops.Where(stop => stop.Quantity > 0).Select(stop => (stop.Customer, tour.Period))
                ),
            ];
            VisitCost =
            [
                .. geography.Customers.SelectMany(customer =>
                    Enumerable
                        .Range(1, _periods)
                        .Select(period =>
                            period > Churn.FirmPeriods(_periods) || pins.Closes(customer.Id, period) ? 0
                            : visits.Contains((pins.RealId(customer.Id), period)) ? -options.ChurnCost
                            : options.ChurnCost
                        )
                ),
            ];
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

    // A tank is read as the period opens and filled before its demand, so only that period's error counts. Free backlog
    // needs no safety stock.
    private (double Level, double Rate) SafetyOf(Customer customer, int period, double outward, double back)
    {
        double safety = SafetyDeviations * ForecastErrors.OfStock(customer.StdDev, period, leadTime: 0);
        double level = Math.Min(customer.MinStock + safety, customer.MaxStock - customer.Demand[period]);
        double emergency =
            _vehicles.TourCost[period]
            + (_vehicles.CostPerDistance * (outward + back))
            + (_vehicles.CostPerEmptyDistance * back);
        return customer.MinStock < 0 || level <= customer.MinStock + RoadRules.Tolerance
            ? default
            : (level, Math.Max(RateInHoldingCosts * customer.HoldingCost[period], emergency / 2 / safety));
    }
}
