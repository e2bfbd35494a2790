using System.CommandLine;
using System.Data.Common;
using Optimizer.Files;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Worker.Hosting;
using Scheduler.Worker.Monitoring;
using Scheduler.Worker.Settings;

namespace Scheduler.Worker.Commands;

/// <summary>What the commands that work on the daemon's store have in common.</summary>
internal static class StoreCommand
{
    public static Argument<string> NetworkArgument() => new("NETWORK") { Description = "The network's name." };

    /// <summary>Gives a command an action that is run with the store open.</summary>
    public static Command WithStore(
        this Command command,
        Func<ParseResult, Workspace, CancellationToken, Task<int>> action
    )
    {
        command.SetAction(
            (parsed, _) => RunAsync((workspace, cancellation) => action(parsed, workspace, cancellation))
        );
        return command;
    }

    /// <summary>Carries out a command that changes a network, with its entry in that network's history.</summary>
    public static Task<int> RecordAsync(
        this Workspace workspace,
        ParseResult parsed,
        ScheduledNetwork network,
        Func<Task<int>> command
    ) =>
        workspace.Actions.RecordAsync(
            network,
            new Request($"{Environment.UserName} (command line)", Terminal.Terms),
            parsed.CommandResult.Command.Name,
            string.Join(' ', parsed.Tokens.Skip(1).Select(token => token.Value)),
            _ => command()
        );

    /// <exception cref="BadInputException">The settings name a SQLite store that is not there.</exception>
    public static void RequireStore(DaemonSettings settings)
    {
        if (settings.MissingStore is string path)
        {
            throw new BadInputException(
                $"There is no store at {path}. Run this where the daemon runs, with the same settings."
            );
        }
    }

    /// <summary>Runs an action with the store open.</summary>
    public static async Task<int> RunAsync(Func<Workspace, CancellationToken, Task<int>> action)
    {
        using var stop = new StopSignal();
        var settings = DaemonSettings.Load();
        RequireStore(settings);
        try
        {
            await using Workspace workspace = await Workspace.OpenAsync(settings, TimeProvider.System, stop.Token);
            return await TelemetrySetup.TraceAsync(settings.Configuration, () => action(workspace, stop.Token));
        }
        catch (OperationCanceledException) when (stop.Token.IsCancellationRequested)
        {
            throw new IOException("Interrupted.");
        }
        catch (Exception error) when (error is DbException or System.Net.Sockets.SocketException)
        {
            throw new IOException($"The store cannot be used: {error.Message}", error);
        }
    }
}
