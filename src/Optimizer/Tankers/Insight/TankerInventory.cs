using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Pins;
using Optimizer.Tankers.Files;

namespace Optimizer.Tankers.Insight;

/// <summary>A tanker network as people look at it.</summary>
internal sealed class TankerInventory : InventoryModel
{
    private const string Pumping = "pumping";

    public override PinFormat Pins { get; } = new TankerPinFormat();

    /// <summary>The network with one more owned tanker, moored at a harbour.</summary>
    public static TankerScenario WithTanker(TankerScenario network, string type, string harbour) =>
        network with
        {
            TankerTypes =
            [
                .. network.TankerTypes.Select(each => each.Id == type ? each with { Owned = each.Owned + 1 } : each),
            ],
            Harbours =
            [
                .. network.Harbours.Select(each =>
                    each.Id != harbour
                        ? each
                        : each with
                        {
                            Moored = new Dictionary<string, int>(each.Moored)
                            {
                                [type] = each.Moored.GetValueOrDefault(type) + 1,
                            },
                        }
                ),
            ],
        };

    public override IEnumerable<(Subject Subject, Amount Amount)> DecisionsOf(Plan plan)
    {
        var tankers = (TankerPlan)plan;
        return
        [
            .. tankers.Dispatches.Select(leg =>
                (new Subject(leg.Period, "sailing", leg.Route, leg.TankerType), new Amount(leg.Tankers, leg.Quantity))
            ),
            .. tankers.Rentals.Select(hire =>
                (new Subject(hire.Period, "rental", hire.Harbour, hire.TankerType), new Amount(hire.Rented))
            ),
            .. tankers.Rentals.Select(hire =>
                (new Subject(hire.Period, "return", hire.Harbour, hire.TankerType), new Amount(hire.Returned))
            ),
            .. tankers.PipelineFlows.Select(flow =>
                (new Subject(flow.Period, Pumping, flow.Pipeline), new Amount(null, flow.Quantity))
            ),
        ];
    }

    public override bool IsChurn(string type) => type != Pumping;

    public override int PeriodsOf(Scenario scenario) => ((TankerScenario)scenario).Periods;

    public override IEnumerable<Site> SitesOf(Scenario scenario) =>
        ((TankerScenario)scenario).Harbours.Where(HasTank).Select(SiteOf);

    public override Scenario WithSites(Scenario scenario, Func<Site, Site> change) =>
        (TankerScenario)scenario with
        {
            Harbours =
            [
                .. ((TankerScenario)scenario).Harbours.Select(harbour =>
                    HasTank(harbour) && change(SiteOf(harbour)) is Site site
                        ? harbour with
                        {
                            Demand = site.Demand,
                            StdDev = site.StdDev,
                        }
                        : harbour
                ),
            ],
        };

    public override Scenario WithPeriods(Scenario scenario, int periods, bool ends) =>
        (TankerScenario)scenario with
        {
            Periods = periods,
            Harbours =
            [
                .. ((TankerScenario)scenario).Harbours.Select(harbour =>
                    ends ? harbour : harbour with { EndingStock = null }
                ),
            ],
        };

    public override Plan Join(IReadOnlyList<Plan> plans, int periodsOfEach)
    {
        (int Passed, TankerPlan Plan)[] parts =
        [
            .. plans.Select((plan, index) => (index * periodsOfEach, (TankerPlan)plan)),
        ];
        return new TankerPlan
        {
            Dispatches =
            [
                .. parts.SelectMany(part =>
                    part.Plan.Dispatches.Where(leg => leg.Period <= periodsOfEach)
                        .Select(leg => leg with { Period = leg.Period + part.Passed })
                ),
            ],
            Rentals =
            [
                .. parts.SelectMany(part =>
                    part.Plan.Rentals.Where(hire => hire.Period <= periodsOfEach)
                        .Select(hire => hire with { Period = hire.Period + part.Passed })
                ),
            ],
            PipelineFlows =
            [
                .. parts.SelectMany(part =>
                    part.Plan.PipelineFlows.Where(flow => flow.Period <= periodsOfEach)
                        .Select(flow => flow with { Period = flow.Period + part.Passed })
                ),
            ],
        };
    }

