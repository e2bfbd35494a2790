using System.Text.Json;

namespace Scheduler.Contracts;

/// <summary>The form of every message on the wire: camel-case JSON on one line, with numbers as numbers.</summary>
public static class MessageJson
{
    private static readonly JsonSerializerOptions Options = new() { PropertyNamingPolicy = JsonNamingPolicy.CamelCase };

    /// <summary>The body of an input message or an event.</summary>
    public static string Write(object message)
    {
        ArgumentNullException.ThrowIfNull(message);
        return JsonSerializer.Serialize(message, message.GetType(), Options);
    }

    /// <summary>
    /// Reads an event as the record of its type. A type that this version does not know gives a plain
    /// <see cref="SchedulerEvent"/>.
    /// </summary>
    /// <exception cref="JsonException">The text is not an event.</exception>
    public static SchedulerEvent ReadEvent(string json)
    {
        SchedulerEvent common = Read<SchedulerEvent>(json);
        return common.Type switch
        {
            EventTypes.Dispatch => Read<DispatchEvent>(json),
            EventTypes.Rental => Read<RentalEvent>(json),
            EventTypes.PipelineFlow => Read<PipelineFlowEvent>(json),
            EventTypes.SpotTrade => Read<SpotTradeEvent>(json),
            EventTypes.Anchoring => Read<AnchoringEvent>(json),
            EventTypes.Diversion => Read<DiversionEvent>(json),
            EventTypes.ShipSubstituted => Read<ShipSubstitutedEvent>(json),
            EventTypes.Tour => Read<TourEvent>(json),
            EventTypes.Shift => Read<ShiftEvent>(json),
            EventTypes.Voyage => Read<VoyageEvent>(json),
            EventTypes.PlanCommitted => Read<PlanCommittedEvent>(json),
            EventTypes.PeriodMissed => Read<PeriodMissedEvent>(json),
            EventTypes.DecisionWithdrawn => Read<DecisionWithdrawnEvent>(json),
            EventTypes.HistoryRewound => Read<HistoryRewoundEvent>(json),
            "" or null => throw new JsonException("An event needs a type."),
            _ => common,
        };
    }

    private static T Read<T>(string json) =>
        JsonSerializer.Deserialize<T>(json, Options) ?? throw new JsonException("An event cannot be null.");
}
