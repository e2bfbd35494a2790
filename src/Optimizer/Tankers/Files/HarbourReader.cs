using System.Text.Json;
using Optimizer.Files;

namespace Optimizer.Tankers.Files;

/// <summary>Reads harbours and their tanks.</summary>
internal sealed class HarbourReader(KnownIds known, FleetReader fleet, CalendarDefinition? calendar)
{
    public static readonly string[] RoleNames = ["supply", "inlet", "outlet", "customer"];

    private static readonly string[] TankFields =
    [
        "stock",
        "minStock",
        "maxStock",
        "holdingCost",
        "backlogCost",
        "demand",
        "stdDev",
        "errorGrowth",
        "trustForecast",
        "targetStock",
        "endingStock",
        "accepts",
        "spot",
    ];

    private int _tanks;

    public Harbour Read(JsonFields fields)
    {
        JsonField id = fields.Required("id");
        HarbourRole? role = fields.Required("role").OneOf(RoleNames, "role") is string name
            ? (HarbourRole)Array.IndexOf(RoleNames, name)
            : null;
        var harbour = new Harbour
        {
            Id = known.DefinePlace(id, "harbour"),
            Role = role ?? HarbourRole.Customer,
            Pierage = known.ByType(fields.Optional("pierage"), fee => fee.Number(NumberRange.Money) ?? 0),
            Moored = ReadMoored(fields),
            Supply = fields.Optional("supply").Series(NumberRange.Ceiling),
            MaxWait = fields.Optional("maxWait").Whole(0, InputLimits.Periods) ?? 0,
            Latitude = fields.Optional("latitude").Number(new NumberRange(-90, 90)),
            Longitude = fields.Optional("longitude").Number(new NumberRange(-180, 180)),
            Tanks = ListFields
                .NotEmpty(fields.Optional("tanks"))
                .Objects(InputLimits.Tanks - _tanks, tank => ReadListedTank(tank, role)),
        };
        _tanks += harbour.Tanks.Count;
        if (harbour.Id.Length > 0)
        {
            known.Roles.TryAdd(harbour.Id, role);
        }

        harbour = harbour.WithBerths(ReadBerths(fields.Optional("berths"))) with
        {
            Ships = fleet.ReadPlaced(fields.Optional("ships"), harbour.Moored),
        };
        CheckHarbour(fields, harbour, role);
        if (role != HarbourRole.Supply && !fields.Peek("tanks").IsPresent && !fields.IsMisspelt("tanks"))
        {
            return harbour.AsTank(ReadTank(fields, harbour.Id, role));
        }

        foreach (string field in TankFields.Where(field => fields.Peek(field).IsPresent))
        {
            fields
                .Optional(field)
                .Fault(
                    role == HarbourRole.Supply
                        ? "A supply harbour is no tank itself."
                        : "This harbour lists its tanks, so it is no tank itself.",
                    role == HarbourRole.Supply
                        ? "Move it into an entry of \"tanks\". To limit what is loaded, use \"supply\"."
                        : "Move it into an entry of \"tanks\"."
                );
        }

        if (fields.Optional("grade").IsPresent && harbour.Tanks.Count > 0)
        {
            fields.Peek("grade").Fault("This harbour lists its tanks, which have their own grades.", "Remove it.");
        }

        return harbour with
        {
            Grade = known.Grade(fields.Peek("grade")),
        };
    }

    private static void CheckHarbour(JsonFields fields, Harbour harbour, HarbourRole? role)
    {
        if (role is not (null or HarbourRole.Supply) && harbour.Supply is not null)
        {
            fields.Peek("supply").Fault("Only a supply harbour has a supply.", "Remove it, or change the role.");
        }

        if (fields.HasAny(["latitude", "longitude"]))
        {
            fields.RequiredBecause("latitude", "A place on the map needs both coordinates.");
            fields.RequiredBecause("longitude", "A place on the map needs both coordinates.");
        }

        // A pipeline finds its tank by the grade.
        if (
            role is HarbourRole.Inlet or HarbourRole.Outlet
            && harbour.Tanks.GroupBy(tank => tank.Grade).FirstOrDefault(same => same.Count() > 1) is { } twins
        )
        {
            fields
                .Peek("tanks")
                .Fault(
                    $"{twins.First().Id} and {twins.Last().Id} hold the same grade, so a pipeline cannot tell them apart.",
                    "Write them as one tank, or give each its grade."
                );
        }
    }

    private static Series? ReadBerths(JsonField field)
    {
        if (field.Element.ValueKind != JsonValueKind.Array)
        {
            return field.Whole(0, InputLimits.WholeNumber) is int berths ? Series.Constant(berths) : null;
        }

        return Series.Of(
            ListFields
                .NotEmpty(field)
                .Items(InputLimits.ListLength)
                .Select(item => (double)(item.Whole(0, InputLimits.WholeNumber) ?? 0))
                .DefaultIfEmpty()
        );
    }

