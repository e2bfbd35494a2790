using System.Globalization;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Scheduler.Contracts;
using Scheduler.Replanning.Operations;

namespace Scheduler.Web.Words;

/// <summary>Numbers and periods in words, the same on a page and on a terminal.</summary>
internal static class Figures
{
    /// <summary>The least amount that does not round to 0 at two decimals.</summary>
    public const double LeastShown = 0.005;

    /// <summary>Puts "ship 2" before "ship 10".</summary>
    public static StringComparer ByName { get; } =
        StringComparer.Create(CultureInfo.InvariantCulture, CompareOptions.NumericOrdering);

    /// <summary>Whole units where it is large, and more decimals the smaller it is.</summary>
    public static string Number(double? value) =>
        value is not double number
            ? "–"
            : Math.Abs(number) switch
            {
                >= 1000 => $"{number:N0}",
                >= 100 => $"{number:0.#}",
                >= LeastShown => $"{number:0.##}",
                _ => "0",
            };

    /// <summary>As <see cref="Number"/>, but a figure below 1, such as a cost per unit, keeps four digits.</summary>
    public static string Fine(double? value) =>
        value is double number && Math.Abs(number) is >= 1e-7 and < 1
            ? number.ToString(
                $"0.{new string('#', 3 - (int)Math.Floor(Math.Log10(Math.Abs(number))))}",
                CultureInfo.CurrentCulture
            )
            : Number(value);

    public static string Signed(double value, Func<double?, string>? show = null) =>
        (show ?? Number)(value) is var text && value > 0 && text != "0" ? $"+{text}" : text;

    public static string Percent(double? value) => value is null ? "–" : $"{value:0.00}%";

    /// <summary>A share as a CSS percentage.</summary>
    public static string CssPercent(double share) => FormattableString.Invariant($"{100 * share:0.##}%");

    /// <summary>By how many per cent one figure lies above another.</summary>
    public static string Above(double value, double basis) =>
        basis > 0 ? $"{100 * (value - basis) / basis:+0.00;-0.00;0.00}%" : "–";

    public static string Count(double number, string noun) => $"{Number(number)} {noun}{(number == 1 ? "" : "s")}";

    /// <summary>A period's number, with its date where there is a calendar.</summary>
    public static string Period(int period, PeriodCalendar? calendar) => calendar?.Name(period) ?? $"{period}";

    /// <summary>A period's number, with the date that an event gives for it.</summary>
    public static string Period(int period, DateTimeOffset? start) =>
        start is DateTimeOffset known ? $"{period} ({InstantText.Show(known)})" : $"{period}";

    /// <summary>Periods, with the dates on which the first and the last begin.</summary>
    public static string Span(int from, int to, PeriodCalendar? calendar) =>
        from == to
            ? Period(from, calendar)
            : $"{from}–{to}{(calendar?.HasDate(to) == true ? $" ({calendar.DateOf(from)} to {calendar.DateOf(to)})" : "")}";

    public static string Of(Amount? amount) =>
        amount switch
        {
            null => "none",
            { Hour: double hour } => $"{Number(amount.Quantity)} at hour {Number(hour)}",
            { Count: double count, Quantity: > 0 } => $"{Number(count)} with {Number(amount.Quantity)}",
            _ => Number(amount.Count ?? amount.Quantity),
        };

    public static string Of(Violation violation, PeriodCalendar? calendar) =>
        Of(
            new PlanViolation(violation.Rule, violation.Place, violation.Period, violation.Amount, violation.Cause)
            {
                PeriodStart = calendar?.StartIfDated(violation.Period),
            }
        );

    public static string Of(PlanViolation violation) =>
        $"{violation.Rule} at {violation.Place} in period {Period(violation.Period, violation.PeriodStart)}, by {violation.Amount:#,0.####}: {violation.Cause}";

    /// <summary>What a what-if has proven, as a sentence.</summary>
    public static string Of(ProvenChange change) =>
        change switch
        {
            { Verdict: ProvenChange.Same } => "The edits change nothing in this plan.",
            { Least: null } or { Most: null } =>
                "Inconclusive: a plan has no proven bound, so the difference in cost may be the search's.",
            { Verdict: ProvenChange.Dearer } => $"Proven: the edits cost {Between(change.Least, change.Most)}.",
            { Verdict: ProvenChange.Cheaper } => $"Proven: the edits save {Between(-change.Most, -change.Least)}.",
            _ =>
                $"Inconclusive: the gaps hide the difference, which lies between {Signed(change.Least.Value, Fine)} and {Signed(change.Most.Value, Fine)}.",
        };

    public static string Of(Subject subject) =>
        $"{subject.Type} {subject.Place}{(subject.Carrier is null ? "" : $", {subject.Carrier}")}";

    /// <summary>The periods in which something is worth at least half of what it is at its best.</summary>
    public static string When(ShadowPrice price, PlanView view)
    {
        const int MostRuns = 4;
        double best = price.ByPeriod.Max();
        if (best < LeastShown)
        {
            return "never";
        }

        string[] runs =
        [
            .. price
                .ByPeriod.Index()
                .Where(period => period.Item >= best / 2)
                .Select((period, rank) => (Period: view.FirstPeriod + period.Index, Run: period.Index - rank))
                .GroupBy(period => period.Run, period => period.Period)
                .Select(run => Span(run.First(), run.Last(), calendar: null)),
        ];
        return $"{string.Join(", ", runs.Take(MostRuns))}{(runs.Length > MostRuns ? " and later" : "")}; most ({Number(best)}) in {Period(view.FirstPeriod + Array.IndexOf(price.ByPeriod, best), view.Calendar)}";
    }

    public static string Ago(TimeSpan? age) => age is TimeSpan span ? $"{Duration(span)} ago" : "never";

    public static string Duration(TimeSpan span) =>
        span switch
        {
            { TotalMinutes: < 2 } => $"{span.TotalSeconds:0} s",
            { TotalHours: < 2 } => $"{span.TotalMinutes:0} min",
            { TotalDays: < 2 } => $"{span.TotalHours:0} h",
            _ => $"{span.TotalDays:0} days",
        };

    private static string Between(double? least, double? most) =>
        Fine(least) == Fine(most) ? Fine(least) : $"between {Fine(least)} and {Fine(most)}";

    /// <summary>The change between two figures, as finely as <see cref="Fine"/> shows the first; null if either is.</summary>
    public static string? FineChange(double? before, double? after) =>
        after - before is double change ? Signed(change, before < 1 ? Fine : Number) : null;
}
