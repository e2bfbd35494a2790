using Optimizer.Files;
using static System.FormattableString;

namespace Optimizer.Road.Files;

/// <summary>Finds what a valid road scenario allows but its author may not have meant.</summary>
internal static class RoadScenarioWarnings
{
    public static IEnumerable<string> Of(RoadScenario scenario)
    {
        Vehicles vehicles = scenario.Vehicles;
        if (vehicles is { CostPerDistance: 0, CostPerLoadDistance: 0, CostPerEmptyDistance: 0 })
        {
            yield return "The vehicles have no cost for distance, so the order of stops is arbitrary. Set costPerDistance.";
        }

        if (scenario.Customers.Where(customer => customer.LacksDemand).ToArray() is [Customer first, .. var others])
        {
            string who = others.Length == 0 ? $"{first.Id} has" : $"{first.Id} and {others.Length} more have";
            yield return $"{who} no demand. None is planned for until a forecast, or in the daemon two readings, give one.";
        }

        foreach (string warning in scenario.Distances is null ? OfStrayPlaces(scenario) : [])
        {
            yield return warning;
        }

        foreach (string warning in scenario.Customers.SelectMany(customer => OfCustomer(customer, scenario.Periods)))
        {
            yield return warning;
        }
    }

    private static IEnumerable<string> OfCustomer(Customer customer, int periods)
    {
        IEnumerable<string> ofTarget = TargetStockReader.WarningsOf(
            customer.TargetStock,
            customer.Id,
            customer.HoldingCost.Values.Min()
        );
        foreach (string warning in customer.Demand.EndsWithin(periods, customer.Id).Concat(ofTarget))
        {
            yield return warning;
        }

        double usable = customer.MaxStock - customer.MinStock;
        int period = Enumerable
            .Range(1, periods)
            .FirstOrDefault(each => customer.Demand[each] > usable + RoadRules.Tolerance);
        if (period > 0)
        {
            yield return Invariant(
                $"{customer.Id} uses {customer.Demand[period]} in period {period}, more than the {usable} that its tank holds above its floor, so it must run short."
            );
        }

        if (customer.MinStock < 0)
        {
            yield return $"{customer.Id} has a minStock below zero, so plans will run it short for free.";
        }
    }

    private static IEnumerable<string> OfStrayPlaces(RoadScenario scenario)
    {
        static (string, double, double) Place(string id, Location? location) =>
            location is GeoPoint point
                ? (id, point.Latitude, point.Longitude)
                : (id, ((PlanePoint)location!).X, ((PlanePoint)location).Y);
        return StrayPlaces.WarningsOf(
            [
                Place(scenario.Depot.Id, scenario.Depot.Location),
                .. scenario.Customers.Select(customer => Place(customer.Id, customer.Location)),
            ],
            scenario.Depot.Location is GeoPoint
        );
    }
}
