using System.Text.Json;
using Optimizer.Files;

namespace Optimizer.Voyages.Files;

/// <summary>Writes a voyage schedule, with every time in hours.</summary>
internal static class VoyageScenarioWriter
{
    public static void Write(Utf8JsonWriter writer, VoyageScenario scenario)
    {
        writer.WriteIfSet("parcel", scenario.Parcel);
        writer.WriteIfSet("firstPeriodEnds", scenario.FirstPeriodEnds);
        writer.WriteStartObject("rules");
        writer.WriteNumber("maxVoyages", scenario.Rules.MaxVoyages);
        writer.WriteNumber("maxCallsPerSide", scenario.Rules.MaxCallsPerSide);
        writer.WriteNumber("maxPortsPerSide", scenario.Rules.MaxPortsPerSide);
        writer.WriteEndObject();
        writer.WriteObjects("products", scenario.Products, product =>
        {
            writer.WriteString("id", product.Id);
            writer.WriteNumber("density", product.Density);
        });
        writer.WriteObjects("ports", scenario.Ports, port =>
        {
            writer.WriteString("id", port.Id);
            writer.WriteNumber("fee", port.Fee);
            writer.WriteNumber("handlingRate", port.HandlingRate);
            writer.WriteNumber("handlingCost", port.HandlingCost);
            writer.WriteIfSet("maxWeight", port.MaxWeight);
            writer.WriteIfSet("maxVolume", port.MaxVolume);
        });
        writer.WriteObjects("legs", scenario.Legs, leg =>
        {
            writer.WriteString("from", leg.From);
            writer.WriteString("to", leg.To);
            writer.WriteNumber("miles", leg.Miles);
            writer.WriteNumber("toll", leg.Toll);
            writer.WriteIfSet("maxWeight", leg.MaxWeight);
            writer.WriteIfSet("maxVolume", leg.MaxVolume);
        });
        writer.WriteObjects("ships", scenario.Ships, ship => WriteShip(writer, ship));
        writer.WriteObjects("cargoes", scenario.Cargoes, cargo => WriteCargo(writer, cargo));
    }

    private static void WriteShip(Utf8JsonWriter writer, Ship ship)
    {
        writer.WriteString("id", ship.Id);
        writer.WriteNumber("maxWeight", ship.MaxWeight);
        writer.WriteNumber("maxVolume", ship.MaxVolume);
        writer.WriteNumber("maxProducts", ship.MaxProducts);
        writer.WriteString("startPort", ship.StartPort);
        writer.WriteNumber("availableAt", ship.AvailableAt);
        writer.WriteIfSet("returnPort", ship.ReturnPort);
        writer.WriteBoolean("owesReturn", ship.OwesReturn);
        writer.WriteNumber("ladenSpeed", ship.LadenSpeed);
        writer.WriteNumber("ballastSpeed", ship.BallastSpeed);
        writer.WriteNumber("ladenCostPerHour", ship.LadenCostPerHour);
        writer.WriteNumber("ballastCostPerHour", ship.BallastCostPerHour);
        writer.WriteNumber("waitingCostPerHour", ship.WaitingCostPerHour);
    }

    private static void WriteCargo(Utf8JsonWriter writer, Cargo cargo)
    {
        writer.WriteString("id", cargo.Id);
        writer.WriteString("action", CargoReader.ActionNames[(int)cargo.Action]);
        writer.WriteString("port", cargo.Port);
        writer.WriteString("product", cargo.Product);
        writer.WriteNumber("quantity", cargo.Quantity);
        writer.WriteNumber("earliest", cargo.Earliest);
        writer.WriteNumber("latest", cargo.Latest);
        writer.WriteNumber("minQuantity", cargo.MinQuantity);
        if (cargo.ServedBy.Count > 0 || cargo.Quantity < Math.Max(1, cargo.MinQuantity))
        {
            writer.WriteList("servedBy", cargo.ServedBy, writer.WriteStringValue);
        }
    }
}
