using System.CommandLine;
using Optimizer.Files;
using Scheduler.Replanning.Storage;
using Scheduler.Worker.Settings;

namespace Scheduler.Worker.Commands;

/// <summary><c>scheduler backup</c>: a copy of the SQLite store, whole or not at all.</summary>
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
        // Held so that Ctrl-C leaves no draft behind.
        using var stop = new StopSignal();
        var settings = DaemonSettings.Load();
        if (settings.Postgres is not null)
        {
            throw new BadInputException(
                "The store is PostgreSQL, which has its own tool. Run: pg_dump --format=custom --file=FILE DATABASE"
            );
        }

        StoreCommand.RequireStore(settings);
        string target = TargetOf(path);
        string draft = Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            await using var database = new SqliteDatabase(settings.DataDirectory);
            await database.CopyToAsync(draft, CancellationToken.None);

            // SQLite leaves the copy in the system's cache.
            using (var written = new FileStream(draft, FileMode.Open, FileAccess.Write))
            {
                written.Flush(flushToDisk: true);
            }

            File.Move(draft, target);
        }
        catch when (File.Exists(draft))
        {
            File.Delete(draft);
            File.Delete($"{draft}-journal");
            throw;
        }

        Terminal.Say($"The store was copied to {target} ({new FileInfo(target).Length:N0} bytes).");
        return ExitCodes.Done;
    }

    private static string TargetOf(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw BadInputException.In(path, "This is not the name of a file.", "Name a new one.");
        }

        if (Path.Exists(path))
        {
            throw BadInputException.In(path, "This file exists, and a backup overwrites nothing.", "Name a new one.");
        }

        string target = Path.GetFullPath(path);
        return Directory.Exists(Path.GetDirectoryName(target))
            ? target
            : throw BadInputException.In(path, "Its folder does not exist.", "Create the folder, or name another.");
    }
}
