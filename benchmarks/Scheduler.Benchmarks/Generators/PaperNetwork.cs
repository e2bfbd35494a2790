using Optimizer;
using Optimizer.Tankers;

namespace Scheduler.Benchmarks.Generators;

/// <summary>The monthly network of Shen, Chu and Chen (2011), from the ranges in their section 7.</summary>
/// <remarks>
/// The paper does not give the opening state. Here no tanker is on hire, and each customer opens with enough to keep
/// its backlog within the limit until the first can arrive.
/// </remarks>
internal static class PaperNetwork
{
    private const int MostBacklog = 50;
    private const int Tank = 80;

    public static TankerScenario Of(Recipe draw)
    {
        (int periods, int length) = draw.Horizon(12);
        int? ending = draw.Count("ending");

        // The larger tanker costs more in every way.
        Dictionary<string, double> BySize(double low, double high)
        {
            double[] costs = [.. new[] { draw.Uniform(low, high), draw.Uniform(low, high) }.Order()];
            return new() { ["t50"] = costs[0], ["t100"] = costs[1] };
        }

        (var operating, var rental, var toll) = (BySize(8, 24), BySize(16, 96), BySize(0.8, 2.4));
        Harbour Port(string id, HarbourRole role) =>
            new()
            {
                Id = id,
                Role = role,
                Pierage = BySize(5.6, 21.6),
            };
        Harbour Terminal(string id, HarbourRole role) =>
            Port(id, role) with
            {
                MaxStock = draw.Whole(45, 55),
                HoldingCost = draw.Uniform(0.8, 1.2),
            };
        Harbour Customer(int number) =>
            Port($"c{number}", HarbourRole.Customer) with
            {
                Stock = draw.Whole(MostBacklog, Tank),
                MinStock = -MostBacklog,
                MaxStock = Tank,
                HoldingCost = draw.Uniform(0.8, 1.2),
                BacklogCost = draw.Uniform(6.4, 14.4),
                Demand = Series.Of([.. Enumerable.Range(0, length).Select(_ => (double)draw.Whole(40, 100))]),
                EndingStock = ending,
            };
        Harbour[] customers = [.. Enumerable.Range(1, draw.Count("customers") ?? 10).Select(Customer)];
        List<Route> routes = [];
        foreach (string sink in customers.Select(customer => customer.Id).Prepend("inlet"))
        {
            bool beyondCanal = sink != "inlet" && draw.Chance(0.4);
            routes.AddRange(
                from source in (string[])["supply", "outlet"]
                from months in (int[])[1, 2]
                from ends in new[] { (From: source, To: sink), (From: sink, To: source) }
                select new Route
                {
                    Id = $"{ends.From}-{ends.To}-{months}",
                    From = ends.From,
                    To = ends.To,
                    LeadTime = months,
                    Cost = BySize(8, 44),
                    Canal = beyondCanal && source == "supply" && months == 1,
                }
            );
        }

        return new TankerScenario
        {
            Name = draw.Name,
            Calendar = new("2026-01-01", "P1M"),
            Periods = periods,
            Loading = draw.ReadLoading(),
            TankerTypes =
            [
                .. new[] { (Id: "t50", Size: 5), (Id: "t100", Size: 10) }.Select(type => new TankerType
                {
                    Id = type.Id,
                    Capacity = type.Size,
                    OperatingCost = operating[type.Id],
                    RentalCost = rental[type.Id],
                    CanalToll = toll[type.Id],
                }),
            ],
            Harbours =
            [
                Port("supply", HarbourRole.Supply),
                Terminal("inlet", HarbourRole.Inlet),
                Terminal("outlet", HarbourRole.Outlet),
                .. customers,
            ],
            Routes = routes,
            Pipelines =
            [
                new Pipeline
                {
                    Id = "pipeline",
                    From = "inlet",
                    To = "outlet",
                    Capacity = Series.Constant(draw.Whole(36, 44)),
                    LeadTime = 0,
                    Toll = draw.Uniform(0.4, 0.6),
                },
            ],
        };
    }
}
