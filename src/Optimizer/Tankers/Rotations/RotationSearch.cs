using Optimizer.Solvers;

namespace Optimizer.Tankers.Rotations;

/// <summary>
/// Finds schedules for a fleet that cannot grow. It decides only the order of the liftings, a rotation, and a
/// <see cref="FleetTimetable"/> gives their times.
/// </summary>
/// <remarks>
/// Where every ship is busy, one changed voyage moves all that the ship does afterwards. That is a single move on a
/// rotation, but very many on a schedule of dated sailings. Each round either builds new rotations or reheats parts of
/// the best, and rounds grow with the work done.
/// </remarks>
internal sealed class RotationSearch
{
    // The primal phases have the streams from 0 up, and the primal average has −1.
    private const int FirstStream = -2;

    private readonly RotationModel _model;
    private readonly RotationTuning _tuning;
    private readonly Budget _budget;
    private readonly SplitMix _random;
    private readonly RotationAnnealer[] _annealers;
    private List<Lifting> _best = [];
    private double _bestValue = double.PositiveInfinity;
    private long _work;
    private long _rebuildWork;

    public RotationSearch(Sailings sailings, RotationTuning tuning, TankerJob job)
    {
        (_model, _tuning, _budget) = (new RotationModel(sailings, tuning), tuning, job.Budget);
        _random = new SplitMix(job.Options.Seed, FirstStream);
        _annealers =
        [
            .. Enumerable
                .Range(1, tuning.Annealers)
                .Select(index => new RotationAnnealer(
                    _model,
                    tuning,
                    new SplitMix(job.Options.Seed, FirstStream - index)
                )),
        ];
    }

    /// <summary>The share of the best rotation's value that is shortage; 0 before there is one.</summary>
    public double ShortageShare =>
        _bestValue is > 0 and < double.PositiveInfinity
            ? Math.Clamp(1 - (_best.Sum(lifting => lifting.Cost) / _bestValue), 0, 1)
            : 0;

    private int Periods => _model.Network.Periods;

    /// <summary>The best rotation, as a <see cref="Decisions.Schedule"/>.</summary>
    public int[] Schedule() => _model.ScheduleOf(_best);

    /// <summary>Runs a round within the work that is left, which the caller is to count. Null where time ran out.</summary>
    public RotationRound? RunRound()
    {
        bool rebuilds = _rebuildWork <= _tuning.RebuildShare * _work;
        long wanted = rebuilds
                ? Math.Max(_tuning.FirstUnits, _work / _tuning.RebuildDivisor)
                : Math.Max(_tuning.LeastUnits, _work / _tuning.ReheatDivisor),
            units = Math.Min(_budget.WorkLeft, wanted),
            steps = units * _tuning.StepsPerUnit(_model.Sailings.Count);
        RotationRun[][] runs = [.. _annealers.Select(_ => rebuilds ? RunsToBuild(steps) : [RunToReheat(steps)])];
        bool[] finished = new bool[runs.Length];
        void Anneal(int index, int worker)
        {
            RotationAnnealer annealer = _annealers[index];
            finished[index] =
                annealer.Run(rebuilds ? [] : _best, runs[index][0], _budget)
                && runs[index].Skip(1).All(run => annealer.Run(annealer.Best, run, _budget));
        }

        Workers.For(runs.Length, _budget.Threads, Anneal);
        if (finished.Contains(false))
        {
            return null;
        }

        (_work, _rebuildWork) = (_work + units, _rebuildWork + (rebuilds ? units : 0));
        RotationAnnealer winner = _annealers.MinBy(annealer => annealer.BestValue)!;
        bool improved = winner.BestValue < _bestValue;
        if (improved)
        {
            (_best, _bestValue) = ([.. winner.Best], winner.BestValue);
        }

        return new RotationRound(units, improved);
    }

    // A window moves over the horizon, and nothing after it is planned yet. So the effort grows only in proportion.
    private RotationRun[] RunsToBuild(long steps)
    {
        int window = (int)Math.Ceiling(_tuning.BuildWindow * _model.RoundTrip),
            count = 1 + (int)Math.Round(Math.Max(0, Periods - window) / _model.RoundTrip);
        double weight = DrawShortageWeight(),
            temperature = _tuning.BuildTemperature * _model.DryPeriodCost * weight;
        RotationRun Window(int index)
        {
            int horizon = Periods - (int)((count - 1 - index) * _model.RoundTrip);
            return new RotationRun(
                index == 0 ? 0 : horizon - window,
                horizon,
                horizon,
                steps / count,
                temperature,
                weight
            );
        }

        return [.. Enumerable.Range(0, count).Select(Window)];
    }

    // A window may hang over either end of the horizon, so that the ends are not neglected.
    private RotationRun RunToReheat(long steps)
    {
        int length = (int)Math.Ceiling(_tuning.ReheatWindow.At(_random.NextDouble()) * _model.RoundTrip),
            start = _random.Next(Periods + (length / 2)) - (3 * length / 4);
        double weight = DrawShortageWeight(),
            temperature = _tuning.ReheatTemperature.At(_random.NextDouble()) * _model.DryPeriodCost * Math.Sqrt(weight);
        return new RotationRun(start, start + length, Periods, steps, temperature, weight);
    }

    private double DrawShortageWeight() =>
        _random.Chance(_tuning.LenientShare) ? Math.Pow(_model.LeastShortageWeight, _random.NextDouble()) : 1;
}

/// <summary>The units of work that a round took, and whether it found a better rotation.</summary>
internal readonly record struct RotationRound(long Work, bool Improved);
