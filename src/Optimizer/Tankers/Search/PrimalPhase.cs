using Optimizer.Solvers;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>
/// Improves one schedule in rounds. In each, several runs of a <see cref="ScheduleAnnealer"/> start from it. The best
/// result replaces it, and each other run's changes are then added if they improve its score.
/// </summary>
/// <remarks>
/// Their number does not follow the threads, and they are merged in order, so the threads change only the speed.
/// </remarks>
internal sealed class PrimalPhase
{
    private readonly SearchSpace _space;
    private readonly ScheduleTuning _tuning;
    private readonly LadenSchedule _schedule;
    private readonly AnnealingTeam _team;
    private readonly RoundWidth _width = new();
    private readonly SplitMix _random;
    private readonly Budget _budget;

    private PrimalPhase(SearchSpace space, TankerJob job, int stream)
    {
        (_space, _tuning, _budget, Prices) = (space, space.Tuning, job.Budget, space.FirstPrices);
        _schedule = new LadenSchedule(space, job.Options.SelfChecking);
        _team = new AnnealingTeam(space, job.Budget, job.Options.SelfChecking);
        _random = new SplitMix(job.Options.Seed, stream);
    }

    /// <summary>The multipliers from which the annealers' prices start.</summary>
    public DualPrices Prices { get; private set; }

    /// <summary>Takes newer multipliers. Call it only between rounds.</summary>
    public void Reprice(DualPrices prices) =>
        (Prices, _space.Promising) = (prices, new PromisingSailings(_space, prices));

    public ScheduleScore Score => _schedule.Score;

    /// <summary>Whether a round has had all its moves, and ended with no hard violation.</summary>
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
        Dictionary<int, int> pinned = PinnedSailings(tankers, space);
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
    /// Anneals the whole schedule, and repeats that ever colder while it has a hard violation. False where the budget
    /// ran out.
    /// </summary>
    /// <param name="movesPerCell">The moves for each site and period. A large network gets fewer.</param>
    /// <param name="repairsOnly">
    /// Whether only to end the hard violations, which takes fewer moves and explores less.
    /// </param>
    public bool Sweep(double movesPerCell, bool repairsOnly = false)
    {
        int[] sites = _space.ReachableSites;
        double cells = (double)Math.Max(sites.Length, _tuning.LeastCountedSites) * _space.Periods / _space.Stride,
            mostCells = _tuning.SweepCellsPerRoot * Math.Sqrt(cells) / Math.Max(1, sites.Length / _tuning.SweepSites),
            allMoves = Math.Max(
                movesPerCell * Math.Min(cells, mostCells),
                repairsOnly ? 0 : Math.Min(_tuning.LeastSweepMoves, _tuning.AmpleMovesPerCell * cells)
            );
        for (int round = 0; round == 0 || (!Score.IsPlan && round < _tuning.MostSweepRounds); round++)
        {
            int moves = (int)(round == 0 ? allMoves : allMoves * _tuning.RetryShare);
            double temperature = _tuning.SweepTemperature / (1 + round);
            double surcharge =
                (repairsOnly ? _tuning.RepairSurcharge : _tuning.SweepSurcharge)
                * Math.Pow(_tuning.RetrySurcharge, round);
            var runs = new ScheduleAnnealingRun[_tuning.Runs];
            for (int index = 0; index < runs.Length; index++)
            {
                runs[index] = new ScheduleAnnealingRun(
                    sites,
                    0,
                    _space.Periods,
                    moves,
                    temperature,
                    surcharge,
                    _random.NextSeed(),
                    repairsOnly
                );
            }

            if (RunRound([runs]) is null)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Runs a round of reheats, each of which anneals a few periods again. There are as many as
    /// <see cref="RoundWidth"/> allows. False where the budget ran out.
    /// </summary>
    /// <param name="work">The units of work that the caller has left for them. The last may pass that.</param>
    /// <param name="mostReheats">The most reheats that the caller can use if none gains.</param>
    public bool Reheat(long work, int mostReheats)
    {
        List<ScheduleAnnealingRun[]> reheats = [DrawReheat()];
        long units = UnitsOf(reheats[0]);
        int width = _width.Next(_budget.Work, units, mostReheats);
        while (reheats.Count < width && units < Math.Min(work, _budget.WorkLeft))
        {
            reheats.Add(DrawReheat());
            units += UnitsOf(reheats[^1]);
        }

        if (RunRound(reheats) is not (int kept, int lost))
        {
            return false;
        }

        _width.Note(reheats.Count, kept, lost);
        IdleRounds = kept > 0 ? 0 : IdleRounds + reheats.Count;
        return true;
    }

    /// <summary>The tankers that the pins ask for, by sailing.</summary>
    /// <remarks>What a pin on several lanes lacks goes to its busiest lane, and in a tie the cheapest.</remarks>
    private static Dictionary<int, int> PinnedSailings(int[] tankers, SearchSpace space)
    {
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

        return pinned;
    }

    // A reheat's runs take parts that lie apart in time, so that their changes can usually be merged.
    private ScheduleAnnealingRun[] DrawReheat()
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
        var runs = new ScheduleAnnealingRun[_tuning.Runs];
        for (int index = 0; index < runs.Length; index++)
        {
            int start = ((first + (index * starts / runs.Length)) % starts) - (length / 4),
                end = Math.Min(periods, start + length);
            int[] sites = count == allSites ? _space.ReachableSites : DrawSites(count);
            double temperature = Draw(_tuning.ReheatTemperature),
                surcharge = Draw(_tuning.ReheatSurcharge);
            runs[index] = new ScheduleAnnealingRun(
                sites,
                Math.Max(0, start),
                end,
                moves,
                temperature,
                surcharge,
                _random.NextSeed()
            );
        }

        return runs;
    }

    private double Draw(LogRange range) => range.At(_random.NextDouble());

    private int[] DrawSites(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => _space.ReachableSites[_random.Next(_space.ReachableSites.Length)])];

