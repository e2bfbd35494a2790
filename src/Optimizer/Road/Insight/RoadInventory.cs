using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Pins;
using Optimizer.Road.Bound;
using Optimizer.Road.Files;

namespace Optimizer.Road.Insight;

/// <summary>Road delivery as people look at it.</summary>
internal sealed class RoadInventory : InventoryModel
{
    private const string Visit = "delivery";

    public override PinFormat Pins { get; } = new RoadPinFormat();

    // A customer counts once in a period, however many tours share its delivery.
    public override IEnumerable<(Subject Subject, Amount Amount)> DecisionsOf(Plan plan) =>
        [
            .. ((RoadPlan)plan)
                .Tours.SelectMany(
                    tour => tour.Stops,
                    (tour, stop) => (Subject: new Subject(tour.Period, Visit, stop.Customer), stop.Quantity)
                )
                .Where(stop => stop.Quantity != 0)
                .GroupBy(
                    stop => stop.Subject,
                    (subject, stops) => (subject, new Amount(1, stops.Sum(stop => stop.Quantity)))
                ),
            .. ((RoadPlan)plan).Tours.Select(tour =>
                (
                    new Subject(tour.Period, "tour", string.Join(" > ", tour.Stops.Select(stop => stop.Customer))),
                    new Amount(1)
                )
            ),
        ];

    public override bool IsChurn(string type) => type == Visit;

    public override int PeriodsOf(Scenario scenario) => ((RoadScenario)scenario).Periods;

    public override IEnumerable<Site> SitesOf(Scenario scenario) => ((RoadScenario)scenario).Customers.Select(SiteOf);

    public override Scenario WithSites(Scenario scenario, Func<Site, Site> change) =>
        (RoadScenario)scenario with
        {
            Customers =
            [
                .. ((RoadScenario)scenario).Customers.Select(customer =>
                    change(SiteOf(customer)) is { Demand: Series demand } site
                        ? customer with
                        {
                            Demand = demand,
                            StdDev = site.StdDev,
                        }
                        : customer
                ),
            ],
        };

    public override Scenario WithPeriods(Scenario scenario, int periods, bool ends) =>
        (RoadScenario)scenario with
        {
            Periods = periods,
        };

    public override Plan Join(IReadOnlyList<Plan> plans, int periodsOfEach) =>
        new RoadPlan
        {
            Tours =
            [
                .. plans.SelectMany(
                    (plan, index) =>
                        ((RoadPlan)plan)
                            .Tours.Where(tour => tour.Period <= periodsOfEach)
                            .Select(tour => tour with { Period = tour.Period + (index * periodsOfEach) })
                ),
            ],
        };

    public override IReadOnlyList<TankCourse> TanksOf(Scenario scenario, Plan plan)
    {
        var network = (RoadScenario)scenario;
        ILookup<(string, int), double> due = network.OnTheRoad.ToLookup(
            delivery => (delivery.Customer, delivery.Arrives),
            delivery => delivery.Quantity
        );
        ILookup<(string, int), double> planned = ((RoadPlan)plan)
            .Tours.SelectMany(tour => tour.Stops, (tour, stop) => (tour.Period, Stop: stop))
            .ToLookup(entry => (entry.Stop.Customer, entry.Period), entry => entry.Stop.Quantity);
        double[] Stocks(Customer customer, bool served)
        {
            double stock = customer.Stock;
            return
            [
                .. Enumerable
                    .Range(1, network.Periods)
                    .Select(period =>
                        stock +=
                            due[(customer.Id, period)].Sum()
                            + (served ? planned[(customer.Id, period)].Sum() : 0)
                            - customer.Demand[period]
                    ),
            ];
        }

        return
        [
            .. network.Customers.Select(customer => new TankCourse(
                customer.Id,
                customer.MinStock,
                customer.MaxStock,
                customer.Stock,
                Stocks(customer, served: true),
                Stocks(customer, served: false),
                [.. Enumerable.Range(1, network.Periods).Select(period => customer.Demand[period])]
            )),
        ];
    }

    // Where a tank runs dry, more of anything is worth what no multiplier of cost can tell.
    public override IReadOnlyList<ShadowPrice> ShadowPricesOf(Scenario scenario, Plan plan)
    {
        var network = (RoadScenario)scenario;
        if (plan.Violations.Count > 0)
        {
            return [];
        }

        int first = plan.Multipliers.Series is [var series, ..] ? series.FirstPeriod : 1;
        var dual = new RoadDual(
            new RoadJob(
                network,
                new SolveOptions { Rolling = plan.Objective is not null },
                null,
                null,
                CancellationToken.None
            ).Model,
            plan.Multipliers,
            first
        );
        while (!dual.Finished)
        {
            dual.Step();
        }

        var vehicle = new ShadowPrice("vehicle", network.Depot.Id, "One more vehicle", dual.VehiclePrices, 1, () =>
            Edit(network, new Edits { Vehicles = 1 })
        );
        if (network.Depot.Stock is not double stock)
        {
            return [vehicle];
        }

        // A unit that is not needed is held at the depot, so it may be worth less than nothing.
        double[] prices =
        [
            .. dual.ToMultipliers(1)
                .Series.First(each => each.Constraint == "depot-stock")
                .Values.Select((price, index) => price - network.Depot.HoldingCost[index + 1]),
        ];
        double step = network.Vehicles.Capacity;
        return
        [
            vehicle,
            new ShadowPrice(
                "depot-stock",
                network.Depot.Id,
                "One more unit in the depot's opening stock",
                prices,
                step,
                () => network with { Depot = network.Depot with { Stock = stock + step } }
            ),
        ];
    }

    public override Func<string, int, string> LimitsOn(Scenario scenario, Plan plan) =>
        (site, period) =>
            plan.Violations.FirstOrDefault(violation =>
                (violation.Rule, violation.Place, violation.Period) == (RoadRules.MinStock, site, period)
            )?.Cause
            ?? (
                ((RoadScenario)scenario).Customers.First(customer => customer.Id == site).MinStock < 0
                    ? "It is a choice: minStock allows this backlog, and it costs nothing."
                    : "The plan gives no cause."
            );

    public override Scenario Edit(Scenario scenario, Edits edits)
    {
        var network = (RoadScenario)scenario;
        return edits.CloseCanal || edits.ClosedRoutes.Count + edits.PipelinesOut.Count + edits.AddedTankers.Count > 0
            ? throw new BadInputException(
                "A road network has no routes, pipelines or tankers. Use --demand, --vehicles or --pin."
            )
            : network with
            {
                Vehicles = network.Vehicles with
                {
                    Count = edits.Change(network.Vehicles.Count, network.Periods, count =>
                        Math.Max(0, count + (edits.Vehicles ?? 0))
                    ),
                },
            };
    }

    private static Site SiteOf(Customer customer) => new(customer.Id, customer.Demand, customer.StdDev);
}
