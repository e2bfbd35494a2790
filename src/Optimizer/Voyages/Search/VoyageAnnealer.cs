using Optimizer.Solvers;

namespace Optimizer.Voyages.Search;

/// <summary>Simulated annealing over ruin and recreate.</summary>
/// <remarks>
/// A step ruins and recreates a copy of the current schedule. It is accepted if its penalised cost rises by less than
/// −T · ln(u) for a uniform u, which is the Metropolis rule. Annealers share nothing that changes, so threads cannot
/// alter their paths.
/// </remarks>
internal sealed class VoyageAnnealer
{
    private readonly VoyageModel _model;
    private readonly SplitMix _random;
    private readonly VoyageSearchTuning _tuning;
    private readonly VoyageSelfCheck? _selfCheck;
    private readonly VoyageRuin _ruin;
    private readonly VoyageRecreate _recreate;
    private readonly double _tonneCost;

    /// <summary>By cargo, the factor on its penalty for being unserved.</summary>
    private readonly double[] _weights;
    private readonly VoyageSchedule _current;
    private readonly VoyageSchedule _trial;
    private VoyageAnnealingRun _run;
    private long _step;

    public VoyageAnnealer(VoyageModel model, SplitMix random, VoyageSearchTuning tuning, VoyageSelfCheck? selfCheck)
    {
        (_model, _random, _tuning, _selfCheck) = (model, random, tuning, selfCheck);
        _ruin = new VoyageRuin(model, random, tuning);
        _recreate = new VoyageRecreate(model, random, tuning, selfCheck);
        _tonneCost = model.TypicalTonneCost;
        _weights = new double[model.Cargoes.Length];
        _current = new VoyageSchedule(model);
        _trial = new VoyageSchedule(model);
        Best = new VoyageSchedule(model);
        Pool = new VoyagePool(tuning.PoolCapacity);
    }

    /// <summary>The best schedule since the last restart.</summary>
    public VoyageSchedule Best { get; private set; }

    /// <summary>The voyages of the schedules that it has accepted since the last restart.</summary>
    public VoyagePool Pool { get; private set; }

    public void Restart(VoyageSchedule start, VoyageAnnealingRun run)
    {
        _current.CopyFrom(start.Copy());
        Best = new VoyageSchedule(_model);
        Pool = new VoyagePool(_tuning.PoolCapacity);
        (_run, _step) = (run, 0);
        Array.Fill(_weights, run.FixedPenalty ? _tuning.FixedWeight : _tuning.InitialWeight);
    }

    /// <summary>Takes some steps, or fewer if the budget's time runs out.</summary>
    public void Run(int steps, Budget? budget)
    {
        int stepsBetweenUpdates = _tuning.StepsBetweenWeightUpdates;
        double currentCost = PenalisedCost(_current);
        for (long end = _step + steps; _step < end && budget?.OutOfTime != true; _step++)
        {
            _trial.CopyFrom(_current);
            _ruin.Apply(_trial, _run.CoarseSplits);
            _recreate.Apply(_trial, _run.CoarseSplits);
            _selfCheck?.Schedule(_trial);
            if (_trial.IsBetterThan(Best))
            {
                Best = _trial.Copy();
            }

            double trialCost = PenalisedCost(_trial);
            double temperature = _model.TypicalVoyageCost * _run.TemperatureAt(_step);
            if (trialCost < currentCost - (temperature * Math.Log(1 - _random.NextDouble())))
            {
                Pool.AddChanges(_current, _trial, trialCost);
                _current.CopyFrom(_trial);
                currentCost = trialCost;
            }

            if (!_run.FixedPenalty && _step % stepsBetweenUpdates == 0)
            {
                UpdateWeights();
                currentCost = PenalisedCost(_current);
            }

            _selfCheck?.SameCost("the current penalised cost", currentCost, PenalisedCost(_current));
        }
    }

    /// <summary>
    /// objective + Σ over unserved cargoes of weight · (unserved tonnes · tonne cost + a fixed part).
    /// </summary>
    private double PenalisedCost(VoyageSchedule schedule)
    {
        double cost = schedule.Objective;
        double perCargo = _run.FixedPenalty ? 0 : _tuning.UnservedCargoPenalty * _model.TypicalVoyageCost;
        for (int cargo = 0; cargo < _weights.Length; cargo++)
        {
            if (schedule.Unserved[cargo] > VoyageModel.NegligibleTonnes)
            {
                cost += _weights[cargo] * ((schedule.Unserved[cargo] * _tonneCost) + perCargo);
            }
        }

        return cost;
    }

    /// <summary>Raises the weights of unserved cargoes and lowers the others.</summary>
    /// <remarks>A cargo that stays unserved then displaces another, which may be easier to insert elsewhere.</remarks>
    private void UpdateWeights()
    {
        VoyageSearchTuning tuning = _tuning;
        for (int cargo = 0; cargo < _weights.Length; cargo++)
        {
            _weights[cargo] =
                _current.Unserved[cargo] > VoyageModel.NegligibleTonnes
                    ? Math.Min(tuning.MaxWeight, _weights[cargo] * tuning.WeightGrowth)
                    : Math.Max(tuning.MinWeight, _weights[cargo] * tuning.WeightDecay);
        }
    }
}

/// <summary>The settings of one cooling. The temperature is in typical voyage costs, and falls geometrically.</summary>
/// <param name="InitialTemperature">At the first step.</param>
/// <param name="FinalTemperature">At the last.</param>
/// <param name="Steps">How many there are.</param>
/// <param name="FixedPenalty">
/// Whether every unserved tonne has the same high penalty. Where some cargo cannot be served, only that minimises the
/// tonnes left.
/// </param>
/// <param name="CoarseSplits">
/// Whether cargo is split only into round or large parts, which finds good schedules sooner but can miss the best.
/// </param>
internal readonly record struct VoyageAnnealingRun(
    double InitialTemperature,
    double FinalTemperature,
    long Steps,
    bool FixedPenalty,
    bool CoarseSplits
)
{
    public double TemperatureAt(long step) =>
        InitialTemperature * Math.Pow(FinalTemperature / InitialTemperature, (double)step / Steps);
}
