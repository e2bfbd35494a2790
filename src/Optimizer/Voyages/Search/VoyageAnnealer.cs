using Optimizer.Solvers;

namespace Optimizer.Voyages.Search;

/// <summary>
/// One run of simulated annealing over ruin and recreate. Chains share nothing, so threads cannot change their paths.
/// </summary>
internal sealed class VoyageAnnealer
{
    private const int StepsBetweenWeighings = 20;
    private const double FirstWeight = 2;
    private const double LeastWeight = 0.7;
    private const double MostWeight = 50;
    private const double WeightRise = 1.025;
    private const double WeightDecay = 0.999;
    private const double StrictWeight = 1e4;

    /// <summary>
    /// What leaving any part of a cargo costs, in voyages, so that a small remainder is not almost free.
    /// </summary>
    private const double OpenCargoCost = 0.03;

    private readonly VoyageModel _model;
    private readonly SplitMix _random;
    private readonly VoyageRuin _ruin;
    private readonly VoyageRecreate _recreate;
    private readonly double _tonneCost;
    private readonly double[] _weights;
    private readonly VoyageSchedule _current;
    private readonly VoyageSchedule _trial;
    private VoyageAnnealingRun _annealing;
    private long _step;

    public VoyageAnnealer(VoyageModel model, SplitMix random)
    {
        _model = model;
        _random = random;
        _ruin = new VoyageRuin(model, random);
        _recreate = new VoyageRecreate(model, random);
        _tonneCost = model.TypicalTonneCost;
        _weights = new double[model.Cargoes.Length];
        _current = new VoyageSchedule(model);
        _trial = new VoyageSchedule(model);
        Best = new VoyageSchedule(model);
    }

    /// <summary>The best schedule since the last restart.</summary>
    public VoyageSchedule Best { get; private set; }

    /// <summary>The voyages of the schedules that it has accepted since the last restart.</summary>
    public VoyagePool Pool { get; private set; } = new();

    public void Restart(VoyageSchedule start, VoyageAnnealingRun annealing)
    {
        _current.CopyFrom(start.Copy());
        (Best, Pool, _annealing, _step) = (new VoyageSchedule(_model), new VoyagePool(), annealing, 0);
        Array.Fill(_weights, annealing.Strict ? StrictWeight : FirstWeight);
    }

    /// <summary>Takes some steps, or fewer if the budget's time runs out.</summary>
    public void Run(int steps, Budget? budget)
    {
        double value = Value(_current);
        for (long end = _step + steps; _step < end && budget?.OutOfTime != true; _step++)
        {
            _trial.CopyFrom(_current);
            _ruin.Apply(_trial, _annealing.Tidy);
            _recreate.Apply(_trial, _annealing.Tidy);
            if (_trial.IsBetterThan(Best))
            {
                Best = _trial.Copy();
            }

            double trial = Value(_trial);
            if (trial < value - (_model.TypicalVoyageCost * _annealing.At(_step) * Math.Log(1 - _random.NextDouble())))
            {
                Pool.AddChanges(_current, _trial, trial);
                _current.CopyFrom(_trial);
                value = trial;
            }

            if (!_annealing.Strict && _step % StepsBetweenWeighings == 0)
            {
                Reweigh();
                value = Value(_current);
            }
        }
    }

    /// <summary>The objective, with a penalty for each open cargo.</summary>
    private double Value(VoyageSchedule schedule)
    {
        double value = schedule.Objective,
            perCargo = _annealing.Strict ? 0 : OpenCargoCost * _model.TypicalVoyageCost;
        for (int cargo = 0; cargo < _weights.Length; cargo++)
        {
            value +=
                schedule.Unserved[cargo] > VoyageModel.NegligibleTonnes
                    ? _weights[cargo] * ((schedule.Unserved[cargo] * _tonneCost) + perCargo)
                    : 0;
        }

        return value;
    }

    // A cargo that stays open grows dearer until it pushes another out, which moves the shortage to where it can be
    // cured.
    private void Reweigh()
    {
        for (int cargo = 0; cargo < _weights.Length; cargo++)
        {
            _weights[cargo] =
                _current.Unserved[cargo] > VoyageModel.NegligibleTonnes
                    ? Math.Min(MostWeight, _weights[cargo] * WeightRise)
                    : Math.Max(LeastWeight, _weights[cargo] * WeightDecay);
        }
    }
}

/// <summary>How one run anneals. Its temperature is in voyage costs, and falls geometrically.</summary>
/// <param name="Hot">At the first step.</param>
/// <param name="Cold">At the last.</param>
/// <param name="Steps">How many there are.</param>
/// <param name="Strict">
/// Whether every open tonne has the same high penalty, as it must where some cargo cannot be served.
/// </param>
/// <param name="Tidy">
/// Whether cargo is split only into round or large parts, which finds good schedules sooner but not the best.
/// </param>
internal readonly record struct VoyageAnnealingRun(double Hot, double Cold, long Steps, bool Strict, bool Tidy)
{
    public double At(long step) => Hot * Math.Pow(Cold / Hot, (double)step / Steps);
}
