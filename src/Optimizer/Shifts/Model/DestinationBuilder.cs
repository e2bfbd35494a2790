using Optimizer.Hedging;
using Optimizer.Pins;

namespace Optimizer.Shifts;

/// <summary>Turns sources, tanks and orders into the windows and limits that the search keeps to.</summary>
/// <remarks>
/// Needs are rounded up to whole units and room down, so that a plan in units keeps the scenario's limits.
/// </remarks>
internal sealed class DestinationBuilder(
    ShiftScenario scenario,
    Reachability reachability,
    ShiftClock clock,
    Availability availability,
    double unitsPerQuantity,
    bool hedged
)
{
    /// <summary>Keeps a quantity that is whole but for rounding from moving by a unit.</summary>
    private const double RoundingTolerance = 1e-7;

    /// <summary>Leaves room in 32 bits for the sum of two limits.</summary>
    public const int MostUnits = 1_000_000_000;

    /// <summary>
    /// The largest shares of the span from safety level to top that a hedge keeps filled, and keeps empty.
    /// </summary>
    private const double MostSafetyStock = 0.4,
        MostHeadroom = 0.15;

    private readonly TankUse _use = new(scenario, clock);

    private readonly ILookup<string, DueDrop> _due = scenario.OnTheRoad.ToLookup(drop => drop.Customer);
    private readonly ILookup<string, DeliveryPin> _pins = scenario
        .Pins.OfType<DeliveryPin>()
        .ToLookup(pin => pin.Customer);

    public Destination Of(ShiftSource source)
    {
        List<TimeWindow> arrivals = Arrivals(source, 0, clock.End - 1, []);
        return new Destination
        {
            Site = source,
            Place = reachability.Travel.Places[source.Id],
            ServiceMinutes = source.ServiceMinutes,
            IsSource = true,
            Admits = Admitted(source),
            Opens = [.. arrivals.Select(window => window.From)],
            Closes = [.. arrivals.Select(window => window.To)],
        };
    }

    public Destination Of(CallInOrder order, ShiftCustomer customer)
    {
        int need = order.Latest <= clock.End ? UnitsRoundedUp(order.MinQuantity ?? order.Quantity) : 0,
            room = Math.Max(need, UnitsRoundedDown(order.Quantity));
        StepLimit[] limits = [.. Enumerable.Repeat(new StepLimit(0, room), clock.Steps), new(need, room)];
        return ForCustomer(
            customer,
            order,
            Arrivals(customer, order.Earliest, Math.Min(order.Latest, clock.End - 1), []),
            limits,
            room
        );
    }

    public Destination Of(ShiftCustomer tank)
    {
        double[] unserved = _use.Levels(tank, _due[tank.Id].Select(drop => (drop.Arrival, drop.Quantity)));
        (double safetyStock, double headroom) = hedged ? HedgeOf(tank) : default;

        // A drop must leave room in every later step too, so each room is the least from there on.
        int[] room = new int[clock.Steps + 1];
        room[^1] = MostUnits;
        for (int step = clock.Steps - 1; step >= 0; step--)
        {
            room[step] = Math.Min(room[step + 1], UnitsRoundedDown(tank.MaxStock - headroom - unserved[step]));
        }

        (PinnedDrops[]? pinned, int[] closed) = PinsOf(tank, room);
        List<TimeWindow> arrivals = Arrivals(tank, 0, clock.End - 1, closed);

        // Needs count only from the first step in which a shift could arrive. No plan can avoid an earlier shortage.
        int first = arrivals is [TimeWindow earliest, ..]
            ? clock.StepAt(Math.Max(earliest.From, EarliestArrival(tank)))
            : 0;
        int[] NeedAt(double floor)
        {
            int[] need = new int[clock.Steps + 1];
            for (int step = first; step < clock.Steps; step++)
            {
                need[step + 1] = Math.Max(need[step], UnitsRoundedUp(floor - unserved[step]));
            }

            return need;
        }

        return ForCustomer(
            tank,
            null,
            arrivals,
            [.. NeedAt(tank.MinStock + safetyStock).Zip(room, (least, most) => new StepLimit(least, most))],
            UnitsRoundedDown(tank.MaxStock),
            pinned,
            safetyStock > 0 ? NeedAt(tank.MinStock) : null
        );
    }

    private int UnitsRoundedUp(double quantity) =>
        (int)Math.Clamp(Math.Ceiling((quantity - RoundingTolerance) * unitsPerQuantity), 0, MostUnits);

    private int UnitsRoundedDown(double quantity) =>
        (int)Math.Clamp(Math.Floor((quantity + RoundingTolerance) * unitsPerQuantity), 0, MostUnits);

    private bool[] Admitted(ServedSite site) =>
        [.. scenario.Trailers.Select(trailer => site.Trailers?.Contains(trailer.Id) != false)];

    private double LargestLoadFor(ServedSite site) =>
        reachability.TrailersTo(site).Select(usable => usable.Trailer.Capacity).DefaultIfEmpty().Max();

    private Destination ForCustomer(
        ShiftCustomer customer,
        CallInOrder? order,
        List<TimeWindow> arrivals,
        StepLimit[] limits,
        int maxDrop,
        PinnedDrops[]? pinned = null,
        int[]? unhedgedNeed = null
    ) =>
        new()
        {
            Site = customer,
            Order = order,
            Place = reachability.Travel.Places[customer.Id],
            ServiceMinutes = customer.ServiceMinutes,
            AllowsLayover = customer.Layover,
            Admits = Admitted(customer),
            Opens = [.. arrivals.Select(window => window.From)],
            Closes = [.. arrivals.Select(window => window.To)],
            Limits = limits,
            UnhedgedNeed = unhedgedNeed,
            MinDrop = Math.Max(1, UnitsRoundedUp(customer.MinDrop)),
            MaxDrop = Math.Min(maxDrop, UnitsRoundedDown(LargestLoadFor(customer))),
            Pinned = pinned,
        };

    /// <summary>
    /// The windows in which a stop can begin, from a first to a last minute and outside some periods.
    /// </summary>
    private List<TimeWindow> Arrivals(ServedSite site, int first, int last, int[] closedPeriods)
    {
        IEnumerable<TimeWindow> windows = Availability.Joined(
            availability
                .Of(site)
                .Select(open => new TimeWindow(
                    Math.Max(open.From, first),
                    Math.Min(open.To - site.ServiceMinutes, last)
                ))
                .Where(window => window.From <= window.To)
        );
        foreach (int period in closedPeriods)
        {
            windows =
            [
                .. Availability.Without(windows, clock.StartOfPeriod(period) - 1, clock.StartOfPeriod(period + 1)),
            ];
        }

        return [.. windows];
    }

    /// <summary>A lower bound on the minute at which any shift can reach a tank.</summary>
    private int EarliestArrival(ShiftCustomer tank) =>
        reachability.TrailersTo(tank).Select(usable => usable.AvailableAt).DefaultIfEmpty().Min()
        + reachability.MinutesTo(tank);

    // Shifts are fixed for a period once published, and the next plan's shifts take time to arrive. So the safety stock
    // covers the forecast error of two periods. The headroom covers that of one, in case the tank is fuller than was
    // forecast when a fixed drop arrives.
    private (double SafetyStock, double Headroom) HedgeOf(ShiftCustomer tank)
    {
        double deviation = tank.StdDev is Series errors
                ? Enumerable.Range(1, clock.Periods).Average(period => errors[period])
                : 0,
            span = tank.MaxStock - tank.MinStock;
        double first = ForecastErrors.VarianceAdded(tank.ErrorGrowth, 0),
            second = ForecastErrors.VarianceAdded(tank.ErrorGrowth, 1);
        return (
            Math.Min(MostSafetyStock * span, ForecastErrors.SafetyFactor * deviation * Math.Sqrt(first + second)),
            Math.Min(MostHeadroom * span, ForecastErrors.SafetyFactor * deviation * Math.Sqrt(first))
        );
    }

    /// <summary>
    /// By period, the drops that pins ask for, cut to the room in the tank; and the periods in which a pin allows no
    /// drop.
    /// </summary>
    private (PinnedDrops[]? Drops, int[] Closed) PinsOf(ShiftCustomer tank, int[] room)
    {
        if (!_pins.Contains(tank.Id))
        {
            return (null, []);
        }

        var drops = new PinnedDrops[clock.Periods];
        List<int> closed = [];
        double largest = Math.Min(tank.MaxStock, LargestLoadFor(tank));
        long pinnedSoFar = 0;
        for (int period = 0; period < clock.Periods; period++)
        {
            if (
                _pins[tank.Id].FirstOrDefault(pin => pin.Period <= period + 1 && period < pin.Last)
                is not DeliveryPin pin
            )
            {
                continue;
            }

            int lastOpen = Arrivals(tank, 0, clock.StartOfPeriod(period + 1) - 1, []) is [.., TimeWindow last]
                ? last.To
                : 0;
            double quantity = Math.Min(pin.Quantity, (room[clock.StepAt(lastOpen)] - pinnedSoFar) / unitsPerQuantity);
            int count = quantity > 0 && largest > 0 ? (int)Math.Ceiling(quantity / largest) : 0;
            if (count == 0 || quantity / count < tank.MinDrop)
            {
                closed.Add(period);
                continue;
            }

            drops[period] = new PinnedDrops(count, Math.Max(1, UnitsRoundedUp(quantity / count)), quantity / count);
            pinnedSoFar += (long)count * drops[period].Units;
        }

        return (drops, [.. closed]);
    }
}
