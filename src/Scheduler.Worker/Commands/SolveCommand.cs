using System.CommandLine;
using System.Text;
using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Export;

namespace Scheduler.Worker.Commands;

/// <summary><c>scheduler solve</c>: one plan, with no host, store or bus.</summary>
internal static class SolveCommand
{
    // Kept back from the time limit for checking the plan, writing it and exiting, however small the scenario.
    private static readonly TimeSpan Closing = TimeSpan.FromSeconds(0.06);

    public static Command Create(ProcessClock clock)
    {
        var arguments = new SolveArguments();
        Command command = arguments.NewCommand();
        command.SetAction(parsed => Run(parsed, arguments, clock));
        return command;
    }

    private static int Run(ParseResult parsed, SolveArguments arguments, ProcessClock clock)
    {
        using var stop = new StopSignal();
        string scenarioPath = parsed.GetRequiredValue(arguments.Scenario);
        string? outPath = parsed.GetValue(arguments.Out);
        ForecastFile? forecast = arguments.Tables.Forecast(parsed);
        (Scenario scenario, Plan? warmStart) = InputFiles.Read(
            scenarioPath,
            parsed.GetValue(arguments.WarmStart),
            forecast
        );
        SingleSolve solve = arguments.SolveOf(parsed, scenario, warmStart);
        ForeignFormat? foreign = arguments.ForeignFormatOf(parsed, scenario);
        OutputFile? output = outPath is null
            ? null
            : OutputFile.Prepare(outPath, "--out", scenarioPath, forecast?.Path ?? scenarioPath);

        (Plan, CheckReport) Solve(ISolveObserver<Plan>? observer) =>
            solve.Run(clock.Elapsed + Closing, observer, stop.Token);
        (Plan plan, CheckReport report) = Console.IsErrorRedirected
            ? Solve(null)
            : LiveProgress.Show(scenario.Name, clock, Solve);
        if (!report.AsDeclared)
        {
            Console.Error.WriteLine(
                "The plan failed its check, and was not written. This is a fault in the solver; try another --method or --seed."
            );
            PlanSummary.WriteList(Console.Error, report.Discrepancies);
            return ExitCodes.Failed;
        }

        string? extension = parsed.GetValue(arguments.Format) is null ? Path.GetExtension(outPath) : null;
        byte[] content = foreign is null
            ? PlanExport.Write(solve.Scenario, plan, extension)
            : Encoding.UTF8.GetBytes(foreign.WritePlan(solve.Scenario, plan, clock.Elapsed));
        Deliver(scenario, plan, content, output, outPath);
        return plan.Status == PlanStatus.Violated ? ExitCodes.Violations : ExitCodes.Done;
    }

    private static void Deliver(Scenario scenario, Plan plan, byte[] content, OutputFile? output, string? outPath)
    {
        bool planOnStandardOutput = output is null && Console.IsOutputRedirected;
        output?.Write(content);
        if (planOnStandardOutput)
        {
            // Bytes, so that JSON is UTF-8 whatever the console's code page.
            using Stream standardOutput = Console.OpenStandardOutput();
            standardOutput.Write(content);
        }

        TextWriter summary = planOnStandardOutput ? Console.Error : Console.Out;
        PlanSummary.Write(summary, scenario, plan);
        PlanSummary.WriteWarnings(Console.Error, plan.Warnings);
        if (!planOnStandardOutput)
        {
            summary.WriteLine(
                outPath is null
                    ? "\nAdd --out PLAN to keep the whole plan."
                    : $"\nThe whole plan is in {Printable.Line(outPath)}."
            );
        }
    }
}
