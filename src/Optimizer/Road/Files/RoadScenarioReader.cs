using System.Text.Json;
using Optimizer.Files;
using static System.FormattableString;
using static Optimizer.Files.ListFields;

namespace Optimizer.Road.Files;

/// <summary>
/// Reads and validates one road scenario. A faulty value is replaced by one that sets off no further fault.
/// </summary>
internal sealed class RoadScenarioReader(FaultList faults, CalendarDefinition? calendar)
{
    private static readonly Series Zero = Series.Constant(0);

    private readonly Dictionary<string, bool> _customers = [];
    private bool _distancesAreListed;
    private bool? _onTheGlobe;
    private string? _depot;

    public RoadScenario Read(JsonFields fields, string name)
    {
        JsonField distances = fields.Optional("distances");
        _distancesAreListed = distances.IsPresent || fields.IsMisspelt("distances");
        var scenario = new RoadScenario
        {
            Name = name,
            Periods = fields.Required("periods").Whole(1, InputLimits.Periods) ?? 1,
            SplitDeliveries = fields.Required("splitDeliveries").Flag() ?? false,
            RoundDistances = fields.Optional("roundDistances").Flag() ?? false,
            Vehicles = fields.Required("vehicles").Object(ReadVehicles)
                ?? new Vehicles { Count = Zero, Capacity = InputLimits.Quantity },
            Depot = fields.Required("depot").Object(ReadDepot) ?? new Depot { Id = "" },
            Customers = NotEmpty(fields.Required("customers")).Objects(RoadLimits.Customers, ReadCustomer),
            OnTheRoad = fields.Optional("onTheRoad").Objects(InputLimits.UnderWay, ReadOnTheRoad),
        };
        RoadLimits.Check(scenario, faults);
        string[] places = [scenario.Depot.Id, .. scenario.Customers.Select(customer => customer.Id)];
        bool placesAreKnown = places.Length > 1 && !places.Contains("") && places.Distinct().Count() == places.Length;
        if (!distances.IsPresent || !placesAreKnown)
        {
            return scenario;
        }

        double[][] table = new PlaceTableReader(
            places,
            "distance",
            "customer or depot",
            "the depot, then for each customer in the order of their list"
        ).Read(distances);
        if (faults.Faults.Count == 0 && table.Any(row => row.Contains(double.PositiveInfinity)))
        {
            RefuseUnreachablePlaces(table, places, distances);
            if (scenario.Vehicles.CostPerDistance == 0)
            {
                fields
                    .Peek("vehicles")
                    .Child("costPerDistance")
                    .Fault(
                        "The distances have a null for no road, which a plan avoids by its price.",
                        "Give a cost above 0."
                    );
            }
        }

        return scenario with
        {
            Distances = table,
        };
    }

    private static void RefuseUnreachablePlaces(double[][] table, string[] places, JsonField distances)
    {
        (double[] outward, double[] homeward) = ShortestPaths.OutAndBack(table, depot: 0);
        foreach (
            int place in Enumerable
                .Range(0, places.Length)
                .Where(place => double.IsInfinity(outward[place] + homeward[place]))
        )
        {
            (string from, string to) = double.IsInfinity(outward[place])
                ? (places[0], places[place])
                : (places[place], places[0]);
            distances
                .Child(from)
                .Child(to)
                .Fault(
                    $"No road leads from {from} to {to}, by any way: null means no road.",
                    $"Give a distance, or remove {places[place]}."
                );
        }
    }

    private static Vehicles ReadVehicles(JsonFields fields)
    {
        double? capacity = fields.Required("capacity").Number(NumberRange.Capacity),
            minDrop = fields.Optional("minDrop").Number(NumberRange.Quantity);
        if (minDrop > capacity)
        {
            fields
                .Peek("minDrop")
                .Fault(
                    Invariant($"This is above the capacity, {capacity}, so nothing could be delivered."),
                    "Lower it, or raise the capacity."
                );
        }

        return new Vehicles
        {
            Count = ReadCount(fields.Required("count")),
            Capacity = capacity ?? InputLimits.Quantity,
            TourCost = fields.Optional("tourCost").Series(NumberRange.Money) ?? Zero,
            CostPerDistance = fields.Optional("costPerDistance").Number(NumberRange.Money) ?? 0,
            CostPerLoadDistance = fields.Optional("costPerLoadDistance").Number(NumberRange.Money) ?? 0,
            CostPerEmptyDistance = fields.Optional("costPerEmptyDistance").Number(NumberRange.Money) ?? 0,
            MinDrop = minDrop ?? 0,
        };
    }

