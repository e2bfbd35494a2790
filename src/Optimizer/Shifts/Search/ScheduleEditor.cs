using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>
/// Writes the stops of timed drafts into the schedule, and updates the destinations and trips that they touch.
/// </summary>
internal sealed class ScheduleEditor(Schedule schedule, SearchPrices prices)
{
    private readonly ShiftModel _model = schedule.Model;
    private readonly UndoableList<Visit> _visits = schedule.Visits;
    private readonly DropSequences _sequences = new(schedule, prices);

    // The destinations whose drops have changed, the visits that some draft keeps, and the trips to be linked again.
    private readonly NumberSet _destinations = new(),
        _kept = new(),
        _tripsToLink = new();

    /// <summary>The trips whose quantities may no longer be the best.</summary>
    public NumberSet Trips { get; } = new();

    public void Clear()
    {
        _destinations.Clear();
        _kept.Clear();
        _tripsToLink.Clear();
        Trips.Clear();
    }

    /// <summary>
    /// Notes the trip on which a shift's trailer leaves the base. Call it before the shift is unlinked.
    /// </summary>
    public void NoteUnlinked(int shift) =>
        _tripsToLink.Add(schedule.TripAfter(schedule.Shifts[shift].PreviousOfTrailer));

    /// <summary>Sets the limits and the penalty of every tank and order.</summary>
    public void PriceAll()
    {
        for (int destination = _model.Sources; destination < _model.Destinations.Length; destination++)
        {
            _sequences.SetLimits(destination);
        }
    }

    /// <summary>Enters the stops, and prices the tanks and orders. False if some least drops do not fit.</summary>
    public bool SetDrops(Proposal proposal)
    {
        int stops = 0;
        for (int index = 0; index < proposal.Count; index++)
        {
            stops += proposal[index].Count;
            foreach (ref readonly DraftStop stop in proposal[index].Stops.AsSpan(0, proposal[index].Count))
            {
                _kept.Add(stop.Visit);
            }
        }

        schedule.Effort += ShiftEffort.WrittenStop * stops;
        _visits.Reserve(stops);
        for (int index = 0; index < proposal.Count; index++)
        {
            RemoveUnkeptVisits(proposal[index]);
        }

        for (int index = 0; index < proposal.Count; index++)
        {
            Write(proposal[index]);
        }

        foreach (int destination in _destinations.Members)
        {
            if (!_sequences.SetLimits(destination))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Gives each drop its trip and a quantity that its tank can take. False if a trip cannot make its least drops.
    /// </summary>
    public bool SetTrips(Proposal proposal)
    {
        for (int index = 0; index < proposal.Count; index++)
        {
            if (proposal[index] is { Count: > 0, Shift: int shift })
            {
                _tripsToLink.Add(schedule.TripAfter(schedule.Shifts[shift].PreviousOfTrailer));
            }
        }

        foreach (int trip in _tripsToLink.Members)
        {
            if (trip != None && schedule.IsLoad(trip) && !LinkTrip(trip))
            {
                return false;
            }
        }

        foreach (int destination in _destinations.Members)
        {
            _sequences.FitQuantities(destination, Trips);
        }

        return true;
    }

    /// <summary>
    /// Removes the visits of a replaced shift that no draft keeps, and the shift itself if its draft is empty.
    /// </summary>
    private void RemoveUnkeptVisits(ShiftDraft draft)
    {
        for (int id = schedule.Shifts[draft.Replaces].First, next; id != None; id = next)
        {
            ref readonly Visit visit = ref _visits[id];
            next = visit.Next;
            if (_kept.Contains(id))
            {
                continue;
            }

            if (visit.Trip == id)
            {
                schedule.SetSpare(id, 0);
            }
            else
            {
                _sequences.Unlink(id);
                _destinations.Add(visit.Destination);
                schedule.Totals.Delivered -= visit.Quantity;
            }

            _visits.Remove(id);
        }

        if (draft is { Count: 0, Replaces: not None })
        {
            schedule.Shifts.Remove(draft.Replaces);
        }
    }

    private void Write(ShiftDraft draft)
    {
        (int previous, int place, int drivingMinutes, int serviceMinutes, float distance) = (
            None,
            Travel.Base,
            0,
            0,
            0
        );
        for (int position = 1; position <= draft.Count; position++)
        {
            ref readonly DraftStop stop = ref draft.Stops[position - 1];
            Destination destination = _model.Destinations[stop.Destination];
            int id = stop.Visit == None ? _visits.Add() : stop.Visit;
            ref Visit visit = ref _visits.Edit(id);
            TravelLeg leg = _model.Leg(place, destination.Place);
            (visit.Shift, visit.Destination, visit.Arrival, visit.Position) = (
                draft.Shift,
                stop.Destination,
                stop.Arrival,
                position
            );
            place = destination.Place;
            drivingMinutes += leg.Minutes;
            serviceMinutes += destination.ServiceMinutes;
            distance += leg.Distance;
            (visit.Previous, visit.Next, visit.Place) = (previous, None, place);
            (visit.DrivingMinutes, visit.ServiceMinutes, visit.Distance) = (drivingMinutes, serviceMinutes, distance);
            (previous == None ? ref schedule.Shifts.Edit(draft.Shift).First : ref _visits.Edit(previous).Next) = id;
            schedule.Shifts.Edit(draft.Shift).Last = previous = id;
            int step = _model.StepAt(stop.Arrival);
            if (destination.IsSource)
            {
                visit.Step = step;
                visit.Trip = id;
                _tripsToLink.Add(id);
            }
            else if (stop.Visit == None || step != visit.Step)
            {
                if (stop.Visit != None)
                {
                    _sequences.Unlink(id);
                }

                visit.Step = step;
                _sequences.Link(id);
                _destinations.Add(stop.Destination);
            }
        }
    }

    // Links a trip's drops, from its load to the trailer's next, through as many shifts as that takes, and sets its
    // spare load. False if their least sizes are more than the load.
    private bool LinkTrip(int trip)
    {
        Visit[] visits = _visits.Items;
        ShiftEntry[] shifts = schedule.Shifts.Items;

        // Visit 1 + t is the opening load of trailer t.
        bool opening = trip < schedule.FirstVisit;
        int shift = opening ? schedule.HeadOfTrailer(trip - 1) : visits[trip].Shift;
        int spare = opening ? _model.Trailers[trip - 1].Load : _model.Trailers[shifts[shift].Trailer].Capacity;
        for (int last = trip, beyondLeast = spare; beyondLeast >= 0; )
        {
            int next =
                visits[last].Next != None ? visits[last].Next : shifts[shift = shifts[shift].NextOfTrailer].First;
            next = next != None && visits[next].Trip == next ? None : next;
            if (visits[last].NextOfTrip != next)
            {
                _visits.Edit(last).NextOfTrip = next;
            }

            if (next == None)
            {
                schedule.SetSpare(trip, spare);
                Trips.Add(trip);
                return true;
            }

            if (visits[next].Trip != trip)
            {
                _visits.Edit(next).Trip = trip;
            }

            (spare, beyondLeast, last) = (spare - visits[next].Quantity, beyondLeast - visits[next].MinDrop, next);
        }

        return false;
    }
}
