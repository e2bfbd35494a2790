using Optimizer.Road.Search.Moves;
using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>One run of simulated annealing, advanced in steps of equal effort.</summary>
/// <remarks>
/// <para>
/// An iteration tries one <see cref="RoadRuinAndRecreate"/> and then a few <see cref="TourMoves"/>. Each trial is
/// accepted if it raises the penalised cost by at most −T · ln(u), with u uniform in (0, 1]: the Metropolis rule, drawn
/// beforehand so that a hopeless trial can stop early. The temperature T falls geometrically. Shortage is allowed at a
/// penalty that adapts after each step; no other rule is ever broken by an accepted solution.
/// </para>
/// <para>
/// Without splits, <see cref="QuantityFlow"/> sets the quantities of every trial. With them it is slow, because split
/// customers link all tours, and less needed, because an insertion can fill any free capacity. It is then used only for
/// the last part of the run.
/// </para>
/// </remarks>
internal sealed class RoadAnnealer
{
    // In move costs: a new best must save more than rounding could.
    private const double ImprovementTolerance = 1e-6;

    private readonly RoadAnnealingRun _run;
    private readonly RoadSearchTuning _tuning;
    private readonly ShortagePenaltyRule _penaltyRule;
    private readonly RoadMagnitudes _magnitudes;
    private readonly SplitMix _random;
    private readonly RoadWorkingSolution _working;
    private readonly StopCandidateFinder _finder;
    private readonly QuantityFlow _flow;
    private readonly RoadRuinAndRecreate _ruinAndRecreate;
    private readonly RuinOperatorSelector _operators;
    private readonly TourMoves _moves;
    private readonly RoadSolution _best;
    private readonly ChangedParts _changedSinceBest = new();
    private readonly int _tourMovesPerRuin;
    private readonly int _steps;
    private int _step;
    private bool _usesFlow;

    // Whether the accepted quantities are optimal at the present penalty.
    private bool _balanced;

    public RoadAnnealer(
        RoadModel model,
        RoadMagnitudes magnitudes,
        double[] vehiclePrices,
        SolveOptions options,
        RoadAnnealingRun run,
        RoadSearchTuning tuning
    )
    {
        (_run, _tuning, _magnitudes) = (run, tuning, magnitudes);
        _random = new SplitMix(options.Seed, run.RandomStream);
        _steps = (int)Math.Clamp(run.Effort / tuning.EffortPerStep, tuning.MinSteps, int.MaxValue);
        _penaltyRule = model.Split ? tuning.PenaltyWithSplits : tuning.PenaltyWithoutSplits;

        // Tour moves are priced by distance, so they need it to have a cost.
        _tourMovesPerRuin = model.DistanceRate > 0 ? tuning.TourMovesPerRuin : 0;
        _working = new RoadWorkingSolution(model, options.SelfChecking)
        {
            Penalty = _penaltyRule.Initial * magnitudes.CapacityCost,
        };
        _finder = new StopCandidateFinder(_working, magnitudes, vehiclePrices, _random, tuning);
        var insertion = new CustomerInsertion(_working, _finder, tuning);
        _flow = new QuantityFlow(_working, magnitudes);
        _ruinAndRecreate = new RoadRuinAndRecreate(_working, magnitudes, insertion, _random, tuning);
        _operators = new RuinOperatorSelector(tuning);
        _moves = new TourMoves(_working, _random, tuning);
        _best = new RoadSolution(model);
        if (run.Diversified)
        {
            DrawPeriodSurcharges();
        }

        bool shuffled = run.Diversified && _random.Chance(tuning.ShuffledStartChance);
        RoadConstruction.Build(_working, run.Start, insertion, shuffled ? _random : null, tuning);
        _working.MarkAllChanged();
        _working.Evaluate();
        _changedSinceBest.Add(_working.Changes);
        _working.Accept();
        KeepAsBest();
    }

    public bool Finished => _step >= _steps;

    public RoadScore BestScore => _best.Score;

    public ModelTour[] BestTours() => _best.ToModelTours();

