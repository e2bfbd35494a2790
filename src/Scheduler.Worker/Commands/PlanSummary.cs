using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;
using Scheduler.Web.Words;

namespace Scheduler.Worker.Commands;

/// <summary>
/// A plan in plain text for a planner: how good it is, what it costs, what to do now and what gave way.
/// </summary>
internal static class PlanSummary
{
    private const int MostListed = 20;

    public static void Write(TextWriter writer, Scenario scenario, Plan plan)
    {
        ProblemKind kind = ProblemKinds.Of(scenario);
        (int extent, string noun) = kind.ExtentOf(scenario);
        string status = plan.Status switch
        {
            PlanStatus.Optimal => "optimal",
            PlanStatus.Violated => "violated",
            _ => "feasible",
        };
        writer.WriteLine(
            Printable.Line(
                $"{scenario.Name}: {status}, {Count(extent, noun)}, {plan.Method}{(plan.WarmStarted ? " from a warm start" : "")}, {plan.Seconds:0.0} s"
            )
        );
        writer.WriteLine();
        WriteCost(writer, scenario, plan.Cost ?? 0, plan.CostBreakdown);
        WriteBound(writer, "Lower bound", plan.LowerBound, plan.Gap);
        foreach ((string label, double value, string meaning) in kind.OtherFigures(plan))
        {
            WriteFigure(writer, label, value, meaning);
        }

        if (plan.Objective is double objective && kind.ObjectiveMeaning is string includes)
        {
            writer.WriteLine($"{"Objective", -12}{objective, 20:N2}  {includes}");
            WriteBound(writer, "Its bound", plan.ObjectiveBound, plan.ObjectiveGap);
        }

        List<string> now = [.. kind.FirstSteps(scenario, plan)];
        var calendar = PeriodCalendar.Of(scenario.Calendar);
        string span = kind.StepsSpan ?? $"period {Figures.Period(1, calendar)}";
        writer.WriteLine(now.Count > 0 ? $"\nIn {span}:" : $"\nNothing is to be done in {span}.");
        WriteList(writer, now);
        if (plan.Violations.Count > 0)
        {
            writer.WriteLine($"\n{Count(plan.Violations.Count, "limit")} gave way:");
            WriteList(
                writer,
                [
                    .. plan
                        .Violations.OrderBy(violation => violation.Period)
                        .Select(violation => Figures.Of(violation, calendar)),
                ]
            );
        }
    }

    public static void WriteCost(
        TextWriter writer,
        Scenario scenario,
        double cost,
        IReadOnlyDictionary<string, double> breakdown
    )
    {
        writer.WriteLine(
            Printable.Line($"{"Cost", -12}{cost, 20:N2}  {scenario.Units?.GetValueOrDefault("money")}").TrimEnd()
        );
        foreach ((string cause, double amount) in breakdown.Where(part => Math.Abs(part.Value) >= 0.005))
        {
            writer.WriteLine($"  {cause, -10}{amount, 20:N2}");
        }
    }

    public static void WriteWarnings(TextWriter writer, IReadOnlyList<string> warnings) =>
        WriteList(writer, warnings, "Warning: ");

    /// <summary>The first lines of a list, and how many more there are.</summary>
    public static void WriteList(TextWriter writer, IReadOnlyList<string> lines, string prefix = "  ")
    {
        foreach (string line in lines.Take(MostListed))
        {
            writer.WriteLine(prefix + Printable.Line(line));
        }

        if (lines.Count > MostListed)
        {
            writer.WriteLine($"{prefix}and {lines.Count - MostListed:N0} more");
        }
    }

    public static void WriteFigure(TextWriter writer, string label, double value, string meaning)
    {
        string figure = value.ToString(Math.Abs(value) is > 0 and < 1 ? "N6" : "N2", writer.FormatProvider);
        writer.WriteLine($"{label, -12}{figure, 20}  {meaning}");
    }

    private static void WriteBound(TextWriter writer, string label, double? bound, double? gap) =>
        writer.WriteLine(
            $"{label, -12}{bound?.ToString("N2", writer.FormatProvider) ?? "none", 20}{(gap is null ? "" : $"  gap {gap:0.00}%")}"
        );

    private static string Count(int number, string noun) => $"{number:N0} {noun}{(number == 1 ? "" : "s")}";
}
