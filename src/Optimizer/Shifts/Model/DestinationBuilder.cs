using Optimizer.Hedging;
using Optimizer.Pins;
using Optimizer.Shifts.Insight;

namespace Optimizer.Shifts;

/// <summary>Turns sources, tanks and orders into the windows and limits that the search keeps to.</summary>
/// <remarks>Needs are rounded up to whole units and room down, so that a plan in units keeps the scenario's limits.</remarks>
internal sealed class DestinationBuilder(
    ShiftScenario scenario,
    Reach reach,
    ShiftClock clock,
    Availability availability,
    double unitsPerQuantity,
    bool hedged
)
{
    /// <summary>Keeps a quantity that is whole but for rounding from moving by a unit.</summary>
    private const double Dust = 1e-7;

    /// <summary>Leaves room in 32 bits for the sum of two limits.</summary>
    public const int MostUnits = 1_000_000_000;

    /// <summary>The most of a tank's room that a hedge keeps filled, and the most that it keeps empty.</summary>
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
            Place = reach.Travel.Places[source.Id],
            ServiceMinutes = source.ServiceMinutes,
            IsSource = true,
            Admits = Admitted(source),
            Opens = [.. arrivals.Select(window => window.From)],
            Closes = [.. arrivals.Select(window => window.To)],
        };
    }

    public Destination Of(CallInOrder order, ShiftCustomer customer)
    {
        int need = order.Latest <= clock.End ? Up(order.MinQuantity ?? order.Quantity) : 0,
            room = Math.Max(need, Down(order.Quantity));
        StepLimit[] limits = [.. Enumerable.Repeat(new StepLimit(0, room), clock.Steps), new(need, room)];
        return Customer(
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
        int[] room = new int[clock.Steps + 1];
        room[^1] = MostUnits;
        for (int step = clock.Steps - 1; step >= 0; step--)
        {
            room[step] = Math.Min(room[step + 1], Down(tank.MaxStock - headroom - unserved[step]));
        }

        (PinnedDrops[]? pinned, int[] closed) = PinsOf(tank, room);
        List<TimeWindow> arrivals = Arrivals(tank, 0, clock.End - 1, closed);

        // What is lacking before any shift can come is no reason to come sooner.
        int first = arrivals is [TimeWindow earliest, ..]
            ? clock.StepAt(Math.Max(earliest.From, FirstChance(tank)))
            : 0;
        int[] NeedAt(double floor)
        {
            int[] need = new int[clock.Steps + 1];
            for (int step = first; step < clock.Steps; step++)
            {
                need[step + 1] = Math.Max(need[step], Up(floor - unserved[step]));
            }

            return need;
        }

        return Customer(
            tank,
            null,
            arrivals,
            [.. NeedAt(tank.MinStock + safetyStock).Zip(room, (least, most) => new StepLimit(least, most))],
            Down(tank.MaxStock),
            pinned,
            safetyStock > 0 ? NeedAt(tank.MinStock) : null
        );
    }

    private int Up(double quantity) =>
        (int)Math.Clamp(Math.Ceiling((quantity - Dust) * unitsPerQuantity), 0, MostUnits);

    private int Down(double quantity) =>
        (int)Math.Clamp(Math.Floor((quantity + Dust) * unitsPerQuantity), 0, MostUnits);

    private bool[] Admitted(ServedSite site) =>
        [.. scenario.Trailers.Select(trailer => site.Trailers?.Contains(trailer.Id) != false)];

    private double LargestLoadFor(ServedSite site) =>
        reach.HaulagesTo(site).Select(haulage => haulage.Trailer.Capacity).DefaultIfEmpty().Max();

    private Destination Customer(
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
            Place = reach.Travel.Places[customer.Id],
            ServiceMinutes = customer.ServiceMinutes,
            AllowsLayover = customer.Layover,
            Admits = Admitted(customer),
            Opens = [.. arrivals.Select(window => window.From)],
            Closes = [.. arrivals.Select(window => window.To)],
            Limits = limits,
            UnhedgedNeed = unhedgedNeed,
            MinDrop = Math.Max(1, Up(customer.MinDrop)),
            MaxDrop = Math.Min(maxDrop, Down(LargestLoadFor(customer))),
            Pinned = pinned,
        };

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

    private int FirstChance(ShiftCustomer tank) =>
        reach.HaulagesTo(tank).Select(haulage => haulage.AvailableAt).DefaultIfEmpty().Min() + reach.MinutesTo(tank);

    // A shift is fixed for a period once it is published, so a tank must bear the error of that period and of the next
    // until a shift of the following plan can come. The error of a stock that no reading has shown also costs room.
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

    /// <summary>The drops that pins ask for, as far as they can fit, and the periods that they close.</summary>
    private (PinnedDrops[]? Drops, int[] Closed) PinsOf(ShiftCustomer tank, int[] room)
    {
        if (!_pins.Contains(tank.Id))
        {
            return (null, []);
        }

        var drops = new PinnedDrops[clock.Periods];
        List<int> closed = [];
        double largest = Math.Min(tank.MaxStock, LargestLoadFor(tank));
        long earlier = 0;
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
            double quantity = Math.Min(pin.Quantity, (room[clock.StepAt(lastOpen)] - earlier) / unitsPerQuantity);
            int count = quantity > 0 && largest > 0 ? (int)Math.Ceiling(quantity / largest) : 0;
            if (count == 0 || quantity / count < tank.MinDrop)
            {
                closed.Add(period);
                continue;
            }

            drops[period] = new PinnedDrops(count, Math.Max(1, Up(quantity / count)), quantity / count);
            earlier += (long)count * drops[period].Units;
        }

        return (drops, [.. closed]);
    }
}
