using System.Text;
using Optimizer;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Export;
using Scheduler.Web.Kinds;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Pages;

/// <summary>The page of one plan, which the dashboard serves and <c>report</c> writes to a file.</summary>
internal sealed class PlanPage(PlanView view)
{
    /// <summary>How it differs from another plan, where there is one.</summary>
    public PlanDifference? Difference { get; init; }

    public string DifferenceTitle { get; init; } = "What changed since the last plan";

    /// <summary>What goes in the band at the top, after the period.</summary>
    public Html? Heading { get; init; }

    public Html? Links { get; init; }

    public IReadOnlyList<Html?> Tiles { get; init; } = [];

    /// <summary>What comes before the cards.</summary>
    public IReadOnlyList<Html?> Notices { get; init; } = [];

    /// <summary>What comes after them.</summary>
    public Html? Appendix { get; init; }

    /// <summary>Null for the plan's own.</summary>
    public IReadOnlyList<string>? Warnings { get; init; }

    /// <summary>Where the decisions can be fetched as a table; null to put that in the page itself.</summary>
    public string? CsvAddress { get; init; }

    public string Write(string title, int? refreshSeconds = null)
    {
        Pictures pictures = Presentations.Of(view.Scenario).PicturesOf(view);
        (string[] headings, IReadOnlyList<object?[]> now) = pictures.Now();
        string csv = CsvAddress
            ?? $"data:text/csv;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(Csv.Decisions(view)))}";
        Html heading =
            $"""<p>{view.Scenario.Kind.Replace('-', ' ')} · {view.Name(1)}</p>{Heading}<nav>{Links}<a href="{csv}" download="decisions.csv">Decisions as CSV</a></nav>""";
        Explanation? explanation = view.Explanation;
        IReadOnlyList<string> warnings = Warnings ?? view.Plan.Warnings;
        string[] broken =
        [
            .. view
                .Report.Broken.Select(found =>
                    view.Plan.Violations.FirstOrDefault(declared => IsSame(declared, found)) ?? found
                )
                .OrderBy(violation => violation.Period)
                .Select(violation => Of(violation with { Period = view.Absolute(violation.Period) }, view.Calendar)),
        ];
        Html?[] parts =
        [
            Layout.Tiles([.. Summary(now.Count, explanation), .. Tiles]),
            .. Notices,
            Layout.Notice("The plan fails its check", view.Report.Discrepancies, Tone.Bad),
            Layout.Notice($"{Count(broken.Length, "limit")} gave way", broken, Tone.Bad),
            Layout.Notice(Count(warnings.Count, "warning"), warnings, Tone.Warn),
            Layout.Card(
                "decisions",
                "This period's decisions",
                $"{view.Name(1)}{(view.Quantity.Length > 0 ? $". Quantities in {view.Quantity}" : "")}.",
                now.Count == 0 ? Layout.Nothing("Nothing is to be done in this period.") : Layout.Table(headings, now),
                7
            ),
            CostCards.ByCause(view),
            explanation is { Tanks.Count: > 0 } ? StockCards.Stocks(view, explanation.Tanks) : null,
            .. pictures.Cards(),
            Difference is null ? null : CostCards.Changes(view, Difference, DifferenceTitle, 7),
            CostCards.Convergence(view, Difference is null ? 12 : 5),
            explanation is null ? null : StockCards.Shortages(view, explanation.Shortages),
            explanation is null ? null : StockCards.ShadowPrices(view, explanation.ShadowPrices),
            Appendix,
        ];
        return Layout.Page(title, heading, $"{parts}", refreshSeconds);
    }

    private static bool IsSame(Violation one, Violation other) =>
        (one.Rule, one.Place, one.Period) == (other.Rule, other.Place, other.Period);

    private IEnumerable<Html> Summary(int decisions, Explanation? explanation)
    {
        (int extent, string noun) = ProblemKinds.Of(view.Scenario).ExtentOf(view.Scenario);
        yield return Layout.Tile(
            "Planned cost",
            Number(view.Report.Cost),
            $"{view.Money}{(view.Money.Length > 0 ? ", " : "")}{Count(extent, noun)}"
        );
        yield return view.Plan.ObjectiveGap is double gap && view.Report.AsDeclared
            ? Layout.Tile("Proven gap", Percent(gap), "the most that any plan could save")
            : Layout.Tile("Proven gap", "–", "this plan has no bound");
        yield return Layout.Tile(
            "Decisions now",
            $"{decisions:N0}",
            $"this period costs {Number(view.Report.PeriodCosts[0])}"
        );
        int shortSites = explanation?.Shortages.DistinctBy(shortage => shortage.Site).Count() ?? 0,
            broken = view.Report.Broken.Count;
        yield return broken > 0
            ? Layout.Tile("Limits", $"{broken:N0} broken", "listed below", Tone.Bad)
            : Layout.Tile(
                "Limits",
                "All kept",
                shortSites > 0 ? $"backlog at {Count(shortSites, "site")}" : "no shortage",
                Tone.Good
            );
        if (Difference is not null)
        {
            yield return Layout.Tile(
                "Changes",
                $"{Difference.Changes.Count:N0}",
                $"{Number(Difference.Unchanged)} decisions stay"
            );
        }
    }
}
