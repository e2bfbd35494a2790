using Optimizer.Solvers;
using Optimizer.Voyages.Bound;
using Optimizer.Voyages.Paper;

namespace Optimizer.Voyages.Search;

/// <summary>
/// The default method: simulated annealing over ruin and recreate, in epochs, beside a Lagrangian bound.
/// </summary>
/// <remarks>
/// <para>
/// In each epoch several <see cref="VoyageAnnealer"/>s start from the incumbent and cool down. A step removes cargo
/// from related voyages (<see cref="VoyageRuin"/>), inserts unserved cargo greedily (<see cref="VoyageRecreate"/>), and
/// is accepted by the Metropolis rule on the objective plus a penalty for unserved cargo. After the epoch, a linear
/// programme re-optimises each annealer's best quantities, <see cref="VoyageBound"/> is raised if that is due, and
/// <see cref="VoyageRecombination"/> picks the best set of the voyages seen. The incumbent changes only for a schedule
/// that serves more, or as much at a lower objective.
/// </para>
/// <para>
/// Epochs double in length up to a limit, and none depends on the time limit, so a longer solve continues a shorter
/// one.
/// </para>
/// </remarks>
internal sealed class VoyageSearchMethod
{
    private readonly VoyageSearchTuning _tuning = VoyageSearchTuning.Default;
    private readonly VoyageJob _job;
    private readonly VoyageModel _model;
    private readonly VoyageAnnealer[] _annealers;
    private readonly VoyagePool _pool;
    private readonly VoyageRecombination _recombination;
    private readonly VoyageBound _bound;
    private readonly PortSetBound _portSetBound;

    /// <summary>
    /// Where the annealers start: the best schedule before re-optimisation, whose round quantities are easier to
    /// rearrange than those of the job's best.
    /// </summary>
    private VoyageSchedule _incumbent;
    private bool _pricedAllCargo;

    private VoyageSearchMethod(VoyageJob job, PortSetBound portSetBound)
    {
        (_job, _model, _portSetBound) = (job, job.Model, portSetBound);

        // Stream 0 is the quick search's.
        VoyageAnnealer OnStream(int stream) =>
            new(_model, new SplitMix(job.Options.Seed, stream), _tuning, job.SelfCheck);
        _annealers = [.. Enumerable.Range(1, _tuning.Annealers).Select(OnStream)];
        _pool = new VoyagePool(_tuning.PoolCapacity);
        _recombination = new VoyageRecombination(job, _tuning);
        _bound = new VoyageBound(job);
        _incumbent = VoyageQuickSearch.Run(job);
        job.Offer(_incumbent);
    }

    public static void Solve(VoyageJob job)
    {
        using var portSetBound = new PortSetBound(job, PortSetTuning.Default);
        new VoyageSearchMethod(job, portSetBound).Run();
    }

    private void Run()
    {
        long fullSteps = _tuning.StepsPerCargoSquared * _model.Cargoes.Length * _model.Cargoes.Length;
        long fullRounds = Math.Max(_tuning.FirstEpochRounds, fullSteps / _tuning.StepsPerRound);
        long rounds = _tuning.FirstEpochRounds;
        int stalled = 0;
        for (
            int epoch = 0;
            _model.HasServableCargo && stalled < _tuning.MaxStalledEpochs && !_job.IsGoodEnough;
            epoch++
        )
        {
            VoyageSchedule before = _job.Best;
            if (!RunEpoch(epoch, rounds))
            {
                return;
            }

            if (_job.Best != before)
            {
                stalled = 0;
            }
            else if (rounds == fullRounds)
            {
                stalled++;
            }

            rounds = Math.Min(fullRounds, 2 * rounds);
        }
    }

    /// <summary>Like each of its stages, it returns false if the solve must end.</summary>
    private bool RunEpoch(int epoch, long rounds)
    {
        double unservedBefore = _job.Best.TotalUnserved;
        if (!Anneal(epoch, rounds) || !Reoptimise([.. _annealers.Select(annealer => annealer.Best)]))
        {
            return false;
        }

        if (epoch == _tuning.FirstRecombinationEpoch && _job.Best.TotalUnserved > 0 && _model.LacksLegs)
        {
            TryGeneratedRoutes();
        }

        RaiseBoundIfDue(epoch, rounds);

        // Recombination serves only the incumbent's tonnes, so it waits while annealing still serves more.
        bool recombines = epoch >= _tuning.FirstRecombinationEpoch && _job.Best.TotalUnserved >= unservedBefore;
        return !recombines || Recombine();
    }

    /// <summary>
    /// Where legs are missing, a voyage may be feasible although no part of it is. Insertions cannot build such a
    /// voyage, but the paper's generator lists it.
    /// </summary>
    private void TryGeneratedRoutes()
    {
        var limits = new GeneratorLimits(_model.Rules.MaxCallsPerSide, _job.Budget)
        {
            Sequences = _tuning.AssistSequences,
            Trials = _tuning.AssistTrials,
            Routes = _tuning.AssistRoutes,
        };
        PathFlowMethod.Assist(_job, limits, _tuning.AssistRounds);
        UpdateIncumbent(_job.Best);
    }

