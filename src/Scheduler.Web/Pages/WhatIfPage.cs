using Scheduler.Replanning.Operations;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Pages;

/// <summary>The page of a what-if's plan, with how it differs from the plan as it stands.</summary>
internal static class WhatIfPage
{
    /// <param name="network">The network's name.</param>
    /// <param name="edits">What was supposed, in the asker's words.</param>
    /// <param name="answer">The two plans.</param>
    public static string Write(string network, string edits, WhatIfAnswer answer)
    {
        (double before, double after) = (answer.AsItStands.Cost ?? 0, answer.Edited.Plan.Cost ?? 0);
        var page = new PlanPage(answer.Edited)
        {
            Heading = Layout.Badge($"what if: {edits}", Tone.Warn),
            Difference = answer.Difference,
            DifferenceTitle = "What the edits change",
            Tiles =
            [
                Layout.Tile(
                    "Against the plan as it stands",
                    Signed(after - before),
                    $"{Above(after, before)}. {Of(answer.Proven)}"
                ),
            ],
        };
        return page.Write(network);
    }
}
