using Optimizer.Lagrangian;

namespace Optimizer.Tankers.Bound;

/// <summary>
/// The bound for the scenario as written, without terminal values, hedge or churn cost. Nothing steers by it, so it
/// gets little work.
/// </summary>
internal sealed class CostBound(TankerJob job)
{
    private const int MostIterations = 100;

    private DualPhase? _dual;

    public double? Bound => _dual is { Bound: > double.NegativeInfinity } ? _dual.Bound : null;

    /// <param name="start">The rolling plan's multipliers, counted from period 1.</param>
    /// <param name="rollingIterations">How many iterations the rolling plan's own bound has just had.</param>
    public void Raise(Multipliers start, int rollingIterations)
    {
        if (_dual is null && !job.Budget.Spent)
        {
            var sailings = new Sailings(new Network(job.Network.Scenario, rolling: false));
            var layout = new PriceLayout(sailings);
            _dual = new DualPhase(sailings, layout, layout.WarmStart(start, 1), job);
        }

        _dual?.Run(Math.Min(MostIterations, Math.Max(1, rollingIterations / 4)), _ => false);
    }
}
