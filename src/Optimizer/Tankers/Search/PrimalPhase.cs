using System.Runtime.InteropServices;
using Optimizer.Solvers;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>
/// Improves one schedule in rounds. In each, a fixed number of <see cref="ScheduleAnnealer"/>s start from it. The best
/// result replaces it, and each other annealer's changes are then added if they improve its score.
/// </summary>
/// <remarks>
/// Their number does not follow the threads, and they are merged in order, so the threads change only the speed.
/// </remarks>
internal sealed class PrimalPhase
{
    // Each phase has a block of so many random streams: its own, and then its annealers'.
    private const int StreamsPerPhase = 64;

    private readonly SearchSpace _space;
    private readonly ScheduleTuning _tuning;
    private readonly LadenSchedule _schedule;
    private readonly ScheduleAnnealer[] _annealers;
    private readonly SplitMix _random;
    private readonly Budget _budget;

    private PrimalPhase(SearchSpace space, TankerJob job, int stream)
    {
        (_space, _tuning, _budget, Prices) = (space, space.Tuning, job.Budget, space.FirstPrices);
        bool selfChecking = job.Options.SelfChecking;
        SplitMix Stream(int index) => new(job.Options.Seed, (StreamsPerPhase * stream) + index);
        _schedule = new LadenSchedule(space, selfChecking);
        _random = Stream(0);
        _annealers =
        [
            .. Enumerable
                .Range(1, _tuning.Annealers)
                .Select(index => new ScheduleAnnealer(space, Stream(index), selfChecking)),
        ];
    }

    /// <summary>The multipliers from which the annealers' prices start.</summary>
    public DualPrices Prices { get; private set; }

    public void Reprice(DualPrices prices) =>
        (Prices, _space.Promising) = (prices, new PromisingSailings(_space, prices));

    public ScheduleScore Score => _schedule.Score;

    /// <summary>Whether a round has had all its moves, and left a plan.</summary>
    public bool IsAnnealed { get; private set; }

    /// <summary>The reheats since the last that gained anything.</summary>
    public int IdleRounds { get; set; }

    /// <summary>A search from the given tankers, at a cost of one unit of work. Null where time ran out.</summary>
    /// <param name="tankers">As <see cref="Decisions.Schedule"/>. Pins overrule them.</param>
    /// <param name="space">The graphs.</param>
    /// <param name="job">The limits and seed.</param>
    /// <param name="stream">A number that no other phase of the solve has.</param>
    /// <param name="strict">Whether the flows pass a hard limit only where nothing else serves these tankers.</param>
    public static PrimalPhase? From(int[] tankers, SearchSpace space, TankerJob job, int stream, bool strict = false)
    {
        // Pinned sailings go first, so that they find their berths free.
        Dictionary<int, int> pinned = space
            .Network.Targets.Sailings.Where(target => target.Value.Pinned)
            .ToDictionary(target => target.Key, target => (int)target.Value.Amount);
        foreach (LanesPin pin in space.Network.Targets.LanesPins)
        {
            int[] open =
            [
                .. pin
                    .Lanes.Select(lane => (lane.Index * space.Periods) + pin.Period)
                    .Where(space.IsOpen)
                    .OrderByDescending(tankers.ElementAtOrDefault)
                    .ThenBy(space.FirstPrices.Sailing),
            ];
            int missing =
                pin.Reachable
                - open.Sum(sailing => pinned.GetValueOrDefault(sailing, tankers.ElementAtOrDefault(sailing)));
            if (missing > 0 && open.Length > 0)
            {
                pinned[open[0]] = pinned.GetValueOrDefault(open[0], tankers.ElementAtOrDefault(open[0])) + missing;
            }
        }

        IEnumerable<SailingChange> others = tankers
            .Select((count, sailing) => new SailingChange(sailing, count))
            .Where(change => change.Tankers > 0 && !pinned.ContainsKey(change.Sailing));
        IEnumerable<SailingChange> sailings = pinned
            .Select(pin => new SailingChange(pin.Key, pin.Value))
            .Concat(others);

        var phase = new PrimalPhase(space, job, stream);
        bool OutOfTime() => job.Budget.OutOfTime;
        if (
            !phase._schedule.Begin(sailings, OutOfTime)
            || (strict && !phase._schedule.ScaleSurcharges(0, 0, space.Tuning.StrictSurcharge, OutOfTime))
        )
        {
            return null;
        }

        job.Budget.Work++;
        return phase;
    }

    public Decisions ToDecisions() => _schedule.ToDecisions();

