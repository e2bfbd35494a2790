using Optimizer.Files;
using static System.FormattableString;
using static Optimizer.Files.ListFields;

namespace Optimizer.Shifts.Files;

/// <summary>
/// Reads and validates one scenario of shifts. A faulty value is replaced by one that sets off no further fault.
/// </summary>
internal sealed class ShiftScenarioReader(FaultList faults, CalendarDefinition? calendar)
{
    private const int LongestPeriodSeconds = 7 * 86_400;

    private static readonly string[] Objectives = ["costPerUnit", "cost"];

    private readonly MinuteReader _minutes = new(calendar);
    private readonly Dictionary<string, bool> _trailers = [];
    private readonly Dictionary<string, bool> _drivers = [];

    public ShiftScenario Read(JsonFields fields, string name)
    {
        JsonField distances = fields.Optional("distances"),
            times = fields.Optional("travelMinutes");
        var sites = new SiteReader(calendar, _trailers, distances.IsPresent || fields.IsMisspelt("distances"));
        var scenario = new ShiftScenario
        {
            Name = name,
            Calendar = calendar,
            Periods = fields.Required("periods").Whole(1, InputLimits.Periods) ?? 1,
            OpenEnded = fields.Optional("openEnded").Flag() ?? false,
            PeriodMinutes = ReadPeriodMinutes(fields),
            StepMinutes = fields.Optional("stepMinutes").Whole(1, ShiftClock.MinutesPerWeek) ?? 60,
            Objective = (ShiftObjective)
                Array.IndexOf(Objectives, fields.Optional("objective").OneOf(Objectives, "objective") ?? Objectives[0]),
            Speed = fields.Optional("speed").Number(ShiftLimits.Speed),
            RoadFactor = fields.Optional("roadFactor").Number(new NumberRange(0.001, 1_000)) ?? 1,
            Trailers = NotEmpty(fields.Required("trailers")).Objects(ShiftLimits.Trailers, ReadTrailer),
            Drivers = NotEmpty(fields.Required("drivers")).Objects(ShiftLimits.Drivers, ReadDriver),
            Base = fields.Required("base").Object(sites.ReadBase) ?? new ShiftSite { Id = "" },
            Sources = NotEmpty(fields.Required("sources")).Objects(ShiftLimits.Sources, sites.ReadSource),
            Customers = NotEmpty(fields.Required("customers")).Objects(ShiftLimits.Customers, sites.ReadCustomer),
            Orders = new OrderReader(calendar, sites.CallInCustomer).ReadAll(fields.Optional("orders")),
            Absences = fields.Optional("absences").Objects(ShiftLimits.Absences, away => ReadAbsence(away, sites)),
            OnTheRoad = fields.Optional("onTheRoad").Objects(InputLimits.UnderWay, due => ReadDue(due, sites)),
        };
        CheckTravel(fields, distances, times);
        if (faults.Faults.Count == 0 && scenario is { Trailers.Count: > 0, Customers.Count: > 0 })
        {
            ShiftLimits.Check(scenario, faults);
        }

        string[] places = [.. scenario.Sites.Select(site => site.Id)];
        bool placesAreKnown = places.Length > 2 && !places.Contains("") && places.Distinct().Count() == places.Length;
        double[][]? Table(JsonField table, string what) =>
            table.IsPresent && placesAreKnown
                ? new PlaceTableReader(
                    places,
                    what,
                    "site",
                    "the base, then for each source and each customer in the order of their lists"
                ).Read(table)
                : null;
        return scenario with { Distances = Table(distances, "distance"), TravelMinutes = Table(times, "time") };
    }

    private static void CheckTravel(JsonFields fields, JsonField distances, JsonField times)
    {
        if (!times.IsPresent && !fields.IsMisspelt("travelMinutes"))
        {
            fields.RequiredBecause("speed", "Travel times need a speed, unless the scenario lists its travelMinutes.");
        }
        else if (fields.Peek("speed").IsPresent)
        {
            fields
                .Peek("speed")
                .Fault("The scenario lists its travelMinutes, so this would not be used.", "Keep one of them.");
        }

        if (distances.IsPresent && fields.Peek("roadFactor").IsPresent)
        {
            fields
                .Peek("roadFactor")
                .Fault("The scenario lists its distances, so this would not be used.", "Keep one of them.");
        }
    }

