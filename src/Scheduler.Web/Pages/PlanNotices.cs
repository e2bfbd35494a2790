using Scheduler.Contracts;
using Scheduler.Replanning.Operations;

namespace Scheduler.Web.Pages;

/// <summary>What a daemon's plan says beyond its scenario, for the top of its page.</summary>
internal static class PlanNotices
{
    public static Html?[] Of(PlanView view, PlanCommittedEvent? summary, HeldView? held)
    {
        IEnumerable<PlanViolation> published = summary?.Violations.SkipLast(view.Plan.Violations.Count) ?? [];
        return
        [
            Layout.Notice($"This plan is held as {held?.Id}, and waits for approval", held?.Reasons ?? [], Tone.Bad),
            Layout.Notice(
                "Published orders now break a limit",
                [.. published.Select(broken => broken.Cause)],
                Tone.Bad
            ),
        ];
    }
}
