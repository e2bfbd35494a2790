using Scheduler.Replanning.Networks;
using Scheduler.Web.Orders;
using Scheduler.Web.Parts;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Dashboard;

/// <summary>Whether the daemon does its work for a network. That says nothing of the plan's <see cref="Risk"/>.</summary>
internal static class Health
{
    /// <summary>The gravest first, and never none.</summary>
    public static Signal[] Of(NetworkStatus status)
    {
        (bool Holds, string Text, Tone Tone)[] all =
        [
            (status.AheadOfClock, "ahead of the clock", Tone.Bad),
            (status.BehindConsumers, "behind its consumers", Tone.Bad),
            (status.Overdue, "overdue", Tone.Bad),
            (status.OutboxStuck, "outbox stuck", Tone.Bad),
            (status.Refusal is not null, "file refused", Tone.Bad),
            (status.Concerns.Count > 0, Count(status.Concerns.Count, "concern"), Tone.Warn),
        ];
        return Signal.Of(all, otherwise: new Signal("working", Tone.Plain));
    }

    public static string UntilDue(NetworkStatus status, DateTimeOffset now) =>
        status.DueAt - now is { Ticks: > 0 } wait ? $"in {Duration(wait)}" : "due now";
}
