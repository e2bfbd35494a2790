using Optimizer.Solvers;
using Optimizer.Tankers.Bound;
using Optimizer.Tankers.Search;

namespace Optimizer.Tankers.Rotations;

/// <summary>
/// Takes turns with the other phases of a solve: it runs a <see cref="RotationSearch"/>, and prices each better rotation
/// exactly. Its turns are long while it is far ahead of them, and ever shorter while it is behind.
/// </summary>
internal sealed class RotationPhase(Sailings sailings, LagrangianTuning tuning, TankerJob job)
{
    // The first of its random streams, above those of the solve's other primal phases.
    private const int FirstStream = 1 << 20;

    private readonly RotationSearch _search = new(sailings, tuning.Rotations, job);
    private Pricing? _best;
    private double _share = tuning.Rotations.LevelShare;

    // The work that it may still do. A round may overdraw it.
    private double _credit = 1;
    private long _comparedAt;
    private int _found;

    /// <summary>Whether a schedule built from prices has come out so much worse that building more would be a waste.</summary>
    public bool IsFarAhead { get; private set; }

    /// <inheritdoc cref="RotationSearch.ShortageShare"/>
    public double ShortageShare => _search.ShortageShare;

    public bool IsDueForComparison => job.Budget.Work >= _comparedAt * tuning.Rotations.ComparisonGrowth;

    /// <summary>Takes note of a schedule that was built without rotations.</summary>
    public void CompareWith(ScheduleScore other)
    {
        _comparedAt = job.Budget.Work;
        IsFarAhead =
            _best is { KeepsEveryRule: true }
            && (!other.IsFeasible || other.Value > _best.Objective * (1 + tuning.Rotations.FarAheadMargin));
    }

    /// <summary>The better schedules of one turn, each as it is found.</summary>
    /// <param name="otherWork">What the other phases have done since the last turn.</param>
    /// <param name="incumbent">The best plan of the solve.</param>
    /// <param name="prices">Gives the latest multipliers.</param>
    /// <param name="done">Whether the solve is over.</param>
    public IEnumerable<PrimalPhase> Turn(long otherWork, Pricing incumbent, Func<DualPrices> prices, Func<bool> done)
    {
        bool behind = _best is not null && incumbent.Beats(_best);
        IsFarAhead &= !behind || incumbent.Objective * (1 + tuning.Rotations.FarAheadMargin) > _best!.Objective;
        _share =
            IsFarAhead ? tuning.Rotations.FarAheadShare
            : behind ? _share / tuning.Rotations.TrailingDivisor
            : tuning.Rotations.LevelShare;
        _credit += _share * otherWork;
        Budget budget = job.Budget;
        SearchSpace? space = null;
        while (_credit > 0 && !done() && _search.RunRound((long)Math.Ceiling(_credit)) is (long work, bool improved))
        {
            PrimalPhase? priced = null;
            long before = budget.Work;
            if (improved)
            {
                space ??= new SearchSpace(sailings, prices(), tuning.SearchOf(sailings), budget.Threads);
                priced = PrimalPhase.From(_search.Schedule(), space, job, FirstStream + _found++, strict: true);
                if (priced is null)
                {
                    yield break;
                }
            }

            // Pricing is part of the round, so that a work limit cannot fall between them.
            (budget.Work, _credit) = (before + work, _credit - work);
            if (priced is { Score.IsPlan: true })
            {
                var pricing = new Pricing(sailings.Network, priced.ToDecisions());
                _best = _best is null || pricing.Beats(_best) ? pricing : _best;
                yield return priced;
            }
        }

        // If it has found no plan, it counts as having the plan that does nothing, and so as behind.
        _best ??= new Pricing(sailings.Network, new Decisions(sailings.Network));
    }
}
