using Optimizer.Lagrangian;
using Optimizer.Shifts.Search;
using Optimizer.Solvers;

namespace Optimizer.Shifts.Bound;

/// <summary>
/// Proves bounds on the cost and on the cost per unit, from a price on what each tank and order gets.
/// </summary>
/// <remarks>
/// <para>
/// A trailer's work is cut at each load into trips. With a price π on each destination's units, a trip's driving and
/// loading cost at least Σ (π + b) · quantity over its drops, where b is the least reduced cost per unit of any trip
/// through that destination (<see cref="TripPricer"/>). The problem then separates by destination:
/// </para>
/// <para>L(π, ρ) = Σ min over D of [(π + b − ρ) · D + service · drops(D)] − credit.</para>
/// <para>
/// D is a destination's total delivery, between its need and its room, and drops(D) the fewest drops that bring it. The
/// credit is for first and last trips, which begin or end at the base and not at a source. L bounds cost − ρ ·
/// delivered. So L with ρ = 0 bounds the cost, and any ρ with L ≥ 0 bounds the cost per unit. Time is ignored, except
/// that it limits what a tank can use within one shift.
/// </para>
/// </remarks>
internal sealed class ShiftDual
{
    private const string Constraint = "delivery";
    private const int MostIterations = 150;

    /// <summary>The most work that it takes, as a share of the search's.</summary>
    private const double ShareOfWork = 0.04;

    /// <summary>
    /// The first step size, in half typical rates, from a cold and from a warm start; and the factor on it after each
    /// iteration.
    /// </summary>
    private const double ColdStep = 0.4,
        WarmStep = 0.1,
        StepDecay = 0.97;

    /// <summary>
    /// An earlier plan's prices are cut to this many typical costs per unit, in case they are corrupt.
    /// </summary>
    private const double MostWarmPrice = 1e3;

    private readonly ShiftJob _job;
    private readonly double[] _prices;
    private double[] _bestPrices;
    private double _effortAllowed;
    private double _step;
    private TripRelaxation? _relaxation;

    public ShiftDual(ShiftJob job)
    {
        _job = job;
        ILookup<string?, MultiplierSeries> earlier = (job.WarmStart?.Multipliers.Series ?? [])
            .Where(series => series is { Constraint: Constraint, Values.Count: > 0 })
            .ToLookup(series => series.Place);
        double?[] known =
        [
            .. job.Model.Servable.Select(index =>
                earlier[job.Model.Destinations[index].Site.Id].FirstOrDefault()?.At(job.Options.FirstPeriod)
                / job.Model.UnitsPerQuantity
            ),
        ];
        WarmStarted = known.Any(price => price is not null);
        double most = MostWarmPrice * job.Model.TypicalRate;
        _prices = [.. known.Select(price => Math.Clamp(price ?? 0, -most, most))];
        _bestPrices = [.. _prices];
        _step = WarmStarted ? WarmStep : ColdStep;
    }

    public bool WarmStarted { get; }

    public int Iterations { get; private set; }

    public double? CostBound { get; private set; }

    /// <summary>The bound on the cost per unit, in the scenario's unit of quantity.</summary>
    public double? RateBound { get; private set; }

    /// <summary>One price for each customer, which holds in every period.</summary>
    public Multipliers Multipliers =>
        Iterations == 0 && !WarmStarted
            ? Multipliers.None
            : new([
                .. _job
                    .Model.Servable.Select(
                        (index, place) =>
                            new MultiplierSeries(
                                Constraint,
                                _job.Model.Destinations[index].Site.Id,
                                null,
                                _job.Options.FirstPeriod,
                                [_bestPrices[place] * _job.Model.UnitsPerQuantity]
                            )
                    )
                    .DistinctBy(series => series.Place),
            ]);

    /// <summary>Whether the bound proves a schedule to be within the solve's gap.</summary>
    public bool ProvesGapOf(in Totals best, Budget budget) =>
        budget.GoodEnough(
            best.Cost,
            (_job.PerUnit ? RateBound * best.Delivered / _job.Model.UnitsPerQuantity : CostBound) ?? 0
        );

    /// <summary>
    /// Takes as many subgradient steps as fit in its share of some work of the search. Unused effort is carried over.
    /// </summary>
    public void Improve(long searchWork)
    {
        _effortAllowed += ShareOfWork * searchWork * ShiftEffort.PerWork;
        long effort = TripPricer.EffortFor(_job.Model.Servable.Length);
        for (
            ;
            _effortAllowed >= effort && Iterations < MostIterations && !_job.Budget.OutOfTime;
            _effortAllowed -= effort
        )
        {
            Iterate(_relaxation ??= new TripRelaxation(_job.Model));
        }
    }

    private void Iterate(TripRelaxation relaxation)
    {
        (double cost, double rate, double[] excess) = relaxation.Solve(_prices, _job.PerUnit);
        rate *= _job.Model.UnitsPerQuantity;

        // The gain is null in the first iteration, whose prices are the best so far too.
        double? gain = _job.PerUnit ? rate - RateBound : cost - CostBound;
        if (gain is not <= 0)
        {
            _bestPrices = [.. _prices];
        }

        (CostBound, RateBound) = (Math.Max(cost, CostBound ?? 0), Math.Max(rate, RateBound ?? 0));
        for (int place = 0; place < _prices.Length; place++)
        {
            _prices[place] -= _step * _job.Model.TypicalRate / 2 * Math.Clamp(excess[place], -1, 1);
        }

        _step *= StepDecay;
        Iterations++;
    }
}