    private Series? ReadPeriodMinutes(JsonFields fields)
    {
        JsonField field = fields.Optional("periodMinutes");
        Series? minutes = field.Series(new NumberRange(1, ShiftLimits.HorizonMinutes));
        if (
            calendar is not null
            && minutes?.Values.Any(length => 60 * length != PeriodFields.SecondsOf(calendar.Step)) == true
        )
        {
            field.Fault($"The calendar's periods are {calendar.Step} long.", "Remove this, or make the two agree.");
        }
        else if (minutes?.Values.All(double.IsInteger) == false)
        {
            field.Fault("This must be whole minutes.", "Round it.");
        }

        if (
            calendar is not null
            && PeriodFields.SecondsOf(calendar.Step) is > 0 and double seconds
            && (seconds % 60 != 0 || seconds > LongestPeriodSeconds)
        )
        {
            faults.Add(
                "calendar.step",
                $"\"{calendar.Step}\"",
                "Shifts are planned in periods of whole minutes, and of a week at most.",
                "Use P1D for a day, or PT12H for half of one."
            );
        }

        return minutes;
    }

    private Trailer ReadTrailer(JsonFields fields)
    {
        string id = Define(fields.Required("id"), _trailers, true);
        double? capacity = fields.Required("capacity").Number(NumberRange.Capacity),
            load = fields.Optional("load").Number(NumberRange.Quantity);
        if (load > capacity)
        {
            fields
                .Peek("load")
                .Fault(Invariant($"This is above the capacity, {capacity}."), "Lower it, or raise the capacity.");
        }

        return new Trailer
        {
            Id = id,
            Capacity = capacity ?? InputLimits.Quantity,
            Load = load ?? 0,
            CostPerDistance = fields.Optional("costPerDistance").Number(NumberRange.Money) ?? 0,
            AvailableAt = _minutes.Start(fields.Optional("availableAt")) ?? 0,
        };
    }

    private Driver ReadDriver(JsonFields fields)
    {
        var driver = new Driver
        {
            Id = Define(fields.Required("id"), _drivers, true),
            Hours = SiteReader.ReadHours(fields, calendar),
            Duties = SiteReader.ReadWindows(fields.Optional("duties"), _minutes),
            Trailers = SiteReader.ReadTrailers(fields, _trailers),
            MaxDrivingMinutes = fields.Required("maxDrivingMinutes").Minutes(1) ?? 1,
            MaxShiftMinutes = fields.Optional("maxShiftMinutes").Minutes(1),
            RestMinutes = fields.Required("restMinutes").Minutes(0) ?? 0,
            CostPerHour = fields.Optional("costPerHour").Number(NumberRange.Money) ?? 0,
            LayoverMinutes = fields.Optional("layoverMinutes").Minutes(1),
            LayoverCost = fields.Optional("layoverCost").Number(NumberRange.Money) ?? 0,
            AvailableAt = _minutes.Start(fields.Optional("availableAt")) ?? 0,
        };
        if (driver.LayoverCost > 0)
        {
            fields.RequiredBecause(
                "layoverMinutes",
                "A driver without it takes no layover, so layoverCost would mean nothing."
            );
        }

        return driver;
    }

    private Absence ReadAbsence(JsonFields fields, SiteReader sites)
    {
        JsonField driver = fields.Optional("driver"),
            trailer = fields.Optional("trailer"),
            site = fields.Optional("site");
        JsonField[] named = [.. new[] { driver, trailer, site }.Where(field => field.IsPresent)];
        if (named.Length == 0)
        {
            fields.RequiredBecause("driver", "An absence names a driver, a trailer or a site.");
        }
        else if (named.Length > 1)
        {
            named[1].Fault("An absence is of one driver, trailer or site.", "Give each an entry of its own.");
        }

        (int? from, int? to) = (_minutes.Start(fields.Optional("from")), _minutes.End(fields.Optional("to")));
        MinuteReader.RequireOrder(from, to, fields.Peek("to"), "from");
        return new Absence
        {
            Driver = driver.IsPresent ? Refer(driver, _drivers, "driver") : null,
            Trailer = trailer.IsPresent ? Refer(trailer, _trailers, "trailer") : null,
            Site = site.IsPresent ? sites.ServedSiteId(site) : null,
            From = from ?? Math.Min(0, to ?? 0),
            To = to,
        };
    }

    private DueDrop ReadDue(JsonFields fields, SiteReader sites)
    {
        string customer = sites.TankId(fields.Required("customer"));
        int? arrival = _minutes.Start(fields.Required("arrival"));
        if (arrival < 0)
        {
            fields.Peek("arrival").Fault("This is before period 1 opens.", "Count the drop in the customer's stock.");
        }

        return new DueDrop(customer, arrival ?? 0, fields.Required("quantity").Number(NumberRange.Quantity) ?? 0);
    }
}
