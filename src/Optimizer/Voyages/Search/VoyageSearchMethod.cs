using Optimizer.Solvers;
using Optimizer.Voyages.Paper;

namespace Optimizer.Voyages.Search;

/// <summary>
/// The default method: epochs of ruin and recreate, each followed by recombination and re-optimisation, beside a priced
/// bound.
/// </summary>
/// <remarks>
/// Epochs double in length up to a limit, and none depends on the time limit, so a longer solve continues a shorter
/// one.
/// </remarks>
internal sealed class VoyageSearchMethod
{
    private const int Chains = 4;
    private const int StepsInRound = 250;
    private const int FirstEpochRounds = 4;
    private const int RoundsBetweenReoptimisations = 16;
    private const long StepsPerCargoSquared = 30;
    private const int PooledVoyages = 600;
    private const double Hot = 0.06;
    private const double Warm = 0.025;
    private const double Cold = 0.003;

    /// <summary>
    /// The epochs before this one are left to annealing, so that a short time limit still buys a good plan.
    /// </summary>
    private const int FirstMatureEpoch = 2;

    /// <summary>The search ends after this many epochs of full length that find nothing.</summary>
    private const int Patience = 24;

    private readonly VoyageJob _job;
    private readonly VoyageModel _model;
    private readonly VoyageAnnealer[] _chains;
    private readonly VoyagePool _pool = new();
    private readonly VoyageRecombination _recombination;

    /// <summary>The best schedule before re-optimisation, whose round quantities are easier to rearrange.</summary>
    private VoyageSchedule _leader;
    private bool _pricedAllCargo;

    private VoyageSearchMethod(VoyageJob job)
    {
        (_job, _model) = (job, job.Model);
        _chains =
        [
            .. Enumerable
                .Range(1, Chains)
                .Select(stream => new VoyageAnnealer(_model, new SplitMix(job.Options.Seed, stream))),
        ];
        _recombination = new VoyageRecombination(job);
        _leader = VoyageQuickSearch.Run(job);
        job.Offer(_leader);
    }

    public static VoyagePlan Solve(VoyageJob job) => new VoyageSearchMethod(job).Run();

    private VoyagePlan Run()
    {
        long longest = Math.Max(
                FirstEpochRounds,
                StepsPerCargoSquared * _model.Cargoes.Length * _model.Cargoes.Length / StepsInRound
            ),
            rounds = FirstEpochRounds;
        for (
            int epoch = 0, fruitless = 0;
            _model.HasServableCargo && fruitless < Patience && !_job.IsGoodEnough;
            epoch++
        )
        {
            VoyageSchedule before = _job.Best;
            if (!Anneal(epoch, rounds) || !Reoptimise([.. _chains.Select(chain => chain.Best)]))
            {
                break;
            }

            // A voyage none of whose parts can be sailed alone, for want of a leg, cannot be built one insertion at a
            // time.
            if (epoch == FirstMatureEpoch && _job.Best.TotalUnserved > 0 && _model.LacksLegs)
            {
                PathFlowMethod.Assist(_job);
                Lead(_job.Best);
            }

            Price(epoch);

            // While annealing still serves more, a programme that must serve the same tonnes has nothing to add.
            if (epoch >= FirstMatureEpoch && _job.Best.TotalUnserved >= before.TotalUnserved && !Recombine())
            {
                break;
            }

            fruitless = _job.Best != before ? 0 : fruitless + (rounds == longest ? 1 : 0);
            rounds = Math.Min(longest, 2 * rounds);
        }

        return _job.ToPlan();
    }

    /// <summary>
    /// Quick prices at once, close ones later, and those again when all cargo is first served, since only then do they
    /// prove a bound.
    /// </summary>
    private void Price(int epoch)
    {
        if (epoch == 0 && _job.Prices is null)
        {
            _job.PriceLots(_job.ConstraintsMetBy(_job.Best));
        }
        else if (
            epoch == FirstMatureEpoch
            || (epoch > FirstMatureEpoch && !_pricedAllCargo && _job.Best.TotalUnserved == 0)
        )
        {
            _pricedAllCargo = _job.Best.TotalUnserved == 0;
            _job.PriceClosely(_job.ConstraintsMetBy(_job.Best));
        }
    }

    // Half of the chains start hot enough to forget where they began, and the others refine the leader.
    private bool Anneal(int epoch, long rounds)
    {
        foreach ((int index, VoyageAnnealer chain) in _chains.Index())
        {
            bool strict = _leader.TotalUnserved > 0 && (epoch + (index / 2)) % 2 == 0;
            chain.Restart(
                _leader,
                new VoyageAnnealingRun(
                    index % 2 == 0 ? Hot : Warm,
                    Cold,
                    rounds * StepsInRound,
                    strict,
                    Tidy: index < Chains / 2
                )
            );
        }

        VoyageSchedule reoptimised = _leader;
        for (long round = 1; round <= rounds; round++)
        {
            if (_job.Budget.Spent || _job.IsGoodEnough)
            {
                return false;
            }

            _job.Report(SolvePhase.Primal);
            Workers.For(Chains, _job.Budget.Threads, (index, _) => _chains[index].Run(StepsInRound, _job.Budget));
            if (!_job.CountStep())
            {
                return false;
            }

            Array.ForEach(_chains, chain => Lead(chain.Best));

            // A limit may end a long epoch at any round, so a new leader does not wait for its end.
            if (
                round % RoundsBetweenReoptimisations == 0
                && round < rounds
                && _leader != reoptimised
                && !Reoptimise([reoptimised = _leader])
            )
            {
                return false;
            }
        }

        Array.ForEach(_chains, chain => _pool.Add(chain.Pool));
        return true;
    }

    private bool Reoptimise(VoyageSchedule[] schedules)
    {
        if (_job.Budget.Spent)
        {
            return false;
        }

        _job.Report(SolvePhase.Primal);
        VoyageSchedule[] results =
        [
            .. schedules
                .Select(schedule => QuantityReoptimisation.Of(_model, _job.Constraints, schedule, _job.Budget))
                .OfType<VoyageSchedule>(),
        ];
        if (!_job.CountStep())
        {
            return false;
        }

        foreach (VoyageSchedule result in results)
        {
            _job.Offer(result);
            _leader = result.TotalUnserved < _leader.TotalUnserved - VoyageModel.NegligibleTonnes ? result : _leader;
        }

        return true;
    }

    private bool Recombine()
    {
        if (_job.Budget.Spent || _job.IsGoodEnough)
        {
            return false;
        }

        _job.Report(SolvePhase.Primal);
        Voyage[] voyages = _pool.Best(PooledVoyages, [_leader, .. _chains.Select(chain => chain.Best)]);
        VoyageSchedule? combined = _recombination.Run(voyages, _leader);
        if (!_job.CountStep())
        {
            return false;
        }

        return combined is null || !Lead(combined) || Reoptimise([combined]);
    }

    private bool Lead(VoyageSchedule schedule)
    {
        bool better = schedule.IsBetterThan(_leader);
        _leader = better ? schedule : _leader;
        _job.Offer(_leader);
        return better;
    }
}
