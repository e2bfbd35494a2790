namespace Optimizer.Voyages.Bound;

/// <summary>Raises the bound of the <see cref="PortSetRelaxation"/> in rounds of column generation and cuts.</summary>
/// <remarks>
/// The first round has only the scenario's own constraints. Each later one drops the interval cuts that have no price,
/// adds some that the last solution violates, and goes on from the last prices. It works in instalments of counted
/// effort, so that it takes turns with the search for plans in the same way on every machine.
/// </remarks>
internal sealed class PortSetBound(VoyageJob job, PortSetTuning tuning) : IDisposable
{
    /// <summary>Null before the first round and after the last.</summary>
    private Round? _round;
    private bool _hasBegun;
    private int _stalledRounds;
    private double _boundBeforeRound = double.NegativeInfinity;

    /// <summary>
    /// The effort allowed and not yet used. It is negative after a step that took more than was left.
    /// </summary>
    private double _credit;

    private bool MayGoOn => !job.Budget.Spent && !job.IsGoodEnough;

    /// <summary>A bound is of use only beside a plan that serves all cargo.</summary>
    private bool IsWorthBeginning =>
        job.Best.TotalUnserved == 0 && job.Best.Objective > (1 + tuning.MinGap) * (job.Bound ?? 0);

    /// <summary>Takes steps for about so much effort, in the unit of <see cref="PortSetTuning"/>.</summary>
    public void Raise(double effort)
    {
        if (!_hasBegun && MayGoOn && IsWorthBeginning)
        {
            _hasBegun = true;
            if (PortSetRelaxation.Of(job.Model, job.Distances, job.Budget, tuning) is PortSetRelaxation relaxation)
            {
                _round = NewRound(relaxation, job.Constraints, job.Prices, number: 1);
                _credit = -tuning.EffortPerTradeTrial * relaxation.TradeTrials;
            }
        }

        _credit += _hasBegun ? effort : 0;
        while (_credit > 0 && _round is Round round && MayGoOn && Step(round))
        {
            if (IsOver(round))
            {
                round.Dual.Dispose();
                _round = RoundAfter(round);
            }
        }
    }

    public void Dispose() => _round?.Dual.Dispose();

    /// <summary>False if time ran out.</summary>
    private bool Step(Round round)
    {
        job.Report(SolvePhase.Dual);
        BoxstepColumnGeneration dual = round.Dual;
        if (!dual.Step() || !job.CountStep())
        {
            return false;
        }

        round.Steps++;
        _credit -= round.Pricer.LastEffort + (tuning.EffortPerMasterEntry * dual.Routes.Count * round.Constraints.Rows);
        job.SelfCheck?.DualValue(round.Constraints, dual.Prices, dual.Bound, job.Best);

        // A plan keeps no interval cuts, and without them the prices of a later round would be a poor warm start.
        job.RecordPrices(round.Number == 1 ? dual.Prices : job.Prices!, dual.Bound);
        return true;
    }

    /// <summary>No step can win back what the pricer takes off for its tolerances.</summary>
    private bool IsOver(Round round) =>
        round.Dual.Converged
        || round.Pricer.HasGivenUp
        || round.Steps == tuning.Master.MaxSteps
        || round.Dual.Headroom - round.Pricer.Allowance < tuning.RoundTolerance * round.Dual.Bound;

    /// <summary>Null if the rounds have stalled, or there is no cut to add.</summary>
    private Round? RoundAfter(Round last)
    {
        BoxstepColumnGeneration dual = last.Dual;
        _stalledRounds = dual.Bound - _boundBeforeRound < tuning.MinRoundGain * dual.Bound ? _stalledRounds + 1 : 0;
        _boundBeforeRound = dual.Bound;
        if (last.Pricer.HasGivenUp || last.Number == tuning.MaxRounds || _stalledRounds == tuning.MaxStalledRounds)
        {
            return null;
        }

        (IntervalCut Cut, double Price)[] priced = [.. last.Constraints.PricedIntervalCuts(dual.Prices)];
        IntervalCut[] kept = [.. priced.Select(entry => entry.Cut)];
        IntervalCut[] found = new IntervalCutSeparation(last.Relaxation, last.Constraints, dual.Mix, tuning).Find(
            kept,
            job.Budget
        );
        if (found.Length == 0)
        {
            return null;
        }

        double[] prices = [.. dual.Prices[..job.Constraints.Rows], .. priced.Select(entry => entry.Price)];
        Round next = NewRound(last.Relaxation, job.Constraints.With([.. kept, .. found]), prices, last.Number + 1);
        IEnumerable<PricedRoute> best = dual
            .Routes.GroupBy(route => route.Block)
            .SelectMany(ship => ship.OrderBy(route => route.NetCost(dual.Prices)).Take(tuning.RoutesCarriedOver));
        next.Dual.Seed([.. best.Select(next.Pricer.Restated)]);
        return next;
    }

    private Round NewRound(PortSetRelaxation relaxation, CargoConstraints constraints, double[]? prices, int number)
    {
        var pricer = new PortSetPricer(relaxation, constraints, tuning);
        var dual = new BoxstepColumnGeneration(job.Model, constraints, pricer, prices, job.Budget, tuning.Master);
        return new Round(number, relaxation, constraints, pricer, dual);
    }

    /// <summary>Column generation under one set of cuts. Rounds are numbered from 1.</summary>
    private sealed record Round(
        int Number,
        PortSetRelaxation Relaxation,
        CargoConstraints Constraints,
        PortSetPricer Pricer,
        BoxstepColumnGeneration Dual
    )
    {
        public int Steps { get; set; }
    }
}
