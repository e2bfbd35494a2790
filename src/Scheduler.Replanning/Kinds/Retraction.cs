using Scheduler.Contracts;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Kinds;

/// <summary>What follows from taking a message out of a network's state.</summary>
/// <param name="Revive">
/// Gives, of any other message that was used, the part that must be taken in again because the retracted one no longer
/// overrules it; null for none.
/// </param>
internal sealed record Retraction(Func<Input, Input?> Revive)
{
    /// <summary>What is withdrawn or changed because it counted on the message.</summary>
    public IReadOnlyList<SchedulerEvent> Notices { get; init; } = [];

    /// <summary>A retraction that revives whole messages of one type.</summary>
    public static Retraction Reviving<T>(Func<T, bool> isRival)
        where T : Input => new(other => other is T rival && isRival(rival) ? rival : null);
}
