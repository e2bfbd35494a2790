using Optimizer.Solvers;
using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>
/// Tries a proposal on the schedule in stages, the cheapest to judge first: routes, times, tanks' limits, quantities.
/// </summary>
/// <remarks>
/// After each stage it gives up if the value so far, less the proposal's allowances for the stages to come, is above
/// the limit.
/// </remarks>
internal sealed class Trial(Schedule schedule, SearchPrices prices, Roster roster, SplitMix random)
{
    private readonly ShiftTimer _timer = new(schedule);
    private readonly ScheduleEditor _editor = new(schedule, prices);

    public TripFlow Flow { get; } = new(schedule);

    public double Value => prices.ValueOf(schedule.Totals);

    /// <summary>Makes a proposal if the schedule's value is then within a limit. It is not committed.</summary>
    public bool Try(Proposal proposal, double limit)
    {
        schedule.Effort += ShiftEffort.Pricing;
        double allowed = limit - Value + proposal.QuantityAllowance;
        if (!RoutesAreWithin(proposal, allowed + proposal.PenaltyAllowance))
        {
            return false;
        }

        ScheduleMark mark = schedule.Mark();
        double before = schedule.Totals.Cost + schedule.Totals.Penalty;
        bool Within(double more) => schedule.Totals.Cost + schedule.Totals.Penalty - before <= allowed + more;
        _editor.Clear();
        if (
            PlaceAll(proposal)
            && Within(proposal.PenaltyAllowance)
            && _editor.SetDrops(proposal)
            && Within(0)
            && _editor.SetTrips(proposal)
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
        _editor.PriceAll();
        schedule.Commit();
    }

    /// <summary>
    /// Times a closed draft in the free time around its shift or, for a new shift, nearest to its wanted start. The
    /// schedule is not changed.
    /// </summary>
    public bool CanTime(ShiftDraft draft)
    {
        Slot slot =
            draft.Replaces == None
                ? roster.SlotFor(draft.Crew, draft.WantedStart, draft.WantedStart + draft.LeastMinutes, None)
                : roster.SlotAround(draft.Replaces);
        return draft.LayOut() && _timer.TryTime(draft, slot.Earliest, slot.Latest);
    }

    /// <summary>
    /// Whether the drafts' least costs add no more than is allowed, and each stop admits its trailer.
    /// </summary>
    private bool RoutesAreWithin(Proposal proposal, double allowed)
    {
        double added = 0;
        for (int index = 0; index < proposal.Count; index++)
        {
            ShiftDraft draft = proposal[index];
            added += draft.Close() - schedule.Shifts[draft.Replaces].Cost;
        }

        bool within = added <= allowed && double.IsFinite(added);
        for (int index = 0; index < proposal.Count && within; index++)
        {
            within = proposal[index].LayOut();
        }

        return within;
    }

    /// <summary>
    /// Takes the replaced shifts out of the roster, and times and enters each draft. False if one does not fit.
    /// </summary>
    private bool PlaceAll(Proposal proposal)
    {
        int proposed = proposal.Count;
        schedule.Shifts.Reserve(proposed);
        for (int index = 0; index < proposed; index++)
        {
            Unlink(proposal[index].Replaces);
        }

        for (int index = 0; index < proposal.Count; index++)
        {
            ShiftDraft draft = proposal[index];
            if (draft.Count > 0 && !Place(draft, proposal, mayPush: proposal.Count < proposed + ShiftTuning.MostPushed))
            {
                return false;
            }
        }

        return true;
    }

    private void Unlink(int shift)
    {
        if (shift != None)
        {
            _editor.NoteUnlinked(shift);
            roster.Unlink(shift);
            schedule.Totals.Cost -= schedule.Shifts[shift].Cost;
        }
    }

    private bool Place(ShiftDraft draft, Proposal proposal, bool mayPush)
    {
        int minutes = draft.LeastMinutes,
            start = draft.WantedEnd - minutes ?? draft.WantedStart;
        Slot slot = roster.SlotFor(draft.Crew, start, start + minutes, draft.Replaces);
        int minutesShort = minutes - (slot.Latest - slot.Earliest);
        if (minutesShort > 0 && mayPush && minutesShort <= ShiftTuning.LongestPush)
        {
            // The slot is a little too short, so one of the shifts at its ends is to move aside.
            bool later = slot.HeldBackBy == None || (slot.CutShortBy != None && random.Chance(0.5));
            int pushed = later ? slot.CutShortBy : slot.HeldBackBy;
            if (pushed == None || Touches(proposal, pushed))
            {
                return false;
            }

            ShiftDraft aside = proposal.Rewrite(pushed).Whole(pushed);
            aside.WantedStart += later ? minutesShort : -minutesShort;
            aside.Close();
            aside.LayOut();
            Unlink(pushed);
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

    private static bool Touches(Proposal proposal, int shift)
    {
        for (int index = 0; index < proposal.Count; index++)
        {
            if (proposal[index].Replaces == shift || proposal[index].Shift == shift)
            {
                return true;
            }
        }

        return false;
    }

    private void Enter(ShiftDraft draft, in Slot slot)
    {
        draft.Shift = draft.Replaces == None ? schedule.Shifts.Add() : draft.Replaces;
        ref ShiftEntry shift = ref schedule.Shifts.Edit(draft.Shift);
        (shift.Driver, shift.Trailer) = draft.Crew;
        (shift.Start, shift.End, shift.LayoverLeg, shift.Cost) = draft.Timing;
        schedule.Totals.Cost += shift.Cost;
        roster.Link(draft.Shift, slot);
    }

    /// <summary>
    /// Re-optimises the quantities of the changed trips, and returns whether the value is then within the limit.
    /// </summary>
    private bool Balance(double limit)
    {
        ReadOnlySpan<int> trips = _editor.Trips.Members;
        foreach (int trip in trips)
        {
            if (schedule.Visits[trip].Quantity < 0)
            {
                Flow.RelieveOverload(trip);
            }
        }

        // At best, each spare unit earns the rate and also ends a unit of overload. If that is not enough, give up.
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
            Flow.UseSpareLoad(trip, fillsTanks: prices.Rate > 0);
        }

        return Value <= limit;
    }
}
