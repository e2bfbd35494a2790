using Optimizer.Pins;
using static System.FormattableString;

namespace Optimizer.Shifts.Insight;

/// <summary>Says why a tank, an order or a pin goes short. Each cause is tested, from the most certain on.</summary>
internal sealed class ShortageCauses(ShiftModel model, IReadOnlyList<Shift> shifts)
{
    /// <summary>
    /// Only the first so many periods of a shortage get a cause of their own, which limits the time where a network is
    /// short throughout.
    /// </summary>
    private const int PeriodsExplained = 7;

    private readonly ShiftClock _clock = model.Clock;
    private readonly Reachability _reachability = model.Reachability;

    private FreeCrews OnDuty => field ??= new(model, _reachability, []);

    private FreeCrews Idle => field ??= new(model, _reachability, shifts);

    /// <param name="destination">The tank.</param>
    /// <param name="since">The first step of the shortage.</param>
    /// <param name="opening">The first step of the period that is asked about.</param>
    /// <param name="lowest">The step in which the tank is lowest in that period.</param>
    public string OfTank(Destination destination, int since, int opening, int lowest) =>
        $"It is below its safety level from {_clock.Show(_clock.StartOfStep(since))}. "
        + WhyTankIsShort(destination, since, opening, lowest);

    public string OfOrder(Destination destination, double served)
    {
        CallInOrder order = destination.Order!;
        string got = Invariant(
            $"{order.Customer} gets {served:#,0.##} of at least {order.MinQuantity ?? order.Quantity:#,0.##} by {_clock.Show(order.Latest)}."
        );
        return $"{got} {_reachability.ObstacleTo((ShiftCustomer)destination.Site) ?? WhyNoDrop(destination, Math.Max(0, order.Earliest), order.Latest)}";
    }

    public string OfPin(Destination destination, int period, double quantity)
    {
        var tank = (ShiftCustomer)destination.Site;
        PinnedDrops drops = destination.Pinned![period];
        if (_reachability.ObstacleTo(tank) is string obstacle)
        {
            return obstacle;
        }

        if (quantity < tank.MinDrop)
        {
            return Invariant($"The pin is below its minDrop, {tank.MinDrop:#,0.##}.");
        }

        return drops.Count * drops.Quantity < quantity - ShiftRules.Tolerance
            ? "The tank has no room for so much while it is open in that period."
            : WhyNoDrop(destination, _clock.StartOfPeriod(period), _clock.StartOfPeriod(period + 1) - 1);
    }

    private static string NoRoomForMinDrop(Destination destination) =>
        Invariant(
            $"Its minDrop, {((ShiftCustomer)destination.Site).MinDrop:#,0.##}, does not fit in the tank in time."
        );

    private string WhyTankIsShort(Destination destination, int since, int opening, int lowest)
    {
        if (_reachability.ObstacleTo((ShiftCustomer)destination.Site) is string obstacle)
        {
            return obstacle;
        }

        if (since >= opening)
        {
            return WhyItBegins(destination, since);
        }

        return model.PeriodOfStep[opening] - model.PeriodOfStep[since] < PeriodsExplained
            ? WhyItLasts(destination, opening, lowest)
            : "Too little has come since.";
    }

    private string WhyItBegins(Destination destination, int since)
    {
        int deadline = _clock.StartOfStep(since + 1) - 1,
            lastOpen = destination.ArrivalUntil(deadline);
        if (lastOpen == Destination.Never || !OnDuty.CanCome(destination, 0, deadline))
        {
            return WhyNoneCanCome(destination, 0, deadline);
        }

        // A drop helps only if it comes late enough for a full tank to last until then.
        StepLimit[] limits = destination.Limits;
        int need = destination.UnhedgedNeed?[since + 1] ?? limits[since + 1].Need;
        int first = Array.FindIndex(limits, limit => limit.Room >= Math.Max(need, destination.MinDrop));
        if (first > since)
        {
            return NoRoomForMinDrop(destination);
        }

        int from = _clock.StartOfStep(first);
        return lastOpen < from || !OnDuty.CanCome(destination, from, deadline)
            ? $"A full tank lasts that long only from {_clock.Show(from)}. {WhyNoneCanCome(destination, from, deadline)}"
            : WhyNoneIsSent(destination, from, deadline);
    }

    private string WhyItLasts(Destination destination, int opening, int lowest) =>
        destination.Limits[lowest].Room < destination.MinDrop
            ? NoRoomForMinDrop(destination)
            : WhyNoDrop(destination, _clock.StartOfStep(opening), _clock.StartOfStep(lowest + 1) - 1);

    private string WhyNoDrop(Destination destination, int from, int to) =>
        OnDuty.CanCome(destination, from, to)
            ? WhyNoneIsSent(destination, from, to)
            : WhyNoneCanCome(destination, from, to);

    /// <summary>Why no crew could come between two minutes even if it had no other shift.</summary>
    private string WhyNoneCanCome(Destination destination, int from, int to)
    {
        if (destination.ArrivalFrom(from) is int opens && (opens == Destination.Never || opens > to))
        {
            bool pinned = model
                .Scenario.Pins.OfType<DeliveryPin>()
                .Any(pin =>
                    pin.Customer == destination.Site.Id
                    && pin.Period <= _clock.PeriodAt(to) + 1
                    && _clock.PeriodAt(from) < pin.Last
                );
            return $"It is {(pinned ? "pinned to have nothing, or shut," : "shut")} {(opens == Destination.Never ? "until the horizon ends" : $"until {_clock.Show(opens)}")}.";
        }

        return "No driver with a trailer that may go there is on duty in time to get there and back.";
    }

    /// <summary>Why no drop comes between two minutes, although some crew is on duty in time.</summary>
    private string WhyNoneIsSent(Destination destination, int from, int to)
    {
        if (!Idle.CanCome(destination, from, to))
        {
            return "Every driver or trailer that could come in time is on another shift, or resting.";
        }

        return Idle.CanComeLoaded(destination, from, to)
            ? "A driver and a trailer seem to be free in time, but the search found no shift for them. More time may help."
            : "The trailers that are free in time have too little on board, and cannot load on the way.";
    }
}
