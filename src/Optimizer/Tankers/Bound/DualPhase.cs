using Optimizer.Lagrangian;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Bound;

/// <summary>Raises the bound. It can be paused after any iteration and taken up again.</summary>
internal sealed class DualPhase
{
    // The step is FirstStep / (1 + age / HalfAfter) ^ Decay. Warm prices start at an age, and so with a short step.
    private const double FirstStep = 0.1;
    private const double HalfAfter = 40;
    private const double Decay = 1.3;
    private const int WarmAge = 100;

    // The running mean follows about the last eighth of the steps.
    private const double MeanRecency = 8;

    private readonly Sailings _sailings;
    private readonly PriceLayout _layout;
    private readonly Budget _budget;
    private readonly int _threads;
    private readonly int _seed;
    private TankerRelaxation _relaxation;
    private DualAscent _ascent;
    private double _bestCoarse = double.NegativeInfinity;
    private int _age;
    private int _steps;

    /// <param name="sailings">The network.</param>
    /// <param name="layout">Its multipliers.</param>
    /// <param name="warmPrices">Prices that are already near the best, or null.</param>
    /// <param name="job">The limits, seed and threads.</param>
    public DualPhase(Sailings sailings, PriceLayout layout, double[]? warmPrices, TankerJob job)
    {
        (_sailings, _layout, _budget, _threads) = (sailings, layout, job.Budget, job.Budget.Threads);
        Average = new PrimalAverage(sailings, _seed = job.Options.Seed);
        Prices = warmPrices ?? layout.ColdStart();
        _relaxation = new TankerRelaxation(sailings, layout, new RelaxedLimits(sailings, null), _budget, _threads);
        _ascent = new DualAscent(Prices, layout.Scale);
        _age = warmPrices is null ? 0 : WarmAge;
    }

    /// <summary>The best bound so far.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>The best prices so far.</summary>
    public double[] Prices { get; }

    /// <summary>How often the dual function has been evaluated.</summary>
    public int Iterations { get; private set; }

    /// <summary>The sites' mean choices.</summary>
    public PrimalAverage Average { get; private set; }

    public DualPrices BestPrices() => _relaxation.PricesAt([.. Prices]);

    /// <summary>
    /// Starts again from the first prices or the best, with limits that a violated plan fits, or with the scenario's
    /// own.
    /// </summary>
    public void Refit(Pricing? violated)
    {
        _relaxation = new TankerRelaxation(
            _sailings,
            _layout,
            new RelaxedLimits(_sailings, violated),
            _budget,
            _threads
        );
        _ascent = new DualAscent(Prices, _layout.Scale);
        Average = new PrimalAverage(_sailings, _seed);
        (Bound, _bestCoarse, _age, _steps) = (double.NegativeInfinity, double.NegativeInfinity, 0, 0);
    }

    /// <summary>
    /// Runs up to the given number of iterations, one unit of work each, until the budget is spent or the bound is
    /// enough.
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
            _ascent.Step(
                _relaxation.Subgradient,
                FirstStep / Math.Pow(1 + (_age++ / HalfAfter), Decay),
                MeanRecency / (_steps++ + MeanRecency)
            );
            if (left == 1 || _steps % Math.Max(8, _steps / 256 * 16) == 0)
            {
                Evaluate(_ascent.Mean, Resolution.Coarse);
            }
        }

        if (!enough(Bound) && _relaxation.HasFinerGrid)
        {
            Evaluate([.. Prices], Resolution.Fine);
        }
    }

    private bool Evaluate(double[] prices, Resolution resolution)
    {
        double value = _budget.Spent ? double.NaN : _relaxation.Evaluate(prices, resolution);
        if (double.IsNaN(value) && _budget.Spent)
        {
            return false;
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
}
