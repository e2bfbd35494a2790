using Optimizer.Pins;

namespace Optimizer.Shifts.Insight;

/// <summary>Finds each limit that gives way under some shifts, and says why.</summary>
internal sealed class Shortfalls(ShiftModel model, IReadOnlyList<Shift> shifts)
{
    private const double Tolerance = ShiftRules.Tolerance;

    private readonly ShiftScenario _scenario = model.Scenario;
    private readonly ShiftClock _clock = model.Clock;
    private readonly ShortageCauses _causes = new(model, shifts);
    private readonly ILookup<string, ShiftStop> _drops = shifts
        .SelectMany(shift => shift.Stops)
        .ToLookup(stop => stop.Site);

    public List<Violation> All()
    {
        var use = new TankUse(_scenario, _clock);
        ILookup<string, DueDrop> due = _scenario.OnTheRoad.ToLookup(drop => drop.Customer);
        double[] LevelsOf(ShiftCustomer tank) =>
            use.Levels(
                tank,
                [
                    .. _drops[tank.Id].Select(drop => (drop.Arrival, drop.Quantity)),
                    .. due[tank.Id].Select(drop => (drop.Arrival, drop.Quantity)),
                ]
            );
        IEnumerable<Violation> ofTanks = model
            .Destinations.Where(destination => destination is { IsSource: false, Order: null })
            .SelectMany(tank => OfTank(tank, LevelsOf((ShiftCustomer)tank.Site)));
        return
        [
            .. ofTanks
                .Concat(model.Destinations.SelectMany(OfOrder))
                .Concat(OfPins())
                .OrderBy(violation => violation.Period),
        ];
    }

    private IEnumerable<Violation> OfTank(Destination destination, double[] levels)
    {
        var tank = (ShiftCustomer)destination.Site;
        bool IsShort(int step) => tank.MinStock - levels[step] > Tolerance;
        if (levels.Min() >= tank.MinStock - Tolerance && levels.Max() <= tank.MaxStock + Tolerance)
        {
            yield break;
        }

        // The first step of the shortage that each step is in.
        int[] since = new int[levels.Length];
        for (int step = 1; step < levels.Length; step++)
        {
            since[step] = IsShort(step - 1) ? since[step - 1] : step;
        }

        foreach (
            IGrouping<int, int> period in Enumerable.Range(0, levels.Length).GroupBy(step => model.PeriodOfStep[step])
        )
        {
            (int lowest, int highest) = (period.MinBy(step => levels[step]), period.MaxBy(step => levels[step]));
            if (IsShort(lowest))
            {
                yield return new(
                    ShiftRules.MinStock,
                    tank.Id,
                    period.Key + 1,
                    tank.MinStock - levels[lowest],
                    _causes.OfTank(destination, since[lowest], period.First(), lowest)
                );
            }

            if (levels[highest] - tank.MaxStock > Tolerance)
            {
                bool filled = _scenario.OnTheRoad.Any(drop =>
                    drop.Customer == tank.Id && _clock.StepAt(drop.Arrival) <= highest
                );
                yield return new(
                    ShiftRules.MaxStock,
                    tank.Id,
                    period.Key + 1,
                    levels[highest] - tank.MaxStock,
                    filled
                        ? "A drop that is already on the road is more than the tank will take."
                        : "Its stock is above maxStock as the horizon opens."
                );
            }
        }
    }

    private IEnumerable<Violation> OfOrder(Destination destination)
    {
        if (destination.Order is CallInOrder order && order.Latest <= _clock.End)
        {
            double served = _drops[order.Customer].Where(drop => drop.Order == order.Id).Sum(drop => drop.Quantity);
            if ((order.MinQuantity ?? order.Quantity) - served is > Tolerance and double missing)
            {
                yield return new(
                    ShiftRules.Order,
                    order.Id,
                    _clock.PeriodAt(order.Latest) + 1,
                    missing,
                    _causes.OfOrder(destination, served)
                );
            }
        }
    }

    private IEnumerable<Violation> OfPins() =>
        (
            from pin in _scenario.Pins.OfType<DeliveryPin>()
            from period in Enumerable.Range(1, _scenario.Periods)
            where pin.Period <= period && period <= pin.Last
            let missed = Math.Abs(
                pin.Quantity - _drops[pin.Customer].Where(drop => drop.Period == period).Sum(drop => drop.Quantity)
            )
            where missed > Tolerance
            let tank = model.Destinations.First(destination => destination.Site.Id == pin.Customer)
            select new Violation(
                ShiftRules.Pin,
                pin.Customer,
                period,
                missed,
                _causes.OfPin(tank, period - 1, pin.Quantity)
            )
        ).Distinct();
}
