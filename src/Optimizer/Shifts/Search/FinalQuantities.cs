using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>
/// Turns a schedule into a plan's shifts. Overloads are cut from the drops, and each quantity is then delivered as
/// early as it can be.
/// </summary>
internal sealed class FinalQuantities
{
    /// <summary>Keeps a load such as 12,281.9 from being written with a tail of nines.</summary>
    private const int Decimals = 9;

    private readonly ShiftModel _model;
    private readonly Schedule _schedule;
    private readonly int[] _drops;

    public FinalQuantities(Schedule best)
    {
        (_model, _schedule) = (best.Model, new Schedule(best.Model));
        _schedule.CopyFrom(best);
        new TripFlow(_schedule).BalanceAll(fillsTanks: true);
        _drops =
        [
            .. Enumerable
                .Range(_schedule.FirstVisit, Visits.Length - _schedule.FirstVisit)
                .Where(visit => Visits[visit].Shift != None && !_schedule.IsLoad(visit))
                .OrderBy(visit => Visits[visit].Arrival),
        ];
        CutOverloads();
        Array.ForEach(_drops, BringForward);
    }

    private Span<Visit> Visits => _schedule.Visits.Items.AsSpan(0, _schedule.Visits.Extent);

    public List<Shift> Shifts()
    {
        ShiftScenario scenario = _model.Scenario;
        double[] loads = [.. scenario.Trailers.Select(trailer => trailer.Load)];
        double[] left =
        [
            .. _model.Destinations.Select(destination => destination.Order?.Quantity ?? double.PositiveInfinity),
        ];
        ShiftStop StopOf(Visit visit, int trailer)
        {
            Destination destination = _model.Destinations[visit.Destination];
            int period = _model.PeriodOfStep[visit.Step];
            double exact = destination.IsSource
                ? loads[trailer] - scenario.Trailers[trailer].Capacity
                : QuantityOfDrop(visit, left[visit.Destination]);

            // Adding 0 turns a rounded −0 into 0.
            double quantity = Math.Round(exact, Decimals) + 0;
            loads[trailer] -= quantity;
            left[visit.Destination] -= quantity;
            return new ShiftStop(destination.Site.Id, visit.Arrival, quantity)
            {
                Order = destination.Order?.Id,
                Period = period + 1,
            };
        }

        return
        [
            .. from number in _schedule.AllShifts()
            let shift = _schedule.Shifts[number]
            orderby shift.Start, shift.End, shift.Driver
            select new Shift(
                scenario.Drivers[shift.Driver].Id,
                scenario.Trailers[shift.Trailer].Id,
                shift.Start,
                [.. _schedule.StopsIn(number).Select(visit => StopOf(visit, shift.Trailer))]
            )
            {
                Period = _model.Clock.PeriodAt(shift.Start) + 1,
                End = shift.End,
            },
        ];
    }

    /// <summary>
    /// In the scenario's unit. Units are rounded, so a pin or what is left of an order gives the exact figure.
    /// </summary>
    private double QuantityOfDrop(Visit drop, double leftOfOrder) =>
        _model.Destinations[drop.Destination].Pinned?[_model.PeriodOfStep[drop.Step]] is { Count: > 0 } pinned
        && pinned.Units == drop.Quantity
            ? pinned.Quantity
            : Math.Min(drop.Quantity / _model.UnitsPerQuantity, leftOfOrder);

    // Lowers the drops of overloaded trips, first by what only a hedge asks for and then down to their least. Drops
    // whose tank is next served latest go first, since their shortage begins latest.
    private void CutOverloads()
    {
        int[] overloaded =
        [
            .. _drops
                .Where(drop => _schedule.SpareOf(drop) < 0)
                .OrderByDescending(drop => NextArrivalAfter(Visits[drop])),
        ];
        foreach (int drop in overloaded)
        {
            Visit visit = Visits[drop];
            int[]? need = _model.Destinations[visit.Destination].UnhedgedNeed;
            Cut(
                drop,
                need is null ? 0 : visit.Total - need[visit.Later == None ? need.Length - 1 : Visits[visit.Later].Step]
            );
        }

        Array.ForEach(overloaded, drop => Cut(drop, int.MaxValue));
    }

    private int NextArrivalAfter(Visit visit) => visit.Later == None ? int.MaxValue : Visits[visit.Later].Arrival;

    /// <summary>
    /// Lowers a drop by at most some units, and by no more than its trip's overload or its least size allow.
    /// </summary>
    private void Cut(int drop, int most)
    {
        int possible = Math.Min(-_schedule.SpareOf(drop), Visits[drop].Quantity - Visits[drop].MinDrop);
        Change(drop, None, -Math.Max(0, Math.Min(most, possible)));
    }

    // Fills a drop from its trip's spare load, taking that from the destination's later drops and then adding to its
    // total. Stock that comes early guards against a wrong forecast, and frees load on a later trip.
    private void BringForward(int drop)
    {
        int roomInTank = int.MaxValue;
        for (int at = drop; at != None; at = Visits[at].Later)
        {
            roomInTank = Math.Min(roomInTank, Visits[at].Most - Visits[at].Total);
            int later = Visits[at].Later;
            int amount = Math.Min(
                Math.Min(roomInTank, later == None ? int.MaxValue : Visits[later].Quantity - Visits[later].MinDrop),
                Math.Min(_schedule.SpareOf(drop), Visits[drop].MaxDrop - Visits[drop].Quantity)
            );
            if (amount > 0)
            {
                Change(drop, later, amount);
                roomInTank -= amount;
            }
        }
    }

    /// <summary>
    /// Moves an amount to a drop from a later one of its destination. With no later one, the amount is added to the
    /// total.
    /// </summary>
    private void Change(int drop, int later, int amount)
    {
        Visits[drop].Quantity += amount;
        Visits[Visits[drop].Trip].Quantity -= amount;
        for (int at = drop; at != later; at = Visits[at].Later)
        {
            Visits[at].Total += amount;
        }

        if (later != None)
        {
            Visits[later].Quantity -= amount;
            Visits[Visits[later].Trip].Quantity += amount;
        }
    }
}
