using Optimizer.Solvers;
using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>Tries a proposal on the schedule, in stages from the cheapest to judge: routes, times, tanks, quantities.</summary>
internal sealed class Trial(Schedule schedule, SearchPrices prices, Roster roster, SplitMix random)
{
    private readonly TourTimer _timer = new(schedule);
    private readonly Rewiring _rewiring = new(schedule, prices);

    public QuantityFlow Flow { get; } = new(schedule);

    public double Value => prices.ValueOf(schedule.Totals);

    /// <summary>Makes a proposal if the schedule's value is then within a limit. It is not committed.</summary>
    public bool Try(Proposal proposal, double limit)
    {
        schedule.Effort += SearchEffort.Pricing;
        double allowed = limit - Value + proposal.QuantityHope;
        if (!RoutesAreWithin(proposal, allowed + proposal.PenaltyHope))
        {
            return false;
        }

        ScheduleMark mark = schedule.Mark();
        double before = schedule.Totals.Cost + schedule.Totals.Penalty;
        bool Within(double more) => schedule.Totals.Cost + schedule.Totals.Penalty - before <= allowed + more;
        _rewiring.Clear();
        if (
            Place(proposal)
            && Within(proposal.PenaltyHope)
            && _rewiring.SetDrops(proposal)
            && Within(0)
            && _rewiring.SetTrips(proposal)
            && Balance(limit)
        )
        {
            return true;
        }

        schedule.Undo(mark);
        return false;
    }

    /// <summary>Empties the schedule, and prices all that every destination then lacks.</summary>
    public void Clear()
    {
        schedule.Clear();
        _rewiring.PriceAll();
        schedule.Commit();
    }

    /// <summary>Times a closed draft where its shift stands, or for a new one in the nearest free time, and changes nothing.</summary>
    public bool CanTime(TourDraft draft)
    {
        Slot slot =
            draft.Replaces == None
                ? roster.SlotFor(draft.Crew, draft.WantedStart, draft.WantedStart + draft.LeastMinutes, None)
                : roster.SlotAround(draft.Replaces);
        return draft.LayOut() && _timer.TryTime(draft, slot.Earliest, slot.Latest);
    }

    private bool RoutesAreWithin(Proposal proposal, double allowed)
    {
        double added = 0;
        for (int index = 0; index < proposal.Count; index++)
        {
            TourDraft draft = proposal[index];
            added += draft.Close() - schedule.Tours[draft.Replaces].Cost;
        }

        bool within = added <= allowed && double.IsFinite(added);
        for (int index = 0; index < proposal.Count && within; index++)
        {
            within = proposal[index].LayOut();
        }

        return within;
    }

    private bool Place(Proposal proposal)
    {
        int proposed = proposal.Count;
        schedule.Tours.Reserve(proposed);
        for (int index = 0; index < proposed; index++)
        {
            Lift(proposal[index].Replaces);
        }

        for (int index = 0; index < proposal.Count; index++)
        {
            TourDraft draft = proposal[index];
            if (draft.Count > 0 && !Place(draft, proposal, mayPush: proposal.Count < proposed + ShiftTuning.MostPushed))
            {
                return false;
            }
        }

        return true;
    }

    private void Lift(int tour)
    {
        if (tour != None)
        {
            _rewiring.NoteLifted(tour);
            roster.Unlink(tour);
            schedule.Totals.Cost -= schedule.Tours[tour].Cost;
        }
    }

    private bool Place(TourDraft draft, Proposal proposal, bool mayPush)
    {
        int minutes = draft.LeastMinutes,
            start = draft.WantedEnd - minutes ?? draft.WantedStart;
        Slot slot = roster.SlotFor(draft.Crew, start, start + minutes, draft.Replaces);
        int lacking = minutes - (slot.Latest - slot.Earliest);
        if (lacking > 0 && mayPush && lacking <= ShiftTuning.LongestPush)
        {
            // The slot is a little too short, so one of the shifts at its ends is to move aside.
            bool later = slot.HeldBackBy == None || (slot.CutShortBy != None && random.Chance(0.5));
            int pushed = later ? slot.CutShortBy : slot.HeldBackBy;
            if (pushed == None || Has(proposal, pushed))
            {
                return false;
            }

            TourDraft aside = proposal.Rewrite(pushed).Whole(pushed);
            aside.WantedStart += later ? lacking : -lacking;
            aside.Close();
            aside.LayOut();
            Lift(pushed);
            (draft.WantedStart, draft.WantedEnd) = (later ? slot.Earliest : slot.Latest - minutes, null);
            slot = roster.SlotFor(draft.Crew, draft.WantedStart, draft.WantedStart + minutes, draft.Replaces);
        }

        if (!_timer.TryTime(draft, slot.Earliest, slot.Latest))
        {
            return false;
        }

        Enter(draft, slot);
        return true;
    }

    private static bool Has(Proposal proposal, int tour)
    {
        for (int index = 0; index < proposal.Count; index++)
        {
            if (proposal[index].Replaces == tour || proposal[index].Tour == tour)
            {
                return true;
            }
        }

        return false;
    }

    private void Enter(TourDraft draft, in Slot slot)
    {
        draft.Tour = draft.Replaces == None ? schedule.Tours.Add() : draft.Replaces;
        ref Tour tour = ref schedule.Tours.Edit(draft.Tour);
        (tour.Driver, tour.Trailer) = draft.Crew;
        (tour.Start, tour.End, tour.LayoverLeg, tour.Cost) = draft.Timing;
        schedule.Totals.Cost += tour.Cost;
        roster.Link(draft.Tour, slot);
    }

    private bool Balance(double limit)
    {
        ReadOnlySpan<int> trips = _rewiring.Trips.Members;
        foreach (int trip in trips)
        {
            if (schedule.Visits[trip].Quantity < 0)
            {
                Flow.Relieve(trip);
            }
        }

        long spare = 0;
        foreach (int trip in trips)
        {
            spare += Math.Max(0, schedule.Visits[trip].Quantity);
        }

        if (Value - (prices.Rate * spare) - (prices.Overload * Math.Min(spare, schedule.Totals.Overload)) > limit)
        {
            return false;
        }

        foreach (int trip in trips)
        {
            Flow.Spend(trip, onTanks: prices.Rate > 0);
        }

        return Value <= limit;
    }
}
