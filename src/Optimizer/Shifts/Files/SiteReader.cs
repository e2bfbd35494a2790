using Optimizer.Files;
using static System.FormattableString;
using static Optimizer.Files.ListFields;

namespace Optimizer.Shifts.Files;

/// <summary>Reads the base, the sources and the customers of one scenario, and the references to them.</summary>
internal sealed class SiteReader(
    CalendarDefinition? calendar,
    Dictionary<string, bool> trailers,
    bool distancesAreListed
)
{
    private static readonly string[] OnThePlane = ["x", "y"];
    private static readonly string[] OnTheGlobe = ["latitude", "longitude"];
    private static readonly string[] TankFields =
    [
        "stock",
        "minStock",
        "maxStock",
        "minDrop",
        "demand",
        "usePattern",
        "stdDev",
        "errorGrowth",
    ];

    private readonly MinuteReader _minutes = new(calendar);
    private readonly HashSet<string> _ids = [];
    private readonly Dictionary<string, bool> _served = [];

    /// <summary>Whether each customer is a call-in one.</summary>
    private readonly Dictionary<string, bool> _customers = [];
    private string[]? _axes;

    public static string? ReadHours(JsonFields fields, CalendarDefinition? calendar)
    {
        JsonField field = fields.Optional("hours");
        string? hours = field.Text();
        if (hours is not null && WeeklyHours.Parse(hours).Problem is string problem)
        {
            field.Fault(problem, $"Write hours as \"{WeeklyHours.Example}\", on the 24-hour clock.");
            return null;
        }

        if (hours is not null && calendar is null)
        {
            field.Fault("Weekly hours need a calendar, which says which day is which.", "Add a \"calendar\".");
        }

        return hours;
    }

    public static List<TimeWindow>? ReadWindows(JsonField list, MinuteReader minutes) =>
        list.IsPresent ? list.Objects(ShiftLimits.Windows, minutes.Window) : null;

    public static List<string>? ReadTrailers(JsonFields fields, Dictionary<string, bool> trailers) =>
        fields.Optional("trailers") is { IsPresent: true } list
            ? [.. list.Items(ShiftLimits.Trailers).Select(trailer => Refer(trailer, trailers, "trailer"))]
            : null;

    public ShiftSite ReadBase(JsonFields fields) => WithPlace(new ShiftSite { Id = "" }, fields);

    public ShiftSource ReadSource(JsonFields fields) => WithService(new ShiftSource { Id = "" }, fields);

    public ShiftCustomer ReadCustomer(JsonFields fields)
    {
        ShiftCustomer customer = WithService(new ShiftCustomer { Id = "" }, fields) with
        {
            Openings = ReadWindows(fields.Optional("openings"), _minutes),
            Layover = fields.Optional("layover").Flag() ?? false,
            CallIn = fields.Optional("callIn").Flag() ?? false,
            TrustForecast = fields.Optional("trustForecast").Flag() ?? false,
        };
        _customers.TryAdd(customer.Id, customer.CallIn);
        if (!customer.CallIn)
        {
            return WithTank(customer, fields);
        }

        foreach (JsonField field in TankFields.Select(fields.Optional).Where(field => field.IsPresent))
        {
            field.Fault("A call-in customer has no tank, and gets what it orders.", "Remove this, or remove callIn.");
        }

        return customer;
    }

    /// <summary>Reads the id of a source or a customer.</summary>
    public string ServedSiteId(JsonField field) => Refer(field, _served, "source or customer");

    /// <summary>Reads the id of a customer that has a tank.</summary>
    public string TankId(JsonField field)
    {
        string id = Refer(field, _customers, "customer");
        if (_customers.GetValueOrDefault(id))
        {
            field.Fault("This is a call-in customer, who has no tank.", "Take the drop off the quantity of its order.");
        }

        return id;
    }

    public string CallInCustomer(JsonField field) => OrderReader.CallInCustomer(field, _customers);

    private static ShiftCustomer WithTank(ShiftCustomer customer, JsonFields fields)
    {
        double? floor = fields.Optional("minStock").Number(NumberRange.Quantity),
            top = fields.Optional("maxStock").Number(NumberRange.Ceiling),
            drop = fields.Optional("minDrop").Number(NumberRange.Quantity);
        fields.RequiredBecause("maxStock", "A tank needs its size. A customer who only orders has \"callIn\": true.");
        fields.RequiredBecause("stock", "A tank needs its stock. A customer who only orders has \"callIn\": true.");
        foreach ((string name, double? value) in new[] { ("minStock", floor), ("minDrop", drop) })
        {
            if (value > top)
            {
                fields.Peek(name).Fault(Invariant($"This is above maxStock, {top}."), "Lower it, or raise maxStock.");
            }
        }

        JsonField pattern = fields.Optional("usePattern");
        return customer with
        {
            Stock = fields.Optional("stock").Number(NumberRange.Stock) ?? 0,
            MinStock = floor ?? 0,
            MaxStock = top ?? 0,
            MinDrop = drop ?? 0,
            Demand = fields.Optional("demand").Series(NumberRange.Quantity),
            UsePattern = NotEmpty(pattern).Numbers(NumberRange.Quantity) is [_, ..] weights ? weights : null,
            StdDev = fields.Optional("stdDev").Series(NumberRange.Quantity),
            ErrorGrowth = fields.Optional("errorGrowth").Series(NumberRange.Index),
        };
    }

    /// <summary>Adds to a site what sources and customers have in common.</summary>
    private T WithService<T>(T site, JsonFields fields)
        where T : ServedSite
    {
        ServedSite placed = WithPlace(site, fields);
        _served.TryAdd(placed.Id, true);
        return (T)(
            placed with
            {
                ServiceMinutes = fields.Optional("serviceMinutes").Minutes(0) ?? 0,
                Hours = ReadHours(fields, calendar),
                Trailers = ReadTrailers(fields, trailers),
            }
        );
    }

    /// <summary>Adds to a site its id and coordinates.</summary>
    private T WithPlace<T>(T site, JsonFields fields)
        where T : ShiftSite
    {
        string? id = fields.Required("id").Id();
        if (id is not null && !_ids.Add(id))
        {
            fields.Peek("id").Fault("The base, a source or another customer has the same id.", "Give each its own.");
        }

        ShiftSite placed = (ShiftSite)site with
        {
            Id = id ?? "",
            Latitude = fields.Optional("latitude").Number(new NumberRange(-90, 90)),
            Longitude = fields.Optional("longitude").Number(new NumberRange(-180, 180)),
            X = fields.Optional("x").Number(ShiftLimits.Coordinate),
            Y = fields.Optional("y").Number(ShiftLimits.Coordinate),
        };
        RequireCoordinates(fields);
        return (T)placed;
    }

    private void RequireCoordinates(JsonFields fields)
    {
        if (!fields.HasAny([.. OnThePlane, .. OnTheGlobe]) && distancesAreListed)
        {
            return;
        }

        _axes ??= fields.HasAny(OnThePlane) && !fields.HasAny(OnTheGlobe) ? OnThePlane : OnTheGlobe;
        if (
            (_axes == OnTheGlobe ? OnThePlane : OnTheGlobe).FirstOrDefault(name => fields.HasAny([name]))
            is string other
        )
        {
            fields
                .Peek(other)
                .Fault(
                    "This mixes x and y with latitude and longitude.",
                    "Give every site the same pair, and only that."
                );
            return;
        }

        foreach (string name in _axes)
        {
            fields.RequiredBecause(
                name,
                "A site needs latitude and longitude, or x and y, unless the scenario lists its distances."
            );
        }
    }
}
