using Optimizer.Lagrangian;

namespace Optimizer.Tankers.Bound;

/// <summary>
/// The bound for the scenario as written, without terminal values, hedge or churn cost. It is only reported, so
/// it gets few iterations.
/// </summary>
internal sealed class CostBound(TankerJob job, LagrangianTuning tuning)
{
    private DualPhase? _dual;

    public double? Bound => _dual is { Bound: > double.NegativeInfinity } ? _dual.Bound : null;

    /// <param name="start">The multipliers of the bound on the whole objective, counted from period 1.</param>
    /// <param name="mainIterations">How many iterations that bound has just had.</param>
    public void Raise(Multipliers start, int mainIterations)
    {
        if (_dual is null && !job.Budget.Spent)
        {
            var sailings = new Sailings(new Network(job.Network.Scenario, rolling: false), tuning);
            var layout = new PriceLayout(sailings, tuning.Bound);
            _dual = new DualPhase(sailings, layout, layout.WarmStart(start, 1), job, tuning.Bound);
        }

        int iterations = Math.Clamp(
            mainIterations / tuning.Bound.CostIterationDivisor,
            1,
            tuning.Bound.MostCostIterations
        );
        _dual?.Run(iterations, _ => false);
    }

    /// <inheritdoc cref="DualPhase.CheckAgainst"/>
    public void CheckAgainst(double feasibleValue) => _dual?.CheckAgainst(feasibleValue);
}
