using System.Text.Json;
using Optimizer.Files;

namespace Optimizer.Road.Files;

/// <summary>The decisions of a road plan in JSON. Ids, signs and ranges are left to the checker.</summary>
internal static class RoadPlanFormat
{
    public static RoadPlan Read(JsonFields plan) =>
        new() { Tours = plan.Optional("tours").Objects(int.MaxValue, ReadTour, allowExtras: true) };

    public static void Write(Utf8JsonWriter writer, RoadPlan plan) => writer.WriteObjects("tours", plan.Tours, tour =>
        {
            writer.WriteNumber("period", tour.Period);
            writer.WriteObjects("stops", tour.Stops, stop =>
            {
                writer.WriteString("customer", stop.Customer);
                writer.WriteNumber("quantity", stop.Quantity);
            });
        });

    private static Tour ReadTour(JsonFields tour) =>
        new(
            tour.Required("period").Whole(int.MinValue, int.MaxValue) ?? 0,
            tour.Required("stops")
                .Objects(
                    int.MaxValue,
                    stop => new Delivery(
                        stop.Required("customer").Text() ?? "",
                        stop.Required("quantity").Number(NumberRange.Any) ?? 0
                    ),
                    allowExtras: true
                )
        );
}
