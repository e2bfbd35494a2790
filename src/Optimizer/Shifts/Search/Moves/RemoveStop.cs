using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Leaves out a drop or a load.</summary>
internal sealed class RemoveStop : IMove
{
    /// <summary>
    /// Whether removing a drop would add more in shortage than the limit allows, even if it saved a whole direct shift.
    /// </summary>
    public static bool IsHopeless(MoveContext context, int visit, double limit)
    {
        UndoableList<Visit> visits = context.Schedule.Visits;
        ref readonly Visit drop = ref visits[visit];
        Destination destination = context.Model.Destinations[drop.Destination];
        int need = destination
            .Limits[drop.Later == None ? destination.Limits.Length - 1 : visits[drop.Later].Step]
            .Need;
        int room = drop.Earlier == None ? 0 : destination.Limits[visits[drop.Earlier].Step].Room;
        return context.Prices.OfShortage(drop.Destination, need - room)
                - context.Schedule.Services[drop.Destination].Penalty
            > limit - context.Trial.Value + destination.DirectCost;
    }

    public bool Try(MoveContext context, double limit)
    {
        int visit = context.DrawVisit();
        if (visit == None || (!context.Schedule.IsLoad(visit) && IsHopeless(context, visit, limit)))
        {
            return false;
        }

        context.Proposal.Clear().AllowForVisit(visit);
        context.RewriteWithout(visit, visit);
        return context.Trial.Try(context.Proposal, limit);
    }
}
