using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Leaves out a drop or a load.</summary>
internal sealed class RemoveStop : IMove
{
    /// <summary>Whether a drop's destination would lack more without it than any saving could pay for.</summary>
    public static bool IsHopeless(Workbench bench, int visit, double limit)
    {
        UndoableList<Visit> visits = bench.Schedule.Visits;
        ref readonly Visit drop = ref visits[visit];
        Destination destination = bench.Model.Destinations[drop.Destination];
        int need = destination
            .Limits[drop.Later == None ? destination.Limits.Length - 1 : visits[drop.Later].Step]
            .Need;
        int room = drop.Earlier == None ? 0 : destination.Limits[visits[drop.Earlier].Step].Room;
        return bench.Prices.OfShortage(drop.Destination, need - room)
                - bench.Schedule.Services[drop.Destination].Penalty
            > limit - bench.Trial.Value + destination.DirectCost;
    }

    public bool Try(Workbench bench, double limit)
    {
        int visit = bench.DrawVisit();
        if (visit == None || (!bench.Schedule.IsLoad(visit) && IsHopeless(bench, visit, limit)))
        {
            return false;
        }

        bench.Proposal.Clear().Concerns(visit);
        bench.RewriteWithout(visit, visit);
        return bench.Trial.Try(bench.Proposal, limit);
    }
}
