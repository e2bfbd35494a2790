using Optimizer.Files;
using Optimizer.Insight;

namespace Optimizer.Shifts.Insight;

/// <summary>The tanks that shifts keep filled, period by period.</summary>
internal sealed class ShiftInventory : InventoryModel<ShiftScenario, ShiftPlan>
{
    public const string WithoutDriver = "without-driver";
    public const string WithoutTrailer = "without-trailer";
    public const string CloseSite = "close-site";
    public const string AddDriverLike = "add-driver-like";

    private static readonly IdEdit LoseDriver = new(WithoutDriver, "driver", "Takes a driver off duty.");
    private static readonly IdEdit LoseTrailer = new(WithoutTrailer, "trailer", "Takes a trailer off the road.");
    private static readonly IdEdit Close = new(CloseSite, "site", "Shuts a source or a customer to shifts.");
    private static readonly IdEdit AddDriver = new(
        AddDriverLike,
        "driver",
        "Adds a driver with the roster and the rules of this one."
    );

    public override IReadOnlyList<EditType> EditTypes { get; } = [LoseDriver, LoseTrailer, Close, AddDriver];

    protected override int PeriodsOf(ShiftScenario network) => network.Periods;

    protected override IEnumerable<Site> SitesOf(ShiftScenario network) => network.Tanks.Select(SiteOf);

    protected override IEnumerable<(string Site, double Stock)> OpeningStocksOf(ShiftScenario network) =>
        network.Tanks.Select(tank => (tank.Id, tank.Stock));

    protected override IEnumerable<(string Site, double Capacity)> CapacitiesOf(ShiftScenario network) =>
        network.Tanks.Select(tank => (tank.Id, tank.MaxStock));

    protected override ShiftScenario WithSites(ShiftScenario network, Func<Site, Site> change)
    {
        ShiftCustomer Changed(ShiftCustomer tank)
        {
            Site site = change(SiteOf(tank));
            return tank with
            {
                Demand = site.Demand ?? tank.Demand,
                StdDev = site.StdDev,
                ErrorGrowth = site.ErrorGrowth,
            };
        }

        return network with
        {
            Customers = [.. network.Customers.Select(customer => customer.CallIn ? customer : Changed(customer))],
        };
    }

    protected override ShiftScenario WithPeriods(ShiftScenario network, int periods, bool ends) =>
        network with
        {
            Periods = periods,
            OpenEnded = !ends,
        };

    protected override ShiftPlan Join(IReadOnlyList<CommittedPart<ShiftScenario, ShiftPlan>> parts)
    {
        (List<Shift> shifts, int opening) = ([], 0);
        foreach ((ShiftScenario horizon, ShiftPlan plan, int passed, int periods) in parts)
        {
            int length = new ShiftClock(horizon).StartOfPeriod(periods);
            shifts.AddRange(
                plan.Shifts.Where(shift => shift.Start < length).Select(shift => shift.Later(opening, passed))
            );
            opening += length;
        }

        return new ShiftPlan { Shifts = shifts };
    }

    protected override ShiftPlan Until(ShiftScenario network, ShiftPlan plan, int period)
    {
        int end = new ShiftClock(network with { Periods = period }).End;
        return new ShiftPlan { Shifts = [.. plan.Shifts.Where(shift => shift.Start < end)] };
    }

    // A unit of closing stock is worth its share of a full trailer's round trip. What is left in trailers gets no
    // value, since loading costs only time.
    protected override EndValue EndValueOf(ShiftScenario network, ShiftPlan plan)
    {
        var model = new ShiftModel(network with { Periods = 1, Orders = [], Pins = [] }, hedged: false);
        Dictionary<string, double> prices = model
            .Destinations.Where(tank => tank is { IsSource: false, Crews.Length: > 0 })
            .ToDictionary(
                tank => tank.Site.Id,
                tank => tank.DirectCost / tank.CrewSet.Trailers.Max(trailer => network.Trailers[trailer].Capacity)
            );
        return new EndValue(
            TanksOf(network, plan).Sum(tank => tank.Closing[^1] * prices.GetValueOrDefault(tank.Id)),
            Carriers: 0
        );
    }

