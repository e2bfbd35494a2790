using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Lagrangian;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Insight;

/// <summary>Reads from a plan's multipliers what more tankers, pipeline and supply would save.</summary>
internal sealed class TankerShadowPrices
{
    // Of a pipeline's or a supply's limit, so much more is tried when solving again.
    private const double StepShare = 0.1;

    // The ascent starts again from the best prices with each of these steps. Its work is bounded, in the units of
    // SiteGrid.Effort.
    private const double MostEffort = 4e8;
    private const int MostIterations = 400;
    private static readonly double[] Steps = [0.3, 0.1, 0.02];

    private readonly Network _network;
    private readonly DualPrices _prices;
    private readonly Decisions _decisions;

    private TankerShadowPrices(Network network, DualPrices prices, TankerPlan plan) =>
        (_network, _prices, _decisions) = (network, prices, Decisions.From(network, plan));

    private TankerScenario Scenario => _network.Scenario;

    public static IReadOnlyList<ShadowPrice> Of(TankerScenario scenario, TankerPlan plan)
    {
        var options = new SolveOptions
        {
            Rolling = plan.Objective is not null,
            WorkLimit = long.MaxValue,
            Threads = 1,
        };
        var job = new TankerJob(scenario, options, null, null, CancellationToken.None);
        var prices = new TankerShadowPrices(job.Network, Settled(job, plan), plan);
        return [.. prices.OfTankers(), .. prices.OfHireLimits(), .. prices.OfPipelines(), .. prices.OfSupply()];
    }

    /// <summary>
    /// The plan's multipliers, taken further. A solve stops when its bound is good, which is long before every price
    /// is.
    /// </summary>
    private static DualPrices Settled(TankerJob job, TankerPlan plan)
    {
        var sailings = new Sailings(job.Network);
        var layout = new PriceLayout(sailings);
        var pricing = new Pricing(job.Network, Decisions.From(job.Network, plan));
        double[] prices = (
            plan.Multipliers.Series is [var first, ..] ? layout.WarmStart(plan.Multipliers, first.FirstPeriod) : null
        ) ?? layout.ColdStart();
        var limits = new RelaxedLimits(sailings, pricing.Violations.Count > 0 ? pricing : null);
        var relaxation = new TankerRelaxation(sailings, layout, limits, job.Budget, job.Budget.Threads);
        double effort = relaxation.Sites.Sum(site => site.Grid.Effort) + (10.0 * sailings.Objective.Length),
            best = relaxation.Evaluate(prices, Resolution.Coarse);
        int iterations = (int)Math.Clamp(MostEffort / effort / Steps.Length, 5, MostIterations);
        foreach (double step in Steps)
        {
            var ascent = new DualAscent(prices, layout.Scale);
            for (int iteration = 0; iteration < iterations; iteration++)
            {
                relaxation.Evaluate(ascent.Point, Resolution.Coarse);
                ascent.Step(
                    relaxation.Subgradient,
                    step * (1 - ((double)iteration / iterations)),
                    8.0 / (iteration + 8)
                );
            }

            double[] reached = [.. ascent.Mean];
            (best, prices) =
                relaxation.Evaluate(reached, Resolution.Coarse) is double value && value > best
                    ? (value, reached)
                    : (best, prices);
        }

        return relaxation.PricesAt(prices);
    }

    private double[] ByPeriod(Func<int, double> worth) => [.. Enumerable.Range(0, _network.Periods).Select(worth)];

    private Series Raised(Series limit, double step) => Series.Of(ByPeriod(period => limit[period + 1] + step));

    // An owned tanker saves each period's price of existing, and at the start the price of being at a supply harbour.
    private IEnumerable<ShadowPrice> OfTankers()
    {
        int[] supplies = [.. Enumerable.Range(0, _network.Harbours.Length).Where(_network.IsSupply)];
        return _network
            .Types.Where(_ => supplies.Length > 0)
            .Select(
                (type, index) =>
                {
                    int best = supplies.MaxBy(supply => _prices.Tanker(supply, index, 0));
                    string harbour = _network.Harbours[best].Id;
                    return new ShadowPrice(
                        "tanker",
                        type.Id,
                        $"One more owned {type.Id}, ready at {harbour}",
                        ByPeriod(period =>
                            _prices.Hire(index, period) + (period == 0 ? _prices.Tanker(best, index, 0) : 0)
                        ),
                        1,
                        () => TankerInventory.WithTanker(Scenario, type.Id, harbour)
                    );
                }
            );
    }

