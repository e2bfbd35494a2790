using static System.FormattableString;

namespace Optimizer.Shifts.Insight;

/// <summary>What keeps every shift from a customer, at any time.</summary>
internal sealed class Reach(ShiftScenario scenario)
{
    private readonly Travel _travel = new(scenario);

    private int[] Outward => field ??= Quickest((from, to) => _travel.Minutes(from, to));

    private int[] Homeward => field ??= Quickest((from, to) => _travel.Minutes(to, from));

    /// <summary>The least driving from the base to a site, by way of any others.</summary>
    public int MinutesTo(ShiftSite site) => Outward[_travel.Places[site.Id]];

    /// <summary>The drivers and trailers that may go to a site together.</summary>
    public IEnumerable<(Driver Driver, Trailer Trailer)> CrewsFor(ServedSite site) =>
        from trailer in scenario.Trailers
        where site.Trailers?.Contains(trailer.Id) != false
        from driver in scenario.Drivers
        where driver.Trailers?.Contains(trailer.Id) != false
        select (driver, trailer);

    /// <summary>The obstacle as a sentence; null if there is none.</summary>
    public string? ObstacleTo(ShiftCustomer customer)
    {
        if (!CrewsFor(customer).Any())
        {
            return "No driver may pull a trailer that is allowed there.";
        }

        if (!CrewsFor(customer).Any(crew => crew.Trailer.Capacity >= customer.MinDrop))
        {
            return Invariant(
                $"Its minDrop, {customer.MinDrop:#,0.##}, is more than any trailer holds that can go there."
            );
        }

        int Most(Driver driver) =>
            driver.MaxDrivingMinutes
            * (driver.LayoverMinutes is not null && scenario.Customers.Any(each => each.Layover) ? 2 : 1);
        int needed = MinutesTo(customer) + Homeward[_travel.Places[customer.Id]];
        return CrewsFor(customer).Any(crew => Most(crew.Driver) >= needed)
            ? null
            : Invariant(
                $"There and back is {needed:#,0} minutes of driving, and no driver who can go there may drive more than {CrewsFor(customer).Max(crew => Most(crew.Driver)):#,0}."
            );
    }

    // Dijkstra's method on the full table, since a table of times need not keep the triangle inequality.
    private int[] Quickest(Func<int, int, int> minutes)
    {
        int[] best = [.. _travel.Sites.Select((_, place) => minutes(Travel.Base, place))];
        HashSet<int> open = [.. Enumerable.Range(1, best.Length - 1)];
        while (open.Count > 0)
        {
            int nearest = open.MinBy(place => best[place]);
            open.Remove(nearest);
            foreach (int place in open)
            {
                best[place] = Math.Min(best[place], best[nearest] + minutes(nearest, place));
            }
        }

        return best;
    }
}
