using Optimizer.Files;
using static Optimizer.Files.ListFields;

namespace Optimizer.Voyages.Files;

/// <summary>
/// Reads and validates one voyage schedule. A faulty value is replaced by one that sets off no further fault.
/// </summary>
internal sealed class VoyageScenarioReader(CalendarDefinition? calendar, FaultList faults)
{
    private readonly Dictionary<string, bool> _products = [];
    private readonly Dictionary<string, bool> _ports = [];
    private readonly Dictionary<string, bool> _ships = [];
    private readonly Dictionary<string, bool> _cargoes = [];
    private readonly HashSet<(string From, string To)> _legs = [];
    private readonly HourReader _hours = new(
        calendar,
        calendarIsSound: faults.Faults.All(fault => !fault.Field.StartsWith("calendar", StringComparison.Ordinal))
    );

    public VoyageScenario Read(JsonFields fields, string name) =>
        new()
        {
            Name = name,
            Products = NotEmpty(fields.Required("products")).Objects(VoyageLimits.Products, ReadProduct),
            Ports = NotEmpty(fields.Required("ports")).Objects(VoyageLimits.Ports, ReadPort),
            Legs = fields.Required("legs").Objects(VoyageLimits.Legs, ReadLeg),
            Ships = NotEmpty(fields.Required("ships")).Objects(VoyageLimits.Ships, ReadShip),
            Cargoes = fields.Required("cargoes").Objects(VoyageLimits.Cargoes, ReadCargo),
            Rules = fields.Required("rules").Object(ReadRules) ?? new RouteRules(1, 1, 1),
            Parcel = fields.Optional("parcel").Number(VoyageLimits.Hold),
            FirstPeriodEnds = _hours.Read(fields.Optional("firstPeriodEnds")),
        };

    private static RouteRules ReadRules(JsonFields fields) =>
        new(
            fields.Required("maxVoyages").Whole(1, VoyageLimits.Voyages) ?? 1,
            fields.Required("maxCallsPerSide").Whole(1, VoyageLimits.Calls) ?? 1,
            fields.Required("maxPortsPerSide").Whole(1, VoyageLimits.Calls) ?? 1
        );

    private static double Money(JsonField field) => field.Number(VoyageLimits.Money) ?? 0;

    private Product ReadProduct(JsonFields fields) =>
        new(
            Define(fields.Required("id"), _products, true),
            fields.Required("density").Number(VoyageLimits.Density) ?? 1
        );

    private Port ReadPort(JsonFields fields) =>
        new(
            Define(fields.Required("id"), _ports, true),
            Money(fields.Required("fee")),
            fields.Required("handlingRate").Number(VoyageLimits.Rate) ?? 1,
            Money(fields.Required("handlingCost")),
            fields.Optional("maxWeight").Number(NumberRange.Ceiling),
            fields.Optional("maxVolume").Number(NumberRange.Ceiling)
        );

    private Leg ReadLeg(JsonFields fields)
    {
        string from = Refer(fields.Required("from"), _ports, "port"),
            to = Refer(fields.Required("to"), _ports, "port");
        if (from == to && from.Length > 0)
        {
            fields.Peek("to").Fault("The leg ends where it begins.", "Name another port.");
        }
        else if (from.Length > 0 && to.Length > 0 && !_legs.Add((from, to)))
        {
            fields.Peek("to").Fault($"An earlier leg leads from {from} to this port too.", "Keep one of them.");
        }

        return new Leg(
            from,
            to,
            fields.Required("miles").Number(VoyageLimits.Miles) ?? 0,
            Money(fields.Optional("toll")),
            fields.Optional("maxWeight").Number(NumberRange.Ceiling),
            fields.Optional("maxVolume").Number(NumberRange.Ceiling)
        );
    }

    private Ship ReadShip(JsonFields fields) =>
        new()
        {
            Id = Define(fields.Required("id"), _ships, true),
            MaxWeight = fields.Required("maxWeight").Number(VoyageLimits.Hold) ?? 1,
            MaxVolume = fields.Required("maxVolume").Number(NumberRange.Ceiling with { Least = 1 }) ?? 1,
            MaxProducts = fields.Required("maxProducts").Whole(1, InputLimits.WholeNumber) ?? 1,
            StartPort = Refer(fields.Required("startPort"), _ports, "port"),
            AvailableAt = _hours.Read(fields.Required("availableAt")) ?? 0,
            ReturnPort = fields.Optional("returnPort") is { IsPresent: true } home ? Refer(home, _ports, "port") : null,
            OwesReturn = fields.Optional("owesReturn").Flag() ?? false,
            LadenSpeed = fields.Required("ladenSpeed").Number(VoyageLimits.Knots) ?? 1,
            BallastSpeed = fields.Required("ballastSpeed").Number(VoyageLimits.Knots) ?? 1,
            LadenCostPerHour = Money(fields.Required("ladenCostPerHour")),
            BallastCostPerHour = Money(fields.Required("ballastCostPerHour")),
            WaitingCostPerHour = Money(fields.Required("waitingCostPerHour")),
        };

    private Cargo ReadCargo(JsonFields fields)
    {
        string id = Define(fields.Required("id"), _cargoes, true);
        string[] servedBy =
        [
            .. fields.Optional("servedBy").Items(VoyageLimits.Ships).Select(ship => Refer(ship, _ships, "ship")),
        ];
        return CargoReader.Read(
            fields,
            id,
            _hours,
            port => Refer(port, _ports, "port"),
            product => Refer(product, _products, "product"),
            isRemainder: fields.Peek("servedBy").IsPresent
        ) with
        {
            ServedBy = servedBy,
        };
    }
}
