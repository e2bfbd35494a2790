using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Lets two shifts that are near in time take each other's crew, and mostly each other's time.</summary>
internal sealed class SwapShifts : IMove
{
    private const int Draws = 6;

    public bool Try(Workbench bench, double limit)
    {
        Schedule schedule = bench.Schedule;
        int one = schedule.Visits[bench.DrawVisit()].Tour,
            other = None;
        int Apart(int tour) =>
            tour == None || tour == one
                ? int.MaxValue
                : Math.Abs(schedule.Tours[tour].Start - schedule.Tours[one].Start);
        for (int draw = 0; draw < Draws; draw++)
        {
            int tour = schedule.Visits[bench.DrawVisit()].Tour;
            other = Apart(tour) < Apart(other) ? tour : other;
        }

        int minutes = bench.Random.Chance(MoveTuning.KeepsTime)
            ? 0
            : schedule.Tours[other].Start - schedule.Tours[one].Start;
        if (
            one == None
            || other == None
            || Reschedule.IsHopeless(bench, one, minutes, limit)
            || Reschedule.IsHopeless(bench, other, -minutes, limit)
        )
        {
            return false;
        }

        Proposal proposal = bench.Proposal.Clear();
        bool loadsFirst = bench.Random.Chance(MoveTuning.LoadsFirst);
        foreach (
            (int tour, int place, int offset) in (ReadOnlySpan<(int, int, int)>)
                [(one, other, minutes), (other, one, -minutes)]
        )
        {
            TourDraft draft = proposal.Rewrite(place);
            draft.WantedStart = schedule.Tours[tour].Start + offset;
            Reschedule.NoteConcerns(bench, tour);
            Reschedule.JoinStops(bench, draft, tour, loadsFirst);
        }

        return bench.Trial.Try(proposal, limit);
    }
}