    private static Series ReadCount(JsonField field)
    {
        Series? count = field.Series(new NumberRange(0, InputLimits.WholeNumber));
        if (count?.Values.All(double.IsInteger) == false)
        {
            field.Fault(
                field.Element.ValueKind == JsonValueKind.Array
                    ? "These must be whole numbers."
                    : "This must be a whole number.",
                "Round it."
            );
        }

        return count ?? Zero;
    }

    private Depot ReadDepot(JsonFields fields)
    {
        _depot = fields.Required("id").Id();
        var depot = new Depot
        {
            Id = _depot ?? "",
            Location = ReadLocation(fields),
            Stock = fields.Optional("stock").Number(NumberRange.Stock),
            Production = fields.Optional("production").Series(NumberRange.Quantity) ?? Zero,
            HoldingCost = fields.Optional("holdingCost").Series(NumberRange.Money) ?? Zero,
        };
        if (depot.Production.Values.Concat(depot.HoldingCost.Values).Any(value => value > 0))
        {
            fields.RequiredBecause(
                "stock",
                "A depot with no stock is unlimited, so its production and holdingCost would mean nothing."
            );
        }

        return depot;
    }

    private Customer ReadCustomer(JsonFields fields)
    {
        string id = Define(fields.Required("id"), _customers, true);
        if (id == _depot)
        {
            fields.Peek("id").Fault("The depot has the same id.", "Give each its own.");
        }

        double? floor = fields.Optional("minStock").Number(NumberRange.Floor),
            top = fields.Required("maxStock").Number(NumberRange.Ceiling);
        if (floor > top)
        {
            fields.Peek("minStock").Fault(Invariant($"This is above maxStock, {top}."), "Lower it, or raise maxStock.");
        }

        return new Customer
        {
            Id = id,
            Location = ReadLocation(fields),
            Stock = fields.Required("stock").Number(NumberRange.Stock) ?? 0,
            MinStock = floor ?? 0,
            MaxStock = top ?? 0,
            HoldingCost = fields.Required("holdingCost").Series(NumberRange.Money) ?? Zero,
            Demand = fields.Optional("demand").Series(NumberRange.Quantity) ?? Customer.NoDemand,
            StdDev = fields.Optional("stdDev").Series(NumberRange.Quantity),
            ErrorGrowth = fields.Optional("errorGrowth").Series(NumberRange.Index),
            TrustForecast = fields.Optional("trustForecast").Flag() ?? false,
            TargetStock = TargetStockReader.Read(fields, calendar),
        };
    }

    private Location? ReadLocation(JsonFields fields)
    {
        JsonField x = fields.Optional("x"),
            y = fields.Optional("y"),
            latitude = fields.Optional("latitude"),
            longitude = fields.Optional("longitude");
        bool onThePlane = x.IsPresent || y.IsPresent,
            onTheGlobe = latitude.IsPresent || longitude.IsPresent;
        if (!onThePlane && !onTheGlobe && _distancesAreListed)
        {
            return null;
        }

        // The first place with coordinates decides which pair all must have.
        _onTheGlobe ??= onThePlane || onTheGlobe ? onTheGlobe : null;
        if (_onTheGlobe == true ? onThePlane : onTheGlobe)
        {
            JsonField[] otherPair = _onTheGlobe == true ? [x, y] : [latitude, longitude];
            otherPair
                .First(field => field.IsPresent)
                .Fault(
                    "This mixes x and y with latitude and longitude.",
                    "Give every place the same pair, and only that."
                );
            return null;
        }

        foreach (string name in _onTheGlobe == true ? ["latitude", "longitude"] : (string[])["x", "y"])
        {
            fields.RequiredBecause(
                name,
                "A place needs x and y, or latitude and longitude, unless the scenario lists its distances."
            );
        }

        return _onTheGlobe == true
            ? new GeoPoint(
                latitude.Number(new NumberRange(-90, 90)) ?? 0,
                longitude.Number(new NumberRange(-180, 180)) ?? 0
            )
            : new PlanePoint(x.Number(RoadLimits.Coordinate) ?? 0, y.Number(RoadLimits.Coordinate) ?? 0);
    }

    private OnTheRoad ReadOnTheRoad(JsonFields fields) =>
        new(
            Refer(fields.Required("customer"), _customers, "customer"),
            fields.Required("arrives").Whole(1, InputLimits.WholeNumber) ?? 1,
            fields.Required("quantity").Number(NumberRange.Quantity) ?? 0
        );
}
