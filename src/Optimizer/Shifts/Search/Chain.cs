using Optimizer.Shifts.Search.Moves;
using Optimizer.Solvers;

namespace Optimizer.Shifts.Search;

/// <summary>
/// One chain of simulated annealing: a schedule, its own penalties and its own random numbers. Chains share nothing
/// that changes, so each can run on a thread.
/// </summary>
internal sealed class Chain
{
    /// <summary>About the length of the table of moves. It sets how finely their shares are kept.</summary>
    private const int MoveTableLength = 1_024;

    private readonly ShiftJob _job;
    private readonly MoveContext _context;

    /// <summary>A table from which moves are drawn uniformly. Each has entries in proportion to its share.</summary>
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

    /// <summary>The effort still to be spent on moves before the quantities of all trips are optimised again.</summary>
    private long _untilBalancing;

    public Chain(ShiftJob job, ShiftIncumbent start, ulong seed)
    {
        (_job, Best) = (job, start.Copy());
        _context = new MoveContext(job.Model, new SearchPrices(job.Model, job.ChurnPrices));
        _context.Schedule.CopyFrom(start.Schedule);
        _context.Random.Restart(seed);
    }

    /// <summary>The best schedule that it has held at the end of a round.</summary>
    public ShiftIncumbent Best { get; }

    /// <summary>Its schedule's value at its own penalties but a given rate, so that chains can be compared.</summary>
    public double ValueAt(double rate) =>
        _context.Trial.Value
        + ((_context.Prices.Rate - (_job.PerUnit ? rate : 0)) * _context.Schedule.Totals.Delivered);

    /// <summary>Takes over another chain's schedule and prices.</summary>
    public void CopyFrom(Chain other)
    {
        _context.Schedule.CopyFrom(other._context.Schedule);
        _context.Prices.CopyFrom(other._context.Prices);
    }

    /// <summary>Adapts the prices, and then makes moves at one temperature.</summary>
    public void Run(CoolingRound round)
    {
        (Schedule schedule, SearchPrices prices) = (_context.Schedule, _context.Prices);
        prices.Rate = _job.PerUnit ? Math.Min(Best.Rate, ShiftIncumbent.RateOf(schedule)) : 0;
        prices.Adapt(
            schedule,
            round.Growth,
            round.LeastPenalty,
            round.OverloadedShare * (schedule.Shifts.Extent - schedule.FirstShift)
        );
        prices.Reprice(schedule);
        _context.ListCandidates();
        for (schedule.Effort = 0; schedule.Effort < round.Effort; schedule.Effort += ShiftEffort.Draw)
        {
            Step(_context.Random, round.Temperature);
        }

        _untilBalancing -= schedule.Effort;
        if (_untilBalancing <= 0)
        {
            schedule.Effort = 0;
            _context.Trial.Flow.BalanceAll(fillsTanks: _job.PerUnit);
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
            .. moves.SelectMany(move =>
                Enumerable.Repeat(move.Move, (int)Math.Ceiling(MoveTableLength * move.Share / total))
            ),
        ];
    }

    // The Metropolis rule: a move is accepted if it raises the value by at most −T · ln(u), with u uniform in (0, 1]. u
    // is drawn first, so that a move can give up as soon as it must pass that limit.
    private void Step(SplitMix random, double temperature)
    {
        Schedule schedule = _context.Schedule;
        double limit = _context.Trial.Value - (temperature * Math.Log(1 - random.NextDouble()));
        ScheduleMark mark = schedule.Mark();
        if (!_moves[random.Next(_moves.Length)].Try(_context, limit))
        {
            schedule.Undo(mark);
            return;
        }

        schedule.Commit();
        if (_job.Options.SelfChecking)
        {
            ShiftSelfCheck.Of(schedule, _context.Prices);
        }
    }
}

/// <summary>What holds for one round of a cooling.</summary>
/// <param name="Temperature">The rise in value that is accepted with probability 1/e.</param>
/// <param name="Effort">How long it lasts, in <see cref="ShiftEffort"/>'s units.</param>
/// <param name="Growth">The factor on a penalty whose limit gives way.</param>
/// <param name="LeastPenalty">The lowest penalty, in typical costs per unit.</param>
/// <param name="OverloadedShare">
/// Overloaded trips, as a share of the shifts, above which the penalty on overload rises.
/// </param>
internal readonly record struct CoolingRound(
    double Temperature,
    long Effort,
    double Growth,
    double LeastPenalty,
    double OverloadedShare
);
