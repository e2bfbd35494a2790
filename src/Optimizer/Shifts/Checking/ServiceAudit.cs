using Optimizer.Pins;
using static System.FormattableString;

namespace Optimizer.Shifts.Checking;

/// <summary>Checks a plan's drops against each tank's limits, the orders and the pins.</summary>
internal sealed class ServiceAudit
{
    private const double Tolerance = ShiftRules.Tolerance;

    private readonly AuditedTimes _times;

    public ServiceAudit(ShiftScenario scenario, AuditedTimes times, ShiftStop[] stops)
    {
        _times = times;
        ILookup<string, ShiftStop> drops = stops.Where(stop => stop.Arrival < times.End).ToLookup(stop => stop.Site);
        ILookup<string, DueDrop> due = scenario.OnTheRoad.ToLookup(drop => drop.Customer);
        ILookup<string, CallInOrder> orders = scenario.Orders.ToLookup(order => order.Customer);
        foreach (ShiftCustomer customer in scenario.Customers)
        {
            Delivered += drops[customer.Id].Sum(drop => drop.Quantity);
            if (customer.CallIn)
            {
                CheckOrders([.. orders[customer.Id]], [.. drops[customer.Id]]);
            }
            else
            {
                CheckDrops(customer, drops[customer.Id]);
                CheckLevels(customer, drops[customer.Id], due[customer.Id]);
            }
        }

        CheckPins(scenario, drops);
    }

    public double Delivered { get; }

    public List<Violation> Forbidden { get; } = [];

    public List<Violation> GaveWay { get; } = [];

    private void CheckDrops(ShiftCustomer tank, IEnumerable<ShiftStop> drops)
    {
        foreach (ShiftStop drop in drops)
        {
            double beyond = Math.Max(tank.MinDrop - drop.Quantity, drop.Quantity - tank.MaxStock);
            if (beyond > Tolerance)
            {
                Forbid(
                    "drop-size",
                    drop,
                    beyond,
                    Invariant(
                        $"A drop of {drop.Quantity:0.####} is not from {tank.MinDrop:0.####} to {tank.MaxStock:0.####}."
                    )
                );
            }

            if (drop.Order is not null)
            {
                Forbid("no-order", drop, 1, $"This customer has a tank, and no order '{drop.Order}'.");
            }
        }
    }

    private void CheckLevels(ShiftCustomer tank, IEnumerable<ShiftStop> drops, IEnumerable<DueDrop> due)
    {
        ILookup<int, double> planned = drops.ToLookup(drop => _times.StepOf(drop.Arrival), drop => drop.Quantity),
            onTheRoad = due.Where(drop => drop.Arrival < _times.End)
                .ToLookup(drop => _times.StepOf(drop.Arrival), drop => drop.Quantity);
        (double level, int place) = (tank.Stock, 0);
        foreach (IGrouping<int, AuditedTimes.Step> period in _times.Steps.GroupBy(step => step.Period))
        {
            double Weight(AuditedTimes.Step step) =>
                step.Minutes * (tank.UsePattern is { } pattern ? pattern[(int)(step.OnPattern % pattern.Count)] : 1);
            (double weights, double minutes) = (period.Sum(Weight), period.Sum(step => step.Minutes));
            (double under, double over) = (0, 0);
            foreach (AuditedTimes.Step step in period)
            {
                double share = weights > 0 ? Weight(step) / weights : step.Minutes / minutes;
                level += planned[place].Sum() + onTheRoad[place++].Sum() - (share * (tank.Demand?[period.Key] ?? 0));
                (under, over) = (Math.Max(under, tank.MinStock - level), Math.Max(over, level - tank.MaxStock));
            }

            if (under > Tolerance)
            {
                GaveWay.Add(
                    new(
                        ShiftRules.MinStock,
                        tank.Id,
                        period.Key,
                        under,
                        Invariant($"The tank falls {under:0.####} below its safety level.")
                    )
                );
            }

            if (over > Tolerance)
            {
                GaveWay.Add(
                    new(
                        ShiftRules.MaxStock,
                        tank.Id,
                        period.Key,
                        over,
                        Invariant($"The tank holds {over:0.####} more than it can.")
                    )
                );
            }
        }
    }

    private void CheckOrders(CallInOrder[] orders, ShiftStop[] drops)
    {
        static bool Serves(ShiftStop drop, CallInOrder order) =>
            (drop.Order ?? order.Id) == order.Id && order.Earliest <= drop.Arrival && drop.Arrival <= order.Latest;
        foreach (ShiftStop stray in drops.Where(drop => !orders.Any(order => Serves(drop, order))))
        {
            Forbid(
                "no-order",
                stray,
                1,
                $"The drop at {_times.Show(stray.Arrival)} is outside the window of {(stray.Order is null ? "every order" : $"order '{stray.Order}'")}."
            );
        }

        foreach (CallInOrder order in orders)
        {
            double total = drops.Where(drop => Serves(drop, order)).Sum(drop => drop.Quantity),
                missing = (order.MinQuantity ?? order.Quantity) - total;
            int period = _times.PeriodOf(order.Latest);
            if (total - order.Quantity > Tolerance)
            {
                Forbidden.Add(
                    new(
                        "order-size",
                        order.Id,
                        period,
                        total - order.Quantity,
                        Invariant($"It gets {total:0.####}, which is more than was ordered.")
                    )
                );
            }

            if (missing > Tolerance && order.Latest >= 0 && order.Latest <= _times.End)
            {
                GaveWay.Add(
                    new(
                        ShiftRules.Order,
                        order.Id,
                        period,
                        missing,
                        Invariant($"It gets {total:0.####}, which is less than its least quantity.")
                    )
                );
            }
        }
    }

    private void CheckPins(ShiftScenario scenario, ILookup<string, ShiftStop> drops)
    {
        var pinned =
            from pin in scenario.Pins.OfType<DeliveryPin>()
            from period in Enumerable.Range(
                pin.Period,
                Math.Max(0, Math.Min(pin.Last, scenario.Periods) - pin.Period + 1)
            )
            select (pin.Customer, Period: period, pin.Quantity);
        foreach ((string customer, int period, double quantity) in pinned.Distinct())
        {
            double total = drops[customer]
                .Where(drop => _times.PeriodOf(drop.Arrival) == period)
                .Sum(drop => drop.Quantity);
            if (Math.Abs(total - quantity) > Tolerance)
            {
                GaveWay.Add(
                    new(
                        ShiftRules.Pin,
                        customer,
                        period,
                        Math.Abs(total - quantity),
                        Invariant($"It gets {total:0.####}, and is pinned to {quantity:0.####}.")
                    )
                );
            }
        }
    }

    private void Forbid(string rule, ShiftStop drop, double amount, string cause) =>
        Forbidden.Add(new Violation(rule, drop.Site, _times.PeriodOf(drop.Arrival), amount, cause));
}
