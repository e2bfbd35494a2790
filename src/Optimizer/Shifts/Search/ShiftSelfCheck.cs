using Optimizer.Solvers;

namespace Optimizer.Shifts.Search;

/// <summary>
/// The search's checking mode. It recomputes a schedule's running totals from its stops alone, and throws at a
/// difference.
/// </summary>
internal static class ShiftSelfCheck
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
                int shift in schedule
                    .AllShifts()
                    .Where(shift => schedule.Shifts[shift].Trailer == trailer)
                    .OrderBy(shift => schedule.Shifts[shift].Start)
            )
            {
                cost += CostOf(schedule, shift);
                foreach (Visit visit in schedule.StopsIn(shift))
                {
                    if (model.Destinations[visit.Destination].IsSource)
                    {
                        (overload, load) = (overload + Math.Max(0, -load), terms.Capacity);
                    }
                    else
                    {
                        load -= visit.Quantity;
                        drops[visit.Destination].Add(visit);
                    }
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
        ShiftEntry shift = schedule.Shifts[number];
        DriverTerms driver = model.Drivers[shift.Driver];
        int[] places =
        [
            Travel.Base,
            .. schedule.StopsIn(number).Select(visit => model.Destinations[visit.Destination].Place),
            Travel.Base,
        ];
        int layovers = Math.Sign(shift.LayoverLeg);
        return (
                places.Zip(places.Skip(1), (from, to) => (double)model.Leg(from, to).Distance).Sum()
                * model.Trailers[shift.Trailer].CostPerDistance
            )
            + ((shift.End - shift.Start - (layovers * driver.Layover)) * driver.CostPerMinute)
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
