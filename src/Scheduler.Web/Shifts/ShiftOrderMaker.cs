using Optimizer.Shifts;
using Optimizer.Shifts.Insight;
using Scheduler.Contracts;
using Scheduler.Web.Kinds;
using Scheduler.Web.Orders;
using Scheduler.Web.Words;

namespace Scheduler.Web.Shifts;

/// <summary>Shifts as orders, each with its drives, waits, stops and layover.</summary>
internal sealed class ShiftOrderMaker(ShiftScenario network, TimeScale time) : IOrderMaker<ShiftPlan>
{
    /// <summary>In minutes. A shorter wait is not drawn.</summary>
    private const int LeastWait = 5;

    private readonly Travel _travel = new(network);
    private readonly ShiftClock _clock = new(network);

    public IEnumerable<Order> Of(SchedulerEvent decision, int? finishes)
    {
        if (decision is not ShiftEvent shift)
        {
            return [];
        }

        int MinuteOf(DateTimeOffset moment) => _clock.MinuteOf(moment);
        TimeWindow? rest = shift.Layover is Layover layover
            ? new(MinuteOf(layover.StartsAt), MinuteOf(layover.EndsAt))
            : null;
        (List<ItineraryLeg> legs, int clock, string from) = ([], MinuteOf(shift.StartsAt), network.Base.Id);
        foreach (TimedStop? stop in shift.Stops.Append(null))
        {
            // The network may since have lost a site. The drive then lasts until the stop.
            (string to, int arrival) = (stop?.Site ?? network.Base.Id, MinuteOf(stop?.ArrivesAt ?? shift.EndsAt));
            bool known = _travel.Places.TryGetValue(from, out int here) & _travel.Places.TryGetValue(to, out int there);
            legs.Add(
                new ItineraryLeg(
                    clock,
                    known ? _travel.Minutes(here, there) : arrival - clock,
                    known ? _travel.Distance(here, there) : 0,
                    arrival,
                    MinuteOf(stop?.LeavesAt ?? shift.EndsAt)
                )
                {
                    Stop = stop is null
                        ? null
                        : new ShiftStop(to, arrival, stop.Action == TimedStop.Load ? -stop.Quantity : stop.Quantity)
                        {
                            Order = stop.Order,
                        },
                    OnBoard = stop?.OnBoard ?? legs[^1].OnBoard,
                    Layover = rest?.From >= clock && rest.From < arrival ? rest : null,
                }
            );
            (clock, from) = (legs[^1].Done, to);
        }

        var driven = new Shift(
            shift.Driver,
            shift.Trailer,
            MinuteOf(shift.StartsAt),
            [.. legs.Select(leg => leg.Stop).OfType<ShiftStop>()]
        );
        return [Of(new Itinerary(driven, shift.OnBoard, legs, 0, 0, 0)) with { Period = shift.Period }];
    }

    public IEnumerable<Order> Planned(ShiftPlan plan, int first, IReadOnlyList<Order> standing) =>
        Itinerary.OfAll(network, plan.Shifts).Select(Of);

    public IEnumerable<Order> UnderWay(ShiftPlan plan, int first) =>
        network.OnTheRoad.Select(drop => new Order("deliver", 0, At(drop.Arrival))
        {
            Means = "on the road",
            Quantity = drop.Quantity,
            Stops = [new Stop(TimedStop.Deliver, drop.Customer, drop.Quantity, At(drop.Arrival))],
            Stages = [new Stage(Activity.Discharging, At(drop.Arrival).Time, At(drop.Arrival).Time, drop.Customer)],
            AsPlan = new ShiftPlan(),
        });

    /// <summary>
    /// A minute of the scenario on the time scale. It goes by the instant, because a horizon's calendar starts later
    /// than the network's.
    /// </summary>
    public Moment At(int minute)
    {
        if (_clock.InstantAt(minute) is DateTimeOffset instant && time.Calendar is not null)
        {
            return new Moment(time.TimeOf(instant), IsExact: true);
        }

        int period = _clock.PeriodAt(minute),
            start = _clock.StartOfPeriod(period);
        return new Moment(
            1 + period + ((double)(minute - start) / (_clock.StartOfPeriod(period + 1) - start)),
            IsExact: true
        );
    }

    private Order Of(Itinerary driven)
    {
        Shift shift = driven.Shift;
        Stop StopOf(ItineraryLeg leg)
        {
            ShiftStop stop = leg.Stop!;
            Moment at = At(leg.Arrival);
            return new(stop.Quantity > 0 ? TimedStop.Deliver : TimedStop.Load, stop.Site, Math.Abs(stop.Quantity), at)
            {
                Cargo = stop.Order,
                Pin = stop is { Quantity: > 0, Order: null }
                    ? Pins.Blank with
                    {
                        Period = at.Period,
                        Customer = stop.Site,
                        Quantity = stop.Quantity,
                    }
                    : null,
            };
        }

        return new("drive", Math.Max(1, At(shift.Start).Period), At(driven.End))
        {
            Starts = At(shift.Start),
            Carriers = [shift.Driver],
            Means = $"with {shift.Trailer}",
            Quantity = shift.Stops.Sum(stop => Math.Max(0, stop.Quantity)),
            From = new Place(network.Base.Id),
            To = new Place(network.Base.Id),
            Stops = [.. driven.Legs.SkipLast(1).Select(StopOf)],
            Stages = StagesOf(driven),
            Sheet = new ShiftSheet(network, driven, minute => time.Show(At(minute))).Build,
            AsPlan = new ShiftPlan
            {
                Shifts = [shift with { Period = 1, Stops = [.. shift.Stops.Select(stop => stop with { Period = 1 })] }],
            },
        };
    }

    private List<Stage> StagesOf(Itinerary driven)
    {
        List<Stage> stages = [];
        void Add(Activity activity, int from, int to, string label, string what)
        {
            if (to > from || activity is Activity.Loading or Activity.Discharging)
            {
                stages.Add(
                    new(activity, At(from).Time, At(to).Time, label)
                    {
                        Detail = $"{what}, {time.Show(At(from))} to {time.Show(At(to))}",
                    }
                );
            }
        }

        double onBoard = driven.OnBoard;
        foreach (ItineraryLeg leg in driven.Legs)
        {
            string to = leg.Stop?.Site ?? network.Base.Id;
            Activity drives = onBoard > ShiftRules.Tolerance ? Activity.Laden : Activity.Empty;
            TimeWindow rest = leg.Layover ?? new(leg.Departure, leg.Departure);
            int there = leg.Departure + leg.Minutes + rest.To - rest.From;
            there = there > leg.Arrival - LeastWait ? leg.Arrival : there;
            Add(drives, leg.Departure, rest.From, "", $"Drives towards {to}");
            Add(Activity.Layover, rest.From, rest.To, "layover", "Rests on the road");
            Add(drives, rest.To, there, "", $"Drives to {to}");
            Add(Activity.Waiting, there, leg.Arrival, "", $"Waits for {to}");
            if (leg.Stop is ShiftStop stop)
            {
                (Activity activity, string does) =
                    stop.Quantity > 0 ? (Activity.Discharging, "Delivers") : (Activity.Loading, "Loads");
                Add(activity, leg.Arrival, leg.Done, "", $"{does} {Figures.Number(Math.Abs(stop.Quantity))} at {to}");
            }

            onBoard = leg.OnBoard;
        }

        return stages;
    }
}
