using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>What one anneal is asked to do.</summary>
/// <param name="Start">The tours to begin from; none for a fresh start.</param>
/// <param name="Effort">Its length, as <see cref="RoadWorkingSolution.Effort"/> counts it.</param>
/// <param name="Heat">Its first temperature, as a multiple of a usual move's cost.</param>
/// <param name="Stream">Tells its random numbers from those of other anneals.</param>
/// <param name="Explores">
/// Whether it begins with a random liking for some periods. Which periods are busy is settled early and never changes.
/// </param>
internal sealed record AnnealingRun(ModelTour[] Start, double Effort, double Heat, int Stream, bool Explores);

/// <summary>One run of simulated annealing, advanced in steps of equal effort.</summary>
/// <remarks>
/// Without splits the flow sets the quantities of every trial. With them it is slow, because split customers link all
/// routes, and less needed, because an insertion can fill any room; so it joins only for the last part.
/// </remarks>
internal sealed class RoadAnnealer
{
    // A few milliseconds.
    private const double MostEffortPerStep = 1e6;
    private const int FewestSteps = 16;
    private const double LastHeat = 0.035;
    private const int RouteMovesPerRuin = 4;

    // Shares of the anneal's length.
    private const double SteeringEnds = 0.15;
    private const double EmptinessEnds = 0.8;
    private const double FlowBeginsWithSplits = 0.85;

    private const double QuietChance = 0.3;
    private const double QuietSurcharge = 10;

    private readonly AnnealingRun _order;
    private readonly RoadMagnitudes _scales;
    private readonly SplitMix _random;
    private readonly RoadWorkingSolution _trial;
    private readonly StopCandidateFinder _finder;
    private readonly QuantityFlow _flow;
    private readonly RoadRuinAndRecreate _ruin;
    private readonly TourMoves _moves;
    private readonly RuinOperatorSelector _tactics = new();
    private readonly RoadSolution _best;
    private readonly ChangedParts _sinceBest = new();
    private readonly int _steps;
    private bool _withFlow;
    private bool _balanced;
    private int _step;

    public RoadAnnealer(RoadModel model, RoadMagnitudes scales, double[] vehiclePrices, int seed, AnnealingRun order)
    {
        (_order, _scales, _random) = (order, scales, new SplitMix(seed, order.Stream));
        _steps = (int)Math.Clamp(order.Effort / MostEffortPerStep, FewestSteps, int.MaxValue);
        _trial = new RoadWorkingSolution(model) { Penalty = (model.Split ? 100 : 10) * scales.Unit };
        _finder = new StopCandidateFinder(_trial, scales, vehiclePrices, _random);
        for (int period = 0; order.Explores && period < model.Periods; period++)
        {
            _finder.PeriodSurcharge[period] =
                scales.Move * (_random.Chance(QuietChance) ? QuietSurcharge : _random.NextDouble());
        }

        var reinsertion = new CustomerInsertion(_trial, _finder);
        (_flow, _ruin, _moves) = (
            new QuantityFlow(_trial, scales),
            new RoadRuinAndRecreate(_trial, scales, reinsertion, _random),
            new TourMoves(_trial, _random)
        );
        _best = new RoadSolution(model) { Shortage = RoadScore.Worst.Shortage };
        RoadConstruction.Build(
            _trial,
            order.Start,
            reinsertion,
            order.Explores && _random.Chance(0.5) ? _random : null
        );
        _trial.TouchAll();
        _trial.Price();
        Accept();
    }

    public bool Finished => _step >= _steps;

    public RoadScore BestScore => new(_best.Shortage, _best.Cost);

    public ModelTour[] BestTours() => _best.ToTours();

    public void Step()
    {
        double progress = (_step++ + 0.5) / _steps,
            temperature = _scales.Move * _order.Heat * Math.Pow(LastHeat / _order.Heat, progress);
        _withFlow = !_trial.Model.Split || progress >= FlowBeginsWithSplits;
        _trial.EmptinessReward = _withFlow ? 0 : Math.Max(0, 1 - (progress / EmptinessEnds));
        _trial.Effort = 0;
        if (progress > SteeringEnds)
        {
            Array.Clear(_finder.PeriodSurcharge);
        }

        if (_withFlow && !_balanced && !BalanceAll())
        {
            return;
        }

        (int trials, int supplied) = (0, 0);
        for (; trials == 0 || _trial.Effort < _order.Effort / _steps; trials++)
        {
            Search(temperature);
            supplied += _trial.Current.Shortage == 0 ? 1 : 0;
        }

        _tactics.Reweigh();
        AdaptPenalty((double)supplied / trials, progress);
    }

    // Passing through shortages lets a search without splits get from one tight packing to another.
    private void AdaptPenalty(double shareSupplied, double progress)
    {
        bool urgent = _best.Shortage > 0 || (progress > 0.9 && _trial.Current.Shortage > 0);
        double factor =
            urgent ? 4
            : shareSupplied < (_trial.Model.Split ? 0.99 : 0.7) ? 1.2
            : _trial.Model.Split ? 1
            : 0.9;
        double penalty = Math.Clamp(_trial.Penalty * factor, 0.1 * _scales.Unit, _scales.Dearest);
        _balanced &= penalty == _trial.Penalty;
        _trial.Penalty = penalty;
    }

    // From cold prices this takes many steps on a large network. The flow goes on from where it was stopped.
    private bool BalanceAll()
    {
        _trial.TouchAll();
        double? until = null;
        _balanced = _flow.Balance(double.PositiveInfinity, () =>
            _trial.Effort > (until ??= _trial.Effort + Math.Max(_trial.Effort, MostEffortPerStep))
        );
        if (_balanced)
        {
            Accept();
        }

        return _balanced;
    }

    private double Allowance(double temperature) => -temperature * Math.Log(1 - _random.NextDouble());

    private void Search(double temperature)
    {
        (long began, double value) = (_trial.Effort, _trial.AcceptedValue);
        _ruin.Apply(_tactics.Draw(_random, mayOverload: _withFlow));
        Judge(Allowance(temperature));
        _tactics.Record(value - _trial.AcceptedValue, _trial.Effort - began);
        for (int move = 0; move < RouteMovesPerRuin && _trial.Model.DistanceRate > 0; move++)
        {
            double allowance = Allowance(temperature);
            if (_moves.Apply(allowance / _trial.Model.DistanceRate))
            {
                Judge(allowance);
            }
        }
    }

    private void Judge(double allowance)
    {
        double limit = _trial.AcceptedValue + allowance;
        if (_withFlow ? _flow.Balance(limit) : _trial.Price() <= limit && _trial.NoneOverloaded())
        {
            Accept();
        }
        else
        {
            _trial.Reject();
        }
    }

    private void Accept()
    {
        _sinceBest.Add(_trial.Changes);
        _trial.Accept();
        if (
            new RoadScore(_trial.Current.Shortage, _trial.Current.Cost + (1e-6 * _scales.Move)).CompareTo(BestScore) < 0
        )
        {
            _best.Follow(_trial.Current, _sinceBest);
            _sinceBest.Clear();
        }
    }
}
