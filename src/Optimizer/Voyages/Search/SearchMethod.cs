using Optimizer.Solvers;
using Optimizer.Voyages.Prices;
using Optimizer.Voyages.Routes;

namespace Optimizer.Voyages.Search;

/// <summary>The default method: epochs of ruin and recreate, each followed by recombination and re-optimisation, beside a priced bound.</summary>
/// <remarks>Epochs double in length up to a limit, and none depends on the time limit, so a longer solve continues a shorter one.</remarks>
internal sealed class SearchMethod
{
    private const int Chains = 4;
    private const int StepsInRound = 250;
    private const int FirstEpochRounds = 4;

    /// <summary>The search ends after this many epochs of full length that find nothing.</summary>
    private const int Patience = 24;

    private readonly VoyageJob _job;
    private readonly VoyageModel _model;
    private readonly Chain[] _chains;
    private readonly VoyagePool _pool = new();
    private readonly Recombination _recombination;

    /// <summary>The best schedule before re-optimisation, whose round quantities are easier to rearrange.</summary>
    private Schedule _leader;

    private SearchMethod(VoyageJob job)
    {
        (_job, _model) = (job, job.Model);
        _chains = [.. Enumerable.Range(1, Chains).Select(stream => new Chain(_model, new SplitMix(job.Options.Seed, stream)))];
        _recombination = new Recombination(job);
        _leader = QuickSearch.Run(job);
        job.Offer(_leader);
    }

    public static VoyagePlan Solve(VoyageJob job) => new SearchMethod(job).Run();

    private VoyagePlan Run()
    {
        long longest = Math.Max(FirstEpochRounds, (long)Tune.Len * _model.Cargoes.Length * _model.Cargoes.Length / StepsInRound), rounds = FirstEpochRounds;
        double pricedAt = double.PositiveInfinity;
        for (int epoch = 0, fruitless = 0; _model.HasWork && fruitless < Patience && !_job.IsGoodEnough; epoch++)
        {
            Schedule before = _job.Best;
            if (!Anneal(epoch, rounds) || !Reoptimise([.. _chains.Select(chain => chain.Best)]))
            {
                break;
            }

            if (Tune.Log > 0) { Console.Error.WriteLine($"{_job.Budget.Seconds:0.0} epoch {epoch} rounds {rounds} {string.Join(' ', _chains.Select(c => $"{c.Best.Objective:0}/{c.Best.Unserved:0}"))} best {_job.Best.Objective:0}"); }
            if (_job.Best.Unserved < pricedAt && (epoch == 0 || _job.Best.Unserved == 0))
            {
                pricedAt = _job.Best.Unserved;
                Demands demands = _job.DemandsMetBy(_job.Best);
                _job.RaiseBound(new LotPricer(_model, demands, _job.Distances), demands);
            }

            if (epoch >= 1 && _job.Best.Unserved >= before.Unserved && Tune.Pool > 0 && !Recombine())
            {
                break;
            }

            fruitless = _job.Best != before ? 0 : fruitless + (rounds == longest ? 1 : 0);
            rounds = Math.Min(longest, 2 * rounds);
        }

        return _job.ToPlan();
    }

    // Half of the chains start hot enough to forget where they began, and the others refine the leader.
    private bool Anneal(int epoch, long rounds)
    {
        foreach ((int index, Chain chain) in _chains.Index())
        {
            bool strict = _leader.Unserved > 0 && (epoch + (index / 2)) % 2 == 0;
            chain.Restart(_leader, new Cooling(index % 2 == 0 ? Tune.Hot : Tune.Warm, Tune.Cold, rounds * StepsInRound, strict) { Tidy = ((int)Tune.Get("TIDY", 0) >> index & 1) == 1 });
        }

        for (long round = 0; round < rounds; round++)
        {
            if (_job.Budget.Spent || _job.IsGoodEnough)
            {
                return false;
            }

            _job.Report(SolvePhase.Primal);
            Workers.For(Chains, _job.Threads, (index, _) => _chains[index].Run(StepsInRound, _job.Budget));
            if (!_job.CountStep())
            {
                return false;
            }

            Array.ForEach(_chains, chain => Lead(chain.Best));
        }

        Array.ForEach(_chains, chain => _pool.Add(chain.Pool));
        return true;
    }

    private bool Reoptimise(Schedule[] schedules)
    {
        if (_job.Budget.Spent)
        {
            return false;
        }

        Schedule[] results = [.. schedules.Select(schedule => Reoptimisation.Of(_model, _job.Demands, schedule, _job.Budget)).OfType<Schedule>()];
        if (!_job.CountStep())
        {
            return false;
        }

        foreach (Schedule result in results)
        {
            _job.Offer(result);
            _leader = result.Unserved < _leader.Unserved - VoyageModel.Crumb ? result : _leader;
        }

        return true;
    }

    private bool Recombine()
    {
        if (_job.Budget.Spent || _job.IsGoodEnough)
        {
            return false;
        }

        Voyage[] voyages = _pool.Best((int)Tune.Get("PV", 600), [_leader, .. _chains.Select(chain => chain.Best)]);
        Schedule? combined = _recombination.Run(voyages, _leader);
        if (!_job.CountStep())
        {
            return false;
        }

        return combined is null || !Lead(combined) || Reoptimise([combined]);
    }

    private bool Lead(Schedule schedule)
    {
        bool better = schedule.IsBetterThan(_leader);
        _leader = better ? schedule : _leader;
        _job.Offer(_leader);
        return better;
    }
}
