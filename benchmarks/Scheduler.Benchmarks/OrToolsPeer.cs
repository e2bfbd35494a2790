using System.CommandLine;
using System.Text.Json;
using Optimizer;
using Optimizer.Files;
using Optimizer.Solvers;
using Optimizer.Tankers;
using Optimizer.Tankers.Mip;

namespace Scheduler.Benchmarks;

/// <summary>SCIP or CP-SAT on the whole model, in a process of its own so that a native crash costs one run.</summary>
internal static class OrToolsPeer
{
    public const string CommandName = "peer";

    public static Command NewCommand()
    {
        Argument<string> solver = new Argument<string>("SOLVER").AcceptOnlyFromAmong(Peer.Scip, Peer.CpSat),
            scenario = new("SCENARIO"),
            plan = new("PLAN");
        var seconds = new Argument<double>("SECONDS");
        var command = new Command(CommandName) { solver, scenario, seconds, plan };
        command.Hidden = true;
        command.SetAction(parsed =>
            Run(
                parsed.GetRequiredValue(solver) == Peer.Scip ? Backend.Scip : Backend.CpSat,
                parsed.GetRequiredValue(scenario),
                parsed.GetRequiredValue(seconds),
                parsed.GetRequiredValue(plan)
            )
        );
        return command;
    }

    private static void Run(Backend backend, string scenarioPath, double seconds, string planPath)
    {
        var scenario = (TankerScenario)ScenarioFile.Read(scenarioPath).Scenario;
        var job = new TankerJob(
            scenario,
            new SolveOptions { Method = SolveMethods.Mip, TimeLimit = TimeSpan.FromSeconds(seconds) },
            null,
            null,
            CancellationToken.None
        );
        var whole = new WholeModel(job.Network, elastic: false);
        Solution solution = NativeSolver.Solve(whole.Model, backend, job.Budget);
        double spent = job.Budget.Seconds;
        TankerPlan? plan = null;
        if (solution.Values is double[] values)
        {
            double[] polished = WholeModel.Polish(
                whole.Model,
                values,
                new Budget(new SolveOptions(), CancellationToken.None)
            ) ?? values;
            plan = PlanBuilder.Build(job, whole.Read(polished), solution.Bound);
            File.WriteAllText(planPath, PlanFile.Write(plan));
        }

        Console.WriteLine(
            JsonSerializer.Serialize(new PeerFigures(plan?.Cost, solution.Bound, spent), JsonSerializerOptions.Web)
        );
    }
}
