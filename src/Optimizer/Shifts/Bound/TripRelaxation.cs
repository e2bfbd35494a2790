namespace Optimizer.Shifts.Bound;

/// <summary>
/// Evaluates the L(π, ρ) of <see cref="ShiftDual"/>. It takes its limits from the scenario, without any hedge or pin.
/// </summary>
internal sealed class TripRelaxation
{
    private const int MostNewtonSteps = 20;

    /// <summary>
    /// The ρ of each Newton step is multiplied by this, so that rounding cannot keep it just above the root.
    /// </summary>
    private const double JustBelow = 1 - 1e-9;

    private readonly DeliveryLimits[] _limits;
    private readonly TripPricer _pricer;

    public TripRelaxation(ShiftModel model)
    {
        var use = new TankUse(model.Scenario, model.Clock);
        ILookup<string, DueDrop> due = model.Scenario.OnTheRoad.ToLookup(drop => drop.Customer);
        int longestShift = model.Drivers.Max(LongestShiftOf);
        DeliveryLimits LimitsOf(Destination destination)
        {
            double units = model.UnitsPerQuantity;
            double service = destination.ServiceMinutes * destination.CrewSet.LeastCostPerMinute;
            double load =
                units * destination.CrewSet.Trailers.Max(trailer => model.Scenario.Trailers[trailer].Capacity);
            if (destination.Order is CallInOrder order)
            {
                double whole = units * order.Quantity;
                return new(
                    Least: order.Latest <= model.Clock.End ? units * (order.MinQuantity ?? order.Quantity) : 0,
                    Most: whole,
                    Drop: Math.Min(whole, load),
                    InAShift: whole,
                    load,
                    service
                );
            }

            var tank = (ShiftCustomer)destination.Site;
            double[] unserved = use.Levels(tank, due[tank.Id].Select(drop => (drop.Arrival, drop.Quantity))),
                used = use.Of(tank);
            double room = tank.MaxStock - Math.Min(tank.MinStock, tank.Stock);
            return new(
                Least: units * Math.Max(0, tank.MinStock - unserved.Min()),
                Most: units * Math.Max(0, tank.MaxStock - unserved[^1]),
                Drop: Math.Min(load, units * (room + used.Max())),
                InAShift: units * (room + MostUsedWithin(longestShift, used, model.Clock)),
                load,
                service
            );
        }

        _limits = [.. model.Servable.Select(index => LimitsOf(model.Destinations[index]))];
        _pricer = new TripPricer(model, _limits);
    }

    /// <summary>
    /// The bounds on the cost and on the cost per unit at some prices, and the direction in which to move those. A
    /// destination's excess is what the best walks bring it beyond its total D, as a share of D or of one drop if that
    /// is more.
    /// </summary>
    public (double Cost, double Rate, double[] Excess) Solve(double[] prices, bool perUnit)
    {
        double[] unitCosts = [.. _pricer.ReducedCostsPerUnit(prices).Zip(prices, (reduced, price) => reduced + price)];
        (double Value, double[] Totals) Evaluate(double rate)
        {
            (double Value, double Total)[] best =
            [
                .. _limits.Select((each, place) => each.Cheapest(unitCosts[place] - rate)),
            ];
            return (best.Sum(each => each.Value) - _pricer.Credit, [.. best.Select(each => each.Total)]);
        }

        // L is concave and falling in ρ, so Newton's method approaches its root from above. A ρ is a bound only once L
        // ≥ 0 there.
        (double cost, double[] needed) = Evaluate(0);
        (double rate, double[] totals) = (unitCosts.Max() + _limits.Max(each => each.Service / each.Drop), needed);
        double value = double.NegativeInfinity;
        for (int step = 0; step < MostNewtonSteps && value < 0 && rate > 0; step++)
        {
            (value, double[] taken) = Evaluate(rate);
            totals = taken.Sum() > 0 ? taken : totals;
            rate = value < 0 ? (rate + (value / taken.Sum())) * JustBelow : rate;
        }

        totals = perUnit ? totals : needed;
        double[] carried = _pricer.CarriedWith(totals);
        return (
            cost,
            value >= 0 ? rate : 0,
            [.. carried.Select((got, place) => (got - totals[place]) / Math.Max(totals[place], _limits[place].Drop))]
        );
    }

    /// <summary>The most minutes from a driver's leaving the base to being home, with any layover.</summary>
    private static int LongestShiftOf(DriverTerms driver)
    {
        WindowList duties = driver.Windows;
        int longestDuty = Enumerable
            .Range(0, duties.Count)
            .Select(index => duties[index].To - duties[index].From)
            .DefaultIfEmpty()
            .Max();
        return (int)Math.Min(driver.MaxPaid + (driver.TakesLayovers ? (long)driver.Layover : 0), longestDuty);
    }

    /// <summary>The most that a tank uses in the steps that any stretch of so many minutes touches.</summary>
    private static double MostUsedWithin(int minutes, double[] used, ShiftClock clock)
    {
        (double most, double sum, int first) = (0, 0, 0);
        for (int last = 0; last < used.Length; last++)
        {
            for (sum += used[last]; clock.StartOfStep(first + 1) + (long)minutes < clock.StartOfStep(last); first++)
            {
                sum -= used[first];
            }

            most = Math.Max(most, sum);
        }

        return most;
    }
}

/// <summary>What any plan that keeps every rule can bring to one tank or order, in units.</summary>
/// <param name="Least">The least over the horizon.</param>
/// <param name="Most">The most.</param>
/// <param name="Drop">The most in one drop.</param>
/// <param name="InAShift">The most in all the drops of one shift.</param>
/// <param name="Load">The largest trailer that may go there.</param>
/// <param name="Service">The least that a drop's time costs.</param>
internal sealed record DeliveryLimits(
    double Least,
    double Most,
    double Drop,
    double InAShift,
    double Load,
    double Service
)
{
    /// <summary>The least of unit cost × total + service × drops, and that total.</summary>
    public (double Value, double Total) Cheapest(double unitCost)
    {
        // The value is linear in the total while the number of drops stays the same, and also from one full drop to the
        // next. So it is least at a limit, or at the first or last multiple of a full drop.
        double most = Math.Max(Least, Most);
        double[] totals =
        [
            Least,
            Math.Min(most, Drop * DropsFor(Least)),
            Math.Max(Least, Drop * Math.Floor(most / Drop)),
            most,
        ];
        return totals
            .Select(total => (Value: (unitCost * total) + (Service * DropsFor(total)), Total: total))
            .MinBy(choice => choice.Value);
    }

    private double DropsFor(double total) => Math.Max(0, Math.Ceiling((total / Drop) - 1e-6));
}
