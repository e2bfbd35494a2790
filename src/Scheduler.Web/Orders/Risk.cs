using Scheduler.Replanning.Operations;
using Scheduler.Web.Parts;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Orders;

/// <summary>Something that a planner or an engineer should know at a glance, in a few words.</summary>
internal sealed record Signal(string Text, Tone Tone)
{
    /// <summary>One for each condition that holds, or else the one for all being well.</summary>
    public static Signal[] Of(IEnumerable<(bool Holds, string Text, Tone Tone)> conditions, Signal otherwise) =>
        [
            .. conditions
                .Where(condition => condition.Holds)
                .Select(condition => new Signal(condition.Text, condition.Tone))
                .DefaultIfEmpty(otherwise),
        ];
}

/// <summary>What may go wrong in the business. Whether the daemon works is another matter.</summary>
internal static class Risk
{
    /// <summary>The gravest first, and never none.</summary>
    public static Signal[] Of(Situation situation, Standing? standing = null)
    {
        int empty = situation.Covers.Count(cover => cover.IsEmpty),
            dry = situation.Covers.Count(cover => cover.DryAsDrafted is not null),
            drifted = standing?.Outlook.Forecasts.Count(site => site.Drifted) ?? 0;
        (bool Holds, string Text, Tone Tone)[] all =
        [
            (dry > 0, $"{Count(dry, "tank")} will run short", Tone.Bad),
            (situation.Breaches.Count > 0, $"{Count(situation.Breaches.Count, "limit")} broken", Tone.Bad),
            (empty > 0, $"{Count(empty, "tank")} empty", Tone.Warn),
            (standing is { Cycle: null }, "no plan yet", Tone.Warn),
            (
                standing?.Cycle is CycleReport last && last.CommittedUntil < situation.Period,
                "this period has no plan",
                Tone.Warn
            ),
            (standing?.Cycle?.Summary?.Degraded == true, "degraded plan", Tone.Warn),
            (
                standing?.Cycle is not null && standing.News.Counts.ContainsKey(News.Disruption),
                "disrupted since the plan",
                Tone.Warn
            ),
        ];
        return
        [
            .. Signal.Of(all, otherwise: new Signal("no shortage ahead", Tone.Good)),
            .. drifted > 0 ? [new Signal($"{Count(drifted, "forecast")} drifted", Tone.Warn)] : Array.Empty<Signal>(),
        ];
    }
}
