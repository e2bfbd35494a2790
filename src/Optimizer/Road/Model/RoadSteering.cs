using Optimizer.Hedging;

namespace Optimizer.Road;

/// <summary>
/// What a hedge, a target stock and a cost of churn add to the objective, at [customer × periods + period].
/// </summary>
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

    // The most of a tank's room above its floor that is left empty for fear of overfilling.
    private const double MostHeadroom = 0.25;

    private readonly int _periods;
    private readonly Vehicles _vehicles;
    private readonly Geography _geography;

    public RoadSteering(PinnedDeliveries pins, Geography geography, SolveOptions options, RoadPlan? draft)
    {
        (_periods, _vehicles, _geography) = (pins.Scenario.Periods, pins.Scenario.Vehicles, geography);
        if (
            geography.Customers.Any(each => (options.Hedged && each.StdDev is not null) || each.TargetStock is not null)
        )
        {
            Safety =
            [
                .. Enumerable
                    .Range(0, geography.Customers.Length)
                    .SelectMany(customer => SoftMinimaOf(customer, options, pins.Scenario.Calendar)),
            ];
            Headroom = options.Hedged ? Array.ConvertAll(geography.Customers, HeadroomOf) : null;
        }

        if (draft is not null && options.PricesChurn)
        {
            Churn = Churn.Of(options, _periods, TypicalVisitCost, MostSaved);
            VisitCost = Churn.Periods > 0 ? VisitCostsOf(pins, draft) : null;
        }
    }

    /// <summary>
    /// The stock below which each unit has a price, and that price; null where the plan has no hedge and no target.
    /// </summary>
    public (double Level, double Rate)[]? Safety { get; }

    /// <summary>By customer, the room that a delivery leaves in case the tank is fuller than is thought.</summary>
    public double[]? Headroom { get; }

    public Churn Churn { get; }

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
        (Safety is null ? 0 : BelowSafety(cell, closing)) + (VisitCost is null ? 0 : ChurnOf(VisitCost[cell], visited));

    // Room for the error of the opening stock, where no reading has shown it. Its variance, in periods of demand error,
    // is the first period's error variance less 1.
    private static double HeadroomOf(Customer customer)
    {
        double openingVariance = Math.Max(0, ForecastErrors.VarianceAdded(customer.ErrorGrowth, 0) - 1);
        return Math.Min(
            SafetyDeviations * Math.Sqrt(openingVariance) * (customer.StdDev?.Values.Average() ?? 0),
            MostHeadroom * (customer.MaxStock - Math.Max(0, customer.MinStock))
        );
    }

    // The price of a stock below the safety level. The model has one soft minimum for each cell, and otherwise uses it
    // to cancel the negative holding cost of backlog. Where a target takes it, that negative cost stays in the model,
    // so it is counted here too.
    private double BelowSafety(int cell, double closing)
    {
        (double level, double rate) = Safety![cell];
        Customer customer = _geography.Customers[cell / _periods];
        double earned = rate > 0 && customer.MinStock < 0 ? customer.HoldingCost[(cell % _periods) + 1] : 0;
        return (rate * Math.Max(0, level - closing)) - (earned * Math.Max(0, -closing));
    }

    // The mean over the customers of a round trip's cost × the share of a vehicle's load that the tank can take.
    private double TypicalVisitCost() =>
        _geography
            .Customers.Select(
                (customer, index) =>
                    _geography.RoundTripCost(_vehicles, index, 1)
                    * Math.Min(1, (customer.MaxStock - Math.Max(0, customer.MinStock)) / _vehicles.Capacity)
            )
            .Average();

    /// <summary>More than any one change to a visit can save, so that a firm period's price outweighs it.</summary>
    private double MostSaved() => 1 + _geography.Customers.Select(MostSavedAt).Max();

    // Two round trips, a full load carried there twice, and that load held or lacking in every period.
    private double MostSavedAt(Customer customer, int index)
    {
        double driving = Enumerable
            .Range(1, _periods)
            .Max(period => 2 * _geography.RoundTripCost(_vehicles, index, period));
        double carrying =
            _vehicles.Capacity
            * _vehicles.CostPerLoadDistance
            * 2
            * _geography.EstimatedDistance(_geography.Depot, index);
        double load = Math.Min(_vehicles.Capacity, customer.MaxStock);
        double holding = Enumerable
            .Range(0, _periods)
            .Sum(period =>
                load * (customer.HoldingCost[period + 1] + (Safety?[(index * _periods) + period].Rate ?? 0))
            );
        return driving + carrying + holding;
    }

    private double[] VisitCostsOf(PinnedDeliveries pins, RoadPlan draft)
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
            if (period > Churn.Periods || pins.Closes(customer.Id, period))
            {
                return 0;
            }

            return (drafted.Contains((pins.RealId(customer.Id), period)) ? -1 : 1) * Churn.PriceIn(period - 1);
        }

        return [.. _geography.Customers.SelectMany(_ => Enumerable.Range(1, _periods), CostOf)];
    }

    private IEnumerable<(double Level, double Rate)> SoftMinimaOf(
        int index,
        SolveOptions options,
        CalendarDefinition? calendar
    )
    {
        Customer customer = _geography.Customers[index];
        double[]? cover = customer.TargetStock?.Cover(customer.Demand, _periods, calendar);
        double empty = Math.Max(0, customer.MinStock);
        for (int period = 1; period <= _periods; period++)
        {
            (double level, double rate) = options.Hedged ? SafetyOf(index, period) : default;
            double target = Math.Min(empty + (cover?[period - 1] ?? 0), customer.MaxStock - customer.Demand[period]);
            if (target > empty && customer.TargetStock!.Cost is double price && price > customer.HoldingCost[period])
            {
                // The hedge and the target share one soft minimum. It is at the higher of their levels, with the rate
                // at which a stock at the floor costs as much as under both together.
                double higher = Math.Max(level, target);
                (level, rate) = (higher, ((rate * (level - empty)) + (price * (target - empty))) / (higher - empty));
            }

            // The last period of a rolling horizon has its terminal value instead.
            yield return options.Rolling && period == _periods ? default : (level, rate);
        }
    }

    private (double Level, double Rate) SafetyOf(int index, int period)
    {
        // Free backlog needs no safety stock.
        Customer customer = _geography.Customers[index];
        if (customer.MinStock < 0)
        {
            return default;
        }

        // A tank is read as the period opens and filled before its demand, so only that period's error counts.
        double safety =
            SafetyDeviations
            * ForecastErrors.OfStock(customer.StdDev, period, [ForecastErrors.VarianceAdded(customer.ErrorGrowth, 0)]);
        double level = Math.Min(customer.MinStock + safety, customer.MaxStock - customer.Demand[period]);
        double emergency = _geography.RoundTripCost(_vehicles, index, period);
        return level <= customer.MinStock + RoadRules.Tolerance
            ? default
            : (level, Math.Max(RateInHoldingCosts * customer.HoldingCost[period], emergency / 2 / safety));
    }
}
