using System.CommandLine;
using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;
using Scheduler.Web.Words;

namespace Scheduler.Worker.Commands;

/// <summary><c>scheduler check</c>: prices any plan and lists every rule that it breaks.</summary>
internal static class CheckCommand
{
    public static Command Create()
    {
        var scenario = new Argument<string>("SCENARIO")
        {
            Description = "The scenario: JSON, a workbook, or an instance of DIMACS, MIRPLib or ROADEF.",
        };
        var plan = new Argument<string>("PLAN")
        {
            Description = "The plan, from this program or any other: JSON, or a DIMACS or ROADEF solution.",
        };
        var command = new Command("check", "Prices a plan and lists every rule that it breaks.") { scenario, plan };
        var tables = new TableArguments();
        command.SetAction(parsed =>
            Run(parsed.GetRequiredValue(scenario), parsed.GetRequiredValue(plan), tables.Forecast(parsed))
        );
        return tables.AddWithForecastTo(command);
    }

    private static int Run(string scenarioPath, string planPath, ForecastFile? forecast)
    {
        (Scenario scenario, Plan? plan) = InputFiles.Read(scenarioPath, planPath, forecast);
        CheckReport report = ProblemKinds.Of(scenario).Check(scenario, plan! with { Calendar = scenario.Calendar });
        PlanSummary.WriteCost(Console.Out, scenario, report.Cost, report.CostBreakdown);
        if (report.CostPerUnit is double perUnit)
        {
            PlanSummary.WriteFigure(Console.Out, "Per unit", perUnit, "the cost for each unit delivered");
        }

        Console.WriteLine();
        if (report.Broken.Count == 0 && report.AsDeclared)
        {
            Console.WriteLine("The plan keeps every rule.");
            return ExitCodes.Done;
        }

        Console.WriteLine(
            report.AsDeclared ? "These limits give way, as the plan declares:" : "The plan fails the check:"
        );
        IEnumerable<Violation> declared = report.Broken.IntersectBy(plan!.Violations.Select(Key), Key);
        foreach (
            string line in report.Discrepancies.Concat(
                declared.Select(broken => Figures.Of(broken, PeriodCalendar.Of(scenario.Calendar)))
            )
        )
        {
            Console.WriteLine($"  {Printable.Line(line)}");
        }

        return report.AsDeclared ? ExitCodes.Violations : ExitCodes.Failed;
    }

    private static (string, string, int) Key(Violation violation) =>
        (violation.Rule, violation.Place, violation.Period);
}
