namespace Optimizer.Voyages.Bound;

/// <summary>The Lagrangian lower bound on a voyage schedule's objective.</summary>
/// <remarks>
/// <para>
/// Only the <see cref="CargoConstraints"/> couple the ships, and they are relaxed. Cargo i must get Qᵢ tonnes, with a
/// free multiplier λᵢ. Capacity cut k must be met by at least Nₖ voyages, with a multiplier λₖ ≥ 0. Then
/// <code>
/// L(λ) = Σᵢ λᵢ·Qᵢ + Σₖ λₖ·Nₖ + Σ over ships of [ idle + min(0, min over routes r of netCost(r)) ]
/// netCost(r) = cost(r) − idle − Σᵢ λᵢ·qᵢ(r) − Σₖ λₖ·nₖ(r)
/// </code>
/// where idle is the ship's cost if unused, qᵢ(r) the tonnes that r handles of cargo i, and nₖ(r) its voyages that meet
/// cut k. The multipliers are called prices, and Σ λ·q + Σ λ·n is a route's revenue.
/// </para>
/// <para>
/// Each ship's minimum is a subproblem, and is itself relaxed, by <see cref="SingleLotPricer"/> or by the tighter
/// <see cref="CallSetPricer"/>. Neither returns more than the net cost of any real route with any quantities, so L(λ)
/// is a true bound at every λ. <see cref="BoxstepColumnGeneration"/> maximises it.
/// <see cref="PortSetBound"/> is a third relaxation, nearly as tight as call sets and fit for far larger fleets. It
/// also prices <see cref="IntervalCut"/>s, which enter L(λ) as the other cuts do.
/// </para>
/// <para>
/// While some cargo is unserved, Qᵢ is what a schedule serves. That gives prices for the next solve, but L(λ) is then
/// no bound for the scenario, and is not recorded.
/// </para>
/// </remarks>
internal sealed class VoyageBound(VoyageJob job)
{
    private readonly VoyageBoundTuning _tuning = VoyageBoundTuning.Default;

    /// <summary>Maximises L(λ) with the single-lot relaxation.</summary>
    public void RaiseBySingleLots(CargoConstraints constraints) =>
        Raise(new SingleLotPricer(job.Model, constraints, job.Distances), constraints);

    /// <summary>Maximises L(λ) with the call-set relaxation, or with single lots if there are too many sets.</summary>
    public void RaiseByCallSets(CargoConstraints constraints)
    {
        CallSetPricer? pricer =
            job.Budget.Spent || job.IsGoodEnough ? null : CallSetPricer.Of(job.Model, constraints, job.Budget, _tuning);

        // Single lots give the call sets a cheap start, but must not replace the better prices of an earlier plan.
        if (pricer is null || job.Prices is null)
        {
            RaiseBySingleLots(constraints);
        }

        if (pricer is not null)
        {
            Raise(pricer, constraints);
        }
    }

    private void Raise(IRoutePricer pricer, CargoConstraints constraints)
    {
        if (job.Budget.Spent)
        {
            return;
        }

        using var dual = new BoxstepColumnGeneration(job.Model, constraints, pricer, job.Prices, job.Budget);
        for (int step = 0; step < _tuning.MaxSteps && !dual.Converged && !job.Budget.Spent && !job.IsGoodEnough; step++)
        {
            job.Report(SolvePhase.Dual);
            if (!dual.Step() || !job.CountStep())
            {
                return;
            }

            job.SelfCheck?.DualValue(constraints, dual.Prices, dual.Bound, job.Best);
            job.RecordPrices(dual.Prices, constraints == job.Constraints ? dual.Bound : null);
        }
    }
}
