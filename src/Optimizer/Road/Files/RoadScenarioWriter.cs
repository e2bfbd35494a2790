using System.Globalization;
using System.Text.Json;
using Optimizer.Files;

namespace Optimizer.Road.Files;

/// <summary>Writes the fields of a road scenario.</summary>
internal static class RoadScenarioWriter
{
    public static void Write(Utf8JsonWriter writer, RoadScenario scenario)
    {
        writer.WriteNumber("periods", scenario.Periods);
        writer.WriteBoolean("splitDeliveries", scenario.SplitDeliveries);
        writer.WriteBoolean("roundDistances", scenario.RoundDistances);
        Write(writer, scenario.Vehicles);
        Write(writer, scenario.Depot);
        writer.WriteObjects("customers", scenario.Customers, customer => Write(writer, customer));
        writer.WriteObjects("onTheRoad", scenario.OnTheRoad, due =>
        {
            writer.WriteString("customer", due.Customer);
            writer.WriteNumber("arrives", due.Arrives);
            writer.WriteNumber("quantity", due.Quantity);
        });
        if (scenario.Distances is not null)
        {
            // A row to a line: with a line for each number, a table that could be read might grow past the limit on
            // files.
            writer.WriteList("distances", scenario.Distances, row =>
                writer.WriteRawValue(
                    $"\n[{string.Join(',', row.Select(distance => distance.ToString(CultureInfo.InvariantCulture)))}]",
                    skipInputValidation: true
                )
            );
        }
    }

    private static void Write(Utf8JsonWriter writer, Vehicles vehicles)
    {
        writer.WriteStartObject("vehicles");
        writer.WriteIfSet("count", vehicles.Count);
        writer.WriteNumber("capacity", vehicles.Capacity);
        writer.WriteIfSet("tourCost", vehicles.TourCost);
        writer.WriteNumber("costPerDistance", vehicles.CostPerDistance);
        writer.WriteNumber("costPerLoadDistance", vehicles.CostPerLoadDistance);
        writer.WriteNumber("costPerEmptyDistance", vehicles.CostPerEmptyDistance);
        writer.WriteNumber("minDrop", vehicles.MinDrop);
        writer.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter writer, Depot depot)
    {
        writer.WriteStartObject("depot");
        writer.WriteString("id", depot.Id);
        Write(writer, depot.Location);
        if (depot.Stock is double stock)
        {
            writer.WriteNumber("stock", stock);
            writer.WriteIfSet("production", depot.Production);
            writer.WriteIfSet("holdingCost", depot.HoldingCost);
        }

        writer.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter writer, Customer customer)
    {
        writer.WriteString("id", customer.Id);
        Write(writer, customer.Location);
        writer.WriteNumber("stock", customer.Stock);
        writer.WriteNumber("minStock", customer.MinStock);
        writer.WriteNumber("maxStock", customer.MaxStock);
        writer.WriteIfSet("holdingCost", customer.HoldingCost);
        writer.WriteIfSet("demand", customer.Demand);
        writer.WriteIfSet("stdDev", customer.StdDev);
    }

    private static void Write(Utf8JsonWriter writer, Location? location)
    {
        writer.WriteIfSet("x", (location as PlanePoint)?.X);
        writer.WriteIfSet("y", (location as PlanePoint)?.Y);
        writer.WriteIfSet("latitude", (location as GeoPoint)?.Latitude);
        writer.WriteIfSet("longitude", (location as GeoPoint)?.Longitude);
    }
}
