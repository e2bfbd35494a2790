using System.Text.Json;
using Optimizer.Files;

namespace Optimizer.Voyages.Files;

/// <summary>The routes of a voyage plan in JSON. Ids, signs and ranges are left to the checker.</summary>
internal static class VoyagePlanFormat
{
    public const string List = "routes";

    public static VoyagePlan Read(JsonFields plan) =>
        new()
        {
            Routes = plan.Optional(List)
                .Objects(
                    int.MaxValue,
                    route => new ShipRoute(
                        route.Required("ship").Text() ?? "",
                        route.Required("calls").Objects(int.MaxValue, ReadCall, allowExtras: true)
                    ),
                    allowExtras: true
                ),
            RestrictedBound = plan.Optional("restrictedBound").Number(NumberRange.Any),
            RoutesGenerated = plan.Optional("routesGenerated").Whole(new NumberRange(0, long.MaxValue)),
        };

    public static void Write(Utf8JsonWriter writer, VoyagePlan plan)
    {
        writer.WriteNumberOrNull("restrictedBound", plan.RestrictedBound);
        writer.WriteIfSet("routesGenerated", plan.RoutesGenerated);
        writer.WriteObjects(List, plan.Routes, route =>
        {
            writer.WriteString("ship", route.Ship);
            writer.WriteObjects("calls", route.Calls, call =>
            {
                writer.WriteString("cargo", call.Cargo);
                writer.WriteNumber("quantity", call.Quantity);
                writer.WriteNumber("start", call.Start);
            });
        });
    }

    private static PortCall ReadCall(JsonFields fields) =>
        new(
            fields.Required("cargo").Text() ?? "",
            fields.Required("quantity").Number(NumberRange.Any) ?? 0,
            fields.Required("start").Number(NumberRange.Any) ?? 0
        );
}
