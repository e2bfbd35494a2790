using Optimizer.Lagrangian;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Bound;

/// <summary>
/// Maximises the dual function L(λ) of <see cref="TankerRelaxation"/> by subgradient steps. It can be paused after any
/// iteration and taken up again.
/// </summary>
internal sealed class DualPhase
{
    private readonly Sailings _sailings;
    private readonly PriceLayout _layout;
    private readonly Budget _budget;
    private readonly SolveOptions _options;
    private readonly BoundTuning _tuning;
    private TankerRelaxation _relaxation;
    private DualAscent _ascent;

    // The best value on the coarse grids, which is the one at Prices. Values on the fine grids do not compare with it.
    private double _bestCoarse = double.NegativeInfinity;

    // Both count steps. The age sets the step's length, and starts above 0 at warm prices.
    private int _age;
    private int _steps;

    // Where ships are the bottleneck, the factor on every multiplier's scale; otherwise null.
    private double? _scarcity;

    // The plan that the limits were widened for, and for the self-check a site whose subproblem had no solution.
    private Pricing? _widenedFor;
    private int? _infeasibleSite;

    /// <param name="sailings">The network.</param>
    /// <param name="layout">Its multipliers.</param>
    /// <param name="warmPrices">Prices that are already near the best, or null.</param>
    /// <param name="job">The limits, seed and threads.</param>
    /// <param name="tuning">The steps and grids.</param>
    public DualPhase(Sailings sailings, PriceLayout layout, double[]? warmPrices, TankerJob job, BoundTuning tuning)
    {
        (_sailings, _layout, _budget, _options, _tuning) = (sailings, layout, job.Budget, job.Options, tuning);
        Average = new PrimalAverage(sailings, _options.Seed, tuning);
        Prices = warmPrices ?? layout.ColdStart();
        _relaxation = new TankerRelaxation(sailings, layout, new RelaxedLimits(sailings, null), _budget, tuning);
        _ascent = NewAscent();
        _age = warmPrices is null ? 0 : tuning.WarmAge * (1 + sailings.Stride) / 2;
    }

    /// <summary>The highest L(λ) under the present limits; −∞ before the first evaluation.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>The best multipliers so far, as <see cref="PriceLayout"/> orders them.</summary>
    public double[] Prices { get; }

    /// <summary>How often the dual function has been evaluated.</summary>
    public int Iterations { get; private set; }

    /// <summary>The weighted average of the sites' solutions.</summary>
    public PrimalAverage Average { get; private set; }

    public bool IsWidened => _widenedFor is not null;

    public DualPrices BestPrices() => _relaxation.PricesAt([.. Prices]);

    /// <summary>
    /// Starts the ascent again from the best prices, under limits that are widened to admit a plan; with none, under
    /// the true ones.
    /// </summary>
    public void RestartWithLimitsFor(Pricing? violated)
    {
        _relaxation = new TankerRelaxation(
            _sailings,
            _layout,
            new RelaxedLimits(_sailings, violated),
            _budget,
            _tuning
        );
        _ascent = NewAscent();
        Average = new PrimalAverage(_sailings, _options.Seed, _tuning);
        (Bound, _bestCoarse, _age, _steps) = (double.NegativeInfinity, double.NegativeInfinity, 0, 0);
        _widenedFor = violated;
    }

    /// <summary>
    /// Starts the ascent again where ships have turned out to be the bottleneck, or no longer seem so. A ship is then worth
    /// the shortage that it prevents, which may be far more than its sailing costs, so the steps must be longer.
    /// </summary>
    /// <param name="shortageShare">The share of a good plan's cost that is shortage; null where ships are no bottleneck.</param>
    public void ScaleFor(double? shortageShare)
    {
        if (shortageShare.HasValue != _scarcity.HasValue)
        {
            _scarcity = _tuning.FixedFleetScale + (_tuning.ShortageScale * shortageShare);
            _ascent = NewAscent();
        }
    }

    /// <summary>
    /// Takes up to so many steps, until the budget is spent or the bound is enough, and then evaluates the best prices
    /// on the fine grids. Each evaluation is one unit of work.
    /// </summary>
    public void Run(int iterations, Func<double, bool> enough)
    {
        for (int left = iterations; left > 0 && !enough(Bound); left--)
        {
            if (!Evaluate(_ascent.Point, Resolution.Coarse))
            {
                return;
            }

            Average.Add(_relaxation.Sites);
            // A price must spread over more periods on a fine grid, so the steps stay long for longer.
            double stepAge =
                (_scarcity is null ? _tuning.StepAge : _tuning.FixedFleetStepAge) * (1 + _sailings.Stride) / 2;
            double step = _tuning.FirstStep / Math.Pow(1 + (_age++ / stepAge), _tuning.StepDecay);
            _ascent.Step(_relaxation.Subgradient, step, _tuning.MeanWeightOf(_steps++));
            int epochs = _steps / _tuning.MeanIntervalEpoch;
            if (left == 1 || _steps % Math.Max(_tuning.MeanInterval, epochs * _tuning.MeanIntervalPerEpoch) == 0)
            {
                Evaluate(_ascent.Mean, Resolution.Coarse);
            }
        }

        if (!enough(Bound) && _relaxation.HasFinerGrid)
        {
            Evaluate([.. Prices], Resolution.Fine);
        }
    }

    /// <summary>
    /// The self-check, given the value of a plan that keeps every rule: the bound is no higher, and every site's
    /// subproblem had a solution.
    /// </summary>
    public void CheckAgainst(double feasibleValue)
    {
        SelfCheck.Bounds("a feasible plan", Bound, feasibleValue);
        if (_infeasibleSite is int site)
        {
            throw new SelfCheckException(
                $"The subproblem of {_sailings.Network.Stores[site].Id} has no solution, but a plan keeps every rule."
            );
        }
    }

    private DualAscent NewAscent() =>
        _scarcity is double factor
            ? new DualAscent(Prices, [.. _layout.Scale.Select(scale => factor * scale)], _tuning.FixedFleetGrowth)
            : new DualAscent(Prices, _layout.Scale);

    /// <summary>Evaluates L(λ) and keeps the best. False, with nothing changed, where the budget ran out.</summary>
    private bool Evaluate(double[] prices, Resolution resolution)
    {
        if (_budget.Spent || _relaxation.Evaluate(prices, resolution) is not double value)
        {
            return false;
        }

        if (_options.SelfChecking)
        {
            Check(value);
        }

        _budget.Work++;
        Iterations++;
        Bound = value > Bound ? value : Bound;
        if (resolution == Resolution.Coarse && value > _bestCoarse)
        {
            _bestCoarse = value;
            prices.CopyTo(Prices, 0);
        }

        return true;
    }

    // A plan with violations reports no bound, so the bound under widened limits is tested here. So is a value of NaN
    // or +∞, which would otherwise be dropped unseen.
    private void Check(double value)
    {
        SelfCheck.Bounds("the plans within the relaxed limits", value, _widenedFor?.Objective ?? double.MaxValue / 2);
        _infeasibleSite ??= _relaxation.Sites.FirstOrDefault(site => !site.HasSolution)?.Site;
    }
}
