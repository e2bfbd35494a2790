using System.CommandLine;
using System.Text;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;

namespace Scheduler.Worker.Commands;

/// <summary><c>scheduler solve</c>: one plan, with no host, store or bus.</summary>
internal static class SolveCommand
{
    // Checking, writing and leaving: a fixed part, and a part for each route and period.
    private const double ClosingSeconds = 0.06;
    private const double ClosingSecondsPerCell = 2e-6;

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
        (TankerScenario scenario, TankerPlan? warmStart) = InputFiles.Read(scenarioPath, parsed.GetValue(arguments.WarmStart));
        OutputFile? output = outPath is null ? null : OutputFile.Prepare(outPath, "--out", scenarioPath);

        SolveOptions options = arguments.Options(parsed);
        TankerPlan Solve(ISolveObserver<TankerPlan>? observer) =>
            TankerSolver.Solve(scenario, options with { TimeLimit = TimeLeft(options, scenario, clock) }, warmStart, observer, stop.Token);
        TankerPlan plan = Console.IsErrorRedirected ? Solve(null) : LiveProgress.Show(scenario.Name, clock, Solve);
        if (stop.Token.IsCancellationRequested)
        {
            plan = plan with { Warnings = [.. plan.Warnings, "The search was interrupted; this is the best plan it had found."] };
        }

        CheckReport report = TankerChecker.Check(scenario, plan);
        if (!report.AsDeclared)
        {
            Console.Error.WriteLine("The plan failed its check, and was not written. This is a fault in the solver; try another --method or --seed.");
            PlanSummary.WriteList(Console.Error, report.Discrepancies);
            return ExitCodes.Failed;
        }

        Deliver(scenario, plan, output, outPath);
        return plan.Status == PlanStatus.Violated ? ExitCodes.Violations : ExitCodes.Done;
    }

    private static TimeSpan? TimeLeft(SolveOptions options, TankerScenario scenario, ProcessClock clock) => options.EffectiveTimeLimit is TimeSpan limit
        ? TimeSpan.FromSeconds(Math.Max(0, (limit - clock.Elapsed).TotalSeconds - ClosingSeconds - (ClosingSecondsPerCell * scenario.Routes.Count * scenario.Periods)))
        : null;

    private static void Deliver(TankerScenario scenario, TankerPlan plan, OutputFile? output, string? outPath)
    {
        bool planOnStandardOutput = output is null && Console.IsOutputRedirected;
        output?.Write(PlanFile.Write(plan));
        if (planOnStandardOutput)
        {
            // JSON is UTF-8 whatever the console's code page.
            using Stream standardOutput = Console.OpenStandardOutput();
            standardOutput.Write(Encoding.UTF8.GetBytes(PlanFile.Write(plan)));
        }

        TextWriter summary = planOnStandardOutput ? Console.Error : Console.Out;
        PlanSummary.Write(summary, scenario, plan);
        PlanSummary.WriteWarnings(Console.Error, plan.Warnings);
        if (!planOnStandardOutput)
        {
            summary.WriteLine(outPath is null ? "\nAdd --out PLAN to keep the whole plan." : $"\nThe whole plan is in {Printable.Line(outPath)}.");
        }
    }
}
