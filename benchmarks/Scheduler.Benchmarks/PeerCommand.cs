using System.CommandLine;
using System.Text.Json;
using Optimizer;
using Optimizer.Files;
using Optimizer.Solvers;
using Optimizer.Tankers;
using Optimizer.Tankers.Mip;

namespace Scheduler.Benchmarks;

/// <summary>A general solver on the whole model, in a process of its own so that a native crash costs one run.</summary>
internal static class PeerCommand
{
    public const string CommandName = "peer";

    public static Command NewCommand()
    {
        Argument<string> solver =
                new("SOLVER") { Description = $"{Peer.Scip}, {Peer.CpSat} or the path of the program highs." },
            scenario = new("SCENARIO"),
            plan = new("PLAN");
        var seconds = new Argument<double>("SECONDS");
        var command = new Command(CommandName) { solver, scenario, seconds, plan };
        command.Hidden = true;
        command.SetAction(parsed =>
            Run(
                parsed.GetRequiredValue(solver),
                parsed.GetRequiredValue(scenario),
                parsed.GetRequiredValue(seconds),
                parsed.GetRequiredValue(plan)
            )
        );
        return command;
    }

    private static void Run(string solver, string scenarioPath, double seconds, string planPath)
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
        (double[]?, double?) InOrTools(Backend backend)
        {
            Solution solution = NativeSolver.Solve(whole.Model, backend, job.Budget);
            return (solution.Values, solution.Bound);
        }

        (double[]? values, double? bound) = solver switch
        {
            Peer.Scip => InOrTools(Backend.Scip),
            Peer.CpSat => InOrTools(Backend.CpSat),
            _ => HighsProgram.Solve(solver, whole.Model, seconds, planPath),
        };
        double spent = job.Budget.Seconds;
        TankerPlan? plan = null;
        if (values is not null)
        {
            double[] polished = WholeModel.Polish(
                whole.Model,
                values,
                new Budget(new SolveOptions(), CancellationToken.None)
            ) ?? values;
            plan = PlanBuilder.Build(job, whole.Read(polished), bound);
            File.WriteAllText(planPath, PlanFile.Write(plan));
        }

        Console.WriteLine(
            JsonSerializer.Serialize(new PeerFigures(plan?.Cost, bound, spent), JsonSerializerOptions.Web)
        );
    }
}