    protected override IReadOnlyList<TankCourse> TanksOf(ShiftScenario network, ShiftPlan plan)
    {
        var clock = new ShiftClock(network);
        var use = new TankUse(network, clock);
        ILookup<string, (int, double)> due = network.OnTheRoad.ToLookup(
                drop => drop.Customer,
                drop => (drop.Arrival, drop.Quantity)
            ),
            planned = plan
                .Shifts.SelectMany(shift => shift.Stops)
                .ToLookup(stop => stop.Site, stop => (stop.Arrival, stop.Quantity));
        Range[] periods =
        [
            .. Enumerable.Range(0, network.Periods).Select(clock.StepsOf).Select(steps => steps.First..steps.End),
        ];
        TankCourse CourseOf(ShiftCustomer tank)
        {
            double[] served = use.Levels(tank, due[tank.Id].Concat(planned[tank.Id])),
                unserved = use.Levels(tank, due[tank.Id]);
            return new(
                tank.Id,
                [.. periods.Select(_ => tank.MinStock)],
                [.. periods.Select(_ => tank.MaxStock)],
                tank.Stock,
                [.. periods.Select(steps => served[steps.End.Value - 1])],
                [.. periods.Select(steps => unserved[steps.End.Value - 1])],
                [.. periods.Select((_, period) => tank.Demand?[period + 1] ?? 0)]
            )
            {
                Lowest = [.. periods.Select(steps => served[steps].Min())],
                LowestUnserved = [.. periods.Select(steps => unserved[steps].Min())],
            };
        }

        return [.. network.Tanks.Select(CourseOf)];
    }

    // The bound relaxes drivers' and trailers' time away, so its prices say nothing of them. A what-if does.
    protected override IReadOnlyList<ShadowPrice> ShadowPricesOf(ShiftScenario network, ShiftPlan plan) => [];

    protected override Func<string, int, string> LimitsOn(ShiftScenario network, ShiftPlan plan) =>
        (site, period) =>
            plan.Violations.FirstOrDefault(broken =>
                (broken.Rule, broken.Place, broken.Period) == (ShiftRules.MinStock, site, period)
            )?.Cause
            ?? "The plan gives no cause.";

    protected override ShiftScenario Edit(ShiftScenario network, Edits edits)
    {
        if (edits.FirstNotAmong(EditTypes) is EditType other)
        {
            throw new RefusalException(terms =>
                $"{terms.Input(other.Name)}: A {ShiftScenario.KindName} network has no such edit. Use {string.Join(", ", EditTypes.Select(type => terms.Input(type.Name)))}, "
                + $"{terms.Input("demand")} or {terms.Input("pin")}."
            );
        }

        IReadOnlyList<string> Named(IdEdit type, IEnumerable<string> known)
        {
            RefusalException.ThrowIfUnknown(type.Name, edits.IdsOf(type), type.Subject, known);
            return edits.IdsOf(type);
        }

        var clock = new ShiftClock(network);
        var away = new Absence
        {
            From = clock.StartOfPeriod(Math.Min(edits.From - 1, clock.Periods)),
            To = edits.To < clock.Periods ? clock.StartOfPeriod(edits.To.Value) : null,
        };
        string[] drivers = [.. network.Drivers.Select(driver => driver.Id)];
        Driver[] added =
        [
            .. Named(AddDriver, drivers)
                .Select(
                    (id, place) =>
                        network.Drivers.First(driver => driver.Id == id) with
                        {
                            Id = FormattableString.Invariant($"extra {place + 1}, like {id}"),
                            AvailableAt = Math.Max(away.From, network.Drivers.Min(driver => driver.AvailableAt)),
                        }
                ),
        ];
        return network with
        {
            Drivers = [.. network.Drivers, .. added],
            Absences =
            [
                .. network.Absences,
                .. Named(LoseDriver, drivers).Select(id => away with { Driver = id }),
                .. Named(LoseTrailer, network.Trailers.Select(trailer => trailer.Id))
                    .Select(id => away with { Trailer = id }),
                .. Named(Close, network.Sites.Skip(1).Select(site => site.Id)).Select(id => away with { Site = id }),
                .. added
                    .Where(_ => away.To is not null)
                    .Select(driver => new Absence { Driver = driver.Id, From = away.To!.Value }),
            ],
        };
    }

    private static Site SiteOf(ShiftCustomer tank) =>
        new(tank.Id, tank.Demand, tank.StdDev)
        {
            ErrorGrowth = tank.ErrorGrowth,
            TrustsForecast = tank.TrustForecast,
            IsCustomer = true,
        };
}
