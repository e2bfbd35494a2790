using Optimizer.Files;
using static System.FormattableString;

namespace Optimizer.Shifts.Files;

/// <summary>Finds what a valid scenario of shifts allows but its author may not have meant.</summary>
internal static class ShiftScenarioWarnings
{
    // No real rule on working time is this few minutes, so such a figure was probably meant in hours.
    private const int MostHoursMeant = 24;

    public static IEnumerable<string> Of(ShiftScenario scenario)
    {
        if (
            scenario.Trailers.All(trailer => trailer.CostPerDistance == 0)
            && scenario.Drivers.All(driver => driver.CostPerHour == 0)
        )
        {
            yield return "Neither distance nor time has a cost, so the shifts are arbitrary. Set costPerDistance or costPerHour.";
        }

        if (scenario.Tanks.Where(tank => tank.Demand is null).ToArray() is [ShiftCustomer first, .. var others])
        {
            string who = others.Length == 0 ? $"{first.Id} has" : $"{first.Id} and {others.Length} more have";
            yield return $"{who} no demand. None is planned for until a forecast, or in the daemon two readings, give one.";
        }

        var clock = new ShiftClock(scenario);
        IEnumerable<string> warnings =
        [
            .. scenario.Drivers.SelectMany(OfDriver),
            .. scenario.Tanks.SelectMany(tank => OfTank(tank, scenario, clock)),
            .. OfReach(scenario),
            .. scenario.Distances is null ? OfStraySites(scenario) : [],
            .. scenario
                .Orders.Where(order => order.Latest < 0)
                .Select(order => $"The window of order {order.Id} shut before period 1 opens, so it is not planned."),
        ];
        foreach (string warning in warnings)
        {
            yield return warning;
        }
    }

    private static IEnumerable<string> OfDriver(Driver driver) =>
        new (string Field, int? Minutes)[]
        {
            ("maxDrivingMinutes", driver.MaxDrivingMinutes),
            ("maxShiftMinutes", driver.MaxShiftMinutes),
            ("restMinutes", driver.RestMinutes),
            ("layoverMinutes", driver.LayoverMinutes),
        }
            .Where(rule => rule.Minutes is > 0 and <= MostHoursMeant)
            .Select(rule =>
                Invariant(
                    $"{driver.Id} has {rule.Field} of {rule.Minutes}. If that is hours, write {60 * rule.Minutes} or PT{rule.Minutes}H."
                )
            );

    private static IEnumerable<string> OfTank(ShiftCustomer tank, ShiftScenario scenario, ShiftClock clock)
    {
        foreach (string warning in tank.Demand?.EndsWithin(scenario.Periods, tank.Id) ?? [])
        {
            yield return warning;
        }

        if (
            tank.UsePattern is { Count: int count }
            && count < clock.Steps
            && count * scenario.StepMinutes % ShiftClock.MinutesPerDay != 0
        )
        {
            yield return Invariant(
                $"The usePattern of {tank.Id} has {count} steps of {scenario.StepMinutes} minutes, so it does not repeat with the day."
            );
        }
    }

    private static IEnumerable<string> OfStraySites(ShiftScenario scenario) =>
        StrayPlaces.WarningsOf(
            [
                .. scenario.Sites.Select(site =>
                    (site.Id, site.Latitude ?? site.X!.Value, site.Longitude ?? site.Y!.Value)
                ),
            ],
            scenario.Base.Latitude is not null
        );

    private static IEnumerable<string> OfReach(ShiftScenario scenario)
    {
        var reachability = new Reachability(scenario);
        return scenario
            .Customers.Select(customer => (customer.Id, Obstacle: reachability.ObstacleTo(customer)))
            .Where(customer => customer.Obstacle is not null)
            .Select(customer => $"{customer.Id} cannot be served. {customer.Obstacle}");
    }
}
