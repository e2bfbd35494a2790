using Optimizer.Solvers;

namespace Optimizer.Shifts.Search;

/// <summary>Computes a schedule's sums again from its stops alone, and holds those that were kept up against them.</summary>
internal static class ScheduleSelfCheck
{
    public static void Of(Schedule schedule, SearchPrices prices)
    {
        ShiftModel model = schedule.Model;
        (double cost, long overload) = (0, 0);
        List<Visit>[] drops = [.. model.Destinations.Select(_ => new List<Visit>())];
        foreach ((int trailer, TrailerTerms terms) in model.Trailers.Index())
        {
            long load = terms.Load;
            foreach (
                int tour in schedule
                    .AllTours()
                    .Where(tour => schedule.Tours[tour].Trailer == trailer)
                    .OrderBy(tour => schedule.Tours[tour].Start)
            )
            {
                cost += CostOf(schedule, tour);
                foreach (Visit visit in schedule.StopsIn(tour))
                {
                    bool loads = model.Destinations[visit.Destination].IsSource;
                    (overload, load) = loads
                        ? (overload + Math.Max(0, -load), terms.Capacity)
                        : (overload, load - visit.Quantity);
                    drops[visit.Destination].AddRange(loads ? [] : [visit]);
                }
            }

            overload += Math.Max(0, -load);
        }

        SelfCheck.Equal("the cost", schedule.Totals.Cost, cost);
        SelfCheck.Equal("the overload", schedule.Totals.Overload, overload);
        SelfCheck.Equal(
            "what is delivered",
            schedule.Totals.Delivered,
            drops.SelectMany(visits => visits).Sum(visit => (long)visit.Quantity)
        );
        double penalty = 0;
        for (int index = model.Sources; index < drops.Length; index++)
        {
            Service service = schedule.Services[index];
            CheckService(
                model.Destinations[index],
                [.. drops[index].OrderBy(drop => drop.Step).ThenBy(drop => drop.Total)],
                service
            );
            penalty += service.Churn + prices.OfShortage(index, service.Shortage);
        }

        SelfCheck.Equal(
            "the penalties",
            schedule.Totals.Penalty,
            penalty,
            scale: 1 + cost + (prices.Overload * model.Trailers.Max(terms => terms.Capacity))
        );
    }

    private static double CostOf(Schedule schedule, int number)
    {
        ShiftModel model = schedule.Model;
        Tour tour = schedule.Tours[number];
        DriverTerms driver = model.Drivers[tour.Driver];
        int[] places =
        [
            Travel.Base,
            .. schedule.StopsIn(number).Select(visit => model.Destinations[visit.Destination].Place),
            Travel.Base,
        ];
        int layovers = Math.Sign(tour.LayoverLeg);
        return (
                places.Zip(places.Skip(1), (from, to) => (double)model.Leg(from, to).Distance).Sum()
                * model.Trailers[tour.Trailer].CostPerDistance
            )
            + ((tour.End - tour.Start - (layovers * driver.Layover)) * driver.CostPerMinute)
            + (layovers * driver.LayoverCost);
    }

    private static void CheckService(Destination destination, Visit[] drops, Service service)
    {
        (long total, long lacking) = (0, 0);
        foreach (Visit drop in drops)
        {
            lacking += Math.Max(0, destination.Limits[drop.Step].Need - total);
            total += drop.Quantity;
            SelfCheck.Equal("a drop's total", drop.Total, total);
            SelfCheck.Equal("a drop", drop.Quantity, Math.Clamp(drop.Quantity, drop.MinDrop, drop.MaxDrop));
            SelfCheck.Bounds("a tank's total", total, destination.Limits[drop.Step].Room, scale: 0);
        }

        if (destination is { Pinned: null, UnhedgedNeed: null })
        {
            SelfCheck.Equal("a shortage", service.Shortage, lacking + Math.Max(0, destination.Limits[^1].Need - total));
        }
    }
}