    private IEnumerable<ShadowPrice> OfHireLimits() =>
        _network
            .Types.Index()
            .Where(type => type.Item.MaxRented is not null)
            .Select(type => new ShadowPrice(
                "hire-limit",
                type.Item.Id,
                $"Leave to hire one more {type.Item.Id}",
                ByPeriod(period => Math.Max(0, _prices.Hire(type.Index, period) - type.Item.HireCost)),
                1,
                () =>
                    Scenario with
                    {
                        TankerTypes =
                        [
                            .. Scenario.TankerTypes.Select(each =>
                                each.Id == type.Item.Id ? each with { MaxRented = each.MaxRented + 1 } : each
                            ),
                        ],
                    }
            ));

    // A unit pumped is worth its price at the outlet, less the toll and its price at the inlet. Room that the plan
    // leaves unused is worth nothing.
    private IEnumerable<ShadowPrice> OfPipelines() =>
        _network.Pipes.Select(
            (pipe, index) =>
            {
                double[] atInlet = InletPrices(pipe.From);
                double step = StepOf(pipe.Pipeline.Capacity);
                bool IsFull(int period) =>
                    pipe.Lead < _network.Periods - period
                    && _decisions.Pumped[(index * _network.Periods) + period]
                        >= pipe.Capacity(period) - TankerRules.Tolerance;
                return new ShadowPrice(
                    "pipeline",
                    pipe.Pipeline.Id,
                    $"One more unit a period through {pipe.Pipeline.Id}",
                    ByPeriod(period =>
                        IsFull(period)
                            ? Math.Max(0, _prices.Oil(pipe.To, period + pipe.Lead) - pipe.Toll - atInlet[period])
                            : 0
                    ),
                    step,
                    () =>
                        Scenario with
                        {
                            Pipelines =
                            [
                                .. Scenario.Pipelines.Select(each =>
                                    each.Id == pipe.Pipeline.Id
                                        ? each with
                                        {
                                            Capacity = Raised(each.Capacity, step),
                                        }
                                        : each
                                ),
                            ],
                        }
                );
            }
        );

    private IEnumerable<ShadowPrice> OfSupply() =>
        _network
            .Harbours.Index()
            .Where(harbour => harbour.Item.Supply is not null)
            .Select(harbour =>
            {
                double step = StepOf(harbour.Item.Supply!);
                return new ShadowPrice(
                    "supply",
                    harbour.Item.Id,
                    $"One more unit a period of supply at {harbour.Item.Id}",
                    ByPeriod(period => _prices.Oil(harbour.Index, period)),
                    step,
                    () =>
                        Scenario with
                        {
                            Harbours =
                            [
                                .. Scenario.Harbours.Select(each =>
                                    each.Id == harbour.Item.Id
                                        ? each with
                                        {
                                            Supply = Raised(each.Supply!, step),
                                        }
                                        : each
                                ),
                            ],
                        }
                );
            });

    private double StepOf(Series limit) =>
        Math.Max(
            _network.Types.Min(type => type.Capacity),
            Math.Round(StepShare * Math.Min(limit[1], InputLimits.Quantity))
        );

    /// <summary>
    /// The cheapest way to have one more unit in an inlet. Before any can arrive, it is borrowed from the first period
    /// in which one can.
    /// </summary>
    private double[] InletPrices(int inlet)
    {
        double holding = _network.Harbours[inlet].HoldingCost;
        double[] prices = ByPeriod(period =>
            _network
                .LanesTo[inlet]
                .Select(lane => _network.Lanes[lane])
                .Where(lane => lane.Laden && lane.Lead <= period)
                .Select(lane =>
                    (
                        _prices.Sailing((lane.Index * _network.Periods) + period - lane.Lead)
                        / _network.Types[lane.Type].Capacity
                    ) + _prices.Oil(lane.From, period - lane.Lead)
                )
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min()
        );
        for (int period = 1; period < prices.Length; period++)
        {
            prices[period] = Math.Min(prices[period], prices[period - 1] + holding);
        }

        double[] stock = new Pricing(_network, _decisions).Stock[inlet];
        for (int period = prices.Length - 2; period >= 0; period--)
        {
            bool canBorrow =
                double.IsInfinity(prices[period])
                && stock[period] > _network.Harbours[inlet].MinStock + TankerRules.Tolerance;
            prices[period] = canBorrow ? prices[period + 1] - holding : prices[period];
        }

        return prices;
    }
}
