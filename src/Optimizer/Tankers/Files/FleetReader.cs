using Optimizer.Files;

namespace Optimizer.Tankers.Files;

/// <summary>
/// Reads the tanker types and the names of ships, and checks them against the tankers that are moored and at sea.
/// </summary>
internal sealed class FleetReader(KnownIds known, FaultList faults)
{
    private readonly Dictionary<string, JsonFields> _types = [];
    private readonly Dictionary<string, string> _typeOfShip = [];
    private readonly HashSet<string> _placed = [];

    public TankerType ReadType(JsonFields fields)
    {
        JsonField idField = fields.Required("id");
        double? capacity = fields.Required("capacity").Number(NumberRange.Capacity);
        string id = ListFields.Define(idField, known.Capacities, capacity);
        var type = new TankerType
        {
            Id = id,
            Capacity = capacity ?? InputLimits.Quantity,
            OperatingCost = fields.Required("operatingCost").Number(NumberRange.Money) ?? 0,
            RentalCost = fields.Required("rentalCost").Number(NumberRange.Money) ?? 0,
            CanalToll = fields.Optional("canalToll").Number(NumberRange.Money) ?? 0,
            Owned = fields.Optional("owned").Whole(0, InputLimits.Fleet) ?? 0,
            HireCost = fields.Optional("hireCost").Number(NumberRange.Money) ?? 0,
            MaxRented = fields.Optional("maxRented").Whole(0, InputLimits.WholeNumber),
            Demurrage = fields.Optional("demurrage").Number(NumberRange.Money) ?? 0,
            MinHire = fields.Optional("minHire").Whole(1, InputLimits.LeadTime) ?? 1,
            FreightIndex = fields.Optional("freightIndex").Series(NumberRange.Index),
            Ships = [.. fields.Optional("ships").Items(InputLimits.Fleet).Select(ship => DefineShip(ship, id))],
        };
        _types.TryAdd(id, fields);
        HashSet<string> hired = [.. type.Ships.Skip(type.Owned)];
        return type with
        {
            Committed = fields
                .Optional("committed")
                .Objects(InputLimits.ListLength, hire => ReadCommitted(hire, hired)),
        };
    }

    /// <summary>Reads the names of ships of the fleet that are in one place, which has so many of each type.</summary>
    public string[] ReadPlaced(JsonField list, IReadOnlyDictionary<string, int> tankers)
    {
        Dictionary<string, int> left = new(tankers);
        string Place(JsonField field)
        {
            if (field.Id() is not string ship)
            {
                return "";
            }

            if (!_typeOfShip.TryGetValue(ship, out string? type))
            {
                field.Fault("No tanker type lists this ship.", "Add it to its type's \"ships\".");
            }
            else if (!_placed.Add(ship))
            {
                field.Fault("This ship is somewhere else too.", "Name it in one place.");
            }
            else if ((left[type] = left.GetValueOrDefault(type) - 1) < 0)
            {
                field.Fault($"More {type} are named here than there are.", "Correct the count, or the names.");
            }

            return ship;
        }

        return [.. list.Items(InputLimits.Fleet).Select(Place)];
    }

    /// <summary>Reads the names of chartered ships, which no type lists.</summary>
    public string[] ReadChartered(JsonField list, int tankers)
    {
        string[] ships = [.. list.Items(InputLimits.Fleet).Select(ship => DefineShip(ship, ""))];
        _placed.UnionWith(ships);
        if (ships.Length > tankers)
        {
            list.Fault($"There are more names than tankers, {tankers}.", "Correct the count, or the names.");
        }

        return ships;
    }

    public ReturnLimit ReadReturnLimit(JsonFields fields) =>
        new(
            known.HarbourAs(fields.Required("harbour"), HarbourRole.Supply, "Tankers are returned at supply harbours"),
            ListFields.Refer(fields.Required("tankerType"), known.Capacities, "tanker type"),
            fields.Required("most").Whole(0, InputLimits.Fleet) ?? 0
        )
        {
            Until = fields.Optional("until").Whole(1, int.MaxValue),
        };

    public void Check(TankerScenario scenario)
    {
        foreach (
            TankerType type in scenario
                .TankerTypes.Where(type => known.FleetIsKnown && type.Id.Length > 0)
                .DistinctBy(type => type.Id)
        )
        {
            long fleet =
                scenario.Harbours.Sum(harbour => (long)harbour.Moored.GetValueOrDefault(type.Id))
                + scenario
                    .AtSea.Where(leg => leg.TankerType == type.Id && !leg.Chartered)
                    .Sum(leg => (long)leg.Tankers);
            JsonFields fields = _types[type.Id];
            if (fleet < type.Owned)
            {
                fields
                    .Peek("owned")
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
                    $"{KnownIds.Show(fleet)} are moored or at sea, and the limit is {KnownIds.Show(InputLimits.Fleet)}.",
                    "Check those counts."
                );
            }
            else if (type.Committed.Sum(hire => (long)hire.Tankers) > fleet - type.Owned)
            {
                fields
                    .Peek("committed")
                    .Fault(
                        $"Only {fleet - type.Owned} of this type are on hire at the start.",
                        "List every hired tanker under a harbour's \"moored\" or in \"atSea\"."
                    );
            }
            else if (type.Ships.Count > fleet)
            {
                fields
                    .Peek("ships")
                    .Fault(
                        $"There are {type.Ships.Count} names, and only {fleet} of this type are moored or at sea.",
                        "List every ship under a harbour's \"moored\" or in \"atSea\". A chartered one is no part of the fleet."
                    );
            }
        }
    }

    private static CommittedHire ReadCommitted(JsonFields fields, HashSet<string> hired)
    {
        var hire = new CommittedHire(
            fields.Required("tankers").Whole(0, InputLimits.Fleet) ?? 0,
            fields.Required("until").Whole(0, int.MaxValue) ?? 0
        );
        string Take(JsonField field)
        {
            string? ship = field.Id();
            if (ship is not null && !hired.Remove(ship))
            {
                field.Fault(
                    "This is no hired ship of the type, or it is committed twice.",
                    "Name it once, and list it in \"ships\" after the owned ones."
                );
            }

            return ship ?? "";
        }

        JsonField list = fields.Optional("ships");
        string[] ships = [.. list.Items(InputLimits.Fleet).Select(Take)];
        if (ships.Length > hire.Tankers)
        {
            list.Fault($"There are more names than tankers, {hire.Tankers}.", "Correct the count, or the names.");
        }

        return hire with
        {
            Ships = ships.Length > 0 ? ships : null,
        };
    }

    private string DefineShip(JsonField field, string type)
    {
        string? ship = field.Id();
        if (ship is not null && !_typeOfShip.TryAdd(ship, type))
        {
            field.Fault("Another ship has the same name.", "Give each its own.");
        }

        return ship ?? "";
    }
}
