using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Swaps the crews of two shifts that start near each other in time, and usually their starts too.</summary>
internal sealed class SwapShifts : IMove
{
    /// <summary>
    /// The second shift is the one that starts nearest to the first, among this many drawn at random.
    /// </summary>
    private const int Draws = 6;

    public bool Try(MoveContext context, double limit)
    {
        Schedule schedule = context.Schedule;
        int one = schedule.Visits[context.DrawVisit()].Shift,
            other = None;
        int Apart(int shift) =>
            shift == None || shift == one
                ? int.MaxValue
                : Math.Abs(schedule.Shifts[shift].Start - schedule.Shifts[one].Start);
        for (int draw = 0; draw < Draws; draw++)
        {
            int shift = schedule.Visits[context.DrawVisit()].Shift;
            other = Apart(shift) < Apart(other) ? shift : other;
        }

        int minutes = context.Random.Chance(MoveTuning.KeepsTime)
            ? 0
            : schedule.Shifts[other].Start - schedule.Shifts[one].Start;
        if (
            one == None
            || other == None
            || Reschedule.IsHopeless(context, one, minutes, limit)
            || Reschedule.IsHopeless(context, other, -minutes, limit)
        )
        {
            return false;
        }

        Proposal proposal = context.Proposal.Clear();
        bool loadsFirst = context.Random.Chance(MoveTuning.LoadsFirst);
        foreach (
            (int shift, int replaced, int offset) in (ReadOnlySpan<(int, int, int)>)
                [(one, other, minutes), (other, one, -minutes)]
        )
        {
            ShiftDraft draft = proposal.Rewrite(replaced);
            draft.WantedStart = schedule.Shifts[shift].Start + offset;
            Reschedule.AllowForShift(context, shift);
            Reschedule.JoinStops(context, draft, shift, loadsFirst);
        }

        return context.Trial.Try(proposal, limit);
    }
}
