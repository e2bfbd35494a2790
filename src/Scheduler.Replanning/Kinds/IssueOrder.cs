using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Kinds;

/// <summary>
/// Ranks messages that contradict each other. The later issue wins and a tie goes to the greater id, so the order of
/// arrival never matters.
/// </summary>
internal static class IssueOrder
{
    /// <summary>Above 0 if what is known wins against a message, and below 0 if it loses.</summary>
    /// <param name="knownAt">When the known message was issued. Null, for what came by no message, always loses.</param>
    /// <param name="knownId">Its id.</param>
    /// <param name="message">The other message.</param>
    public static int Compare(DateTimeOffset? knownAt, string? knownId, Input message) =>
        knownAt == message.IssuedAt
            ? string.CompareOrdinal(knownId, message.Id)
            : Nullable.Compare<DateTimeOffset>(knownAt, message.IssuedAt);
}
