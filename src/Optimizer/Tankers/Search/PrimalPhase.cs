using System.Runtime.InteropServices;
using Optimizer.Solvers;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>
/// Improves one schedule in rounds. In each, a fixed number of annealers work on parts of it, and what they gain is
/// merged.
/// </summary>
/// <remarks>
/// Their number does not follow the threads, and they are merged in order, so the threads change only the speed.
/// </remarks>
internal sealed class PrimalPhase
{
    /// <summary>The moves of each annealer that make one unit of work.</summary>
    private const int MovesPerUnit = 100;

    private const int MostFailedRounds = 12;
    private const int FewestSites = 16;

    private const double SweepHeat = 0.03;
    private const double SweepStiffness = 2;

    // The centres of what a reheat draws.
    private const double Heat = 0.045;
    private const double Stiffness = 3;
    private const double PartPeriods = 7;
    private const double MovesPerCell = 12;

    private readonly SearchSpace _space;
    private readonly LadenSchedule _schedule;
    private readonly ScheduleAnnealer[] _annealers;
    private readonly SplitMix _random;
    private readonly Budget _budget;
    private readonly int _threads;

    private PrimalPhase(Sailings sailings, DualPrices dualPrices, TankerJob job, int stream)
    {
        (_budget, _threads, Prices) = (job.Budget, job.Budget.Threads, dualPrices);
        _space = new SearchSpace(sailings, dualPrices);
        _schedule = new LadenSchedule(_space);
        _random = new SplitMix(job.Options.Seed, 64 * stream);
        _annealers =
        [
            .. Enumerable
                .Range(1, 2)
                .Select(index => new ScheduleAnnealer(_space, new SplitMix(job.Options.Seed, (64 * stream) + index))),
        ];
    }

    /// <summary>The multipliers to steer by.</summary>
    public DualPrices Prices { get; set; }

    public Rank Rank => _schedule.Rank;

    /// <summary>
    /// A search that starts from the given sailings, at a cost of one unit of work. Null where time ran out.
    /// </summary>
    public static PrimalPhase? From(
        IEnumerable<SailingChange> sailings,
        Sailings network,
        DualPrices dualPrices,
        TankerJob job,
        int stream
    )
    {
        var phase = new PrimalPhase(network, dualPrices, job, stream);
        if (!phase._schedule.Begin(sailings, () => job.Budget.OutOfTime))
        {
            return null;
        }

        job.Budget.Work++;
        return phase;
    }

    public Decisions ToDecisions() => _schedule.ToDecisions();

    /// <summary>
    /// Anneals the whole schedule, again and again if need be until it is a plan. False where the budget ran out first.
    /// </summary>
    /// <param name="movesPerCell">The moves for each site and period. A large network gets fewer.</param>
    public bool Sweep(double movesPerCell)
    {
        double cells = _space.ReachableSites.Length * _space.Periods,
            moves =
                movesPerCell
                * Math.Min(cells, 20 * Math.Sqrt(cells) / Math.Max(1, _space.ReachableSites.Length / 50.0));
        for (int round = 0; round == 0 || (!Rank.IsPlan && round < MostFailedRounds); round++)
        {
            var whole = new AnnealingRun(
                _space.ReachableSites,
                0,
                _space.Periods,
                (int)(round == 0 ? moves : moves / 4),
                SweepHeat / (1 + round),
                SweepStiffness
            );
            if (!Round([.. _annealers.Select(_ => whole)]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Anneals parts that lie apart in time. No one setting suits all networks, so each is drawn at random. False where
    /// the budget ran out.
    /// </summary>
    public bool Reheat()
    {
        int periods = _space.Periods,
            length = Math.Min(periods, (int)Math.Round(Around(PartPeriods, 1.5))),
            starts = periods - (length / 2),
            first = _random.Next(starts);
        int count = Math.Min(_space.ReachableSites.Length, Math.Max(FewestSites, _space.ReachableSites.Length / 8));
        int moves = (int)(
            Around(MovesPerCell, 1.5) * Math.Max(count, 8) * length * FewestSites / Math.Max(count, FewestSites)
        );
        return Round([
            .. _annealers.Select(
                (_, index) =>
                {
                    int start = ((first + (index * starts / _annealers.Length)) % starts) - (length / 4);
                    int[] sites =
                        count == _space.ReachableSites.Length
                            ? _space.ReachableSites
                            :
                            [
                                .. Enumerable
                                    .Range(0, count)
                                    .Select(_ => _space.ReachableSites[_random.Next(_space.ReachableSites.Length)]),
                            ];
                    return new AnnealingRun(
                        sites,
                        Math.Max(0, start),
                        Math.Min(periods, start + length),
                        moves,
                        Around(Heat, 1.7),
                        Around(Stiffness, 3)
                    );
                }
            ),
        ]);
    }

    /// <summary>A value from centre / factor to centre · factor.</summary>
    private double Around(double centre, double factor) => centre * Math.Pow(factor, (2 * _random.NextDouble()) - 1);

    private bool Round(AnnealingRun[] parts)
    {
        int units = (int)Math.Min(_budget.WorkLeft, 1 + (parts[0].Moves / MovesPerUnit));
        bool[] done = new bool[parts.Length];
        if (_budget.Spent)
        {
            return false;
        }

        if (_space.ReachableSites.Length > 0)
        {
            Workers.For(parts.Length, _threads, (index, _) =>
                done[index] = _annealers[index]
                    .Run(_schedule, parts[index] with { Moves = units * MovesPerUnit }, Prices, _budget)
            );
            if (done.Contains(false))
            {
                return false;
            }

            ScheduleAnnealer winner = _annealers.Aggregate((best, next) => next.Best.Beats(best.Best) ? next : best);
            _schedule.UndoLog.Load(winner.BestState);
            foreach (ScheduleAnnealer other in _annealers.Where(annealer => annealer != winner))
            {
                Merge(other.Result);
            }
        }

        _budget.Work += units;
        return true;
    }

    private void Merge(List<SailingChange> changes)
    {
        Rank before = Rank;
        if (
            changes.Count > 0
            && _schedule.Try(CollectionsMarshal.AsSpan(changes), double.PositiveInfinity)
            && Rank.Beats(before)
        )
        {
            _schedule.UndoLog.Commit();
        }

        _schedule.UndoLog.UndoTo(0);
    }
}