    public override IReadOnlyList<TankCourse> TanksOf(Scenario scenario, Plan plan)
    {
        // Without its pins, because a sailing that one forbids still moves oil.
        var network = new Network((TankerScenario)scenario with { Pins = [] }, rolling: false);
        double[][] planned = new Pricing(network, Decisions.From(network, (TankerPlan)plan)).Stock,
            unserved = new Pricing(network, new Decisions(network)).Stock;
        return
        [
            .. network
                .Scenario.Harbours.Where(HasTank)
                .Select(tank => new TankCourse(
                    tank.Id,
                    tank.MinStock,
                    tank.MaxStock,
                    tank.Stock,
                    planned[network.HarbourIndex[tank.Id]],
                    unserved[network.HarbourIndex[tank.Id]],
                    [.. Enumerable.Range(1, network.Periods).Select(period => tank.Demand?[period] ?? 0)]
                )),
        ];
    }

    public override IReadOnlyList<ShadowPrice> ShadowPricesOf(Scenario scenario, Plan plan) =>
        TankerShadowPrices.Of((TankerScenario)scenario, (TankerPlan)plan);

    public override Func<string, int, string> LimitsOn(Scenario scenario, Plan plan)
    {
        var network = new Network((TankerScenario)scenario, rolling: false);
        var decisions = Decisions.From(network, (TankerPlan)plan);
        var pricing = new Pricing(network, decisions);
        var causes = new ViolationCauses(network, decisions, pricing);
        return (site, period) =>
            network.HarbourIndex[site] is int tank
            && pricing.Stock[tank][period - 1] < network.Harbours[tank].MinStock - TankerRules.Tolerance
                ? causes.Shortage(tank, period - 1)
                : causes.Backlog(tank, period - 1);
    }

    public override Scenario Edit(Scenario scenario, Edits edits)
    {
        var network = (TankerScenario)scenario;
        Edits.RequireKnown("--close", edits.ClosedRoutes, "route", network.Routes.Select(route => route.Id));
        Edits.RequireKnown("--pipeline-out", edits.PipelinesOut, "pipeline", network.Pipelines.Select(pipe => pipe.Id));
        Edits.RequireKnown(
            "--add-tanker",
            edits.AddedTankers,
            "tanker type",
            network.TankerTypes.Select(type => type.Id)
        );
        if (edits.Vehicles is not null || (edits.CloseCanal && !network.Routes.Any(route => route.Canal)))
        {
            throw new BadInputException(
                edits.Vehicles is null
                    ? "--close-canal: No route of this network is marked \"canal\". Name routes with --close."
                    : "--vehicles: A tanker network has none. Use --add-tanker."
            );
        }

        string home = (network.Harbours.FirstOrDefault(harbour => !HasTank(harbour)) ?? network.Harbours[0]).Id;
        return edits.AddedTankers.Aggregate(network, (larger, type) => WithTanker(larger, type, home)) with
        {
            Routes =
            [
                .. network.Routes.Select(route =>
                    (edits.CloseCanal && route.Canal) || edits.ClosedRoutes.Contains(route.Id)
                        ? route with
                        {
                            Closed = [.. route.Closed.Union(Enumerable.Range(1, network.Periods).Where(edits.Covers))],
                        }
                        : route
                ),
            ],
            Pipelines =
            [
                .. network.Pipelines.Select(pipe =>
                    edits.PipelinesOut.Contains(pipe.Id)
                        ? pipe with
                        {
                            Capacity = edits.Change(pipe.Capacity, network.Periods, _ => 0),
                        }
                        : pipe
                ),
            ],
        };
    }

    private static bool HasTank(Harbour harbour) => harbour.Role != HarbourRole.Supply;

    private static Site SiteOf(Harbour harbour) => new(harbour.Id, harbour.Demand, harbour.StdDev);
}
