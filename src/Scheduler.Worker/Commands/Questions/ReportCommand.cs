using System.CommandLine;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Reporting;
using Scheduler.Worker.Hosting;

namespace Scheduler.Worker.Commands.Questions;

/// <summary><c>scheduler report</c>: the dashboard's page of a plan, as one file.</summary>
internal static class ReportCommand
{
    public static Command Create()
    {
        var scenario = new Argument<string>("SCENARIO")
        {
            Description =
                "The scenario. With no PLAN, the name of a network of the daemon, which is shown as it stands.",
        };
        var plan = new Argument<string?>("PLAN")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description = "A plan of that scenario.",
        };
        Option<bool> held = StoredPlan.HeldOption();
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
            held,
        };
        var tables = new TableArguments();
        command.SetAction(
            async (parsed, _) =>
            {
                (string scenarioPath, string path) = (
                    parsed.GetRequiredValue(scenario),
                    parsed.GetRequiredValue(output)
                );
                if (parsed.GetValue(plan) is not string planPath)
                {
                    if (parsed.GetValue(previous) is not null)
                    {
                        PlanSummary.WriteWarnings(
                            Console.Error,
                            ["--previous is ignored, because a network is compared with its own last plan."]
                        );
                    }

                    return await StoredPlan.WithAsync(scenarioPath, parsed.GetValue(held), (stored, cancellation) =>
                        WriteAsync(stored, path, cancellation)
                    );
                }

                string? previousPath = parsed.GetValue(previous);
                PlanView view = View(scenarioPath, planPath, tables.Forecast(parsed));
                Plan? earlier = previousPath is null ? null : View(scenarioPath, previousPath, forecast: null).Plan;
                OutputFile
                    .Prepare(path, "--out", scenarioPath, planPath, previousPath ?? planPath)
                    .Write(Reports.OfPlan(view, earlier is null ? null : PlanDifference.Between(earlier, view.Plan)));
                PlanSummary.WriteWarnings(
                    Console.Error,
                    [.. view.Report.Discrepancies.Select(fault => $"The plan fails its check: {fault}")]
                );
                Terminal.Say($"The report is {path}.");
                return ExitCodes.Done;
            }
        );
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

    private static async Task<int> WriteAsync(StoredPlan stored, string path, CancellationToken cancellation)
    {
        (Workspace workspace, ScheduledNetwork network) = (stored.Workspace, stored.Network);
        OutputFile file = OutputFile.Prepare(path, "--out");
        Standing standing = await workspace.Outlooks.StandingAsync(network, cancellation);
        DateTimeOffset now = workspace.Clock.GetUtcNow();
        file.Write(
            !stored.IsHeld ? Reports.OfNetwork(standing, now)
            : await workspace.Outlooks.HeldAsync(network, cancellation) is HeldOutlook held
                ? Reports.OfHeld(standing, held, now)
            : throw new RefusalException($"The held plan of {network.Key} has just been approved or rejected.")
        );
        Terminal.Say($"The report is {path}.");
        return ExitCodes.Done;
    }
}
