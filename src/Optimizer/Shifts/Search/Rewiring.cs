using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>Writes the stops of placed drafts into the schedule, and mends the tanks and trips that they touch.</summary>
internal sealed class Rewiring(Schedule schedule, SearchPrices prices)
{
    private readonly ShiftModel _model = schedule.Model;
    private readonly UndoableList<Visit> _visits = schedule.Visits;
    private readonly DropChains _chains = new(schedule, prices);
    private readonly NumberSet _destinations = new(),
        _kept = new(),
        _formerTrips = new();

    /// <summary>The trips whose quantities may no longer be the best.</summary>
    public NumberSet Trips { get; } = new();

    public void Clear()
    {
        _destinations.Clear();
        _kept.Clear();
        _formerTrips.Clear();
        Trips.Clear();
    }

    /// <summary>Notes the trip that runs into a shift, before the shift leaves its place.</summary>
    public void NoteLifted(int tour) => _formerTrips.Add(schedule.TripAfter(schedule.Tours[tour].PreviousOfTrailer));

    public void PriceAll()
    {
        for (int destination = _model.Sources; destination < _model.Destinations.Length; destination++)
        {
            _chains.SetLimits(destination);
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

        schedule.Effort += SearchEffort.RewiredStop * stops;
        _visits.Reserve(stops);
        for (int index = 0; index < proposal.Count; index++)
        {
            RemoveOthers(proposal[index]);
        }

        for (int index = 0; index < proposal.Count; index++)
        {
            Write(proposal[index]);
        }

        foreach (int destination in _destinations.Members)
        {
            if (!_chains.SetLimits(destination))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Gives each drop its trip and a quantity that its tank can take. False if a trip cannot make its least drops.</summary>
    public bool SetTrips(Proposal proposal)
    {
        for (int index = 0; index < proposal.Count; index++)
        {
            if (proposal[index] is { Count: > 0, Tour: int tour })
            {
                _formerTrips.Add(schedule.TripAfter(schedule.Tours[tour].PreviousOfTrailer));
            }
        }

        foreach (int trip in _formerTrips.Members)
        {
            if (trip != None && schedule.IsLoad(trip) && !Gather(trip))
            {
                return false;
            }
        }

        foreach (int destination in _destinations.Members)
        {
            _chains.FitQuantities(destination, Trips);
        }

        return true;
    }

    private void RemoveOthers(TourDraft draft)
    {
        for (int id = schedule.Tours[draft.Replaces].First, next; id != None; id = next)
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
                _chains.Unlink(id);
                _destinations.Add(visit.Destination);
                schedule.Totals.Delivered -= visit.Quantity;
            }

            _visits.Remove(id);
        }

        if (draft is { Count: 0, Replaces: not None })
        {
            schedule.Tours.Remove(draft.Replaces);
        }
    }

    private void Write(TourDraft draft)
    {
        (int previous, int place, int driven, int served, float distance) = (None, Travel.Base, 0, 0, 0);
        for (int position = 1; position <= draft.Count; position++)
        {
            ref readonly DraftStop stop = ref draft.Stops[position - 1];
            Destination destination = _model.Destinations[stop.Destination];
            int id = stop.Visit == None ? _visits.Add() : stop.Visit;
            ref Visit visit = ref _visits.Edit(id);
            Leg leg = _model.Leg(place, destination.Place);
            (visit.Tour, visit.Destination, visit.Arrival, visit.Position) = (
                draft.Tour,
                stop.Destination,
                stop.Arrival,
                position
            );
            (visit.Previous, visit.Next, visit.Place) = (previous, None, place = destination.Place);
            (visit.Driven, visit.Served, visit.Distance) = (
                driven += leg.Minutes,
                served += destination.ServiceMinutes,
                distance += leg.Distance
            );
            (previous == None ? ref schedule.Tours.Edit(draft.Tour).First : ref _visits.Edit(previous).Next) = id;
            schedule.Tours.Edit(draft.Tour).Last = previous = id;
            int step = _model.StepAt(stop.Arrival);
            if (destination.IsSource)
            {
                visit.Step = step;
                _formerTrips.Add(visit.Trip = id);
            }
            else if (stop.Visit == None || step != visit.Step)
            {
                if (stop.Visit != None)
                {
                    _chains.Unlink(id);
                }

                visit.Step = step;
                _chains.Link(id);
                _destinations.Add(stop.Destination);
            }
        }
    }

    // Follows the trailer from a load to the next, through as many shifts as that takes.
    private bool Gather(int trip)
    {
        Visit[] visits = _visits.Items;
        Tour[] tours = schedule.Tours.Items;
        bool opening = trip < schedule.FirstVisit;
        int tour = opening ? schedule.HeadOfTrailer(trip - 1) : visits[trip].Tour;
        int spare = opening ? _model.Trailers[trip - 1].Load : _model.Trailers[tours[tour].Trailer].Capacity;
        for (int last = trip, beyondLeast = spare; beyondLeast >= 0; )
        {
            int next = visits[last].Next != None ? visits[last].Next : tours[tour = tours[tour].NextOfTrailer].First;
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
