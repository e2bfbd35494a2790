using System.Text.Json.Serialization.Metadata;
using Optimizer.Files;

namespace Optimizer.Road.Files;

/// <summary>Where a road scenario's file differs from its records.</summary>
internal static class RoadScenarioJson
{
    public static void Shape(JsonTypeInfo contract)
    {
        contract.WriteOnlyIf<Depot>(
            depot => depot.Stock is not null,
            nameof(Depot.Production),
            nameof(Depot.HoldingCost)
        );
        contract.WriteOnlyIf<Customer>(customer => !customer.LacksDemand, nameof(Customer.Demand));
        contract.WriteOnlyIf<Customer>(customer => customer.TrustForecast, nameof(Customer.TrustForecast));
        if (contract.Type == typeof(Depot) || contract.Type == typeof(Customer))
        {
            FlattenLocation(contract);
        }

        if (contract.Type == typeof(RoadScenario))
        {
            contract.Property(nameof(RoadScenario.Distances)).CustomConverter = new PlaceTableWriter();
        }
    }

    // Coordinates are fields of the place itself.
    private static void FlattenLocation(JsonTypeInfo place)
    {
        JsonPropertyInfo location = place.Property(nameof(Customer.Location));
        int index = place.Properties.IndexOf(location);
        place.Properties.RemoveAt(index);
        void Add<TPoint>(string name, Func<TPoint, double> coordinate)
        {
            JsonPropertyInfo field = place.CreateJsonPropertyInfo(typeof(double?), name);
            field.Get = owner => location.Get!(owner) is TPoint point ? coordinate(point) : null;
            field.ShouldSerialize = (_, value) => value is not null;
            place.Properties.Insert(index++, field);
        }

        Add<PlanePoint>("x", point => point.X);
        Add<PlanePoint>("y", point => point.Y);
        Add<GeoPoint>("latitude", point => point.Latitude);
        Add<GeoPoint>("longitude", point => point.Longitude);
    }
}
