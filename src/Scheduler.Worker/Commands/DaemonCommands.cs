using System.CommandLine;
using Scheduler.Worker.Commands.Questions;
using Scheduler.Worker.Demo;
using Scheduler.Worker.Hosting;
using Scheduler.Worker.Settings;
using Scheduler.Worker.Solving;

namespace Scheduler.Worker.Commands;

/// <summary>The commands that start the daemon or work on its store.</summary>
internal static class DaemonCommands
{
    public static IEnumerable<Command> All() =>
        [
            DemoCommand.Create(),
            InitCommand.Create(),
            Run(),
            SendCommand.Create(),
            StatusCommand.Create(),
            WhatIfCommand.Create(),
            .. OperatorCommands.All(),
            ReplayCommand.Create(),
            BackupCommand.Create(),
            Solver(),
        ];

    private static Command Run()
    {
        var command = new Command("run", "Runs the daemon, with appsettings.json from the working directory.");
        command.SetAction(
            async (_, _) =>
            {
                using var stop = new StopSignal();
                if (!await Daemon.RunAsync(DaemonSettings.Load(), TimeProvider.System, customise: null, stop.Token))
                {
                    Environment.Exit(ExitCodes.Done);
                }

                return ExitCodes.Done;
            }
        );
        return command;
    }

    private static Command Solver()
    {
        var command = new Command(SolverProtocol.CommandName, "Solves for the daemon that started it.")
        {
            Hidden = true,
        };
        command.SetAction(_ => SolverChild.Serve());
        return command;
    }
}
