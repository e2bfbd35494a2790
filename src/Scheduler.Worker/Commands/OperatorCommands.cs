using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;
using Scheduler.Worker.Hosting;
using static Scheduler.Worker.Commands.StoreCommand;

namespace Scheduler.Worker.Commands;

/// <summary><c>replan</c>, <c>approve</c>, <c>reject</c>, <c>republish</c> and <c>replay</c>.</summary>
internal static class OperatorCommands
{
    private delegate Task<int> Intervention(
        ParseResult parsed,
        Workspace workspace,
        ScheduledNetwork network,
        Interventions interventions,
        CancellationToken cancellation
    );

    public static IEnumerable<Command> All() => [Replan(), Approve(), Reject(), Republish(), Replay()];

    private static Command Replan() =>
        OnNetwork(
            "replan",
            "Publishes a new revision of the newest committed period, and leaves alone what has already sailed.",
            async (_, workspace, network, interventions, cancellation) =>
            {
                (PlanOrder order, PlanResult result) = await interventions.ReplanAsync(network, cancellation);
                if (result == PlanResult.Overtaken)
                {
                    throw new IOException(
                        $"Period {order.Period} kept changing during the solve, and nothing was committed. Try again."
                    );
                }

                if (result == PlanResult.Held)
                {
                    Say($"The plan is held. See \"scheduler status {network.Key}\", then approve or reject it.");
                    return ExitCodes.Done;
                }

                SchedulerEvent[] events =
                [
                    .. EventText
                        .Read(await workspace.Store.Outbox.SinceAsync(network.Key, order.Period, cancellation))
                        .Where(item => item.Period == order.Period && item.Revision == order.Revision),
                ];
                EventText.Write(Console.Out, events);
                return events.OfType<PlanCommittedEvent>().Any(plan => plan.Violations.Count > 0)
                    ? ExitCodes.Violations
                    : ExitCodes.Done;
            }
        );

    private static Command Approve() =>
        OnNetwork("approve", "Commits the held plan.", async (_, _, network, interventions, cancellation) =>
        {
            EventText.Write(
                Console.Out,
                EventText.Read((await interventions.ApproveAsync(network, cancellation)).Commit.Events)
            );
            return ExitCodes.Done;
        });

    private static Command Reject()
    {
        var drop = new Option<string[]>("--drop")
        {
            HelpName = "ID",
            Description = "Sets aside a message that the held plan was the first to use. It may be repeated.",
        };
        Command command = OnNetwork(
            "reject",
            "Discards the held plan.",
            async (parsed, _, network, interventions, cancellation) =>
            {
                string[] dropped = parsed.GetValue(drop) ?? [];
                Hold hold = await interventions.RejectAsync(network, dropped, cancellation);
                Say(
                    $"The plan for period {hold.Period} is rejected. "
                        + (
                            hold.Revision > 0 ? "The last revision stands."
                            : dropped.Length > 0 ? "The daemon plans it again without those messages."
                            : $"It is planned again when a new message comes, or on \"scheduler replan {network.Key}\"."
                        )
                );
                return ExitCodes.Done;
            }
        );
        command.Add(drop);
        return command;
    }

    private static Command Republish()
    {
        var from = new Option<int>("--from")
        {
            HelpName = "PERIOD",
            Required = true,
            Description = "The first period to send again.",
        };
        Command command = OnNetwork(
            "republish",
            "Sends stored events again, with the same ids and bodies.",
            async (parsed, workspace, network, interventions, cancellation) =>
            {
                int period = parsed.GetValue(from);
                int queued = await interventions.RepublishAsync(network, period, cancellation);
                int? oldest = await workspace.Store.Outbox.OldestPeriodAsync(network.Key, cancellation);
                Say(
                    $"{queued} event(s) are queued for the daemon to send.{(oldest > period ? $" The oldest period in the store is {oldest}." : "")}"
                );
                return ExitCodes.Done;
            }
        );
        command.Add(from);
        return command;
    }

    private static Command Replay()
    {
        Argument<string> name = NetworkArgument();
        var number = new Argument<int>("PERIOD") { Description = "The period, as its events give it." };
        var revision = new Option<int?>("--revision") { HelpName = "N", Description = "The revision [the newest]." };
        return new Command("replay", "Solves a stored cycle again, and compares the plans.")
        {
            name,
            number,
            revision,
        }.WithStore(
            async (parsed, workspace, cancellation) =>
            {
                ScheduledNetwork network = workspace.Catalog.Find(parsed.GetRequiredValue(name));
                int period = parsed.GetValue(number);
                int? wanted = parsed.GetValue(revision);
                StoredCycle cycle = (
                    await workspace.Store.Networks.CyclesAsync(network.Key, period, cancellation)
                ).FindLast(stored => wanted is null || stored.Revision == wanted)
                    ?? throw new BadInputException(
                        $"{network.Key} has no such cycle of period {period}. It was never committed, or is older than RetentionDays."
                    );
                if (cycle.Source == PlanSources.Missed)
                {
                    throw new BadInputException(
                        $"Period {period} of {network.Key} was missed, so it has no plan to replay."
                    );
                }

                var replay = Replanning.Cycles.Replay.Of(cycle, cancellation);
                static string Describe(Plan plan) =>
                    $"cost {plan.Cost:N2}, work {plan.Work}, {plan.Iterations} iterations, {plan.Seconds:0.00} s";
                Say(
                    $"{network.Key}, period {period}, revision {cycle.Revision}{(cycle.Source == PlanSources.Solver ? "" : " (degraded)")}"
                );
                Say($"  stored:   {Describe(replay.Stored)}");
                Say($"  replayed: {Describe(replay.Repeated)}");
                Say(
                    replay.Same
                        ? "The plans are identical."
                        : "The plans differ. Another release may have made the stored one."
                );
                return replay.Same ? ExitCodes.Done : ExitCodes.Failed;
            }
        );
    }

    private static Argument<string> NetworkArgument() => new("NETWORK") { Description = "The network's name." };

    private static Command OnNetwork(string name, string description, Intervention intervene)
    {
        Argument<string> network = NetworkArgument();
        return new Command(name, description) { network }.WithStore(
            async (parsed, workspace, cancellation) =>
            {
                ScheduledNetwork found = workspace.Catalog.Find(parsed.GetRequiredValue(network));
                await using ServiceProvider services = Daemon
                    .AddCycle(new ServiceCollection().AddLogging(), workspace, solvers: 1)
                    .BuildServiceProvider();
                return await intervene(
                    parsed,
                    workspace,
                    found,
                    services.GetRequiredService<Interventions>(),
                    cancellation
                );
            }
        );
    }
}
