namespace Optimizer.Shifts.Bound;

/// <summary>Evaluates the L(π, ρ) of <see cref="ShiftDual"/>. It takes its limits from the scenario, without any hedge or pin.</summary>
internal sealed class TripRelaxation
{
    private const int MostRefinements = 20;

    private readonly Demand[] _demands;
    private readonly TripPricer _pricer;

    public TripRelaxation(ShiftModel model)
    {
        var use = new TankUse(model.Scenario, model.Clock);
        ILookup<string, DueDrop> due = model.Scenario.OnTheRoad.ToLookup(drop => drop.Customer);
        int longestShift = model.Drivers.Max(driver =>
            (int)
                Math.Min(
                    driver.MaxPaid + (driver.TakesLayovers ? (long)driver.Layover : 0),
                    Enumerable
                        .Range(0, driver.Windows.Count)
                        .Select(index => driver.Windows[index].To - driver.Windows[index].From)
                        .DefaultIfEmpty()
                        .Max()
                )
        );
        Demand DemandOf(Destination destination)
        {
            double units = model.UnitsPerQuantity;
            double service = destination.ServiceMinutes * destination.CrewSet.LeastCostPerMinute;
            double load =
                units * destination.CrewSet.Trailers.Max(trailer => model.Scenario.Trailers[trailer].Capacity);
            if (destination.Order is CallInOrder order)
            {
                double whole = units * order.Quantity;
                return new(
                    order.Latest <= model.Clock.End ? units * (order.MinQuantity ?? order.Quantity) : 0,
                    whole,
                    Math.Min(whole, load),
                    whole,
                    load,
                    service
                );
            }

            var tank = (ShiftCustomer)destination.Site;
            double[] unserved = use.Levels(tank, due[tank.Id].Select(drop => (drop.Arrival, drop.Quantity))),
                used = use.Of(tank);
            double room = tank.MaxStock - Math.Min(tank.MinStock, tank.Stock);
            return new(
                units * Math.Max(0, tank.MinStock - unserved.Min()),
                units * Math.Max(0, tank.MaxStock - unserved[^1]),
                Math.Min(load, units * (room + used.Max())),
                units * (room + MostUsedWithin(longestShift, used, model.Clock)),
                load,
                service
            );
        }

        _demands = [.. model.Served.Select(index => DemandOf(model.Destinations[index]))];
        _pricer = new TripPricer(model, _demands);
    }

    /// <summary>The two bounds at some prices, and by how much of its own each destination gets too much in the trips chosen.</summary>
    public (double Cost, double Rate, double[] Excess) Solve(double[] prices, bool perUnit)
    {
        double[] unitCosts = [.. _pricer.ReducedCostsPerUnit(prices).Zip(prices, (reduced, price) => reduced + price)];
        (double Value, double[] Totals) Least(double rate)
        {
            (double Value, double Total)[] best =
            [
                .. _demands.Select((demand, place) => demand.Cheapest(unitCosts[place] - rate)),
            ];
            return (best.Sum(each => each.Value) - _pricer.Credit, [.. best.Select(each => each.Total)]);
        }

        // L is concave in ρ, so Newton's steps come down to its root. The last is proven only once L is no longer below 0.
        (double cost, double[] needed) = Least(0);
        (double rate, double[] totals) = (
            unitCosts.Max() + _demands.Max(demand => demand.Service / demand.Drop),
            needed
        );
        double value = double.NegativeInfinity;
        for (int step = 0; step < MostRefinements && value < 0 && rate > 0; step++)
        {
            (value, double[] taken) = Least(rate);
            totals = taken.Sum() > 0 ? taken : totals;
            rate = value < 0 ? (rate + (value / taken.Sum())) * (1 - 1e-9) : rate;
        }

        totals = perUnit ? totals : needed;
        double[] carried = _pricer.CarriedWith(totals);
        return (
            cost,
            value >= 0 ? rate : 0,
            [.. carried.Select((got, place) => (got - totals[place]) / Math.Max(totals[place], _demands[place].Drop))]
        );
    }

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
internal sealed record Demand(double Least, double Most, double Drop, double InAShift, double Load, double Service)
{
    /// <summary>The least of unit cost × total + service × drops, and that total.</summary>
    public (double Value, double Total) Cheapest(double unitCost)
    {
        // Within one number of drops the value is linear, and over whole drops too, so it is least at one of these.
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
