using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>
/// Opens a shift for a new drop, or for a stretch of another shift, and then adds nearby drops that pay. A shift seldom
/// pays for itself with one stop, so it is accepted or rejected only after that.
/// </summary>
internal sealed class OpenShift : IMove
{
    public bool Try(MoveContext context, double limit)
    {
        Proposal proposal = context.Proposal.Clear();
        proposal.QuantityAllowance = double.PositiveInfinity;
        ShiftDraft? draft = context.Random.Chance(0.5) ? ForNewDrop(context) : ForPartOfAnother(context, limit);
        if (draft is null)
        {
            return false;
        }

        if (context.Random.Chance(MoveTuning.LoadsLast))
        {
            draft.LoadBefore(Travel.Base);
        }

        double mostGain = context.Prices.Rate * context.Model.Trailers[draft.Crew.Trailer].Capacity;
        if (!context.Trial.Try(proposal, limit + mostGain))
        {
            return false;
        }

        int shift = draft.Shift;
        for (int attempt = 0; attempt < MoveTuning.NearbyDropAttempts; attempt++)
        {
            AddNearbyDrop(context, shift);
        }

        return context.Trial.Value <= limit;
    }

    /// <summary>
    /// Begins a shift with a random crew, timed to reach a destination at a minute. Null if no crew can go there.
    /// </summary>
    private static ShiftDraft? Begin(MoveContext context, int destination, int arrival)
    {
        Destination first = context.Model.Destinations[destination];
        if (first.Crews.Length == 0)
        {
            return null;
        }

        ShiftDraft draft = context.Proposal.Open(
            first.Crews[context.Random.Next(first.Crews.Length)],
            arrival - context.Model.Leg(Travel.Base, first.Place).Minutes
        );
        return first.IsSource || !context.Random.Chance(MoveTuning.NewShiftLoads)
            ? draft
            : draft.LoadBefore(first.Place);
    }

    private static ShiftDraft? ForNewDrop(MoveContext context)
    {
        int[] served = context.Model.Servable;
        int destination = served[context.Random.Next(served.Length)];
        return Begin(context, destination, context.Random.Next(context.Model.Clock.End))?.Add(destination);
    }

    private static ShiftDraft? ForPartOfAnother(MoveContext context, double limit)
    {
        int first = context.DrawVisit();
        ref readonly Visit visit = ref context.Schedule.Visits[first];
        int arrival = visit.Arrival + context.DrawOffset(MoveTuning.LongestOffset);
        if (first == None || context.IsHopeless(first, arrival, limit))
        {
            return null;
        }

        int last = context.Advance(first, context.Random.Chance(0.5) ? ShiftDraft.MostStops : context.Random.Next(3));
        context.RewriteWithout(first, last);
        return Begin(context, visit.Destination, arrival)?.Join(first, last);
    }

    // Moves the drop of a nearby destination into the shift, or gives that destination a new one, unless that raises
    // the schedule's value.
    private static void AddNearbyDrop(MoveContext context, int shift)
    {
        Schedule schedule = context.Schedule;
        int own = context.Advance(schedule.Shifts[shift].First, context.Random.Next(schedule.StopsOf(shift)));
        own = schedule.IsLoad(own) ? context.Advance(own, 1) : own;
        if (context.DrawNeighbour(schedule.Visits[own].Destination) is not int neighbour)
        {
            return;
        }

        int taken = schedule.Services[neighbour].First;
        while (
            taken != None
            && (schedule.Visits[taken].Shift == shift || context.ShortageAt(taken, schedule.Visits[own].Step) > 0)
        )
        {
            taken = schedule.Visits[taken].Later;
        }

        int after = context.CheapestPosition(shift, context.Model.Destinations[neighbour].Place).After;
        Proposal proposal = context.Proposal.Clear();
        proposal.AllowForTrip(context.TripAfter(after, shift));
        ShiftDraft draft = context.Rewrite(shift).UpTo(after);
        if (taken != None && context.Random.Chance(MoveTuning.TakesOver))
        {
            proposal.AllowForVisit(taken);
            draft.Join(taken, taken);
            context.RewriteWithout(taken, taken);
        }
        else
        {
            proposal.PenaltyAllowance = schedule.Services[neighbour].Penalty;
            draft.Add(neighbour);
        }

        draft.After(after, shift);
        context.Trial.Try(proposal, context.Trial.Value);
    }
}
