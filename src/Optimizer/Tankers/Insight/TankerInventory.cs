using Optimizer.Insight;

namespace Optimizer.Tankers.Insight;

/// <summary>The tanks of a tanker network: one at every harbour but a supply harbour.</summary>
internal sealed class TankerInventory : InventoryModel<TankerScenario, TankerPlan>
{
    public override IReadOnlyList<EditType> EditTypes => TankerEdits.All;

    /// <summary>The network with one more owned tanker, moored at a harbour.</summary>
    public static TankerScenario WithTanker(TankerScenario network, string type, string harbour)
    {
        Harbour WithMoored(Harbour home) =>
            home with
            {
                Moored = new Dictionary<string, int>(home.Moored) { [type] = home.Moored.GetValueOrDefault(type) + 1 },
            };
        return network with
        {
            TankerTypes =
            [
                .. network.TankerTypes.Select(each => each.Id == type ? each with { Owned = each.Owned + 1 } : each),
            ],
            Harbours = [.. network.Harbours.Select(each => each.Id == harbour ? WithMoored(each) : each)],
        };
    }

    protected override int PeriodsOf(TankerScenario network) => network.Periods;

    protected override IEnumerable<Site> SitesOf(TankerScenario network) =>
        network.Harbours.Where(HasTank).Select(SiteOf);

    protected override IEnumerable<(string Site, double Stock)> OpeningStocksOf(TankerScenario network) =>
        network.Harbours.Where(HasTank).Select(tank => (tank.Id, tank.Stock));

    protected override TankerScenario WithSites(TankerScenario network, Func<Site, Site> change)
    {
        Harbour Changed(Harbour tank)
        {
            Site site = change(SiteOf(tank));
            return tank with { Demand = site.Demand, StdDev = site.StdDev };
        }

        return network with
        {
            Harbours = [.. network.Harbours.Select(harbour => HasTank(harbour) ? Changed(harbour) : harbour)],
        };
    }

    protected override TankerScenario WithPeriods(TankerScenario network, int periods, bool ends) =>
        network with
        {
            Periods = periods,
            Harbours = [.. network.Harbours.Select(harbour => ends ? harbour : harbour with { EndingStock = null })],
        };

    protected override TankerPlan Join(IReadOnlyList<(int Passed, TankerPlan Plan)> parts, int periodsOfEach) =>
        new()
        {
            Dispatches =
            [
                .. from part in parts
                from leg in part.Plan.Dispatches
                where leg.Period <= periodsOfEach
                select leg with
                {
                    Period = leg.Period + part.Passed,
                },
            ],
            Rentals =
            [
                .. from part in parts
                from hire in part.Plan.Rentals
                where hire.Period <= periodsOfEach
                select hire with
                {
                    Period = hire.Period + part.Passed,
                },
            ],
            PipelineFlows =
            [
                .. from part in parts
                from flow in part.Plan.PipelineFlows
                where flow.Period <= periodsOfEach
                select flow with
                {
                    Period = flow.Period + part.Passed,
                },
            ],
        };

    protected override IReadOnlyList<TankCourse> TanksOf(TankerScenario network, TankerPlan plan)
    {
        // Without its pins, because a sailing that one forbids still moves oil.
        var indexed = new Network(network with { Pins = [] }, rolling: false);
        double[][] planned = new Pricing(indexed, Decisions.From(indexed, plan)).Stock;
        double[][] unserved = new Pricing(indexed, new Decisions(indexed)).Stock;
        TankCourse CourseOf(Harbour tank)
        {
            int index = indexed.HarbourIndex[tank.Id];
            double[] demand = [.. Enumerable.Range(1, network.Periods).Select(period => tank.Demand?[period] ?? 0)];
            return new TankCourse(
                tank.Id,
                tank.MinStock,
                tank.MaxStock,
                tank.Stock,
                planned[index],
                unserved[index],
                demand
            );
        }

        return [.. indexed.Scenario.Harbours.Where(HasTank).Select(CourseOf)];
    }

    protected override IReadOnlyList<ShadowPrice> ShadowPricesOf(TankerScenario network, TankerPlan plan) =>
        TankerShadowPrices.Of(network, plan);

    protected override Func<string, int, string> LimitsOn(TankerScenario network, TankerPlan plan)
    {
        var indexed = new Network(network, rolling: false);
        var decisions = Decisions.From(indexed, plan);
        var pricing = new Pricing(indexed, decisions);
        var causes = new ViolationCauses(indexed, decisions, pricing);
        return (site, period) =>
        {
            int tank = indexed.HarbourIndex[site];
            bool belowFloor = pricing.Stock[tank][period - 1] < indexed.Harbours[tank].MinStock - TankerRules.Tolerance;
            return belowFloor ? causes.Shortage(tank, period - 1) : causes.Backlog(tank, period - 1);
        };
    }

    protected override TankerScenario Edit(TankerScenario network, Edits edits) => TankerEdits.Apply(network, edits);

    private static bool HasTank(Harbour harbour) => harbour.Role != HarbourRole.Supply;

    private static Site SiteOf(Harbour harbour) => new(harbour.Id, harbour.Demand, harbour.StdDev);
}
