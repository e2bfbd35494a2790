using Optimizer.Insight;
using Optimizer.Tankers.Files;
using Optimizer.Tankers.Ships;

namespace Optimizer.Tankers.Insight;

/// <summary>The tanks of a tanker network: those that harbours list, and the harbours that are their own.</summary>
internal sealed class TankerInventory : InventoryModel<TankerScenario, TankerPlan>
{
    public override IReadOnlyList<EditType> EditTypes => TankerEdits.All;

    /// <summary>The network with one more owned tanker, moored at a harbour.</summary>
    public static TankerScenario WithTanker(TankerScenario network, string type, string harbour)
    {
        // Owned ships come first among a type's names, so its name goes in front. The harbour lists it too, so that
        // every other name keeps its place.
        string[] name =
            network.TankerTypes.First(each => each.Id == type).Ships.Count > 0
                ? [new FleetRoster(FleetRoster.NamesIn(network)).NewName($"added-{type}")]
                : [];
        TankerType WithOwned(TankerType fleet) =>
            fleet with
            {
                Owned = fleet.Owned + 1,
                Ships = [.. name, .. fleet.Ships],
            };
        Harbour WithMoored(Harbour home) =>
            home with
            {
                Moored = new Dictionary<string, int>(home.Moored) { [type] = home.Moored.GetValueOrDefault(type) + 1 },
                Ships = [.. home.Ships, .. name],
            };
        return network with
        {
            TankerTypes = [.. network.TankerTypes.Select(each => each.Id == type ? WithOwned(each) : each)],
            Harbours = [.. network.Harbours.Select(each => each.Id == harbour ? WithMoored(each) : each)],
        };
    }

    protected override int PeriodsOf(TankerScenario network) => network.Periods;

    protected override IEnumerable<Site> SitesOf(TankerScenario network) =>
        network.Harbours.SelectMany(harbour => harbour.AllTanks(), SiteOf);

    protected override IEnumerable<(string Site, double Stock)> OpeningStocksOf(TankerScenario network) =>
        network.AllTanks().Select(tank => (tank.Id, tank.Stock));

    protected override IEnumerable<(string Site, double Capacity)> CapacitiesOf(TankerScenario network) =>
        network
            .AllTanks()
            .Where(tank => tank.MaxStock.Values.Distinct().Count() == 1)
            .Select(tank => (tank.Id, tank.MaxStock[1]));

    protected override TankerScenario WithSites(TankerScenario network, Func<Site, Site> change)
    {
        Tank Changed(Tank tank, Site site) =>
            tank with
            {
                Demand = site.Demand,
                StdDev = site.StdDev,
                ErrorGrowth = site.ErrorGrowth,
                TargetStock = site.Target,
            };
        return network with
        {
            Harbours =
            [
                .. network.Harbours.Select(harbour =>
                    harbour.WithTanks(tank => Changed(tank, change(SiteOf(harbour, tank))))
                ),
            ],
        };
    }

    protected override TankerScenario WithPeriods(TankerScenario network, int periods, bool ends) =>
        network.WithTanks(tank => ends ? tank : tank with { EndingStock = null }) with
        {
            Periods = periods,
        };

    protected override TankerPlan Join(IReadOnlyList<CommittedPart<TankerScenario, TankerPlan>> parts) =>
        JoinedPlan.Of(parts);

    protected override TankerPlan Until(TankerScenario network, TankerPlan plan, int period) =>
        new()
        {
            Dispatches = [.. plan.Dispatches.Where(leg => leg.Period <= period)],
            Rentals = [.. plan.Rentals.Where(hire => hire.Period <= period)],
            PipelineFlows = [.. plan.PipelineFlows.Where(flow => flow.Period <= period)],
            Spot = [.. plan.Spot.Where(trade => trade.Period <= period)],
            Anchorings = plan.Anchorings,
        };

    protected override EndValue EndValueOf(TankerScenario network, TankerPlan plan) => TankerEndValue.Of(network, plan);

    protected override IReadOnlyList<TankCourse> TanksOf(TankerScenario network, TankerPlan plan)
    {
        // Without its pins, because a sailing that one forbids still moves oil.
        var indexed = new Network(network with { Pins = [] }, rolling: false);
        double[][] planned = new Pricing(indexed, Decisions.From(indexed, plan)).Stock;
        double[][] unserved = new Pricing(indexed, new Decisions(indexed)).Stock;
        TankCourse CourseOf(Tank tank)
        {
            int index = indexed.StoreIndex[tank.Id];
            double[] Over(Series? series) =>
                [.. Enumerable.Range(1, network.Periods).Select(period => series?[period] ?? 0)];
            return new TankCourse(
                tank.Id,
                Over(tank.MinStock),
                Over(tank.MaxStock),
                tank.Stock,
                planned[index],
                unserved[index],
                Over(tank.Demand)
            );
        }

        return [.. network.AllTanks().Select(CourseOf)];
    }

    protected override IReadOnlyList<ShadowPrice> ShadowPricesOf(TankerScenario network, TankerPlan plan) =>
        TankerShadowPrices.Of(network, plan);

    protected override Func<string, int, string> LimitsOn(TankerScenario network, TankerPlan plan)
    {
        var indexed = new Network(network, rolling: false);
        var decisions = Decisions.From(indexed, plan);
        var pricing = new Pricing(indexed, decisions);
        var causes = new StockCauses(indexed, decisions, pricing);
        return (site, period) =>
        {
            int tank = indexed.StoreIndex[site];
            bool belowFloor =
                pricing.Stock[tank][period - 1] < indexed.Stores[tank].Floor(period - 1) - TankerRules.Tolerance;
            return belowFloor ? causes.Shortage(tank, period - 1) : causes.Backlog(tank, period - 1);
        };
    }

    protected override TankerScenario Edit(TankerScenario network, Edits edits) => TankerEdits.Apply(network, edits);

    private static Site SiteOf(Harbour harbour, Tank tank) =>
        new(tank.Id, tank.Demand, tank.StdDev)
        {
            ErrorGrowth = tank.ErrorGrowth,
            Target = tank.TargetStock,
            TrustsForecast = tank.TrustForecast,
            IsCustomer = harbour.Role == HarbourRole.Customer,
        };
}
