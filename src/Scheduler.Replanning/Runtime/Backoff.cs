namespace Scheduler.Replanning.Runtime;

/// <summary>The pause before something that keeps failing is tried again.</summary>
internal static class Backoff
{
    private static readonly TimeSpan Least = TimeSpan.FromSeconds(1);

    /// <summary>Half as long as it has failed so far, so that the tries thin out geometrically.</summary>
    public static TimeSpan After(TimeSpan failingFor, TimeSpan most) =>
        TimeSpan.FromTicks(Math.Clamp(failingFor.Ticks / 2, Least.Ticks, most.Ticks));
}