    /// <summary>
    /// Anneals the whole schedule, and repeats that ever colder while it is no plan. False where the budget ran out.
    /// </summary>
    /// <param name="movesPerCell">The moves for each site and period. A large network gets fewer.</param>
    public bool Sweep(double movesPerCell)
    {
        int[] sites = _space.ReachableSites;
        double cells = (double)Math.Max(sites.Length, _tuning.LeastCountedSites) * _space.Periods / _space.Stride,
            mostCells = _tuning.SweepCellsPerRoot * Math.Sqrt(cells) / Math.Max(1, sites.Length / _tuning.SweepSites),
            allMoves = movesPerCell * Math.Min(cells, mostCells);
        for (int round = 0; round == 0 || (!Score.IsPlan && round < _tuning.MostSweepRounds); round++)
        {
            int moves = (int)(round == 0 ? allMoves : allMoves * _tuning.RetryShare);
            double temperature = _tuning.SweepTemperature / (1 + round);
            var whole = new ScheduleAnnealingRun(
                sites,
                0,
                _space.Periods,
                moves,
                temperature,
                _tuning.SweepSurcharge * Math.Pow(_tuning.RetrySurcharge, round)
            );
            if (!RunRound([.. _annealers.Select(_ => whole)]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Anneals parts that lie apart in time, so that their changes can usually be merged. False where the budget ran
    /// out.
    /// </summary>
    public bool Reheat()
    {
        // A part may hang over either end of the horizon by a quarter of its length, so that the ends are not
        // neglected.
        int periods = _space.Periods,
            length = Math.Min(periods, (int)Math.Round(_space.Stride * Draw(_tuning.ReheatPeriods))),
            starts = periods - (length / 2),
            first = _random.Next(starts);
        int allSites = _space.ReachableSites.Length,
            count = Math.Min(allSites, Math.Max(_tuning.ReheatSites, allSites / _tuning.ReheatSiteDivisor));
        double uncapped =
            Draw(_tuning.ReheatMovesPerCell) * Math.Max(count, _tuning.LeastCountedSites) * length / _space.Stride;
        int moves = (int)(uncapped * _tuning.ReheatSites / Math.Max(count, _tuning.ReheatSites));
        var runs = new ScheduleAnnealingRun[_annealers.Length];
        for (int index = 0; index < runs.Length; index++)
        {
            int start = ((first + (index * starts / runs.Length)) % starts) - (length / 4),
                end = Math.Min(periods, start + length);
            int[] sites = count == allSites ? _space.ReachableSites : DrawSites(count);
            double temperature = Draw(_tuning.ReheatTemperature),
                surcharge = Draw(_tuning.ReheatSurcharge);
            runs[index] = new ScheduleAnnealingRun(sites, Math.Max(0, start), end, moves, temperature, surcharge);
        }

        ScheduleScore before = Score;
        bool ran = RunRound(runs);
        IdleRounds = Score.Beats(before) ? 0 : IdleRounds + 1;
        return ran;
    }

    private double Draw(LogRange range) => range.At(_random.NextDouble());

    private int[] DrawSites(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => _space.ReachableSites[_random.Next(_space.ReachableSites.Length)])];

    // The moves are rounded up to whole units of work, and cut to the work that is left.
    private bool RunRound(ScheduleAnnealingRun[] runs)
    {
        if (_budget.Spent)
        {
            return false;
        }

        int wanted = 1 + (runs[0].Moves / _tuning.MovesPerUnit),
            units = (int)Math.Min(_budget.WorkLeft, wanted);
        if (_space.ReachableSites.Length > 0 || _space.Network.Anchorages.Count > 0)
        {
            bool[] finished = new bool[runs.Length];
            void Anneal(int index, int worker)
            {
                ScheduleAnnealingRun run = runs[index] with { Moves = units * _tuning.MovesPerUnit };
                finished[index] = _annealers[index].Run(_schedule, run, Prices, _budget);
            }

            Workers.For(runs.Length, _budget.Threads, Anneal);
            if (finished.Contains(false))
            {
                return false;
            }

            ScheduleAnnealer winner = _annealers.Aggregate((best, next) => next.Best.Beats(best.Best) ? next : best);
            _schedule.Load(winner.BestState);
            foreach (ScheduleAnnealer other in _annealers.Where(annealer => annealer != winner))
            {
                Merge(other.Result);
            }
        }

        _budget.Work += units;
        IsAnnealed |= units == wanted && Score.IsPlan;
        return true;
    }

    private void Merge(List<SailingChange> changes)
    {
        ScheduleScore before = Score;
        bool made = changes.Count > 0 && _schedule.Try(CollectionsMarshal.AsSpan(changes), double.PositiveInfinity);
        if (made)
        {
            _schedule.Reallot(thorough: false);
        }

        if (made && Score.Beats(before))
        {
            _schedule.UndoLog.Commit();
        }
        else
        {
            _schedule.UndoLog.UndoTo(0);
        }
    }
}
