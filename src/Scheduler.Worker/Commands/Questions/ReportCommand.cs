using System.CommandLine;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Pages;

namespace Scheduler.Worker.Commands.Questions;

/// <summary><c>scheduler report</c>: the dashboard's page of a plan, as one file.</summary>
internal static class ReportCommand
{
    public static Command Create()
    {
        var scenario = new Argument<string>("SCENARIO") { Description = "The scenario." };
        var plan = new Argument<string>("PLAN") { Description = "A plan of it." };
        var output = new Option<string>("--out")
        {
            HelpName = "FILE",
            Required = true,
            Description = "The HTML file to write. It needs no other file and no network.",
        };
        var previous = new Option<string>("--previous")
        {
            HelpName = "PLAN",
            Description = "An earlier plan of the same periods, to show what has changed.",
        };
        var command = new Command("report", "Writes a plan as one self-contained page.")
        {
            scenario,
            plan,
            output,
            previous,
        };
        var tables = new TableArguments();
        command.SetAction(parsed =>
        {
            string scenarioPath = parsed.GetRequiredValue(scenario),
                planPath = parsed.GetRequiredValue(plan),
                path = parsed.GetRequiredValue(output);
            string? previousPath = parsed.GetValue(previous);
            PlanView view = View(scenarioPath, planPath, tables.Forecast(parsed));
            Plan? earlier = previousPath is null ? null : InputFiles.Read(scenarioPath, previousPath).Plan;
            var page = new PlanPage(view)
            {
                Difference = earlier is null ? null : PlanDifference.Between(earlier, view.Plan),
            };
            OutputFile
                .Prepare(path, "--out", scenarioPath, planPath, previousPath ?? planPath)
                .Write(page.Write(view.Scenario.Name));
            PlanSummary.WriteWarnings(
                Console.Error,
                [.. view.Report.Discrepancies.Select(fault => $"The plan fails its check: {fault}")]
            );
            Terminal.Say($"The report is {path}.");
            return ExitCodes.Done;
        });
        return tables.AddWithForecastTo(command);
    }

    /// <exception cref="BadInputException">A file has faults, or the plan is not one of that scenario.</exception>
    public static PlanView View(string scenarioPath, string planPath, ForecastFile? forecast)
    {
        (Scenario scenario, Plan? plan) = InputFiles.Read(scenarioPath, planPath, forecast);
        var view = PlanView.OfFiles(scenario, plan!);
        return view.Misfit is Violation misfit
            ? throw new BadInputException([
                new InputFault(
                    planPath,
                    misfit.Place,
                    null,
                    $"This does not fit {scenarioPath}. {misfit.Cause}",
                    "Name the scenario that it was made for; \"scheduler check\" lists every fault."
                ),
            ])
            : view;
    }
}
