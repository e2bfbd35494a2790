using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Worker.Hosting;
using static Scheduler.Worker.Commands.Terminal;

namespace Scheduler.Worker.Commands;

/// <summary><c>replan</c>, <c>approve</c>, <c>reject</c> and <c>republish</c>.</summary>
internal static class OperatorCommands
{
    private delegate Task<int> Intervention(
        ParseResult parsed,
        ScheduledNetwork network,
        Interventions interventions,
        CancellationToken cancellation
    );

    public static IEnumerable<Command> All() => [Replan(), Approve(), Reject(), Republish(), .. RepairCommands.All()];

    private static Command Replan() =>
        OnNetwork(
            "replan",
            "Publishes a new revision of the newest committed period, and leaves alone what has already sailed.",
            async (_, network, interventions, cancellation) =>
            {
                Replanned result = await interventions.ReplanAsync(network, cancellation);
                if (result.Held)
                {
                    Say(
                        $"The plan is held{(result.HoldId is null ? "" : $" as {result.HoldId}")}. See \"scheduler status {network.Key}\", then approve or reject it."
                    );
                }

                WriteEvents(result.Events);
                return result.HasViolations ? ExitCodes.Violations : ExitCodes.Done;
            },
            first: SendCommand.AwaitIntakeAsync
        );

    private static Argument<string?> HoldArgument(string description) =>
        new("HOLD") { Arity = ArgumentArity.ZeroOrOne, Description = description };

    private static Command Approve()
    {
        Argument<string?> hold = HoldArgument(
            "The held plan's id, as \"status\" shows it. With none, a plan that has replaced another is refused."
        );
        Command command = OnNetwork(
            "approve",
            "Commits the held plan.",
            async (parsed, network, interventions, cancellation) =>
            {
                WriteEvents(await interventions.ApproveAsync(network, parsed.GetValue(hold), cancellation));
                return ExitCodes.Done;
            }
        );
        command.Add(hold);
        return command;
    }

    private static Command Reject()
    {
        var drop = new Option<string[]>("--drop")
        {
            HelpName = "ID",
            Description = "Sets aside a message that the held plan was the first to use. It may be repeated.",
        };
        Argument<string?> hold = HoldArgument("The held plan's id, to reject no other.");
        Command command = OnNetwork(
            "reject",
            "Discards the held plan.",
            async (parsed, network, interventions, cancellation) =>
            {
                string[] dropped = parsed.GetValue(drop) ?? [];
                (int period, int revision) = await interventions.RejectAsync(
                    network,
                    parsed.GetValue(hold),
                    dropped,
                    cancellation
                );
                string next = (revision, dropped) switch
                {
                    (> 0, _) => "The last revision stands.",
                    (_, [_, ..]) => "The daemon plans it again without those messages.",
                    _ => $"It is planned again when a new message comes, or on \"scheduler replan {network.Key}\".",
                };
                Say($"The plan for period {network.Calendar.Name(period)} is rejected. {next}");
                return ExitCodes.Done;
            }
        );
        command.Add(hold);
        command.Add(drop);
        return command;
    }

    private static Command Republish()
    {
        Option<string> from = PeriodArgument.Option("--from", "The first period to send again.");
        from.Required = true;
        Command command = OnNetwork(
            "republish",
            "Sends stored events again, with the same ids and bodies.",
            async (parsed, network, interventions, cancellation) =>
            {
                int period = parsed.PeriodOf(from, network.Calendar)!.Value;
                (int queued, int? oldest) = await interventions.RepublishAsync(network, period, cancellation);
                string pruned =
                    oldest > period ? $" The oldest period in the store is {network.Calendar.Name(oldest.Value)}." : "";
                Say($"{queued} event(s) are queued for the daemon to send.{pruned}");
                return ExitCodes.Done;
            }
        );
        command.Add(from);
        return command;
    }

    private static Command OnNetwork(
        string name,
        string description,
        Intervention intervene,
        Func<Workspace, CancellationToken, Task>? first = null
    )
    {
        Argument<string> network = StoreCommand.NetworkArgument();
        return new Command(name, description) { network }.WithStore(
            async (parsed, workspace, cancellation) =>
            {
                ScheduledNetwork found = workspace.Catalog.Find(parsed.GetRequiredValue(network));
                await (first?.Invoke(workspace, cancellation) ?? Task.CompletedTask);
                await using ServiceProvider services = DaemonServices
                    .AddCycle(new ServiceCollection().AddLogging(), workspace, solvers: 1)
                    .BuildServiceProvider();
                return await workspace.RecordAsync(parsed, found, () =>
                    intervene(parsed, found, services.GetRequiredService<Interventions>(), cancellation)
                );
            }
        );
    }
}
