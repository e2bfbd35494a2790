using System.CommandLine;
using Scheduler.Contracts;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Worker.Hosting;
using static Scheduler.Worker.Commands.Terminal;

namespace Scheduler.Worker.Commands;

/// <summary><c>retract</c>, <c>adopt</c>, <c>rewind</c>, <c>recover</c> and <c>reset</c>.</summary>
internal static class RepairCommands
{
    private delegate Task Repair(
        ParseResult parsed,
        Workspace workspace,
        ScheduledNetwork network,
        CancellationToken cancellation
    );

    public static IEnumerable<Command> All() => [Retract(), Adopt(), Rewind(), Recover(), Reset()];

    private static Command Retract()
    {
        var ids = new Argument<string[]>("ID")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = "The id of a message.",
        };
        var prefix = new Option<bool>("--prefix")
        {
            Description = "Takes every message whose id begins with ID, such as all those of one table.",
        };
        Option<string> kind = new Option<string>("--kind")
        {
            Description = "The sort of message, where an id was used for several.",
        }.OneOf([.. MessageChoice.Kinds]);
        Command command = OnNetwork(
            "retract",
            "Takes messages back, whether or not a plan has used them.",
            async (parsed, workspace, network, cancellation) =>
            {
                Retracted result = await workspace.Corrections.RetractAsync(
                    network,
                    new MessageChoice(parsed.GetRequiredValue(ids), parsed.GetValue(prefix), parsed.GetValue(kind)),
                    cancellation
                );
                Say(
                    $"{result.Ids.Count} message(s) are retracted. That counts from the next plan, or from \"scheduler replan {network.Key}\"."
                );
                PlanSummary.WriteWarnings(Console.Error, result.Concerns);
                WriteEvents(result.Events);
            }
        );
        command.Add(ids);
        command.Add(prefix);
        command.Add(kind);
        return command;
    }

    private static Command Adopt() =>
        OnNetwork(
            "adopt",
            "Goes back to the earlier version of a network's file that is here.",
            async (_, workspace, network, cancellation) =>
            {
                await workspace.Corrections.AdoptFileAsync(network, cancellation);
                Say($"The next plan of {network.Key} follows {network.Settings.File}.");
            }
        );

    private static Command Rewind() =>
        OnNetwork(
            "rewind",
            "Sets a store that is ahead of the clock back, and withdraws what it ordered too early.",
            async (_, workspace, network, cancellation) =>
                WriteEvents(await workspace.Repairs.RewindAsync(network, cancellation))
        );

    private static Command Recover()
    {
        var file = new Argument<string>("EVENTS")
        {
            Description = "The events that a consumer has had, one to a line, as in decisions.jsonl.",
        };
        Command command = OnNetwork(
            "recover",
            "Enters the events that were published after the backup from which the store was restored.",
            async (parsed, workspace, network, cancellation) =>
            {
                IReadOnlyList<SchedulerEvent> entered = await workspace.Repairs.RecoverAsync(
                    network,
                    EventsFile.Read(parsed.GetRequiredValue(file)),
                    cancellation
                );
                Say(
                    $"Events {entered[0].Sequence} to {entered[^1].Sequence} are entered, up to period {entered[^1].Period}."
                );
                Say("Now send again the messages that came after the backup, except cancellations and diversions.");
            }
        );
        command.Add(file);
        return command;
    }

    private static Command Reset()
    {
        Option<string> period = PeriodArgument.Option(
            "--period",
            "The period whose opening the file describes: the running one, or the next."
        );
        period.Required = true;
        Option<double?> last = OptionValues.Whole(
            "--after",
            "SEQUENCE",
            "The last event that consumers have had [the last known to have been published].",
            0,
            long.MaxValue / 2
        );
        Command command = OnNetwork(
            "reset",
            "Forgets a network's state and used messages, and begins again from its file. Sequence numbers go on.",
            async (parsed, workspace, network, cancellation) =>
                WriteEvents(
                    await workspace.Repairs.ResetAsync(
                        network,
                        parsed.PeriodOf(period, network.Calendar)!.Value,
                        (long?)parsed.GetValue(last),
                        cancellation
                    )
                )
        );
        command.Add(period);
        command.Add(last);
        return command;
    }

    private static Command OnNetwork(string name, string description, Repair repair)
    {
        Argument<string> network = StoreCommand.NetworkArgument();
        return new Command(name, description) { network }.WithStore(
            (parsed, workspace, cancellation) =>
            {
                ScheduledNetwork found = workspace.Catalog.Find(parsed.GetRequiredValue(network));
                return workspace.RecordAsync(parsed, found, async () =>
                {
                    await repair(parsed, workspace, found, cancellation);
                    return ExitCodes.Done;
                });
            }
        );
    }
}
