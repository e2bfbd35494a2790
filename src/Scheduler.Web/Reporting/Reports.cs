using Optimizer.Insight;
using Scheduler.Replanning.Backtests;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Cards;
using Scheduler.Web.Dashboard;
using Scheduler.Web.Orders;
using Scheduler.Web.Parts;

namespace Scheduler.Web.Reporting;

/// <summary>The dashboard's pages as files, each of which needs no other file and no network.</summary>
internal static class Reports
{
    /// <param name="view">The plan.</param>
    /// <param name="difference">How it differs from another; null for none.</param>
    public static string OfPlan(PlanView view, PlanDifference? difference) =>
        Rendering.ToHtml(Rendering.Of<PlanPage>(view, Situation.Of(view), difference));

    public static string OfNetwork(Standing standing, DateTimeOffset now) =>
        Rendering.ToHtml(Rendering.Of<TodayPage>(standing, Situation.Of(standing.Outlook, now)));

    public static string OfHeld(Standing standing, HeldOutlook held, DateTimeOffset now) =>
        Rendering.ToHtml(Rendering.Of<HoldPage>(held, Comparison.Of(standing, held, now)));

    /// <param name="edits">What was supposed, in the asker's words.</param>
    /// <param name="answer">The two plans.</param>
    public static string OfWhatIf(string edits, WhatIfAnswer answer) =>
        Rendering.ToHtml(Rendering.Of<WhatIfAnswerPage>(new AskedWhatIf(edits, Action: null), answer));

    public static string OfBacktest(History history, IReadOnlyList<PolicyResult> results) =>
        Rendering.ToHtml(Rendering.Of<BacktestPage>(new BacktestFigures(history, results)));
}
