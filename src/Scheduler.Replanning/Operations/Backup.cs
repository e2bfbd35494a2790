using Optimizer.Files;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>A copy of a SQLite store, which appears whole or not at all.</summary>
/// <remarks>It migrates nothing, so a new release can save the store that it is about to upgrade.</remarks>
internal static class Backup
{
    /// <exception cref="BadInputException">The path is not that of a new file.</exception>
    /// <exception cref="IOException">The store is damaged, or the copy cannot be written.</exception>
    public static async Task<FileInfo> WriteAsync(string dataDirectory, string path)
    {
        string target = TargetOf(path);
        string temporary = Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            await using var database = new SqliteDatabase(dataDirectory);
            await database.CopyToAsync(temporary, CancellationToken.None);

            // The copy must be on the disk before it bears its name.
            using (var written = new FileStream(temporary, FileMode.Open, FileAccess.Write))
            {
                written.Flush(flushToDisk: true);
            }

            File.Move(temporary, target);
            return new FileInfo(target);
        }
        catch when (File.Exists(temporary))
        {
            File.Delete(temporary);
            File.Delete($"{temporary}-journal");
            throw;
        }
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
