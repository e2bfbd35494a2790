using System.CommandLine;
using Optimizer.Files;
using Scheduler.Worker.Commands.Questions;
using Scheduler.Worker.Demo;
using Scheduler.Worker.Hosting;
using Scheduler.Worker.Solving;

namespace Scheduler.Worker.Commands;

/// <summary>The commands that start the daemon or work on its store.</summary>
internal static class DaemonCommands
{
    public static IEnumerable<Command> All() => [DemoCommand.Create(), Init(), Run(), StatusCommand.Create(), WhatIfCommand.Create(), .. OperatorCommands.All(), Solver()];

    private static Command Run()
    {
        var command = new Command("run", "Runs the daemon, with appsettings.json from the working directory.");
        command.SetAction(async (_, _) =>
        {
            using var stop = new StopSignal();
            await Daemon.RunAsync(DaemonSettings.Load(), TimeProvider.System, customise: null, stop.Token);
            return ExitCodes.Done;
        });
        return command;
    }

    private static Command Init()
    {
        var folder = new Argument<string>("DIR") { Description = "The folder to write to. It is made if it is missing." };
        var command = new Command("init", "Writes an example network and an appsettings.json to start from.") { folder };
        command.SetAction(parsed =>
        {
            string directory = parsed.GetRequiredValue(folder);
            (string Path, string Text)[] files =
                [(Path.Combine(directory, Examples.NetworkFile), Examples.Network), (Path.Combine(directory, Examples.SettingsFile), Examples.Settings)];
            if (directory.Length == 0 || files.Select(file => file.Path).Where(Path.Exists).Concat(File.Exists(directory) ? [directory] : []).ToArray() is not [])
            {
                throw new BadInputException(Printable.Line($"'{directory}' is not a folder, or already has {Examples.NetworkFile} or {Examples.SettingsFile}. Nothing was written; name another."));
            }

            Directory.CreateDirectory(directory);
            Array.ForEach(files, file => File.WriteAllText(file.Path, file.Text));
            Console.WriteLine(Printable.Line($"Wrote {files[0].Path} and {files[1].Path}."));
            Console.WriteLine("Run \"scheduler run\" in that folder. Until a broker is set, events go to data/decisions.jsonl.");
            return ExitCodes.Done;
        });
        return command;
    }

    private static Command Solver()
    {
        var command = new Command(SolverProtocol.CommandName, "Solves for the daemon that started it.") { Hidden = true };
        command.SetAction(_ => SolverChild.Serve());
        return command;
    }
}