    public void Step()
    {
        double progress = (_step + 0.5) / _steps;
        _step++;
        double cooling = Math.Pow(_tuning.FinalTemperature / _run.InitialTemperature, progress);
        double temperature = _magnitudes.MoveCost * _run.InitialTemperature * cooling;
        _usesFlow = !_working.Model.Split || progress >= _tuning.FlowStartWithSplits;
        _working.SlackBonusWeight = _usesFlow ? 0 : Math.Max(0, 1 - (progress / _tuning.SlackBonusEnd));
        _working.Effort = 0;
        if (progress > _tuning.SurchargeEnd)
        {
            Array.Clear(_finder.PeriodSurcharge);
        }

        if (_usesFlow && !_balanced && !BalanceAll())
        {
            return;
        }

        double stepEffort = _run.Effort / _steps;
        (int iterations, int feasible) = (0, 0);
        do
        {
            Iterate(temperature);
            iterations++;
            feasible += _working.Current.Shortage == 0 ? 1 : 0;
        } while (_working.Effort < stepEffort);

        _operators.UpdateWeights();
        AdaptPenalty((double)feasible / iterations, progress);
    }

    private void DrawPeriodSurcharges()
    {
        foreach (ref double surcharge in _finder.PeriodSurcharge.AsSpan())
        {
            bool quiet = _random.Chance(_tuning.QuietPeriodChance);
            surcharge = _magnitudes.MoveCost * (quiet ? _tuning.QuietSurcharge : _random.NextDouble());
        }
    }

    private void AdaptPenalty(double feasibleShare, double progress)
    {
        double penalty = Math.Clamp(
            _working.Penalty * PenaltyFactor(feasibleShare, progress),
            _tuning.MinPenalty * _magnitudes.CapacityCost,
            _magnitudes.MaxPenalty
        );
        _balanced &= penalty == _working.Penalty;
        _working.Penalty = penalty;
    }

    private double PenaltyFactor(double feasibleShare, double progress)
    {
        if (_best.Shortage > 0 || (progress > _tuning.UrgencyStart && _working.Current.Shortage > 0))
        {
            return _tuning.UrgentPenaltyIncrease;
        }

        return feasibleShare < _penaltyRule.FeasibleShare ? _tuning.PenaltyIncrease : _penaltyRule.Decrease;
    }

    /// <summary>
    /// Optimises all quantities. False if the step's effort ran out first; the next step then goes on.
    /// </summary>
    /// <remarks>From prices of 0 this takes many steps on a large network.</remarks>
    private bool BalanceAll()
    {
        _working.MarkAllChanged();

        // The limit is set once the flow's own setup is paid for, and allows at least as much again.
        double? effortLimit = null;
        bool OutOfEffort()
        {
            effortLimit ??= _working.Effort + Math.Max(_working.Effort, _tuning.EffortPerStep);
            return _working.Effort > effortLimit;
        }

        _balanced = _flow.Balance(double.PositiveInfinity, OutOfEffort);
        if (_balanced)
        {
            Accept();
        }

        return _balanced;
    }

    private void Iterate(double temperature)
    {
        (long effortBefore, double valueBefore) = (_working.Effort, _working.AcceptedValue);
        _ruinAndRecreate.Apply(_operators.Draw(_random, mayOverload: _usesFlow));
        AcceptOrReject(DrawThreshold(temperature));
        _operators.Record(valueBefore - _working.AcceptedValue, _working.Effort - effortBefore);
        for (int move = 0; move < _tourMovesPerRuin; move++)
        {
            double threshold = DrawThreshold(temperature);
            if (_moves.TryRandomMove(threshold / _working.Model.DistanceRate))
            {
                AcceptOrReject(threshold);
            }
        }
    }

    /// <summary>The most by which the next trial may raise the penalised cost.</summary>
    private double DrawThreshold(double temperature) => -temperature * Math.Log(1 - _random.NextDouble());

    private void AcceptOrReject(double threshold)
    {
        double limit = _working.AcceptedValue + threshold;
        bool passes = _usesFlow ? _flow.Balance(limit) : _working.Evaluate() <= limit && _working.NoneOverloaded();
        if (passes)
        {
            Accept();
        }
        else
        {
            _working.Reject();
        }
    }

    private void Accept()
    {
        _changedSinceBest.Add(_working.Changes);
        _working.Accept();
        if (_working.Current.Score.IsBetterThan(BestScore, ImprovementTolerance * _magnitudes.MoveCost))
        {
            KeepAsBest();
        }
    }

    private void KeepAsBest()
    {
        _best.CopyFrom(_working.Current, _changedSinceBest);
        _changedSinceBest.Clear();
        _working.Check?.Solution(_best);
    }
}
