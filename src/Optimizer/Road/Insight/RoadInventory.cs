using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Road.Bound;

namespace Optimizer.Road.Insight;

/// <summary>The tanks of a road network: its customers', and the depot's where that is limited.</summary>
internal sealed class RoadInventory : InventoryModel<RoadScenario, RoadPlan>
{
    private const string DepotStock = "depot-stock";

    private static readonly CountEdit AddVehicles = new(
        "vehicles",
        "Adds so many road vehicles, or takes them away if negative."
    );

    public override IReadOnlyList<EditType> EditTypes { get; } = [AddVehicles];

    protected override int PeriodsOf(RoadScenario network) => network.Periods;

    protected override IEnumerable<Site> SitesOf(RoadScenario network) => network.Customers.Select(SiteOf);

    protected override IEnumerable<(string Site, double Stock)> OpeningStocksOf(RoadScenario network) =>
        network
            .Customers.Select(customer => (customer.Id, customer.Stock))
            .Concat(network.Depot.Stock is double stock ? [(network.Depot.Id, stock)] : []);

    protected override IEnumerable<(string Site, double Capacity)> CapacitiesOf(RoadScenario network) =>
        network.Customers.Select(customer => (customer.Id, customer.MaxStock));

    protected override RoadScenario WithSites(RoadScenario network, Func<Site, Site> change)
    {
        Customer Changed(Customer customer)
        {
            Site site = change(SiteOf(customer));
            return customer with
            {
                Demand = site.Demand ?? customer.Demand,
                StdDev = site.StdDev,
                ErrorGrowth = site.ErrorGrowth,
                TargetStock = site.Target,
            };
        }

        return network with
        {
            Customers = [.. network.Customers.Select(Changed)],
        };
    }

    protected override RoadScenario WithPeriods(RoadScenario network, int periods, bool ends) =>
        network with
        {
            Periods = periods,
        };

    protected override RoadPlan Join(IReadOnlyList<CommittedPart<RoadScenario, RoadPlan>> parts) =>
        new()
        {
            Tours =
            [
                .. from part in parts
                from tour in part.Plan.Tours
                where tour.Period <= part.Periods
                select tour with
                {
                    Period = tour.Period + part.Passed,
                },
            ],
        };

    protected override RoadPlan Until(RoadScenario network, RoadPlan plan, int period) =>
        new() { Tours = [.. plan.Tours.Where(tour => tour.Period <= period)] };

    // Closing stock is valued at the cost of bringing it. Vehicles add nothing, as all are home when a period closes.
    protected override EndValue EndValueOf(RoadScenario network, RoadPlan plan)
    {
        var geography = new Geography(network);
        Dictionary<string, double> closing = TanksOf(network, plan)
            .ToDictionary(tank => tank.Id, tank => tank.Closing[^1]);
        return new EndValue(
            geography
                .Customers.Select(
                    (customer, index) => closing[customer.Id] * RoadTerminalValues.PriceOf(network, geography, index)
                )
                .Sum(),
            Carriers: 0
        );
    }

    protected override IReadOnlyList<TankCourse> TanksOf(RoadScenario network, RoadPlan plan)
    {
        int[] periods = [.. Enumerable.Range(1, network.Periods)];
        ILookup<(string, int), double> due = network.OnTheRoad.ToLookup(
            delivery => (delivery.Customer, delivery.Arrives),
            delivery => delivery.Quantity
        );
        ILookup<(string, int), double> planned = plan
            .Tours.SelectMany(tour => tour.Stops, (tour, stop) => (tour.Period, Stop: stop))
            .ToLookup(entry => (entry.Stop.Customer, entry.Period), entry => entry.Stop.Quantity);
        double[] Stocks(Customer customer, bool served)
        {
            double stock = customer.Stock;
            double[] closing = new double[periods.Length];
            foreach (int period in periods)
            {
                double delivered =
                    due[(customer.Id, period)].Sum() + (served ? planned[(customer.Id, period)].Sum() : 0);
                stock += delivered - customer.Demand[period];
                closing[period - 1] = stock;
            }

            return closing;
        }

        TankCourse CourseOf(Customer customer) =>
            new(
                customer.Id,
                [.. Enumerable.Repeat(customer.MinStock, network.Periods)],
                [.. Enumerable.Repeat(customer.MaxStock, network.Periods)],
                customer.Stock,
                Stocks(customer, served: true),
                Stocks(customer, served: false),
                [.. periods.Select(period => customer.Demand[period])]
            );
        return [.. network.Customers.Select(CourseOf)];
    }

    protected override IReadOnlyList<ShadowPrice> ShadowPricesOf(RoadScenario network, RoadPlan plan)
    {
        // The multipliers price cost, so they cannot value anything while a tank runs dry.
        if (plan.Violations.Count > 0)
        {
            return [];
        }

        int first = plan.Multipliers.Series is [var series, ..] ? series.FirstPeriod : 1;
        var options = new SolveOptions { Rolling = plan.Objective is not null };
        var dual = new RoadDual(
            new RoadJob(network, options, null, null, CancellationToken.None).Model,
            plan.Multipliers,
            first
        );
        while (!dual.Finished)
        {
            dual.Step();
        }

        Depot depot = network.Depot;
        Scenario WithVehicle() => Edit(network, new Edits { OfNetwork = [AddVehicles.By(1)] });
        var vehicle = new ShadowPrice("vehicle", depot.Id, "One more vehicle", dual.VehiclePrices, 1, WithVehicle);
        if (depot.Stock is not double stock)
        {
            return [vehicle];
        }

        // A unit that is not needed is held at the depot, so its net price may be negative.
        IReadOnlyList<double> gross = dual.ToMultipliers(1).Series.First(each => each.Constraint == DepotStock).Values;
        double[] net = [.. gross.Select((price, index) => price - depot.HoldingCost[index + 1])];
        double step = network.Vehicles.Capacity;
        Scenario WithStock() => network with { Depot = depot with { Stock = stock + step } };
        return
        [
            vehicle,
            new ShadowPrice(DepotStock, depot.Id, "One more unit in the depot's opening stock", net, step, WithStock),
        ];
    }

    protected override Func<string, int, string> LimitsOn(RoadScenario network, RoadPlan plan) =>
        (site, period) =>
        {
            if (
                plan.Violations.FirstOrDefault(broken =>
                    (broken.Rule, broken.Place, broken.Period) == (RoadRules.MinStock, site, period)
                )
                is Violation shortage
            )
            {
                return shortage.Cause;
            }

            return network.Customers.First(customer => customer.Id == site).MinStock < 0
                ? "It is a choice: minStock allows this backlog, and it costs nothing."
                : "The plan gives no cause.";
        };

    protected override RoadScenario Edit(RoadScenario network, Edits edits)
    {
        if (edits.FirstNotAmong(EditTypes) is not null)
        {
            throw new RefusalException(terms =>
                "A road network has no routes, pipelines or tankers. "
                + $"Use {terms.Input("demand")}, {terms.Input(AddVehicles.Name)} or {terms.Input("pin")}."
            );
        }

        int added = edits.CountOf(AddVehicles);
        Series count = edits.Change(network.Vehicles.Count, network.Periods, vehicles => Math.Max(0, vehicles + added));
        return network with { Vehicles = network.Vehicles with { Count = count } };
    }

    private static Site SiteOf(Customer customer) =>
        new(customer.Id, customer.LacksDemand ? null : customer.Demand, customer.StdDev)
        {
            ErrorGrowth = customer.ErrorGrowth,
            Target = customer.TargetStock,
            TrustsForecast = customer.TrustForecast,
            IsCustomer = true,
        };
}
