using Optimizer.Files;
using static System.FormattableString;

namespace Optimizer.Road.Files;

/// <summary>The largest road scenarios that are read. docs/road-delivery.md lists them.</summary>
internal static class RoadLimits
{
    /// <summary>The solver keeps every distance, which takes 200 MB at this size.</summary>
    public const int Customers = 5_000;

    /// <summary>Customers × periods.</summary>
    public const int Cells = 500_000;

    /// <summary>The horizon's need in full vehicles. Each is a tour of the plan.</summary>
    public const int Loads = 1_000_000;

    public static NumberRange Coordinate { get; } = new(-1e9, 1e9);

    /// <summary>Adds a fault where a scenario whose every field is valid is too large as a whole.</summary>
    public static void Check(RoadScenario scenario, FaultList faults)
    {
        long cells = (long)scenario.Customers.Count * scenario.Periods;
        if (cells > Cells)
        {
            faults.Add(
                "periods",
                Invariant($"{scenario.Periods}"),
                Invariant($"Customers times periods come to {cells:N0}; the limit is {Cells:N0}."),
                "Shorten the horizon, or split the network."
            );
            return;
        }

        double Need(Customer customer) =>
            Math.Max(0, customer.MinStock - customer.Stock)
            + Enumerable.Range(1, scenario.Periods).Sum(period => customer.Demand[period]);
        double loads = scenario.Customers.Sum(Need) / scenario.Vehicles.Capacity;

        // A plan has no more tours than the fleet can drive, however large the demand, so the smaller figure counts.
        if (
            Math.Min(loads, Enumerable.Range(1, scenario.Periods).Sum(period => scenario.Vehicles.Count[period]))
            > Loads
        )
        {
            faults.Add(
                "vehicles.capacity",
                Invariant($"{scenario.Vehicles.Capacity}"),
                Invariant(
                    $"The horizon's demand is {loads:N0} loads, with the largest share at {scenario.Customers.MaxBy(Need)!.Id}; the limit is {Loads:N0}."
                ),
                "Check that demand, stocks and the capacity are in the same unit."
            );
        }
    }
}
