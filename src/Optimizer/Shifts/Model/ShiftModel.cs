using System.Runtime.CompilerServices;
using Optimizer.Shifts.Insight;

namespace Optimizer.Shifts;

/// <summary>A scenario in the form that the search reads: everything by index, and quantities in whole units.</summary>
/// <remarks>
/// Destinations are the sources, then the tanks, then the orders. A trip is a trailer's drops from one load to the
/// next, and may span several shifts. Product is free, so a trailer always loads full, and each trip has its whole
/// capacity to deliver, whatever the trip before it left.
/// </remarks>
internal sealed class ShiftModel
{
    /// <summary>The largest trailer holds at most so many units, and more than a tenth of that.</summary>
    private const double UnitsPerLoad = 1e6;

    private const int MostNeighbours = 40;

    /// <summary>Destinations whose windows lie more minutes apart than this are not each other's neighbours.</summary>
    private const int MostMinutesApart = 2 * ShiftClock.MinutesPerDay;

    /// <summary>Keeps penalties, which are multiples of the typical rate, above 0 where nothing has a cost.</summary>
    private const double LeastTypicalRate = 1e-9;

    private readonly TravelLeg[] _legs;
    private readonly int _places;
    private readonly int[] _stepOfMinute;

    public ShiftModel(ShiftScenario scenario, bool hedged)
    {
        (Scenario, Clock, Reachability) = (scenario, new ShiftClock(scenario), new Reachability(scenario));
        _places = Travel.Sites.Length;
        _legs = LegsOf(Travel);
        _stepOfMinute = new int[Clock.End];
        PeriodOfStep = new int[Clock.Steps];
        for (int step = 0; step < Clock.Steps; step++)
        {
            _stepOfMinute.AsSpan(Clock.StartOfStep(step)..Clock.StartOfStep(step + 1)).Fill(step);
            PeriodOfStep[step] = Clock.PeriodAt(Clock.StartOfStep(step));
        }

        UnitsPerQuantity = UnitsFor(scenario);
        var availability = new Availability(scenario, Clock);
        Drivers =
        [
            .. scenario.Drivers.Select(driver => new DriverTerms(driver, new WindowList(availability.Of(driver)))),
        ];
        Trailers =
        [
            .. scenario.Trailers.Select(trailer => new TrailerTerms(
                trailer,
                new WindowList(availability.Of(trailer)),
                UnitsPerQuantity
            )),
        ];
        var builder = new DestinationBuilder(scenario, Reachability, Clock, availability, UnitsPerQuantity, hedged);
        Destinations =
        [
            .. scenario.Sources.Select(builder.Of),
            .. scenario.Tanks.Select(builder.Of),
            .. scenario
                .Orders.Where(order => order.Latest >= 0 && order.Earliest <= Clock.End)
                .Select(order => builder.Of(order, (ShiftCustomer)Travel.Sites[Travel.Places[order.Customer]])),
        ];
        Sources = scenario.Sources.Count;
        Crews = AllCrews();
        AssignCrews();
        Servable =
        [
            .. Enumerable
                .Range(Sources, Destinations.Length - Sources)
                .Where(index => CanBeServed(Destinations[index])),
        ];
        Array.ForEach(Destinations, FindNeighbours);
        TypicalRate = Math.Max(
            LeastTypicalRate,
            Servable.Select(index => Destinations[index]).Select(RateOf).DefaultIfEmpty().Average()
        );
    }

    public ShiftScenario Scenario { get; }

    public ShiftClock Clock { get; }

    public Reachability Reachability { get; }

    public Travel Travel => Reachability.Travel;

    /// <summary>The model's units in one of the scenario's. It is a power of ten.</summary>
    public double UnitsPerQuantity { get; }

    public Destination[] Destinations { get; }

    /// <summary>How many destinations from the first are sources.</summary>
    public int Sources { get; }

    /// <summary>The tanks and orders that some crew might serve.</summary>
    public int[] Servable { get; }

    public DriverTerms[] Drivers { get; }

    public TrailerTerms[] Trailers { get; }

    public Crew[] Crews { get; }

    public int[] PeriodOfStep { get; }

