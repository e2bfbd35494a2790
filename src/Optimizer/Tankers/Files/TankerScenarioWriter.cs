using System.Text.Json;
using Optimizer.Files;

namespace Optimizer.Tankers.Files;

/// <summary>Writes the fields of a tanker network.</summary>
internal static class TankerScenarioWriter
{
    public static void Write(Utf8JsonWriter writer, TankerScenario scenario)
    {
        writer.WriteNumber("periods", scenario.Periods);
        writer.WriteString("loading", scenario.Loading == Loading.Partial ? "partial" : "full");
        writer.WriteObjects("tankerTypes", scenario.TankerTypes, type => Write(writer, type));
        writer.WriteObjects("harbours", scenario.Harbours, harbour => Write(writer, harbour));
        writer.WriteObjects("routes", scenario.Routes, route => Write(writer, route));
        writer.WriteObjects("pipelines", scenario.Pipelines, pipeline => Write(writer, pipeline));
        writer.WriteObjects("atSea", scenario.AtSea, leg => Write(writer, leg));
        writer.WriteObjects("inPipeline", scenario.InPipeline, batch =>
        {
            writer.WriteString("pipeline", batch.Pipeline);
            writer.WriteNumber("arrives", batch.Arrives);
            writer.WriteNumber("quantity", batch.Quantity);
        });
    }

    private static void Write(Utf8JsonWriter writer, TankerType type)
    {
        writer.WriteString("id", type.Id);
        writer.WriteNumber("capacity", type.Capacity);
        writer.WriteNumber("operatingCost", type.OperatingCost);
        writer.WriteNumber("rentalCost", type.RentalCost);
        writer.WriteNumber("canalToll", type.CanalToll);
        writer.WriteNumber("owned", type.Owned);
        writer.WriteNumber("hireCost", type.HireCost);
        writer.WriteIfSet("maxRented", type.MaxRented);
    }

    private static void Write(Utf8JsonWriter writer, Harbour harbour)
    {
        writer.WriteString("id", harbour.Id);
        writer.WriteString("role", TankerScenarioReader.RoleNames[(int)harbour.Role]);
        writer.WriteMap("pierage", harbour.Pierage, writer.WriteNumber);
        writer.WriteMap("moored", harbour.Moored, writer.WriteNumber);
        if (harbour.Role == HarbourRole.Supply)
        {
            writer.WriteIfSet("supply", harbour.Supply);
            return;
        }

        writer.WriteNumber("stock", harbour.Stock);
        writer.WriteNumber("minStock", harbour.MinStock);
        writer.WriteNumber("maxStock", harbour.MaxStock);
        writer.WriteNumber("holdingCost", harbour.HoldingCost);
        writer.WriteNumber("backlogCost", harbour.BacklogCost);
        writer.WriteIfSet("berths", harbour.Berths);
        writer.WriteIfSet("endingStock", harbour.EndingStock);
        writer.WriteIfSet("demand", harbour.Demand);
        writer.WriteIfSet("stdDev", harbour.StdDev);
    }

    private static void Write(Utf8JsonWriter writer, Route route)
    {
        writer.WriteString("id", route.Id);
        writer.WriteString("from", route.From);
        writer.WriteString("to", route.To);
        writer.WriteNumber("leadTime", route.LeadTime);
        writer.WriteMap("cost", route.Cost, writer.WriteNumber);
        writer.WriteBoolean("canal", route.Canal);
        writer.WriteList("closed", route.Closed, writer.WriteNumberValue);
    }

    private static void Write(Utf8JsonWriter writer, Pipeline pipeline)
    {
        writer.WriteString("id", pipeline.Id);
        writer.WriteString("from", pipeline.From);
        writer.WriteString("to", pipeline.To);
        writer.WriteIfSet("capacity", pipeline.Capacity);
        writer.WriteNumber("leadTime", pipeline.LeadTime);
        writer.WriteNumber("toll", pipeline.Toll);
    }

    private static void Write(Utf8JsonWriter writer, AtSea leg)
    {
        writer.WriteIfSet("id", leg.Id);
        writer.WriteString("route", leg.Route);
        writer.WriteString("tankerType", leg.TankerType);
        writer.WriteNumber("arrives", leg.Arrives);
        writer.WriteNumber("tankers", leg.Tankers);
        writer.WriteNumber("quantity", leg.Quantity);
    }
}
