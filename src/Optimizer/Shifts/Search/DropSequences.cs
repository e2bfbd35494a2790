using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>
/// Keeps each destination's drops in order of time, with the limits on its cumulative delivery at each.
/// </summary>
/// <remarks>
/// The cumulative delivery after drop k must be at most the room at its step, and at least what is needed until drop k
/// + 1. Where that need is above the room, the drops are too far apart. The need is then lowered to the room, and the
/// difference counts as shortage.
/// </remarks>
internal sealed class DropSequences(Schedule schedule, SearchPrices prices)
{
    private readonly ShiftModel _model = schedule.Model;
    private readonly UndoableList<Visit> _visits = schedule.Visits;

    /// <summary>Enters a drop among its destination's by its step, and sets the limits on its size.</summary>
    public void Link(int drop)
    {
        ref Visit visit = ref _visits.Edit(drop);
        ref Service service = ref schedule.Services.Edit(visit.Destination);
        (int earlier, int later) = (service.Last, None);
        while (earlier != None && _visits[earlier].Step > visit.Step)
        {
            (earlier, later) = (_visits[earlier].Earlier, earlier);
        }

        (visit.Earlier, visit.Later) = (earlier, later);
        (earlier == None ? ref service.First : ref _visits.Edit(earlier).Later) = drop;
        (later == None ? ref service.Last : ref _visits.Edit(later).Earlier) = drop;
        Destination destination = _model.Destinations[visit.Destination];
        (visit.MinDrop, visit.MaxDrop) = destination.Pinned?[_model.PeriodOfStep[visit.Step]] is { Count: > 0 } pinned
            ? (pinned.Units, pinned.Units)
            : (destination.MinDrop, destination.MaxDrop);
    }

    public void Unlink(int drop)
    {
        ref readonly Visit visit = ref _visits[drop];
        ref Service service = ref schedule.Services.Edit(visit.Destination);
        (visit.Earlier == None ? ref service.First : ref _visits.Edit(visit.Earlier).Later) = visit.Later;
        (visit.Later == None ? ref service.Last : ref _visits.Edit(visit.Later).Earlier) = visit.Earlier;
    }

    /// <summary>Sets a destination's limits and its penalty. False if its least drops do not fit.</summary>
    public bool SetLimits(int index)
    {
        Destination destination = _model.Destinations[index];
        StepLimit[] limits = destination.Limits;
        ref Service service = ref schedule.Services.Edit(index);
        Visit[] visits = _visits.Items;

        // Backwards: each drop must leave room for the least drops of all later ones.
        (int most, int nextStep) = (int.MaxValue, limits.Length - 1);
        for (int drop = service.Last; drop != None; drop = visits[drop].Earlier)
        {
            ref Visit visit = ref _visits.Edit(drop);
            (visit.Least, visit.Most) = (limits[nextStep].Need, Math.Min(most, limits[visit.Step].Room));
            (most, nextStep) = (visit.Most - visit.MinDrop, visit.Step);
            schedule.Effort += ShiftEffort.LimitedDrop;
        }

        if (most < 0)
        {
            return false;
        }

        // Forwards: no total can pass the largest drops so far, and what that leaves of a need is shortage.
        (long shortage, most) = (limits[nextStep].Need, 0);
        for (int drop = service.First; drop != None; drop = visits[drop].Later)
        {
            ref Visit visit = ref visits[drop];
            most = visit.Most = Math.Min(visit.Most, most + visit.MaxDrop);
            shortage += Math.Max(0, visit.Least - most);
            visit.Least = Math.Min(visit.Least, most);
        }

        shortage +=
            shortage > 0 && destination.UnhedgedNeed is int[] need
                ? ShiftTuning.UnhedgedWeight * ShortageAgainst(service, need)
                : 0;
        if (destination.Pinned is PinnedDrops[] pins)
        {
            if (MissingOfPins(service, pins) is not long missing)
            {
                return false;
            }

            shortage += ShiftTuning.PinWeight * missing;
        }

        double churn = prices.Churn[index] is double[] byPeriod ? ChurnOf(service, byPeriod) : 0;
        double penalty = churn + prices.OfShortage(index, shortage);
        ref Totals totals = ref schedule.Totals;
        totals.Shortage += shortage - service.Shortage;
        totals.Churn += churn - service.Churn;
        totals.Penalty += penalty - service.Penalty;
        (service.Shortage, service.Churn, service.Penalty) = (shortage, churn, penalty);
        return true;
    }

    /// <summary>
    /// Brings a destination's quantities within the limits that have just been set, changing each as little as it can.
    /// It adds to <paramref name="trips"/> those that are then overloaded or have load to spare.
    /// </summary>
    public void FitQuantities(int index, NumberSet trips)
    {
        Visit[] visits = _visits.Items;
        ref readonly Service service = ref schedule.Services[index];
        int least = 0;
        for (int drop = service.Last; drop != None; drop = visits[drop].Earlier)
        {
            ref Visit visit = ref visits[drop];
            visit.Least = Math.Max(visit.Least, least);
            least = visit.Least - visit.MaxDrop;
        }

        int total = 0;
        for (int drop = service.First; drop != None; drop = visits[drop].Later)
        {
            ref Visit visit = ref visits[drop];
            int quantity = Math.Min(
                Math.Max(visit.Quantity, Math.Max(visit.MinDrop, visit.Least - total)),
                Math.Min(visit.MaxDrop, visit.Most - total)
            );
            if (quantity != visit.Quantity)
            {
                schedule.Totals.Delivered += quantity - visit.Quantity;
                schedule.SetSpare(visit.Trip, visits[visit.Trip].Quantity + visit.Quantity - quantity);
                visit.Quantity = quantity;
            }

            visit.Total = total += quantity;
            if (visits[visit.Trip].Quantity != 0)
            {
                trips.Add(visit.Trip);
            }
        }
    }

    /// <summary>
    /// The shortage of a destination against other needs than its own limits: those without the hedge.
    /// </summary>
    private long ShortageAgainst(in Service service, int[] need)
    {
        (long lacking, int most) = (0, 0);
        for (int drop = service.First; drop != None; drop = _visits[drop].Later)
        {
            lacking += Math.Max(0, need[_visits[drop].Step] - most);
            most = _visits[drop].Most;
        }

        return lacking + Math.Max(0, need[^1] - most);
    }

    /// <summary>The units that pins ask for and do not get; null if a pinned period has too many drops.</summary>
    private long? MissingOfPins(in Service service, PinnedDrops[] pins)
    {
        (long missing, int drop) = (0, service.First);
        for (int period = 0; period < pins.Length; period++)
        {
            int left = pins[period].Count;
            for (; drop != None && _model.PeriodOfStep[_visits[drop].Step] == period; drop = _visits[drop].Later)
            {
                left--;
            }

            if (left < 0 && pins[period].Count > 0)
            {
                return null;
            }

            missing += (long)left * pins[period].Units;
        }

        return missing;
    }

    private double ChurnOf(in Service service, double[] byPeriod)
    {
        (double churn, int drop) = (0, service.First);
        for (int period = 0; period < byPeriod.Length; period++)
        {
            bool visited = false;
            for (; drop != None && _model.PeriodOfStep[_visits[drop].Step] == period; drop = _visits[drop].Later)
            {
                visited = true;
            }

            churn += Math.Max(0, visited ? byPeriod[period] : -byPeriod[period]);
        }

        return churn;
    }
}
