using System.CommandLine;
using System.Text;
using Forecast.Adapter.Workbooks;
using Optimizer;
using Optimizer.Files;
using Optimizer.Road;
using Optimizer.Road.Files;
using Scheduler.Worker.Pages;

namespace Scheduler.Worker.Commands;

/// <summary><c>scheduler solve</c>: one plan, with no host, store or bus.</summary>
internal static class SolveCommand
{
    // Checking, writing and leaving: the part that does not depend on the scenario.
    private const double ClosingSeconds = 0.06;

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
        ProblemKind kind = ProblemKinds.Of(scenario);
        scenario = arguments.Steered(parsed, scenario);
        SolveOptions options = arguments.Options(parsed, scenario);
        bool dimacs = parsed.GetValue(arguments.Format) == SolveArguments.DimacsFormat;
        if (options.Routes.FaultWith(options.Method) is string unused)
        {
            throw new BadInputException($"--method {options.Method}: {unused}");
        }

        if (dimacs && DimacsSolution.ObstacleIn(scenario) is string obstacle)
        {
            throw new BadInputException(Printable.Line($"--format dimacs: {obstacle}"));
        }

        OutputFile? output = outPath is null
            ? null
            : OutputFile.Prepare(outPath, "--out", scenarioPath, forecast?.Path ?? scenarioPath);
        Plan Solve(ISolveObserver<Plan>? observer) =>
            ProgressLog.Of(observer, log =>
                kind.Solve(
                    scenario,
                    options with
                    {
                        TimeLimit = TimeLeft(options, scenario, clock),
                    },
                    warmStart,
                    log,
                    stop.Token
                )
            );
        Plan plan = Console.IsErrorRedirected ? Solve(null) : LiveProgress.Show(scenario.Name, clock, Solve);
        if (stop.Token.IsCancellationRequested)
        {
            plan = plan with
            {
                Warnings = [.. plan.Warnings, "The search was interrupted; this is the best plan it had found."],
            };
        }

        CheckReport report = kind.Check(scenario, plan);
        if (!report.AsDeclared)
        {
            Console.Error.WriteLine(
                "The plan failed its check, and was not written. This is a fault in the solver; try another --method or --seed."
            );
            PlanSummary.WriteList(Console.Error, report.Discrepancies);
            return ExitCodes.Failed;
        }

        byte[] content = dimacs
            ? Encoding.UTF8.GetBytes(
                DimacsSolution.Write((RoadScenario)scenario, (RoadPlan)plan, Processor.Name, clock.Elapsed.TotalSeconds)
            )
            : Content(scenario, plan, parsed.GetValue(arguments.Format) is null ? Path.GetExtension(outPath) : null);
        Deliver(scenario, plan, content, output, outPath);
        return plan.Status == PlanStatus.Violated ? ExitCodes.Violations : ExitCodes.Done;
    }

    private static TimeSpan? TimeLeft(SolveOptions options, Scenario scenario, ProcessClock clock) =>
        options.EffectiveTimeLimit is TimeSpan limit
            ? TimeSpan.FromSeconds(
                Math.Max(
                    0,
                    (limit - clock.Elapsed).TotalSeconds
                        - ClosingSeconds
                        - ProblemKinds.Of(scenario).ClosingSeconds(scenario)
                )
            )
            : null;

    private static byte[] Content(Scenario scenario, Plan plan, string? extension) =>
        extension?.ToLowerInvariant() switch
        {
            ".xlsx" => WorkbookFile.Write(new PlanTables(scenario, plan).All()),
            ".csv" when new PlanTables(scenario, plan).InOne() is Table decisions => Encoding.UTF8.GetBytes(
                Csv.Write(decisions.Headings, decisions.Rows)
            ),
            _ => Encoding.UTF8.GetBytes(PlanFile.Write(plan)),
        };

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
