using static System.FormattableString;

namespace Optimizer.Shifts.Insight;

/// <summary>What keeps every shift from a customer, at any time.</summary>
internal sealed class Reach(ShiftScenario scenario)
{
    public Travel Travel { get; } = new(scenario);

    private Haulage[] Haulages => field ??= FindHaulages();

    private int[] Outward => field ??= Quickest((from, to) => Travel.Minutes(from, to));

    private int[] Homeward => field ??= Quickest((from, to) => Travel.Minutes(to, from));

    /// <summary>The least driving from the base to a site, by way of any others.</summary>
    public int MinutesTo(ShiftSite site) => Outward[Travel.Places[site.Id]];

    /// <summary>The trailers that may go to a site, and that some driver may pull.</summary>
    public IEnumerable<Haulage> HaulagesTo(ServedSite site) =>
        Haulages.Where(haulage => site.Trailers?.Contains(haulage.Trailer.Id) != false);

    /// <summary>The obstacle as a sentence; null if there is none.</summary>
    public string? ObstacleTo(ShiftCustomer customer)
    {
        if (!HaulagesTo(customer).Any())
        {
            return "No driver may pull a trailer that is allowed there.";
        }

        if (!HaulagesTo(customer).Any(haulage => haulage.Trailer.Capacity >= customer.MinDrop))
        {
            return Invariant(
                $"Its minDrop, {customer.MinDrop:#,0.##}, is more than any trailer holds that can go there."
            );
        }

        int needed = MinutesTo(customer) + Homeward[Travel.Places[customer.Id]];
        if (needed >= Files.ShiftLimits.LongestDrive)
        {
            return "No road leads there and back.";
        }

        return HaulagesTo(customer).Any(haulage => haulage.MostDriving >= needed)
            ? null
            : Invariant(
                $"There and back is {needed:#,0} minutes of driving, and no driver who can go there may drive more than {HaulagesTo(customer).Max(haulage => haulage.MostDriving):#,0}."
            );
    }

    private Haulage[] FindHaulages()
    {
        bool layovers = scenario.Customers.Any(customer => customer.Layover);
        return
        [
            .. from trailer in scenario.Trailers
            let drivers = scenario.Drivers.Where(driver => driver.Trailers?.Contains(trailer.Id) != false).ToArray()
            where drivers.Length > 0
            select new Haulage(
                trailer,
                Math.Max(trailer.AvailableAt, drivers.Min(driver => driver.AvailableAt)),
                drivers.Max(driver =>
                    driver.MaxDrivingMinutes * (layovers && driver.LayoverMinutes is not null ? 2 : 1)
                )
            ),
        ];
    }

    // Dijkstra's method on the full table, since a table of times need not keep the triangle inequality.
    private int[] Quickest(Func<int, int, int> minutes)
    {
        int[] best = [.. Travel.Sites.Select((_, place) => minutes(Travel.Base, place))];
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

/// <summary>A trailer, with the best that the drivers who may pull it can do.</summary>
/// <param name="Trailer">The trailer.</param>
/// <param name="AvailableAt">The first minute at which it and one of them are both available.</param>
/// <param name="MostDriving">The most minutes that one of them may drive in a shift.</param>
internal sealed record Haulage(Trailer Trailer, int AvailableAt, int MostDriving);
