using System.CommandLine;
using Optimizer.Files;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Worker.Hosting;

namespace Scheduler.Worker.Commands.Questions;

/// <summary>The plan of a daemon's network that a question is about.</summary>
internal sealed record StoredPlan(Workspace Workspace, ScheduledNetwork Network, PlanView View, bool IsHeld)
{
    public static Option<bool> HeldOption() =>
        new("--held") { Description = "Takes the network's held plan in place of its last committed one." };

    /// <summary>
    /// Answers a question about the last committed plan, or about the held one where that is asked for or is the only one.
    /// </summary>
    /// <exception cref="BadInputException">There is no such network or plan.</exception>
    public static Task<int> WithAsync(string name, bool held, Func<StoredPlan, CancellationToken, Task<int>> answer) =>
        // A network's name has no dots.
        name.Contains('.', StringComparison.Ordinal) && File.Exists(name)
            ? throw new BadInputException(
                Printable.Line(
                    $"{name}: Name a plan of this scenario after it. \"scheduler solve --out PLAN\" writes one."
                )
            )
            : StoreCommand.RunAsync(
                async (workspace, cancellation) =>
                    await answer(await FindAsync(workspace, name, held, cancellation), cancellation)
            );

    private static async Task<StoredPlan> FindAsync(
        Workspace workspace,
        string name,
        bool held,
        CancellationToken cancellation
    )
    {
        ScheduledNetwork network = workspace.Catalog.Find(name);
        HeldView? hold = await workspace.Archive.HeldAsync(network, cancellation);
        if (
            !held
            && await workspace.Archive.CycleAsync(network, period: null, revision: null, cancellation)
                is CycleReport last
        )
        {
            if (hold is not null)
            {
                await Console.Error.WriteLineAsync(
                    $"This is the last committed plan. Add --held for {hold.Id}, which waits for approval."
                );
            }

            return new StoredPlan(workspace, network, last.View, IsHeld: false);
        }

        if (hold is null)
        {
            throw new BadInputException(Printable.Line($"{network.Key} has no {(held ? "held plan" : "plan yet")}."));
        }

        await Console.Error.WriteLineAsync($"This is the held plan {hold.Id}, for period {hold.View.FirstPeriod}.");
        return new StoredPlan(workspace, network, hold.View, IsHeld: true);
    }
}
