using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>
/// Adds a load to a shift, or moves one: within its shift, or to the trailer's shift before or after.
/// </summary>
internal sealed class Reload : IMove
{
    public bool Try(MoveContext context, double limit)
    {
        Schedule schedule = context.Schedule;
        int visit = context.DrawVisit();
        if (visit == None)
        {
            return false;
        }

        int shift = schedule.Visits[visit].Shift,
            load = schedule.Visits[visit].Trip;
        Proposal proposal = context.Proposal.Clear();
        proposal.AllowForTrip(load);

        // A trailer's opening load is not a stop and cannot move, so its trip can only get a further load.
        if (load < schedule.FirstVisit || (load != visit && context.Random.Chance(MoveTuning.AddsLoad)))
        {
            proposal.QuantityAllowance +=
                MoveTuning.LoadAllowance
                * context.Prices.Rate
                * context.Model.Trailers[schedule.Shifts[shift].Trailer].Capacity;
            DraftWithLoad(
                context,
                shift,
                context.Random.Chance(0.5) ? visit : schedule.Visits[visit].Previous,
                without: None
            );
            return context.Trial.Try(proposal, limit);
        }

        int loadShift = schedule.Visits[load].Shift;
        proposal.AllowForTrip(context.TripAfter(schedule.Visits[load].Previous, loadShift));
        shift = context.Random.Next(3) switch
        {
            0 => schedule.Shifts[loadShift].PreviousOfTrailer,
            1 => schedule.Shifts[loadShift].NextOfTrailer,
            _ => loadShift,
        };
        if (shift < schedule.FirstShift)
        {
            return false;
        }

        int stops = schedule.StopsOf(shift);
        bool anywhere = shift == loadShift || context.Random.Chance(0.5);
        int nearestOldPlace = shift == schedule.Shifts[loadShift].NextOfTrailer ? 0 : stops;
        int position = anywhere ? context.Random.Next(stops + 1) : nearestOldPlace;
        if (shift != loadShift)
        {
            context.RewriteWithout(load, load);
        }

        DraftWithLoad(
            context,
            shift,
            position == 0 ? None : context.Advance(schedule.Shifts[shift].First, position - 1),
            load
        );
        return context.Trial.Try(proposal, limit);
    }

    /// <summary>Drafts a shift with a new load after one visit, or first for none, and without another visit.</summary>
    private static void DraftWithLoad(MoveContext context, int shift, int after, int without)
    {
        UndoableList<Visit> visits = context.Schedule.Visits;
        ShiftDraft draft = context.Rewrite(shift);
        for (int visit = None, next = context.Schedule.Shifts[shift].First; ; (visit, next) = (next, visits[next].Next))
        {
            if (visit != None && visit != without)
            {
                draft.Join(visit, visit);
            }

            if (visit == after)
            {
                draft.LoadBefore(visits[next == without ? visits[next].Next : next].Place);
            }

            if (next == None)
            {
                return;
            }
        }
    }
}
