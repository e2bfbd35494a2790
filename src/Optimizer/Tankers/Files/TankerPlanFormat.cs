using System.Text.Json;
using Optimizer.Files;

namespace Optimizer.Tankers.Files;

/// <summary>The decisions of a tanker plan in JSON. Ids, signs and ranges are left to the checker.</summary>
internal static class TankerPlanFormat
{
    public static readonly string[] Lists = ["dispatches", "rentals", "pipelineFlows"];

    public static TankerPlan Read(JsonFields plan) =>
        new()
        {
            Dispatches = plan.Optional("dispatches")
                .Objects(
                    int.MaxValue,
                    fields => new Dispatch(
                        Whole(fields.Required("period")),
                        Text(fields.Required("route")),
                        Text(fields.Required("tankerType")),
                        Whole(fields.Required("tankers")),
                        fields.Optional("quantity").Number(NumberRange.Any) ?? 0
                    ),
                    allowExtras: true
                ),
            Rentals = plan.Optional("rentals")
                .Objects(
                    int.MaxValue,
                    fields => new Rental(
                        Whole(fields.Required("period")),
                        Text(fields.Required("harbour")),
                        Text(fields.Required("tankerType")),
                        Whole(fields.Optional("rented")),
                        Whole(fields.Optional("returned"))
                    ),
                    allowExtras: true
                ),
            PipelineFlows = plan.Optional("pipelineFlows")
                .Objects(
                    int.MaxValue,
                    fields => new PipelineFlow(
                        Whole(fields.Required("period")),
                        Text(fields.Required("pipeline")),
                        fields.Required("quantity").Number(NumberRange.Any) ?? 0
                    ),
                    allowExtras: true
                ),
        };

    public static void Write(Utf8JsonWriter writer, TankerPlan plan)
    {
        writer.WriteObjects("dispatches", plan.Dispatches, dispatch =>
        {
            writer.WriteNumber("period", dispatch.Period);
            writer.WriteString("route", dispatch.Route);
            writer.WriteString("tankerType", dispatch.TankerType);
            writer.WriteNumber("tankers", dispatch.Tankers);
            writer.WriteNumber("quantity", dispatch.Quantity);
        });
        writer.WriteObjects("rentals", plan.Rentals, rental =>
        {
            writer.WriteNumber("period", rental.Period);
            writer.WriteString("harbour", rental.Harbour);
            writer.WriteString("tankerType", rental.TankerType);
            writer.WriteNumber("rented", rental.Rented);
            writer.WriteNumber("returned", rental.Returned);
        });
        writer.WriteObjects("pipelineFlows", plan.PipelineFlows, flow =>
        {
            writer.WriteNumber("period", flow.Period);
            writer.WriteString("pipeline", flow.Pipeline);
            writer.WriteNumber("quantity", flow.Quantity);
        });
    }

    private static int Whole(JsonField field) => field.Whole(int.MinValue, int.MaxValue) ?? 0;

    private static string Text(JsonField field) => field.Text() ?? "";
}