    // The moves are rounded up to whole units of work.
    private int UnitsOf(ScheduleAnnealingRun[] runs) => 1 + (runs[0].Moves / _tuning.MovesPerUnit);

    /// <summary>
    /// How many runs' changes were kept, and how many could not be merged; null where the budget ran out.
    /// </summary>
    /// <param name="groups">Each has runs of the same length. The last is cut to the work that is left.</param>
    private (int Kept, int Lost)? RunRound(List<ScheduleAnnealingRun[]> groups)
    {
        if (_budget.Spent)
        {
            return null;
        }

        List<ScheduleAnnealingRun> runs = [];
        long work = 0;
        bool uncut = false;
        foreach (ScheduleAnnealingRun[] group in groups)
        {
            int units = (int)Math.Min(_budget.WorkLeft - work, UnitsOf(group));
            (work, uncut) = (work + units, uncut || units == UnitsOf(group));
            foreach (ScheduleAnnealingRun run in group)
            {
                runs.Add(run with { Moves = units * _tuning.MovesPerUnit });
            }
        }

        bool hasMoves = _space.ReachableSites.Length > 0 || _space.Network.WaitingCargoes.Count > 0;
        if (_team.Run(_schedule, hasMoves ? [.. runs] : [], Prices) is not { } results)
        {
            return null;
        }

        (int Kept, int Lost) gains = _team.Winner is { } winner ? Combine(winner, results) : (0, 0);
        _budget.Work += work;
        IsAnnealed |= uncut && Score.IsPlan;
        return gains;
    }

    private (int Kept, int Lost) Combine(AnnealingResult winner, AnnealingResult[] results)
    {
        ScheduleScore before = Score;
        _schedule.Load(_team.WinningState);
        int kept = Score.Beats(before) ? 1 : 0,
            lost = 0;
        foreach (AnnealingResult other in results.Where(result => result != winner && result.Changes.Length > 0))
        {
            if (Merge(other.Changes))
            {
                kept++;
            }
            else
            {
                lost++;
            }
        }

        return (kept, lost);
    }

    private bool Merge(SailingChange[] changes)
    {
        ScheduleScore before = Score;
        bool made = _schedule.Try(changes, double.PositiveInfinity);
        if (made)
        {
            _schedule.ImproveShares(thorough: false);
        }

        if (made && Score.Beats(before))
        {
            _schedule.UndoLog.Commit();
            return true;
        }

        _schedule.UndoLog.UndoTo(0);
        return false;
    }
}
