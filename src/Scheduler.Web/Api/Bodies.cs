using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Optimizer;
using Optimizer.Insight;
using Scheduler.Contracts;
using Scheduler.Replanning.Operations;

namespace Scheduler.Web.Api;

// What the API takes and gives. The property names are its contract: add to them, and rename none.

internal sealed record ApproveRequest(
    [property: Description("The id of the held plan that was looked at.")] string Hold
);

internal sealed record RejectRequest([property: Description("The id of the held plan that was looked at.")] string Hold)
{
    [Description("Ids among the hold's newInputs, which are set aside.")]
    public IReadOnlyList<string> Drop { get; init; } = [];
}

internal sealed record NetworkBody(
    [property: Description("What stands for NAME in the other routes.")] string Name,
    string Kind,
    [property: Description("The period that is running.")] int Period,
    [property: Description("The first period for which nothing is published.")] int NextPeriod,
    DateTimeOffset DueAt,
    [property: Description("What keeps the daemon from being ready for it. This is no part of the plan's risk.")]
        IReadOnlyList<string> Troubles,
    [property: Description("Whether a plan waits for approval.")] bool Held
);

internal sealed record TankBody(
    string Tank,
    [property: Description("Its reading of the running period, or else the stock with which that opened.")]
        double Stock,
    bool Measured,
    [property: Description("How long that meets demand with no delivery; null where there is no demand.")]
        double? DaysOfCover,
    [property: Description(
        "When it is down to its floor if nothing more is ordered; null if that is after the horizon."
    )]
        DateTimeOffset? DryWithNoMoreOrders,
    [property: Description("When it is although the draft is carried out; null if it is not.")]
        DateTimeOffset? DryWithDraft,
    [property: Description("How its forecast has fared; null where the network's policy does not learn that.")]
        SiteForecast? Forecast
);

internal sealed record HoldBody(
    [property: Description("What approve and reject name. A plan that replaces it has another.")] string Id,
    int Period,
    int Revision,
    DateTimeOffset ApproveBy,
    IReadOnlyList<string> Reasons,
    [property: Description("The messages that it is the first to use.")] IReadOnlyList<string> NewInputs,
    [property: Description("What approving it would publish.")] IReadOnlyList<EventBody> Events
);

internal sealed record PublishedBody(
    [property: Description("The id of the hold, where the plan waits for approval.")] string? Hold,
    [property: Description("What is published; nothing for a held plan.")] IReadOnlyList<EventBody> Events
);

internal sealed record RejectedBody(int Period, int Revision);

internal sealed record UploadBody(
    [property: Description("What its send route names.")] string Id,
    [property: Description("How it was read, and what was passed over or assumed.")] IReadOnlyList<string> Notes,
    int Figures,
    [property: Description("The first 500.")] IReadOnlyList<Dictionary<string, JsonElement>> FirstFigures
);

internal sealed record WhatIfBody(
    string Id,
    [property: Description("waiting, running, done, refused, failed or unknown.")] string State,
    [property: Description("From 0 to 1 while it runs.")] double? Progress,
    string Edits,
    string? Outcome,
    [property: Description("Null until it is done, and again after a week.")] AnswerBody? Answer
);

internal sealed record AnswerBody(
    int Period,
    SideBody Before,
    SideBody After,
    double? CostChange,
    ProvenChange Proven,
    int Unchanged,
    IReadOnlyList<ChangeBody> Changes,
    IReadOnlyList<string> Warnings
)
{
    public static AnswerBody Of(WhatIfAnswer answer)
    {
        PlanView edited = answer.Edited;
        static SideBody SideOf(PlanView view) =>
            new(view.Plan.Cost, view.Plan.CostBreakdown, view.Plan.ObjectiveGap, [.. view.Broken]);
        return new(
            edited.FirstPeriod,
            SideOf(answer.Standing),
            SideOf(edited),
            edited.Plan.Cost - answer.Standing.Plan.Cost,
            answer.Proven,
            answer.Difference.Unchanged,
            [
                .. answer.Difference.Changes.Select(change => new ChangeBody(
                    change.Subject.Period + edited.FirstPeriod - 1,
                    edited.DateOf(change.Subject.Period),
                    change.Subject.Type,
                    change.Subject.Place,
                    change.Subject.Carrier,
                    change.Before,
                    change.After
                )),
            ],
            answer.Warnings
        );
    }
}

internal sealed record SideBody(
    double? Cost,
    IReadOnlyDictionary<string, double> CostBreakdown,
    double? Gap,
    IReadOnlyList<Violation> Violations
);

internal sealed record ChangeBody(
    int? Period,
    string? Date,
    string Type,
    string Place,
    string? Carrier,
    Amount? Before,
    Amount? After
);

/// <summary>An event, written as the bus carries it.</summary>
[JsonConverter(typeof(Converter))]
internal sealed record EventBody(JsonNode Json)
{
    public static EventBody Of(SchedulerEvent item) => new(JsonNode.Parse(MessageJson.Write(item))!);

    /// <summary>An order's event as it would read now, with when it is over and what news has changed.</summary>
    public static EventBody Of(StandingOrder order)
    {
        EventBody body = Of(order.Decision);
        (body.Json["finishes"], body.Json["remark"]) = (order.Finishes, order.Remark);
        return body;
    }

    private sealed class Converter : JsonConverter<EventBody>
    {
        public override EventBody Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(JsonNode.Parse(ref reader)!);

        public override void Write(Utf8JsonWriter writer, EventBody value, JsonSerializerOptions options) =>
            value.Json.WriteTo(writer);
    }
}
