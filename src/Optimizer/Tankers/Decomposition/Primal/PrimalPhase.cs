using System.Runtime.InteropServices;
using Optimizer.Solvers;
using Optimizer.Tankers.Decomposition.Dual;

namespace Optimizer.Tankers.Decomposition.Primal;

/// <summary>Improves one schedule in rounds. In each, a fixed number of annealers work on parts of it, and what they gain is merged.</summary>
/// <remarks>Their number does not follow the threads, and they are merged in order, so the threads change only the speed.</remarks>
internal sealed class PrimalPhase
{
    /// <summary>The moves of each annealer that make one unit of work.</summary>
    private const int MovesPerUnit = 100;

    private static readonly double Heat = Tune.Get("heat", 0.05);
    private static readonly double FirstHeat = Tune.Get("heat0", 0.03);
    private static readonly int PartPeriods = (int)Tune.Get("part", 8);
    private static readonly int PartSites = (int)Tune.Get("sites", 16);

    private readonly SearchSpace _space;
    private readonly Schedule _schedule;
    private readonly Annealer[] _annealers;
    private readonly SplitMix _random;
    private readonly Budget _budget;
    private readonly int _threads;
    private int _roundsWithoutPlan;

    private PrimalPhase(Sailings sailings, Guide guide, TankerJob job, int stream)
    {
        (_budget, _threads, Guide) = (job.Budget, job.Threads, guide);
        _space = new SearchSpace(sailings, guide);
        _schedule = new Schedule(_space);
        _random = new SplitMix(job.Options.Seed, 64 * stream);
        _annealers = [.. Enumerable.Range(1, 2).Select(index => new Annealer(_space, new SplitMix(job.Options.Seed, (64 * stream) + index)))];
    }

    /// <summary>The multipliers to steer by.</summary>
    public Guide Guide { get; set; }

    public Rank Rank => _schedule.Rank;

    /// <summary>The work of one move at every site and period.</summary>
    public double UnitsPerSweep => (double)_space.Sites.Length * _space.Periods / (_annealers.Length * MovesPerUnit);

    /// <summary>A search that starts from the given sailings, at a cost of one unit of work. Null where time ran out.</summary>
    public static PrimalPhase? From(IEnumerable<Change> sailings, Sailings network, Guide guide, TankerJob job, int stream)
    {
        var phase = new PrimalPhase(network, guide, job, stream);
        if (!phase._schedule.Begin(sailings, () => job.Budget.OutOfTime))
        {
            return null;
        }

        job.Budget.Work++;
        return phase;
    }

    public Decisions ToDecisions() => _schedule.ToDecisions();

    /// <summary>A round over the whole schedule. False where time ran out, after which the phase must not be used.</summary>
    public bool Sweep(int units)
    {
        int count = _annealers.Length, periods = _space.Periods;
        return Round(units, index => new Anneal(_space.Sites, 0, periods, 0, FirstHeat, Tune.Get("stiff0", 1)));
    }

    /// <summary>A hotter round over parts drawn at random. False where time ran out, after which the phase must not be used.</summary>
    public bool Reheat(int units)
    {
        int periods = _space.Periods, length = Math.Min(periods, PartPeriods), starts = periods - (length / 2), first = _random.Next(starts);
        return Round(units, index =>
        {
            int start = ((first + (index * starts / _annealers.Length)) % starts) - (length / 4);
            int[] sites = _space.Sites.Length <= PartSites ? _space.Sites : [.. Enumerable.Range(0, PartSites).Select(_ => _space.Sites[_random.Next(_space.Sites.Length)])];
            return new Anneal(sites, Math.Max(0, start), Math.Min(periods, start + length), 0, Heat * Math.Pow(Tune.Get("hspread", 1), (2 * _random.NextDouble()) - 1), Tune.Get("stiff", 1) * Math.Pow(Tune.Get("sspread", 1), (2 * _random.NextDouble()) - 1));
        });
    }

    private bool Round(int units, Func<int, Anneal> partOf)
    {
        if (_space.Sites.Length > 0)
        {
            Anneal[] parts = [.. _annealers.Select((_, index) => partOf(index) with { Moves = units * MovesPerUnit })];
            bool[] done = new bool[parts.Length];
            Workers.For(parts.Length, _threads, (index, _) => done[index] = _annealers[index].Run(_schedule, parts[index], Guide, _budget));
            if (done.Contains(false))
            {
                return false;
            }

            Annealer winner = _annealers.Aggregate((best, next) => next.Best.Beats(best.Best) ? next : best);
            _schedule.Ledger.Load(winner.BestState);
            foreach (Annealer other in _annealers.Where(annealer => annealer != winner))
            {
                Merge(other.Result);
            }
        }

        if (!Rank.IsPlan)
        {
            double factor = Math.Pow(2, ++_roundsWithoutPlan);
            _schedule.ScaleSurcharges(factor, _roundsWithoutPlan > 3 ? factor : 1, 0);
        }

        _budget.Work += units;
        return true;
    }

    private void Merge(List<Change> changes)
    {
        Rank before = Rank;
        if (changes.Count > 0 && _schedule.Try(CollectionsMarshal.AsSpan(changes), double.PositiveInfinity) && Rank.Beats(before))
        {
            _schedule.Ledger.Commit();
        }

        _schedule.Ledger.UndoTo(0);
    }
}
