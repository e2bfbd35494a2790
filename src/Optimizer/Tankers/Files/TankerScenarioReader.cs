using System.Globalization;
using Optimizer.Files;
using static Optimizer.Files.ListFields;

namespace Optimizer.Tankers.Files;

/// <summary>
/// Reads and validates one tanker network. A faulty value is replaced by one that sets off no further fault.
/// </summary>
internal sealed class TankerScenarioReader(FaultList faults)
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
        "berths",
        "endingStock",
    ];

    // What each id stands for, with null where the part that others depend on is itself faulty.
    private readonly Dictionary<string, double?> _capacities = [];
    private readonly Dictionary<string, HarbourRole?> _roles = [];
    private readonly Dictionary<string, bool?> _ladenRoutes = [];
    private readonly Dictionary<string, bool> _pipelines = [];
    private readonly Dictionary<string, bool> _voyages = [];
    private readonly Dictionary<string, JsonField> _owned = [];
    private bool _fleetIsKnown = true;

    public TankerScenario Read(JsonFields fields, string name)
    {
        var scenario = new TankerScenario
        {
            Name = name,
            Periods = fields.Required("periods").Whole(1, InputLimits.Periods) ?? 1,
            Loading =
                fields.Optional("loading").OneOf(["full", "partial"], "way of loading") == "partial"
                    ? Loading.Partial
                    : Loading.Full,
            TankerTypes = NotEmpty(fields.Required("tankerTypes")).Objects(InputLimits.TankerTypes, ReadType),
            Harbours = NotEmpty(fields.Required("harbours")).Objects(InputLimits.Harbours, ReadHarbour),
            Routes = fields.Required("routes").Objects(InputLimits.Routes, ReadRoute),
            Pipelines = fields.Optional("pipelines").Objects(InputLimits.Pipelines, ReadPipeline),
            AtSea = fields.Optional("atSea").Objects(InputLimits.UnderWay, ReadAtSea),
            InPipeline = fields.Optional("inPipeline").Objects(InputLimits.UnderWay, ReadInPipeline),
        };
        _fleetIsKnown &= scenario.Harbours.Count > 0 && !fields.IsMisspelt("atSea");
        CheckFleet(scenario);
        CheckSize(scenario, fields.Peek("periods"));
        return scenario;
    }

    private static string Show(double number) => number.ToString("#,0.####", CultureInfo.InvariantCulture);

    private static Harbour ReadTank(JsonFields fields, Harbour harbour, bool roleIsKnown)
    {
        double? stock = fields.Optional("stock").Number(NumberRange.Stock);
        double? floor = fields.Optional("minStock").Number(NumberRange.Floor);
        double? top = (roleIsKnown ? fields.Required("maxStock") : fields.Optional("maxStock")).Number(
            NumberRange.Ceiling
        );
        double? ending = fields.Optional("endingStock").Number(NumberRange.Stock);
        floor = fields.Peek("minStock").IsPresent ? floor : 0;
        if (floor > top)
        {
            fields
                .Peek("minStock")
                .Fault($"This is above maxStock, {Show(top.Value)}.", "Lower it, or raise maxStock.");
        }
        else if (ending > top || ending < floor)
        {
            fields
                .Peek("endingStock")
                .Fault(
                    ending > top
                        ? $"This is above maxStock, {Show(top.Value)}."
                        : $"This is below minStock, {Show(floor!.Value)}.",
                    "Keep it within the tank's limits."
                );
        }

        return harbour with
        {
            Stock = stock ?? 0,
            MinStock = floor ?? 0,
            MaxStock = top ?? 0,
            EndingStock = ending,
            HoldingCost = fields.Optional("holdingCost").Number(NumberRange.Money) ?? 0,
            BacklogCost = fields.Optional("backlogCost").Number(NumberRange.Money) ?? 0,
            Demand = fields.Optional("demand").Series(NumberRange.Quantity),
            StdDev = fields.Optional("stdDev").Series(NumberRange.Quantity),
            Berths = fields.Optional("berths").Whole(0, InputLimits.WholeNumber),
        };
    }

    private TankerType ReadType(JsonFields fields)
    {
        JsonField id = fields.Required("id");
        double? capacity = fields.Required("capacity").Number(NumberRange.Capacity);
        var type = new TankerType
        {
            Id = Define(id, _capacities, capacity),
            Capacity = capacity ?? InputLimits.Quantity,
            OperatingCost = fields.Required("operatingCost").Number(NumberRange.Money) ?? 0,
            RentalCost = fields.Required("rentalCost").Number(NumberRange.Money) ?? 0,
            CanalToll = fields.Optional("canalToll").Number(NumberRange.Money) ?? 0,
            Owned = fields.Optional("owned").Whole(0, InputLimits.Fleet) ?? 0,
            HireCost = fields.Optional("hireCost").Number(NumberRange.Money) ?? 0,
            MaxRented = fields.Optional("maxRented").Whole(0, InputLimits.WholeNumber),
        };
        _owned.TryAdd(type.Id, fields.Peek("owned"));
        return type;
    }

    private Harbour ReadHarbour(JsonFields fields)
    {
        JsonField id = fields.Required("id");
        HarbourRole? role = fields.Required("role").OneOf(RoleNames, "role") is string name
            ? (HarbourRole)Array.IndexOf(RoleNames, name)
            : null;
        var harbour = new Harbour
        {
            Id = Define(id, _roles, role),
            Role = role ?? HarbourRole.Customer,
            Pierage = ByType(fields.Optional("pierage"), fee => fee.Number(NumberRange.Money) ?? 0),
            Moored = CountingFleet(() =>
                ByType(fields.Optional("moored"), tankers => tankers.Whole(0, InputLimits.Fleet) ?? 0)
            ),
            Supply = fields.Optional("supply").Series(NumberRange.Ceiling),
        };
        _fleetIsKnown &= !fields.IsMisspelt("moored");
        if (role is not (null or HarbourRole.Supply) && harbour.Supply is not null)
        {
            fields.Peek("supply").Fault("Only a supply harbour has a supply.", "Remove it, or change the role.");
        }

        if (role != HarbourRole.Supply)
        {
            return ReadTank(fields, harbour, roleIsKnown: role is not null);
        }

        foreach (string field in TankFields.Where(field => fields.Peek(field).IsPresent))
        {
            fields
                .Optional(field)
                .Fault(
                    "A supply harbour has no tank and takes no laden tanker.",
                    "Remove it. To limit what is loaded, use \"supply\"."
                );
        }

        return harbour;
    }

    private Route ReadRoute(JsonFields fields)
    {
        JsonField id = fields.Required("id");
        string from = Refer(fields.Required("from"), _roles, "harbour"),
            to = Refer(fields.Required("to"), _roles, "harbour");
        bool? laden = (_roles.GetValueOrDefault(from), _roles.GetValueOrDefault(to)) switch
        {
            (null, _) or (_, null) => null,
            (HarbourRole.Supply or HarbourRole.Outlet, HarbourRole.Inlet or HarbourRole.Customer) => true,
            _ => false,
        };
        if (from == to && from.Length > 0)
        {
            fields.Peek("to").Fault("The route ends where it begins.", "Name another harbour.");
            laden = null;
        }

        return new Route
        {
            Id = Define(id, _ladenRoutes, laden),
            From = from,
            To = to,
            LeadTime = fields.Required("leadTime").Whole(1, InputLimits.LeadTime) ?? 1,
            Cost = ByType(fields.Required("cost"), fee => fee.Number(NumberRange.Money) ?? 0),
            Canal = fields.Optional("canal").Flag() ?? false,
            Closed =
            [
                .. fields
                    .Optional("closed")
                    .Items(InputLimits.ListLength)
                    .Select(period => period.Whole(1, int.MaxValue) ?? 1),
            ],
        };
    }

    private Pipeline ReadPipeline(JsonFields fields) =>
        new()
        {
            Id = Define(fields.Required("id"), _pipelines, true),
            From = PipelineEnd(fields.Required("from"), HarbourRole.Inlet),
            To = PipelineEnd(fields.Required("to"), HarbourRole.Outlet),
            Capacity = fields.Required("capacity").Series(NumberRange.Ceiling) ?? Series.Constant(0),
            LeadTime = fields.Required("leadTime").Whole(0, InputLimits.LeadTime) ?? 0,
            Toll = fields.Required("toll").Number(NumberRange.Money) ?? 0,
        };

    private string PipelineEnd(JsonField field, HarbourRole wanted)
    {
        string harbour = Refer(field, _roles, "harbour");
        if (_roles.GetValueOrDefault(harbour) is HarbourRole role && role != wanted)
        {
            field.Fault(
                $"A pipeline runs from an inlet to an outlet, and this harbour's role is {RoleNames[(int)role]}.",
                $"Name an {RoleNames[(int)wanted]}."
            );
        }

        return harbour;
    }

    private AtSea ReadAtSea(JsonFields fields)
    {
        JsonField id = fields.Optional("id"),
            cargo = fields.Optional("quantity");
        string route = Refer(fields.Required("route"), _ladenRoutes, "route", required: false);
        string type = Refer(fields.Required("tankerType"), _capacities, "tanker type");
        int arrives = fields.Required("arrives").Whole(1, InputLimits.WholeNumber) ?? 1;
        int? tankers = fields.Required("tankers").Whole(0, InputLimits.Fleet);
        double? quantity = cargo.Number(NumberRange.Quantity),
            room = tankers * _capacities.GetValueOrDefault(type);
        bool? laden = _ladenRoutes.GetValueOrDefault(route);
        _fleetIsKnown &= tankers is not null && type.Length > 0;
        if (laden == true)
        {
            fields.RequiredBecause("quantity", "Tankers on a laden route must state what they carry.");
        }

        if (laden == false && quantity > 0)
        {
            cargo.Fault($"The route \"{route}\" is sailed empty.", "Remove the quantity, or name a laden route.");
        }
        else if (quantity > room + (TankerRules.Tolerance * tankers))
        {
            cargo.Fault(
                $"This is more than {tankers} of {type} can carry, {Show(room ?? 0)}.",
                "Check the unit and the number of tankers."
            );
        }

        return new AtSea(
            route,
            type,
            arrives,
            tankers ?? 0,
            quantity ?? 0,
            id.IsPresent ? Define(id, _voyages, true) : null
        );
    }

    private InPipeline ReadInPipeline(JsonFields fields) =>
        new(
            Refer(fields.Required("pipeline"), _pipelines, "pipeline", required: false),
            fields.Required("arrives").Whole(1, InputLimits.WholeNumber) ?? 1,
            fields.Required("quantity").Number(NumberRange.Quantity) ?? 0
        );

    private Dictionary<string, T> ByType<T>(JsonField map, Func<JsonField, T> read)
    {
        var values = new Dictionary<string, T>(StringComparer.Ordinal);
        foreach ((string type, JsonField value) in map.Members())
        {
            if (_capacities.Count > 0 && !_capacities.ContainsKey(type))
            {
                value.Fault("There is no such tanker type.", Spelling.Advice(type, _capacities.Keys));
            }

            values[type] = read(value);
        }

        return values;
    }

    private T CountingFleet<T>(Func<T> read)
    {
        int before = faults.Faults.Count;
        T value = read();
        _fleetIsKnown &= faults.Faults.Count == before;
        return value;
    }

    private void CheckFleet(TankerScenario scenario)
    {
        foreach (
            TankerType type in scenario
                .TankerTypes.Where(type => _fleetIsKnown && type.Id.Length > 0)
                .DistinctBy(type => type.Id)
        )
        {
            long fleet =
                scenario.Harbours.Sum(harbour => (long)harbour.Moored.GetValueOrDefault(type.Id))
                + scenario.AtSea.Where(leg => leg.TankerType == type.Id).Sum(leg => (long)leg.Tankers);
            if (fleet < type.Owned)
            {
                _owned[type.Id]
                    .Fault(
                        $"Only {fleet} of this type are moored or at sea.",
                        "List every owned tanker under a harbour's \"moored\" or in \"atSea\"."
                    );
            }
            else if (fleet > InputLimits.Fleet)
            {
                faults.Add(
                    $"tankerTypes ({type.Id})",
                    null,
                    $"{Show(fleet)} are moored or at sea, and the limit is {Show(InputLimits.Fleet)}.",
                    "Check those counts."
                );
            }
        }
    }

    private void CheckSize(TankerScenario scenario, JsonField periods)
    {
        long perPeriod =
            scenario.Routes.Sum(route => (long)route.Cost.Count)
            + ((long)scenario.Harbours.Count * scenario.TankerTypes.Count);
        if (perPeriod * scenario.Periods > InputLimits.Cells)
        {
            periods.Fault(
                $"With {Show(perPeriod)} pairs of a tanker type and a route or harbour, the model has {Show(perPeriod * scenario.Periods)} cells; the limit is {Show(InputLimits.Cells)}.",
                "Shorten the horizon, or split the network."
            );
            return;
        }

        double Need(Harbour harbour) =>
            Enumerable.Range(1, scenario.Periods).Sum(period => harbour.Demand?[period] ?? 0)
            + Math.Max(0, Math.Max(harbour.EndingStock ?? 0, harbour.MinStock) - harbour.Stock);
        double need = scenario.Harbours.Sum(Need);
        if (
            scenario.TankerTypes.MinBy(type => type.Capacity) is TankerType smallest
            && need / smallest.Capacity > InputLimits.Loads
        )
        {
            Harbour largest = scenario.Harbours.MaxBy(Need)!;
            faults.Add(
                $"harbours[{scenario.Harbours.Index().First(entry => ReferenceEquals(entry.Item, largest)).Index}].demand ({largest.Id})",
                null,
                $"The horizon's demand is {Show(Math.Round(need / smallest.Capacity))} loads of {smallest.Id}, with the largest share here; the limit is {Show(InputLimits.Loads)}.",
                "Check that demand, stocks and capacities are in the same unit."
            );
        }
    }
}