    /// <summary>
    /// Uses the weak relaxation at once if there are no prices, and the tight one later. That one runs again when all
    /// cargo is first served, since only then does it prove a bound. Port sets then get a share of each epoch.
    /// </summary>
    private void RaiseBoundIfDue(int epoch, long rounds)
    {
        bool servesAll = _job.Best.TotalUnserved == 0;
        int tightFrom = _tuning.FirstRecombinationEpoch;
        if (epoch == 0 && _job.Prices is null)
        {
            _bound.RaiseBySingleLots(_job.ConstraintsMetBy(_job.Best));
        }
        else if (epoch == tightFrom || (epoch > tightFrom && servesAll && !_pricedAllCargo))
        {
            _pricedAllCargo = servesAll;
            _bound.RaiseByCallSets(_job.ConstraintsMetBy(_job.Best));
        }

        if (_pricedAllCargo)
        {
            _portSetBound.Raise(rounds * PortSetTuning.Default.EffortPerAnnealingRound);
        }
    }

    /// <summary>
    /// The annealers form pairs of a hot and a warm one. The first half splits cargo coarsely, and while cargo is
    /// unserved the pairs take turns at the fixed penalty.
    /// </summary>
    private VoyageAnnealingRun RunOf(int annealer, int epoch, long rounds) =>
        new(
            InitialTemperature: annealer % 2 == 0 ? _tuning.HotTemperature : _tuning.WarmTemperature,
            _tuning.FinalTemperature,
            Steps: rounds * _tuning.StepsPerRound,
            FixedPenalty: _incumbent.TotalUnserved > 0 && (epoch + (annealer / 2)) % 2 == 0,
            CoarseSplits: annealer < _annealers.Length / 2
        );

    private bool Anneal(int epoch, long rounds)
    {
        foreach ((int index, VoyageAnnealer annealer) in _annealers.Index())
        {
            annealer.Restart(_incumbent, RunOf(index, epoch, rounds));
        }

        VoyageSchedule lastReoptimised = _incumbent;
        for (long round = 1; round <= rounds; round++)
        {
            if (!RunRound())
            {
                return false;
            }

            bool due = round % _tuning.RoundsBetweenReoptimisations == 0 && round < rounds;
            if (due && _incumbent != lastReoptimised)
            {
                lastReoptimised = _incumbent;
                if (!Reoptimise([_incumbent]))
                {
                    return false;
                }
            }
        }

        Array.ForEach(_annealers, annealer => _pool.Add(annealer.Pool));
        return true;
    }

    private bool RunRound()
    {
        if (_job.Budget.Spent || _job.IsGoodEnough)
        {
            return false;
        }

        _job.Report(SolvePhase.Primal);
        Workers.For(_annealers.Length, _job.Budget.Threads, (index, _) =>
            _annealers[index].Run(_tuning.StepsPerRound, _job.Budget)
        );
        if (!_job.CountStep())
        {
            return false;
        }

        Array.ForEach(_annealers, annealer => UpdateIncumbent(annealer.Best));
        return true;
    }

    private bool Reoptimise(VoyageSchedule[] schedules)
    {
        if (_job.Budget.Spent)
        {
            return false;
        }

        _job.Report(SolvePhase.Primal);
        List<VoyageSchedule> results = [];
        foreach (VoyageSchedule schedule in schedules)
        {
            if (QuantityReoptimisation.Of(_model, _job.Constraints, schedule, _job.Budget) is VoyageSchedule result)
            {
                _job.SelfCheck?.Reoptimisation(_job.Constraints, schedule, result);
                results.Add(result);
            }
        }

        if (!_job.CountStep())
        {
            return false;
        }

        foreach (VoyageSchedule result in results)
        {
            _job.Offer(result);

            // Round quantities are given up only to serve more.
            if (result.TotalUnserved < _incumbent.TotalUnserved - VoyageModel.NegligibleTonnes)
            {
                _incumbent = result;
            }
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
        Voyage[] voyages = _pool.Best(
            _tuning.RecombinedVoyages,
            [_incumbent, .. _annealers.Select(annealer => annealer.Best)]
        );
        VoyageSchedule? combined = _recombination.Run(voyages, _incumbent);
        if (!_job.CountStep())
        {
            return false;
        }

        if (combined is not null && UpdateIncumbent(combined))
        {
            return Reoptimise([combined]);
        }

        return true;
    }

    /// <summary>Makes a schedule the incumbent if it is better, and says whether it was.</summary>
    private bool UpdateIncumbent(VoyageSchedule schedule)
    {
        bool better = schedule.IsBetterThan(_incumbent);
        _incumbent = better ? schedule : _incumbent;
        _job.Offer(_incumbent);
        return better;
    }
}
