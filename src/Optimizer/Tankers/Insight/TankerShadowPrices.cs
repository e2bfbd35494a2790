using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Lagrangian;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Insight;

/// <summary>
/// Reads from a plan's multipliers what more tankers, pipeline, supply, berths and cargoes would save.
/// </summary>
internal sealed class TankerShadowPrices
{
    // Of a pipeline's or a supply's limit, so much more is tried when solving again.
    private const double StepShare = 0.1;

    // The work of refining the prices, in the units of SiteGrid.Effort, and what each possible sailing adds to that of
    // an iteration.
    private const double MostEffort = 4e8;
    private const double EffortPerSailing = 10;

    // The ascent starts again from the best prices with each of these first steps, which then falls evenly to 0.
    private static readonly double[] Steps = [0.3, 0.1, 0.02];
    private const int LeastIterations = 5;
    private const int MostIterations = 400;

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
        var prices = new TankerShadowPrices(job.Network, Refined(job, plan), plan);
        return
        [
            .. prices.OfTankers(),
            .. prices.OfHireLimits(),
            .. prices.OfPipelines(),
            .. prices.OfSupply(),
            .. new LimitShadowPrices(job.Network, prices._prices).All(),
        ];
    }

    /// <summary>
    /// The plan's multipliers after more iterations. A solve stops once its bound is good, when single prices may still
    /// be far from their best.
    /// </summary>
    private static DualPrices Refined(TankerJob job, TankerPlan plan)
    {
        BoundTuning tuning = LagrangianTuning.Default.Bound;
        var sailings = new Sailings(job.Network, LagrangianTuning.Default);
        var layout = new PriceLayout(sailings, tuning);
        var pricing = new Pricing(job.Network, Decisions.From(job.Network, plan));
        var limits = new RelaxedLimits(sailings, pricing.Violations.Count > 0 ? pricing : null);
        var relaxation = new TankerRelaxation(sailings, layout, limits, job.Budget, tuning);
        double[]? own = plan.Multipliers.Series is [var first, ..]
            ? layout.WarmStart(plan.Multipliers, first.FirstPeriod)
            : null;
        double[] prices = own ?? layout.ColdStart();
        double? best = relaxation.Evaluate(prices, Resolution.Coarse);
        double effort = relaxation.Sites.Sum(site => site.Grid.Effort) + (EffortPerSailing * sailings.Count);
        int iterations = (int)Math.Clamp(MostEffort / effort / Steps.Length, LeastIterations, MostIterations);
        foreach (double firstStep in Steps)
        {
            var ascent = new DualAscent(prices, layout.Scale);
            for (int iteration = 0; iteration < iterations; iteration++)
            {
                relaxation.Evaluate(ascent.Point, Resolution.Coarse);
                double step = firstStep * (1 - ((double)iteration / iterations));
                ascent.Step(relaxation.Subgradient, step, tuning.MeanWeightOf(iteration));
            }

            double[] reached = [.. ascent.Mean];
            if (relaxation.Evaluate(reached, Resolution.Coarse) is double value && value > best)
            {
                (best, prices) = (value, reached);
            }
        }

        return relaxation.PricesAt(prices);
    }

    private static T[] Replaced<T>(IEnumerable<T> items, T old, T changed)
        where T : class => [.. items.Select(item => ReferenceEquals(item, old) ? changed : item)];

    private double[] ByPeriod(Func<int, double> saving) => [.. Enumerable.Range(0, _network.Periods).Select(saving)];

    private Series Raised(Series limit, double step) => Series.Of(ByPeriod(period => limit[period + 1] + step));

    // An owned tanker saves η in each period, and π at the start at the supply harbour where that is highest.
    private IEnumerable<ShadowPrice> OfTankers()
    {
        int[] supplies = _network.SupplyHarbours;
        foreach ((int index, TankerType type) in _network.Types.Index().Where(_ => supplies.Length > 0))
        {
            int best = supplies.MaxBy(supply => _prices.Tanker(supply, index, 0));
            string harbour = _network.Harbours[best].Id;
            yield return new ShadowPrice(
                "tanker",
                type.Id,
                $"One more owned {type.Id}, ready at {harbour}",
                ByPeriod(period =>
                    _prices.Hire(index, period)
                    - _prices.MinHire(index, period)
                    + (period == 0 ? _prices.Tanker(best, index, 0) : 0)
                ),
                1,
                () => TankerInventory.WithTanker(Scenario, type.Id, harbour)
            );
        }
    }

    // The limit's own price is the part of η above the hire cost.
    private IEnumerable<ShadowPrice> OfHireLimits()
    {
        foreach ((int index, TankerType type) in _network.Types.Index().Where(type => type.Item.MaxRented is not null))
        {
            TankerType larger = type with { MaxRented = type.MaxRented + 1 };
            yield return new ShadowPrice(
                "hire-limit",
                type.Id,
                $"Leave to hire one more {type.Id}",
                ByPeriod(period => Math.Max(0, _prices.Hire(index, period) - _network.HireCost(index, period))),
                1,
                () => Scenario with { TankerTypes = Replaced(Scenario.TankerTypes, type, larger) }
            );
        }
    }

    // A unit pumped is worth its price at the outlet, less the toll and its price at the inlet. Room that the plan
    // leaves unused is worth nothing.
    private IEnumerable<ShadowPrice> OfPipelines()
    {
        foreach ((int index, Pipe pipe) in _network.Pipes.Index().DistinctBy(pipe => pipe.Item.Pipeline))
        {
            double[] atInlet = InletPrices(pipe.From);
            double step = StepOf(pipe.Pipeline.Capacity);
            Pipeline larger = pipe.Pipeline with { Capacity = Raised(pipe.Pipeline.Capacity, step) };
            bool IsFull(int period) =>
                pipe.Lead < _network.Periods - period
                && _decisions.Pumped[(index * _network.Periods) + period]
                    >= pipe.Capacity(period) - TankerRules.Tolerance;
            double Gain(int period) => _prices.Oil(pipe.To, period + pipe.Lead) - pipe.Toll - atInlet[period];
            yield return new ShadowPrice(
                "pipeline",
                pipe.Pipeline.Id,
                $"One more unit a period through {pipe.Pipeline.Id}",
                ByPeriod(period =>
                    _network.Limits.OfPumping(index, period) is { } shared ? _prices.Of(shared)
                    : IsFull(period) ? Math.Max(0, Gain(period))
                    : 0
                ),
                step,
                () => Scenario with { Pipelines = Replaced(Scenario.Pipelines, pipe.Pipeline, larger) }
            );
        }
    }

    private IEnumerable<ShadowPrice> OfSupply()
    {
        foreach ((int index, Harbour harbour) in _network.Harbours.Index().Where(at => at.Item.Supply is not null))
        {
            double step = StepOf(harbour.Supply!);
            Harbour larger = harbour with { Supply = Raised(harbour.Supply!, step) };
            yield return new ShadowPrice(
                "supply",
                harbour.Id,
                $"One more unit a period of supply at {harbour.Id}",
                ByPeriod(period => SupplyPrice(_network.Stores[_network.StoresAt[index][0]], period)),
                step,
                () => Scenario with { Harbours = Replaced(Scenario.Harbours, harbour, larger) }
            );
        }
    }

    private double SupplyPrice(OilStore source, int period) =>
        (source.Supply is null ? 0 : _prices.Oil(source.Index, period))
        + _network
            .Limits.OfLift(source.Index, period)
            .Sum(limit =>
                limit.Constraint is SharedLimit.Supply or SharedLimit.OwnSupply ? _prices.Of(limit) / limit.Unit : 0
            );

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
        double holding = _network.Stores[inlet].HoldingCost;
        Lane[] laden = [.. _network.LiftsTo[inlet].Select(lane => _network.Lanes[lane])];
        double Delivered(Lane lane, int departure) =>
            (_prices.Sailing((lane.Index * _network.Periods) + departure) / lane.Load)
            + (_prices.Oil(lane.Source, departure) + _network.OilCost(lane, departure));
        double Cheapest(int period) =>
            laden.Where(lane => lane.Lead <= period).Min(lane => (double?)Delivered(lane, period - lane.Lead))
            ?? double.PositiveInfinity;
        double[] prices = ByPeriod(Cheapest);
        for (int period = 1; period < prices.Length; period++)
        {
            prices[period] = Math.Min(prices[period], prices[period - 1] + holding);
        }

        double[] stock = new Pricing(_network, _decisions).Stock[inlet];
        for (int period = prices.Length - 2; period >= 0; period--)
        {
            bool canBorrow =
                double.IsInfinity(prices[period])
                && stock[period] > _network.Stores[inlet].Floor(period) + TankerRules.Tolerance;
            prices[period] = canBorrow ? prices[period + 1] - holding : prices[period];
        }

        return prices;
    }
}
