using System.CommandLine;
using Optimizer.Files;
using Scheduler.Replanning.Operations;
using Scheduler.Worker.Settings;

namespace Scheduler.Worker.Commands;

/// <summary><c>scheduler backup</c>: a copy of the SQLite store.</summary>
/// <remarks>It opens no workspace, which would migrate the store that is to be saved before an upgrade.</remarks>
internal static class BackupCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "Where to write the copy. It must not exist." };
        var command = new Command("backup", "Copies the SQLite store into one file, also while the daemon runs.")
        {
            file,
        };
        command.SetAction((parsed, _) => RunAsync(parsed.GetRequiredValue(file)));
        return command;
    }

    private static async Task<int> RunAsync(string path)
    {
        // This catches Ctrl-C, which would otherwise leave a half-written copy behind.
        using var stop = new StopSignal();
        var settings = DaemonSettings.Load();
        if (settings.Postgres is not null)
        {
            throw new BadInputException(
                "The store is PostgreSQL, which has its own tool. Run: pg_dump --format=custom --file=FILE DATABASE"
            );
        }

        StoreCommand.RequireStore(settings);
        FileInfo copy = await Backup.WriteAsync(settings.DataDirectory, path);
        Terminal.Say($"The store was copied to {copy.FullName} ({copy.Length:N0} bytes).");
        return ExitCodes.Done;
    }
}
