using Optimizer.Solvers;

namespace Optimizer.Tankers.Rotations;

/// <summary>
/// Finds schedules for a fleet that cannot grow. It decides only the order of the liftings, a rotation, and a
/// <see cref="FleetTimetable"/> gives their times.
/// </summary>
/// <remarks>
/// Where every ship is busy, one changed voyage moves all that the ship does afterwards. That is a single move on a
/// rotation, but very many on a schedule of dated sailings. Each round either builds new rotations or reheats parts of
/// the best, and rounds grow with the work done. A rebuild depends on nothing before it, so spare threads do the next ones
/// early.
/// </remarks>
internal sealed class RotationSearch
{
    // The primal phases have the streams from 0 up, and the primal average has −1. Each rebuild has one below this.
    private const int ReheatStream = -2;

    private readonly RotationModel _model;
    private readonly RotationTuning _tuning;
    private readonly Budget _budget;
    private readonly int _seed;
    private readonly SplitMix _random;
    private readonly RoundWidth _width = new();
    private readonly Queue<Rotation[]> _rebuiltEarly = [];
    private readonly EquippedWorkers<RotationAnnealer> _workers;
    private Rotation _best = new([], double.PositiveInfinity);
    private long _work;
    private long _rebuildWork;
    private int _rebuilds;

    public RotationSearch(Sailings sailings, RotationTuning tuning, TankerJob job)
    {
        (_model, _tuning, _budget) = (new RotationModel(sailings, tuning), tuning, job.Budget);
        (_seed, _random) = (job.Options.Seed, new SplitMix(job.Options.Seed, ReheatStream));
        _workers = new(_budget.Threads, () => new RotationAnnealer(_model, tuning));
    }

    /// <summary>The share of the best rotation's value that is shortage; 0 before there is one.</summary>
    public double ShortageShare =>
        _best.Value is > 0 and < double.PositiveInfinity
            ? Math.Clamp(1 - (_best.Liftings.Sum(lifting => lifting.Cost) / _best.Value), 0, 1)
            : 0;

    private int Periods => _model.Network.Periods;

    /// <summary>The best rotation, as a <see cref="Decisions.Schedule"/>.</summary>
    public int[] Schedule() => _model.ScheduleOf(_best.Liftings);

    /// <summary>Runs a round within the work that is left, which the caller is to count. Null where time ran out.</summary>
    /// <param name="wantedWork">What the caller would like it to take. A round may pass that.</param>
    public RotationRound? RunRound(long wantedWork) =>
        _rebuildWork <= _tuning.RebuildShare * _work ? Rebuild() : Reheat(wantedWork);

    private RotationRound? Rebuild()
    {
        long wanted = UnitsToRebuild(_rebuildWork),
            units = Math.Min(_budget.WorkLeft, wanted);
        if (units < wanted)
        {
            _rebuiltEarly.Clear();
        }

        if (_rebuiltEarly.Count == 0 && !RebuildEarly(units))
        {
            return null;
        }

        (_rebuilds, _rebuildWork) = (_rebuilds + 1, _rebuildWork + units);
        return Keep(_rebuiltEarly.Dequeue(), units);
    }

    private long UnitsToRebuild(long workBefore) => Math.Max(_tuning.FirstUnits, workBefore / _tuning.RebuildDivisor);

    // The rebuild that is due, and as many of the next as there are threads and work for.
    private bool RebuildEarly(long firstUnits)
    {
        int most = Math.Clamp(_budget.Threads / _tuning.Runs, 1, _tuning.MostRebuildsAtOnce);
        List<RotationRun[]> chains = [];
        long units = firstUnits,
            planned = 0;
        for (int ahead = 0; ahead < most && planned + units <= _budget.WorkLeft; ahead++)
        {
            var random = new SplitMix(_seed, ReheatStream - 1 - _rebuilds - ahead);
            for (int run = 0; run < _tuning.Runs; run++)
            {
                chains.Add(RunsToBuild(StepsOf(units), random));
            }

            planned += units;
            units = UnitsToRebuild(_rebuildWork + planned);
        }

        Rotation[]? built = Anneal([], chains);
        foreach (Rotation[] rebuild in built?.Chunk(_tuning.Runs) ?? [])
        {
            _rebuiltEarly.Enqueue(rebuild);
        }

        return built is not null;
    }

