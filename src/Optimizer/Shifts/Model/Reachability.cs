using static System.FormattableString;

namespace Optimizer.Shifts;

/// <summary>
/// Which trailers can reach each site and how quickly, whatever the hours, and why none can reach a customer.
/// </summary>
internal sealed class Reachability(ShiftScenario scenario)
{
    public Travel Travel { get; } = new(scenario);

    private UsableTrailer[] UsableTrailers => field ??= FindUsableTrailers();

    private int[] Outward => field ??= Quickest((from, to) => Travel.Minutes(from, to));

    private int[] Homeward => field ??= Quickest((from, to) => Travel.Minutes(to, from));

    /// <summary>The least driving from the base to a site, by way of any others.</summary>
    public int MinutesTo(ShiftSite site) => Outward[Travel.Places[site.Id]];

    /// <summary>The trailers that may go to a site, and that some driver may pull.</summary>
    public IEnumerable<UsableTrailer> TrailersTo(ServedSite site) =>
        UsableTrailers.Where(usable => site.Trailers?.Contains(usable.Trailer.Id) != false);

    /// <summary>The obstacle as a sentence; null if there is none.</summary>
    public string? ObstacleTo(ShiftCustomer customer)
    {
        if (!TrailersTo(customer).Any())
        {
            return "No driver may pull a trailer that is allowed there.";
        }

        if (!TrailersTo(customer).Any(usable => usable.Trailer.Capacity >= customer.MinDrop))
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

        return TrailersTo(customer).Any(usable => usable.MostDriving >= needed)
            ? null
            : Invariant(
                $"There and back is {needed:#,0} minutes of driving, and no driver who can go there may drive more than {TrailersTo(customer).Max(usable => usable.MostDriving):#,0}."
            );
    }

    private UsableTrailer[] FindUsableTrailers()
    {
        // A layover starts the count of driving again, so it doubles the limit.
        bool layovers = scenario.Customers.Any(customer => customer.Layover);
        return
        [
            .. from trailer in scenario.Trailers
            let drivers = scenario.Drivers.Where(driver => driver.Trailers?.Contains(trailer.Id) != false).ToArray()
            where drivers.Length > 0
            select new UsableTrailer(
                trailer,
                Math.Max(trailer.AvailableAt, drivers.Min(driver => driver.AvailableAt)),
                drivers.Max(driver =>
                    driver.MaxDrivingMinutes * (layovers && driver.LayoverMinutes is not null ? 2 : 1)
                )
            ),
        ];
    }

    // A table of times need not keep the triangle inequality, so the quickest way may lead through other sites.
    private int[] Quickest(Func<int, int, int> minutes)
    {
        int places = Travel.Sites.Length;
        double[] MinutesFrom(int from) => [.. Enumerable.Range(0, places).Select(to => (double)minutes(from, to))];
        return Array.ConvertAll(ShortestPaths.From(Travel.Base, places, MinutesFrom), least => (int)least);
    }
}

/// <summary>A trailer, with the best that the drivers who may pull it can do.</summary>
/// <param name="Trailer">The trailer.</param>
/// <param name="AvailableAt">The first minute at which it and one of them are both available.</param>
/// <param name="MostDriving">The most minutes that one of them may drive in a shift.</param>
internal sealed record UsableTrailer(Trailer Trailer, int AvailableAt, int MostDriving);