    /// <summary>About what it costs to deliver one unit, before any plan shows that.</summary>
    public double TypicalRate { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TravelLeg Leg(int from, int to) => _legs[(from * _places) + to];

    /// <summary>The step of a minute. One outside the horizon has the nearest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StepAt(int minute) => _stepOfMinute[Math.Clamp(minute, 0, _stepOfMinute.Length - 1)];

    /// <summary>
    /// The source that a trailer may use which is least out of the way between two places; null if none.
    /// </summary>
    public int? SourceBetween(int from, int to, int trailer)
    {
        (int? best, int least) = (null, int.MaxValue);
        for (int source = 0; source < Sources; source++)
        {
            Destination load = Destinations[source];
            int minutes = Leg(from, load.Place).Minutes + load.ServiceMinutes + Leg(load.Place, to).Minutes;
            (best, least) = load.Admits[trailer] && minutes < least ? (source, minutes) : (best, least);
        }

        return best;
    }

    private static TravelLeg[] LegsOf(Travel travel)
    {
        int places = travel.Sites.Length;
        var legs = new TravelLeg[places * places];
        for (int cell = 0; cell < legs.Length; cell++)
        {
            (int from, int to) = Math.DivRem(cell, places);
            legs[cell] = new TravelLeg((float)travel.Distance(from, to), travel.Minutes(from, to));
        }

        return legs;
    }

    /// <summary>The finest unit in which both a full load and the largest need stay within their limits.</summary>
    private static double UnitsFor(ShiftScenario scenario)
    {
        double largestNeed = scenario
            .Tanks.Select(tank => TankUse.TotalNeed(tank, scenario.Periods))
            .Concat(scenario.Orders.Select(order => order.Quantity))
            .DefaultIfEmpty()
            .Max();
        double finest = Math.Min(
            UnitsPerLoad / scenario.Trailers.Max(trailer => trailer.Capacity),
            DestinationBuilder.MostUnits / 2.0 / largestNeed
        );
        return Math.Pow(10, Math.Floor(Math.Log10(finest)));
    }

    private static bool CanBeServed(Destination destination) =>
        destination is { Crews.Length: > 0, Opens.Length: > 0 } && destination.MaxDrop >= destination.MinDrop;

    // The cost per unit of a direct shift with half a load. That is about the rate of a full load shared among several
    // customers.
    private double RateOf(Destination destination) =>
        2
        * destination.DirectCost
        / Math.Max(1, destination.CrewSet.Trailers.Max(trailer => Trailers[trailer].Capacity));

    /// <summary>
    /// Each driver with each trailer that the driver may pull, unless one of them is never available.
    /// </summary>
    private Crew[] AllCrews() =>
        [
            .. from driver in Scenario.Drivers.Index()
            from trailer in Scenario.Trailers.Index()
            where
                driver.Item.Trailers?.Contains(trailer.Item.Id) != false
                && Drivers[driver.Index].Windows.Count > 0
                && Trailers[trailer.Index].Windows.Count > 0
            select new Crew(driver.Index, trailer.Index),
        ];

    /// <summary>Gives each destination the crews that can serve it, and the cost of a direct shift.</summary>
    private void AssignCrews()
    {
        bool[] Usable(Destination destination) =>
            [
                .. Trailers.Select(
                    (trailer, index) => destination.Admits[index] && trailer.Capacity >= destination.MinDrop
                ),
            ];
        foreach (
            IGrouping<string, Destination> alike in Destinations.GroupBy(destination =>
                string.Concat(Usable(destination).Select(usable => usable ? 'y' : 'n'))
            )
        )
        {
            bool[] usable = Usable(alike.First());
            var crews = new CrewSet(Array.FindAll(Crews, crew => usable[crew.Trailer]), Drivers, Trailers);
            foreach (Destination destination in alike)
            {
                (TravelLeg there, TravelLeg back) = (
                    Leg(Travel.Base, destination.Place),
                    Leg(destination.Place, Travel.Base)
                );
                destination.CrewSet = crews;
                destination.DirectCost = crews.MeanCostOf(
                    there.Distance + back.Distance,
                    there.Minutes + back.Minutes,
                    destination.ServiceMinutes
                );
            }
        }
    }

    private void FindNeighbours(Destination destination) =>
        destination.Neighbours = [
            .. Servable
                .Where(other => Destinations[other] != destination && MayShareAShift(destination, Destinations[other]))
                .OrderBy(other =>
                    Leg(destination.Place, Destinations[other].Place).Minutes
                    + Leg(Destinations[other].Place, destination.Place).Minutes
                )
                .Take(MostNeighbours),
        ];

    private static bool MayShareAShift(Destination one, Destination other)
    {
        if (
            one.Opens.Length == 0
            || one.Opens[0] > other.Closes[^1] + MostMinutesApart
            || other.Opens[0] > one.Closes[^1] + MostMinutesApart
        )
        {
            return false;
        }

        for (int trailer = 0; trailer < one.Admits.Length; trailer++)
        {
            if (one.Admits[trailer] && other.Admits[trailer])
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>The drive between two places. Single precision keeps the table within the processor's cache.</summary>
internal readonly record struct TravelLeg(float Distance, int Minutes);
