namespace Optimizer.Tankers;

/// <summary>A decision's target beside what a plan does.</summary>
/// <param name="Row">The decision's cell divided by the periods: its lane, its pipe, or its harbour and type.</param>
/// <param name="Period">Its period, from 0.</param>
/// <param name="Place">The id of its route, pipeline or harbour.</param>
/// <param name="Target">Its target.</param>
/// <param name="Planned">The amount in the plan.</param>
internal readonly record struct TargetOutcome(int Row, int Period, string Place, DecisionTarget Target, double Planned)
{
    /// <summary>All that was asked for, with the part that no plan could reach.</summary>
    public double Asked => Target.Amount + Target.Unreachable;

    /// <summary>How far the plan is from <see cref="Asked"/>.</summary>
    public double Miss => Target.Distance(Planned - Target.Unreachable);
}

/// <summary>Pairs each of a network's <see cref="DecisionTargets"/> with what a plan does.</summary>
internal sealed class TargetOutcomes(Network network, Decisions decisions)
{
    public IEnumerable<TargetOutcome> Sailings =>
        Of(network.Targets.Sailings, cell => decisions.Tankers[cell], lane => network.Lanes[lane].Route);

    public IEnumerable<TargetOutcome> Rented => Of(network.Targets.Rented, cell => decisions.Rented[cell], HarbourOf);

    public IEnumerable<TargetOutcome> Returned =>
        Of(network.Targets.Returned, cell => decisions.Returned[cell], HarbourOf);

    public IEnumerable<TargetOutcome> Pumped =>
        Of(network.Targets.Pumped, cell => decisions.Pumped[cell], pipe => network.Pipes[pipe].Pipeline.Id);

    public IEnumerable<TargetOutcome> All => Sailings.Concat(Rented).Concat(Returned).Concat(Pumped);

    /// <summary>The tankers that a pin on several lanes counts.</summary>
    public double Sailed(LanesPin pin) =>
        pin.Lanes.Sum(lane => (double)decisions.Tankers[(lane.Index * network.Periods) + pin.Period]);

    private string HarbourOf(int row) => network.Harbours[row / network.Types.Length].Id;

    private IEnumerable<TargetOutcome> Of(
        SortedDictionary<int, DecisionTarget> targets,
        Func<int, double> plannedAt,
        Func<int, string> placeOf
    )
    {
        foreach ((int cell, DecisionTarget target) in targets)
        {
            (int row, int period) = Math.DivRem(cell, network.Periods);
            yield return new TargetOutcome(row, period, placeOf(row), target, plannedAt(cell));
        }
    }
}
