using Optimizer.Shifts.Search.Moves;
using Optimizer.Solvers;

namespace Optimizer.Shifts.Search;

/// <summary>One schedule that cools by random moves, with penalties of its own. Each thread works on its own chain.</summary>
internal sealed class Chain
{
    private const int Tickets = 1_024;

    private readonly ShiftJob _job;
    private readonly Workbench _bench;

    /// <summary>Each move as often as its share of the draws.</summary>
    private readonly IMove[] _moves = ByShare([
        (new Relocate(), MoveTuning.RelocateShare),
        (new Exchange(), MoveTuning.ExchangeShare),
        (new ExchangeTails(), MoveTuning.TailsShare),
        (new Reorder(), MoveTuning.ReorderShare),
        (new AddDrop(), MoveTuning.AddShare),
        (new RemoveStop(), MoveTuning.RemoveShare),
        (new Reload(), MoveTuning.ReloadShare),
        (new Reschedule(), MoveTuning.RescheduleShare),
        (new SwapShifts(), MoveTuning.SwapShare),
        (new OpenShift(), MoveTuning.OpenShare),
        (new Reinsert(), MoveTuning.ReinsertShare),
        (new ServeLate(), MoveTuning.LateShare),
        (new RuinAndRecreate(), MoveTuning.RuinShare),
    ]);

    /// <summary>The effort of moves that is still to come before every trip is balanced again.</summary>
    private long _untilBalancing;

    public Chain(ShiftJob job, Incumbent start, ulong seed)
    {
        (_job, Best) = (job, start.Copy());
        _bench = new Workbench(job.Model, new SearchPrices(job.Model, job.ChurnPrices));
        _bench.Schedule.CopyFrom(start.Schedule);
        _bench.Random.Restart(seed);
    }

    /// <summary>The best schedule that it has had as a round ended.</summary>
    public Incumbent Best { get; }

    /// <summary>Its schedule's value at its own penalties and a rate that all chains share.</summary>
    public double ValueAt(double rate) =>
        _bench.Trial.Value + ((_bench.Prices.Rate - (_job.PerUnit ? rate : 0)) * _bench.Schedule.Totals.Delivered);

    /// <summary>Goes on from where another chain is.</summary>
    public void Follow(Chain other)
    {
        _bench.Schedule.CopyFrom(other._bench.Schedule);
        _bench.Prices.CopyFrom(other._bench.Prices);
    }

    /// <summary>Adapts the prices, and then makes moves at one temperature.</summary>
    public void Run(Round round)
    {
        (Schedule schedule, SearchPrices prices) = (_bench.Schedule, _bench.Prices);
        prices.Rate = _job.PerUnit ? Math.Min(Best.Rate, Incumbent.RateOf(schedule)) : 0;
        prices.Adapt(
            schedule,
            round.Growth,
            round.LeastPenalty,
            round.OverloadedShare * (schedule.Tours.Extent - schedule.FirstTour)
        );
        prices.Reprice(schedule);
        _bench.Survey();
        for (schedule.Effort = 0; schedule.Effort < round.Effort; schedule.Effort += SearchEffort.Draw)
        {
            Step(_bench.Random, round.Temperature);
        }

        _untilBalancing -= schedule.Effort;
        if (_untilBalancing <= 0)
        {
            schedule.Effort = 0;
            _bench.Trial.Flow.BalanceAll(onTanks: _job.PerUnit);
            schedule.Commit();
            _untilBalancing = ShiftTuning.MovesPerBalancing * schedule.Effort;
        }

        Best.Offer(schedule);
    }

    private static IMove[] ByShare((IMove Move, double Share)[] moves)
    {
        double total = moves.Sum(move => move.Share);
        return
        [
            .. moves.SelectMany(move => Enumerable.Repeat(move.Move, (int)Math.Ceiling(Tickets * move.Share / total))),
        ];
    }

    // Metropolis's rule, with the dice thrown first so that a move knows how much it may cost.
    private void Step(SplitMix random, double temperature)
    {
        Schedule schedule = _bench.Schedule;
        double limit = _bench.Trial.Value - (temperature * Math.Log(1 - random.NextDouble()));
        ScheduleMark mark = schedule.Mark();
        if (!_moves[random.Next(_moves.Length)].Try(_bench, limit))
        {
            schedule.Undo(mark);
            return;
        }

        schedule.Commit();
        if (_job.Options.SelfChecking)
        {
            ScheduleSelfCheck.Of(schedule, _bench.Prices);
        }
    }
}

/// <summary>What holds for one round of a cooling.</summary>
/// <param name="Temperature">The loss that a move takes once in e times.</param>
/// <param name="Effort">How long it lasts, in <see cref="SearchEffort"/>'s units.</param>
/// <param name="Growth">The factor on a penalty whose limit gives way.</param>
/// <param name="LeastPenalty">The lowest penalty, in typical costs per unit.</param>
/// <param name="OverloadedShare">The share of shifts that may be overloaded before that gets dearer.</param>
internal readonly record struct Round(
    double Temperature,
    long Effort,
    double Growth,
    double LeastPenalty,
    double OverloadedShare
);