    private RotationRound? Reheat(long wantedWork)
    {
        long each = Math.Max(_tuning.LeastUnits, _work / _tuning.ReheatDivisor),
            units = 0;
        int reheats = _width.Next(_work, each, wantedWork / each);
        List<RotationRun[]> chains = [];
        for (int reheat = 0; reheat < reheats && units < _budget.WorkLeft; reheat++)
        {
            long cut = Math.Min(each, _budget.WorkLeft - units);
            units += cut;
            for (int run = 0; run < _tuning.Runs; run++)
            {
                chains.Add([RunToReheat(StepsOf(cut))]);
            }
        }

        if (Anneal(_best.Liftings, chains) is not { } results)
        {
            return null;
        }

        // Two rotations cannot be merged, so all gains but the greatest are lost.
        int gains = results.Count(result => result.Value < _best.Value);
        _width.Note(reheats, kept: Math.Min(1, gains), lost: Math.Max(0, gains - 1));
        return Keep(results, units);
    }

    private long StepsOf(long units) => units * _tuning.StepsPerUnit(_model.Sailings.Count);

    /// <summary>The result of each chain of runs, in which each run goes on from the last. Null where time ran out.</summary>
    private Rotation[]? Anneal(List<Lifting> start, List<RotationRun[]> chains)
    {
        var results = new Rotation[chains.Count];
        bool RunChain(int index, RotationAnnealer annealer)
        {
            bool finished =
                annealer.Run(start, chains[index][0], _budget)
                && chains[index].Skip(1).All(run => annealer.Run(annealer.Best, run, _budget));
            results[index] = new Rotation([.. annealer.Best], annealer.BestValue);
            return finished;
        }

        return _workers.All(chains.Count, RunChain) ? results : null;
    }

    private RotationRound Keep(Rotation[] results, long units)
    {
        Rotation winner = results.MinBy(result => result.Value)!;
        bool improved = winner.Value < _best.Value;
        (_best, _work) = (improved ? winner : _best, _work + units);
        return new RotationRound(units, improved);
    }

    // A window moves over the horizon, and nothing after it is planned yet. So the effort grows only in proportion.
    private RotationRun[] RunsToBuild(long steps, SplitMix random)
    {
        int window = (int)Math.Ceiling(_tuning.BuildWindow * _model.RoundTrip),
            count = 1 + (int)Math.Round(Math.Max(0, Periods - window) / _model.RoundTrip);
        double weight = DrawShortageWeight(random),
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
                weight,
                random.NextSeed()
            );
        }

        return [.. Enumerable.Range(0, count).Select(Window)];
    }

    // A window may hang over either end of the horizon, so that the ends are not neglected.
    private RotationRun RunToReheat(long steps)
    {
        int length = (int)Math.Ceiling(_tuning.ReheatWindow.At(_random.NextDouble()) * _model.RoundTrip),
            start = _random.Next(Periods + (length / 2)) - (3 * length / 4);
        double weight = DrawShortageWeight(_random),
            temperature = _tuning.ReheatTemperature.At(_random.NextDouble()) * _model.DryPeriodCost * Math.Sqrt(weight);
        return new RotationRun(start, start + length, Periods, steps, temperature, weight, _random.NextSeed());
    }

    private double DrawShortageWeight(SplitMix random) =>
        random.Chance(_tuning.LenientShare) ? Math.Pow(_model.LeastShortageWeight, random.NextDouble()) : 1;

    /// <summary>Timed liftings, with their cost and shortage.</summary>
    private sealed record Rotation(List<Lifting> Liftings, double Value);
}

/// <summary>The units of work that a round took, and whether it found a better rotation.</summary>
internal readonly record struct RotationRound(long Work, bool Improved);