    private static void CheckLimits(JsonFields fields, Series floor, Series top, double? ending)
    {
        int crossing = Enumerable
            .Range(1, Math.Max(floor.Values.Count, top.Values.Count))
            .FirstOrDefault(period => floor[period] > top[period]);
        if (crossing > 0)
        {
            string when = floor.IsList || top.IsList ? FormattableString.Invariant($" in period {crossing}") : "";
            fields
                .Peek("minStock")
                .Fault(
                    $"This is above maxStock{when}, {KnownIds.Show(top[crossing])}.",
                    "Lower it, or raise maxStock."
                );
        }
        else if (ending > top.Values.Max() || ending < floor.Values.Min())
        {
            fields
                .Peek("endingStock")
                .Fault(
                    ending > top.Values.Max()
                        ? $"This is above maxStock, {KnownIds.Show(top.Values.Max())}."
                        : $"This is below minStock, {KnownIds.Show(floor.Values.Min())}.",
                    "Keep it within the tank's limits."
                );
        }
    }

    private static SpotTerms ReadSpot(JsonFields fields) =>
        new()
        {
            Cost = fields.Required("cost").Series(NumberRange.Money) ?? Series.Constant(0),
            Limit = fields.Optional("limit").Series(NumberRange.Ceiling),
        };

    private Dictionary<string, int> ReadMoored(JsonFields fields)
    {
        JsonField map = fields.Optional("moored");
        int before = map.Faults.Faults.Count;
        Dictionary<string, int> moored = known.ByType(map, tankers => tankers.Whole(0, InputLimits.Fleet) ?? 0);
        known.FleetIsKnown &= map.Faults.Faults.Count == before && !fields.IsMisspelt("moored");
        return moored;
    }

    private Tank ReadListedTank(JsonFields fields, HarbourRole? role)
    {
        Tank tank = ReadTank(fields, known.DefinePlace(fields.Required("id"), "tank"), role) with
        {
            Production = fields.Optional("production").Series(NumberRange.Quantity),
        };
        if (tank.Production is not null && role is not (null or HarbourRole.Supply))
        {
            fields
                .Peek("production")
                .Fault("Only a tank at a supply harbour has production.", "Remove it, or change the harbour's role.");
        }

        return tank;
    }

    private Tank ReadTank(JsonFields fields, string id, HarbourRole? role)
    {
        double? stock = fields.Optional("stock").Number(NumberRange.Stock);
        int before = fields.Peek("stock").Faults.Faults.Count;
        Series floor = fields.Optional("minStock").Series(NumberRange.Floor) ?? Series.Constant(0);
        Series? top = (role is null ? fields.Optional("maxStock") : fields.Required("maxStock")).Series(
            NumberRange.Ceiling
        );
        double? ending = fields.Optional("endingStock").Number(NumberRange.Stock);
        if (top is not null && fields.Peek("stock").Faults.Faults.Count == before)
        {
            CheckLimits(fields, floor, top, ending);
        }

        return new Tank
        {
            Id = id,
            Stock = stock ?? 0,
            MinStock = floor,
            MaxStock = top ?? Series.Constant(0),
            EndingStock = ending,
            HoldingCost = fields.Optional("holdingCost").Number(NumberRange.Money) ?? 0,
            BacklogCost = fields.Optional("backlogCost").Number(NumberRange.Money) ?? 0,
            Demand = fields.Optional("demand").Series(NumberRange.Quantity),
            StdDev = fields.Optional("stdDev").Series(NumberRange.Quantity),
            ErrorGrowth = fields.Optional("errorGrowth").Series(NumberRange.Index),
            TrustForecast = fields.Optional("trustForecast").Flag() ?? false,
            TargetStock = TargetStockReader.Read(fields, calendar),
            Grade = known.Grade(fields.Optional("grade")),
            Accepts = ReadAccepts(fields, role),
            Spot = fields.Optional("spot").Object(ReadSpot),
        };
    }

    private Dictionary<string, double>? ReadAccepts(JsonFields fields, HarbourRole? role)
    {
        JsonField map = fields.Optional("accepts");
        if (!map.IsPresent)
        {
            return null;
        }

        if (role is not (null or HarbourRole.Customer))
        {
            map.Fault("Only a customer's tank takes several grades.", "Give this one a \"grade\".");
        }
        else if (fields.Peek("grade").IsPresent)
        {
            map.Fault("A tank has a \"grade\" or \"accepts\", and this one has both.", "Keep one of them.");
        }

        return map.Members()
            .Where(grade => known.IsGrade(grade.Key, grade.Value))
            .ToDictionary(grade => grade.Key, grade => grade.Value.Number(NumberRange.Money) ?? 0);
    }
}
