using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Replanning.Calendars;

namespace Scheduler.Replanning.Operations;

/// <summary>A plan to be shown, with what is needed to place it in time.</summary>
/// <param name="Scenario">Its scenario.</param>
/// <param name="Plan">The plan.</param>
/// <param name="FirstPeriod">The absolute period of the scenario's period 1.</param>
/// <param name="Calendar">When absolute periods begin; null where that is not known.</param>
internal sealed record PlanView(Scenario Scenario, Plan Plan, int FirstPeriod, PeriodCalendar? Calendar)
{
    // A plan that breaks one of these rules names things that the scenario lacks, and cannot be shown.
    private static readonly string[] Misfits = ["unknown-id", "horizon", "negative"];

    private readonly Lazy<Dictionary<(string, string, int), string>> _causes = new(() =>
        Plan
            .Violations.DistinctBy(broken => (broken.Rule, broken.Place, broken.Period))
            .ToDictionary(
                broken => (broken.Rule, broken.Place, FirstPeriod + broken.Period - 1),
                broken => broken.Cause
            )
    );

    /// <summary>A sign that the plan was made for another scenario; null if there is none.</summary>
    public Violation? Misfit => Report.Broken.FirstOrDefault(broken => Misfits.Contains(broken.Rule));

    /// <summary>What the checker finds, which the pages show in place of the plan's own claims.</summary>
    public CheckReport Report => field ??= ProblemKinds.Of(Scenario).Check(Scenario, Plan);

    /// <summary>Null for a kind that has no tanks.</summary>
    public Explanation? Explanation =>
        field ??= ProblemKinds.Of(Scenario).Inventory is InventoryModel inventory
            ? Explanation.Of(inventory, Scenario, Plan)
            : null;

    /// <summary>Each tank's course, without the shadow prices that take time. A kind may have none.</summary>
    public IReadOnlyList<TankCourse> Tanks =>
        field ??= ProblemKinds.Of(Scenario).Inventory?.TanksOf(Scenario, Plan) ?? [];

    /// <summary>The limits that the checker finds broken, in absolute periods and with the plan's causes.</summary>
    public IEnumerable<Violation> Broken =>
        Report.Broken.Select(found => WithCause(found, this)).OrderBy(found => found.Period);

    /// <summary>What is said in place of shadow prices where the plan has none.</summary>
    public string WhyNoPrices =>
        Plan.Violations.Count > 0
            ? "No price tells that while a limit is broken."
            : "No price tells that. Ask a what-if.";

    public string Money => Scenario.Units?.GetValueOrDefault("money") ?? "";

    public string Quantity => Scenario.Units?.GetValueOrDefault("quantity") ?? "";

    /// <summary>A plan from a file, whose periods are those of its scenario.</summary>
    public static PlanView OfFiles(Scenario scenario, Plan plan) =>
        new(scenario, plan, 1, PeriodCalendar.Of(scenario.Calendar));

    public int Absolute(int period) => FirstPeriod + period - 1;

    /// <summary>A finding of the checker in its absolute period, with the cause that a plan has declared for it.</summary>
    public Violation WithCause(Violation found, PlanView declaring) =>
        found with
        {
            Period = Absolute(found.Period),
            Cause = declaring._causes.Value.GetValueOrDefault(
                (found.Rule, found.Place, Absolute(found.Period)),
                found.Cause
            ),
        };

    /// <summary>The day on which an absolute period begins, and the time where that is not midnight.</summary>
    public string? StartOf(int absolute) =>
        Calendar?.StartOf(absolute) is DateTimeOffset start
            ? start.TimeOfDay == TimeSpan.Zero
                ? $"{start:d MMM yyyy}"
                : $"{start:d MMM yyyy, HH:mm:ss}"
            : null;

    /// <summary>
    /// When a period of the scenario begins, by the calendar's wall clock; null where that is not known.
    /// </summary>
    public DateTime? DayOf(int period) => Calendar?.StartIfDated(Absolute(period))?.DateTime;

    /// <summary>The same in ISO 8601.</summary>
    public string? DateOf(int? period) =>
        period is int known && DayOf(known) is not null ? Calendar!.DateOf(Absolute(known)) : null;

    /// <summary>A period of the scenario, in words.</summary>
    public string Name(int period) =>
        $"Period {Absolute(period)}{(StartOf(Absolute(period)) is string start ? $" ({start})" : "")}";

    /// <summary>A unit in brackets, to follow what it measures.</summary>
    public static string In(string unit) => unit.Length == 0 ? "" : $" ({unit})";
}
