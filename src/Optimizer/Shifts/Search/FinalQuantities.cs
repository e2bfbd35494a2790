using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>Turns a schedule into shifts with the quantities that are ordered: none beyond a trailer's load, and each as early as it can be.</summary>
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
        new QuantityFlow(_schedule).BalanceAll(onTanks: true);
        _drops =
        [
            .. Enumerable
                .Range(_schedule.FirstVisit, Visits.Length - _schedule.FirstVisit)
                .Where(visit => Visits[visit].Tour != None && !_schedule.IsLoad(visit))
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
            double quantity = Math.Round(
                destination.IsSource ? loads[trailer] - scenario.Trailers[trailer].Capacity
                    : destination.Pinned?[period] is { Count: > 0 } pinned && pinned.Units == visit.Quantity
                        ? pinned.Quantity
                    : Math.Min(visit.Quantity / _model.UnitsPerQuantity, left[visit.Destination]),
                Decimals
            );
            loads[trailer] -= quantity;
            left[visit.Destination] -= quantity;
            return new ShiftStop(destination.Site.Id, visit.Arrival, quantity + 0)
            {
                Order = destination.Order?.Id,
                Period = period + 1,
            };
        }

        return
        [
            .. from number in _schedule.AllTours()
            let tour = _schedule.Tours[number]
            orderby tour.Start, tour.End, tour.Driver
            select new Shift(
                scenario.Drivers[tour.Driver].Id,
                scenario.Trailers[tour.Trailer].Id,
                tour.Start,
                [.. _schedule.StopsIn(number).Select(visit => StopOf(visit, tour.Trailer))]
            )
            {
                Period = _model.Clock.PeriodAt(tour.Start) + 1,
                End = tour.End,
            },
        ];
    }

    // A hedge gives way first, and then the drops whose tanks fall short latest.
    private void CutOverloads()
    {
        int[] overloaded =
        [
            .. _drops.Where(drop => _schedule.SpareOf(drop) < 0).OrderByDescending(drop => ShortFrom(Visits[drop])),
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

    private int ShortFrom(Visit visit) => visit.Later == None ? int.MaxValue : Visits[visit.Later].Arrival;

    private void Cut(int drop, int most) =>
        Change(
            drop,
            None,
            -Math.Max(
                0,
                Math.Min(most, Math.Min(-_schedule.SpareOf(drop), Visits[drop].Quantity - Visits[drop].MinDrop))
            )
        );

    // What comes early is a reserve against a wrong forecast, and it frees a later trip.
    private void BringForward(int drop)
    {
        int passing = int.MaxValue;
        for (int at = drop; at != None; at = Visits[at].Later)
        {
            passing = Math.Min(passing, Visits[at].Most - Visits[at].Total);
            int later = Visits[at].Later;
            int amount = Math.Min(
                Math.Min(passing, later == None ? int.MaxValue : Visits[later].Quantity - Visits[later].MinDrop),
                Math.Min(_schedule.SpareOf(drop), Visits[drop].MaxDrop - Visits[drop].Quantity)
            );
            if (amount > 0)
            {
                Change(drop, later, amount);
                passing -= amount;
            }
        }
    }

    /// <summary>Adds to a drop what it takes from a later one or, for none, from nothing.</summary>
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
