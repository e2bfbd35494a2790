using System.Text.Json;
using Optimizer.Files;

namespace Optimizer.Tankers.Files;

/// <summary>The decisions of a tanker plan in JSON. Ids, signs and ranges are left to the checker.</summary>
internal static class TankerPlanFormat
{
    public static readonly string[] Lists = ["dispatches", "rentals", "pipelineFlows", "spot", "anchorings"];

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
                    )
                    {
                        Source = fields.Optional("source").Text(),
                        Tank = fields.Optional("tank").Text(),
                        Wait = Whole(fields.Optional("wait")),
                        Chartered = fields.Optional("chartered").Flag() ?? false,
                        Ships = Names(fields.Optional("ships")),
                    },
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
                    )
                    {
                        Ships = Names(fields.Optional("ships")),
                    },
                    allowExtras: true
                ),
            PipelineFlows = plan.Optional("pipelineFlows")
                .Objects(
                    int.MaxValue,
                    fields => new PipelineFlow(
                        Whole(fields.Required("period")),
                        Text(fields.Required("pipeline")),
                        fields.Required("quantity").Number(NumberRange.Any) ?? 0
                    )
                    {
                        Grade = fields.Optional("grade").Text(),
                    },
                    allowExtras: true
                ),
            Spot = plan.Optional("spot")
                .Objects(
                    int.MaxValue,
                    fields => new SpotTrade(
                        Whole(fields.Required("period")),
                        Text(fields.Required("tank")),
                        fields.Required("quantity").Number(NumberRange.Any) ?? 0
                    ),
                    allowExtras: true
                ),
            Anchorings = plan.Optional("anchorings")
                .Objects(
                    int.MaxValue,
                    fields => new Anchoring(Text(fields.Required("atSea")), Whole(fields.Required("wait"))),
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
            writer.WriteIfSet("source", dispatch.Source);
            writer.WriteIfSet("tank", dispatch.Tank);
            writer.WriteIfSet("wait", dispatch.Wait == 0 ? null : dispatch.Wait);
            if (dispatch.Chartered)
            {
                writer.WriteBoolean("chartered", true);
            }

            WriteNames(writer, dispatch.Ships);
        });
        writer.WriteObjects("rentals", plan.Rentals, rental =>
        {
            writer.WriteNumber("period", rental.Period);
            writer.WriteString("harbour", rental.Harbour);
            writer.WriteString("tankerType", rental.TankerType);
            writer.WriteNumber("rented", rental.Rented);
            writer.WriteNumber("returned", rental.Returned);
            WriteNames(writer, rental.Ships);
        });
        writer.WriteObjects("pipelineFlows", plan.PipelineFlows, flow =>
        {
            writer.WriteNumber("period", flow.Period);
            writer.WriteString("pipeline", flow.Pipeline);
            writer.WriteNumber("quantity", flow.Quantity);
            writer.WriteIfSet("grade", flow.Grade);
        });
        if (plan.Spot.Count > 0)
        {
            writer.WriteObjects("spot", plan.Spot, trade =>
            {
                writer.WriteNumber("period", trade.Period);
                writer.WriteString("tank", trade.Tank);
                writer.WriteNumber("quantity", trade.Quantity);
            });
        }

        if (plan.Anchorings.Count > 0)
        {
            writer.WriteObjects("anchorings", plan.Anchorings, anchoring =>
            {
                writer.WriteString("atSea", anchoring.AtSea);
                writer.WriteNumber("wait", anchoring.Wait);
            });
        }
    }

    private static void WriteNames(Utf8JsonWriter writer, IReadOnlyList<string>? ships)
    {
        if (ships is not null)
        {
            writer.WriteList("ships", ships, writer.WriteStringValue);
        }
    }

    private static string[]? Names(JsonField list) =>
        list.IsPresent ? [.. list.Items(int.MaxValue).Select(Text)] : null;

    private static int Whole(JsonField field) => field.Whole(int.MinValue, int.MaxValue) ?? 0;

    private static string Text(JsonField field) => field.Text() ?? "";
}
