using Optimizer.Files;

namespace Scheduler.Worker.Commands;

/// <summary>
/// A file that is replaced whole or not at all, and that is known to be writable before the work begins.
/// </summary>
internal sealed class OutputFile
{
    private readonly string _target;

    // Renaming over a device or a pipe would replace it, so those are written in place.
    private readonly FileStream? _stream;

    private OutputFile(string target, FileStream? stream) => (_target, _stream) = (target, stream);

    /// <param name="path">Where to write.</param>
    /// <param name="option">The option that named it.</param>
    /// <param name="inputs">Files that must not be overwritten.</param>
    /// <exception cref="BadInputException">Nothing can be written there.</exception>
    public static OutputFile Prepare(string path, string option, params string[] inputs)
    {
        BadInputException Refusal(string problem, string fix) =>
            new([new InputFault(path, option, null, problem, fix)]);

        try
        {
            if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            {
                throw Refusal("This is a folder.", "Name a file in it.");
            }

            string target = Resolve(path);
            if (OpenIfNotAPlainFile(path, target) is FileStream stream)
            {
                return new OutputFile(target, stream);
            }

            if (inputs.Any(input => target == Resolve(input)))
            {
                throw Refusal(
                    target == Resolve(inputs[0]) ? "This is the scenario itself." : "This is one of the inputs.",
                    "Name another file."
                );
            }

            File.Create(Beside(target), 1, FileOptions.DeleteOnClose).Dispose();
            return new OutputFile(target, null);
        }
        catch (DirectoryNotFoundException)
        {
            throw Refusal("Its folder does not exist.", "Create the folder, or name another.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refusal($"It cannot be written: {error.Message}", "Name a file in a folder that you may write to.");
        }
    }

    public void Write(string text) => Write(System.Text.Encoding.UTF8.GetBytes(text));

    public void Write(byte[] content)
    {
        if (_stream is not null)
        {
            using FileStream stream = _stream;
            stream.Write(content);
            return;
        }

        string draft = Beside(_target);
        try
        {
            File.WriteAllBytes(draft, content);
            if (!OperatingSystem.IsWindows() && File.Exists(_target))
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(_target));
            }

            File.Move(draft, _target, overwrite: true);
        }
        catch when (File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }
    }

    private static FileStream? OpenIfNotAPlainFile(string path, string target)
    {
        if (!File.Exists(path) || (!File.Exists(target) && !IsDevice(path)))
        {
            return null;
        }

        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (!stream.CanSeek || IsDevice(target))
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }

    private static bool IsDevice(string path) =>
        path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);

    private static string Resolve(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link
            ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
            : Path.GetFullPath(path);

    private static string Beside(string target) =>
        Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp");
}
