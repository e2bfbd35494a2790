using System.Diagnostics;
using System.Globalization;
using Optimizer;
using Optimizer.Files;
using Optimizer.Road;
using Optimizer.Tankers;
using Scheduler.Worker;

namespace Scheduler.Drills.Harness;

/// <summary>Networks for tests and drills.</summary>
internal static class Networks
{
    // Forecasts are issued in the order in which they are made, and before any time that a test's clock shows.
    private static readonly DateTimeOffset LongAgo = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly Stopwatch Running = Stopwatch.StartNew();

    public static TankerScenario Coastal =>
        (TankerScenario)ScenarioFile.Parse(Examples.Read(Examples.NetworkFile), Examples.NetworkFile).Scenario;

    public static TankerScenario Refiner =>
        (TankerScenario)ScenarioFile.Parse(Examples.Read("refiner.json"), "refiner.json").Scenario;

    /// <summary>A calendar whose first period begins now.</summary>
    public static CalendarDefinition FromNow(string step) =>
        new(DateTime.UtcNow.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture), step);

    /// <summary>
    /// Small enough to work by hand. The port uses one tanker's load in each period, and has just enough until the
    /// first can arrive, so the best plan sails one tanker in every period and keeps the tank empty.
    /// </summary>
    public static TankerScenario Shuttle(string name = "shuttle", int voyage = 1, int horizon = 6) =>
        new()
        {
            Name = name,
            Calendar = new CalendarDefinition("2026-01-01", "P1D"),
            Periods = horizon,
            TankerTypes =
            [
                new TankerType
                {
                    Id = "small",
                    Capacity = 100,
                    OperatingCost = 10,
                    RentalCost = 30,
                    HireCost = 5,
                    Owned = 2,
                },
            ],
            Harbours =
            [
                new Harbour
                {
                    Id = "well",
                    Role = HarbourRole.Supply,
                    Moored = new Dictionary<string, int> { ["small"] = 2 },
                },
                new Harbour
                {
                    Id = "port",
                    Role = HarbourRole.Customer,
                    Stock = 100 * voyage,
                    MaxStock = 1000,
                    HoldingCost = 1,
                    Demand = Series.Constant(100),
                },
            ],
            Routes = [Passage("out", "well", "port", voyage), Passage("back", "port", "well", voyage)],
        };

    /// <summary>The shuttle's well with many ports, each of which draws a little more than the last.</summary>
    public static TankerScenario ManyPorts(int count, int horizon)
    {
        TankerScenario shuttle = Shuttle("ports", horizon: horizon);
        string[] sites = [.. Enumerable.Range(1, count).Select(number => $"port {number}")];
        return shuttle with
        {
            Harbours =
            [
                shuttle.Harbours[0],
                .. sites.Select(
                    (site, index) => shuttle.Harbours[1] with { Id = site, Demand = Series.Constant(20 + (index / 2)) }
                ),
            ],
            Routes =
            [
                .. sites.SelectMany(site =>
                    new[] { Passage($"to {site}", "well", site, 1), Passage($"from {site}", site, "well", 1) }
                ),
            ],
        };
    }

    /// <summary>Farms on a spiral around their depot, each of which needs a delivery every few days.</summary>
    public static RoadScenario ManyFarms(int count, int horizon) =>
        new()
        {
            Name = "farms",
            Calendar = new CalendarDefinition("2026-01-01", "P1D"),
            Periods = horizon,
            SplitDeliveries = false,
            Vehicles = new Vehicles
            {
                Count = Series.Constant(1 + (count / 8)),
                Capacity = 200,
                TourCost = Series.Constant(50),
                CostPerDistance = 1,
            },
            Depot = new Depot
            {
                Id = "yard",
                Location = new PlanePoint(0, 0),
                Stock = 100 * count,
                Production = Series.Constant(12 * count),
            },
            Customers =
            [
                .. Enumerable
                    .Range(1, count)
                    .Select(number => new Customer
                    {
                        Id = $"farm {number}",
                        Location = new PlanePoint(
                            8 * Math.Sqrt(number) * Math.Cos(2.4 * number),
                            8 * Math.Sqrt(number) * Math.Sin(2.4 * number)
                        ),
                        Stock = 15 * (1 + (number % 4)),
                        MaxStock = 80,
                        HoldingCost = Series.Constant(0.05),
                        Demand = Series.Constant(8 + (number % 7)),
                    }),
            ],
        };

    public static Route Passage(string id, string from, string to, int leadTime, double fee = 5) =>
        new()
        {
            Id = id,
            From = from,
            To = to,
            LeadTime = leadTime,
            Cost = new Dictionary<string, double> { ["small"] = fee },
        };

    public static TankerScenario With(this TankerScenario network, string harbour, Func<Harbour, Harbour> change) =>
        network with
        {
            Harbours = [.. network.Harbours.Select(known => known.Id == harbour ? change(known) : known)],
        };

    /// <summary>The body of a forecast that gives one site the same demand in consecutive periods.</summary>
    public static object Forecast(
        string id,
        int first,
        double quantity,
        int periods = 1,
        string network = "shuttle",
        string site = "port",
        DateTimeOffset? issuedAt = null
    ) =>
        new
        {
            id,
            network,
            issuedAt = issuedAt ?? LongAgo + Running.Elapsed,
            demand = Enumerable
                .Range(first, periods)
                .Select(period => new
                {
                    site,
                    period,
                    quantity,
                }),
        };
}
