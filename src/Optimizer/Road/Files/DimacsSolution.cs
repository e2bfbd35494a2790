using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Optimizer.Files;
using static System.FormattableString;

namespace Optimizer.Road.Files;

/// <summary>
/// The solution file of the DIMACS challenge: each day's routes, four costs, the processor and the time.
/// </summary>
internal static partial class DimacsSolution
{
    private const int MostVehicles = 10_000;

    // A file lists four costs: transport, holding at customers, holding at the depot, and the total.
    private const int IndexOfTotal = 3;

    /// <summary>Why a scenario's plans cannot be written in this format, or null if they can.</summary>
    public static string? ObstacleIn(RoadScenario scenario)
    {
        if (scenario.Customers.FirstOrDefault(customer => !NodeNumber().IsMatch(customer.Id)) is Customer named)
        {
            return $"The format names customers by numbers from 1, and one is called '{named.Id}'. Number them, or leave this option out.";
        }

        return scenario.Vehicles.Count.Values.Max() > MostVehicles
            ? $"The format has a line for every vehicle, and there are more than {MostVehicles}. Lower vehicles.count, or leave this option out."
            : null;
    }

    public static string Write(RoadScenario scenario, RoadPlan plan, string processor, double seconds)
    {
        var text = new StringBuilder();
        ILookup<int, Tour> tours = plan.Tours.ToLookup(tour => tour.Period);
        for (int period = 1; period <= scenario.Periods; period++)
        {
            text.Append(Invariant($"Day {period}\n"));
            Tour[] driven = [.. tours[period]];
            for (int vehicle = 0; vehicle < scenario.Vehicles.Count[period]; vehicle++)
            {
                IEnumerable<string> stops = (driven.ElementAtOrDefault(vehicle)?.Stops ?? []).Select(stop =>
                    Invariant($"{stop.Customer} ( {stop.Quantity:0.######} ) - ")
                );
                text.Append(Invariant($"Route {vehicle + 1}: 0 - {string.Concat(stops)}0\n"));
            }
        }

        double total = plan.Cost ?? 0,
            atCustomers = plan.CostBreakdown["holding"],
            atDepot = plan.CostBreakdown["depot"];
        return text.Append(
                Invariant(
                    $"{Math.Abs(total - atCustomers - atDepot):0.##}\n{atCustomers:0.00}\n{atDepot:0.00}\n{total:0.00}\n{processor}\n{seconds:0.00}\n"
                )
            )
            .ToString();
    }

    public static bool IsOne(string text) =>
        text.AsSpan().TrimStart('\uFEFF').TrimStart().StartsWith("Day", StringComparison.OrdinalIgnoreCase);

    /// <summary>Reads the routes, and the total as the plan's stated cost where there is one.</summary>
    /// <exception cref="BadInputException">The text has faults. It lists them all.</exception>
    public static RoadPlan Parse(string text, string path)
    {
        var faults = new FaultList(path);
        List<Tour> tours = [];
        List<double> costs = [];
        int period = 0;
        foreach (
            (int index, string line) in text.TrimStart('\uFEFF')
                .TrimEnd('\u001A')
                .ReplaceLineEndings("\n")
                .Split('\n', StringSplitOptions.TrimEntries)
                .Index()
        )
        {
            if (DayLine().Match(line) is { Success: true } day)
            {
                period = int.Parse(day.Groups["day"].ValueSpan, CultureInfo.InvariantCulture);
            }
            else if (RouteLine().Match(line) is { Success: true } route)
            {
                Delivery[] stops =
                [
                    .. route
                        .Groups["node"]
                        .Captures.Zip(route.Groups["quantity"].Captures, (node, quantity) =>
                            new Delivery(node.Value, double.Parse(quantity.ValueSpan, CultureInfo.InvariantCulture))
                        ),
                ];
                tours.AddRange(stops.Length > 0 ? [new Tour(period, stops)] : []);
            }
            else if (
                double.TryParse(line, NumberStyles.Float, CultureInfo.InvariantCulture, out double cost)
                && double.IsFinite(cost)
            )
            {
                costs.Add(cost);
            }
            else if (
                line.Length > 0
                && (costs.Count <= IndexOfTotal || line.StartsWith("Route", StringComparison.OrdinalIgnoreCase))
            )
            {
                faults.Add(
                    $"line {index + 1}",
                    line[..Math.Min(60, line.Length)],
                    "This is not a day, a route or a cost.",
                    "Write them as \"Day 1\", \"Route 1: 0 - 4 ( 65 ) - 0\" and \"110.45\"."
                );
            }
        }

        faults.ThrowIfAny();
        return new RoadPlan { Tours = tours, Cost = costs.Count > IndexOfTotal ? costs[IndexOfTotal] : null };
    }

    [GeneratedRegex(@"^[1-9][0-9]*\z")]
    private static partial Regex NodeNumber();

    [GeneratedRegex(@"^Day\s+(?<day>[0-9]{1,9})$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DayLine();

    [GeneratedRegex(
        @"^Route\s+[0-9]+\s*:\s*0\s*-\s*(?:(?<node>[0-9]+)\s*\(\s*(?<quantity>-?[0-9]{1,15}(?:\.[0-9]+)?)\s*\)\s*-\s*)*0$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex RouteLine();
}
