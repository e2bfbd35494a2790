using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Drives a shift earlier or later, or with another driver or trailer.</summary>
internal sealed class Reschedule : IMove
{
    /// <summary>
    /// Copies a shift's stops into a draft. With <paramref name="loadsFirst"/>, one that does not begin with a load
    /// gets one there, and loses any load at its end.
    /// </summary>
    public static void JoinStops(MoveContext context, ShiftDraft draft, int shift, bool loadsFirst)
    {
        Schedule schedule = context.Schedule;
        (int first, int last) = (schedule.Shifts[shift].First, schedule.Shifts[shift].Last);
        if (loadsFirst && !schedule.IsLoad(first))
        {
            draft
                .LoadBefore(schedule.Visits[first].Place)
                .Join(first, schedule.IsLoad(last) ? schedule.Visits[last].Previous : last);
        }
        else
        {
            draft.Join(first, last);
        }
    }

    /// <summary>Adds to the proposal the allowances for all of a shift's destinations and trips.</summary>
    public static void AllowForShift(MoveContext context, int shift)
    {
        Schedule schedule = context.Schedule;
        for (int visit = schedule.Shifts[shift].First, trip = None; visit != None; visit = schedule.Visits[visit].Next)
        {
            context.Proposal.PenaltyAllowance += schedule.Services[schedule.Visits[visit].Destination].Penalty;
            if (schedule.Visits[visit].Trip != trip)
            {
                trip = schedule.Visits[visit].Trip;
                context.Proposal.AllowForTrip(trip);
            }
        }
    }

    /// <summary>
    /// Whether moving a shift by some minutes would cost one of its tanks more in shortage than the limit allows.
    /// </summary>
    public static bool IsHopeless(MoveContext context, int shift, int minutes, double limit)
    {
        UndoableList<Visit> visits = context.Schedule.Visits;
        for (int visit = context.Schedule.Shifts[shift].First; visit != None; visit = visits[visit].Next)
        {
            if (context.IsHopeless(visit, visits[visit].Arrival + minutes, limit))
            {
                return true;
            }
        }

        return false;
    }

    public bool Try(MoveContext context, double limit)
    {
        int visit = context.DrawVisit(),
            shift = context.Schedule.Visits[visit].Shift;
        bool changesCrew = context.Random.Chance(MoveTuning.ChangesCrew);
        int minutes =
            changesCrew && context.Random.Chance(MoveTuning.KeepsTime)
                ? 0
                : context.DrawOffset(MoveTuning.LongestOffset);
        if (visit == None || IsHopeless(context, shift, minutes, limit))
        {
            return false;
        }

        ShiftDraft draft = context.Proposal.Clear().Rewrite(shift);
        AllowForShift(context, shift);
        if (changesCrew)
        {
            Crew[] crews = context.Model.Destinations[context.Schedule.Visits[visit].Destination].Crews;
            int held = context.Model.Trailers[draft.Crew.Trailer].Capacity;
            draft.Crew = crews[context.Random.Next(crews.Length)];
            context.Proposal.QuantityAllowance +=
                context.Prices.Rate * Math.Max(0, context.Model.Trailers[draft.Crew.Trailer].Capacity - held);
        }

        draft.WantedStart += minutes;
        if (draft.WantedLayoverLeg > 0 && context.Random.Chance(MoveTuning.MovesLayover))
        {
            draft.WantedLayoverLeg = 1 + context.Random.Next(context.Schedule.StopsOf(shift) + 1);
        }

        JoinStops(context, draft, shift, changesCrew && context.Random.Chance(MoveTuning.LoadsFirst));
        return context.Trial.Try(context.Proposal, limit);
    }
}
