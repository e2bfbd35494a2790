namespace Forecast.Adapter.Drops;

/// <summary>Tells the files that are whole from those that are still being written.</summary>
/// <remarks>
/// Nothing in a CSV file marks its end, so a file must have lain unchanged for a while, and no program on this machine
/// may have it open for writing.
/// </remarks>
internal sealed class WholeFiles(TimeProvider clock)
{
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan QuietInMidLine = TimeSpan.FromSeconds(10);
    private static readonly string[] DraftEndings =
    [
        ".tmp",
        ".part",
        ".partial",
        ".filepart",
        ".crdownload",
        ".swp",
        "~",
    ];

    private Dictionary<string, (long Length, DateTime Written, DateTimeOffset Since)>? _seen;

    /// <summary>How much longer the newest file of the last look must lie unchanged; zero if none must.</summary>
    public TimeSpan TimeToSettle =>
        (_seen ?? []).Values.Select(file => file.Since + Quiet - clock.GetUtcNow()).Append(TimeSpan.Zero).Max();

    /// <summary>The oldest first.</summary>
    public List<FileInfo> Among(IEnumerable<FileInfo> files)
    {
        DateTimeOffset now = clock.GetUtcNow();
        FileInfo[] candidates =
        [
            .. files.Where(file =>
                file.Name[0] is not ('.' or '~')
                && !DraftEndings.Any(ending => file.Name.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            ),
        ];

        // At the first look only a file's own time says how long it has lain there. Later that is not trusted, since a
        // copy may keep its original's.
        _seen = candidates.ToDictionary(
            file => file.FullName,
            file =>
                _seen?.GetValueOrDefault(file.FullName) is { } seen
                && (seen.Length, seen.Written) == (file.Length, file.LastWriteTimeUtc)
                    ? seen
                    : (
                        file.Length,
                        file.LastWriteTimeUtc,
                        _seen is null && file.LastWriteTimeUtc < now ? file.LastWriteTimeUtc : now
                    )
        );
        List<FileInfo> quiet =
        [
            .. candidates.Where(file =>
                now - _seen[file.FullName].Since is var lain
                && lain >= Quiet
                && (lain >= QuietInMidLine || EndsCleanly(file))
            ),
        ];
        HashSet<string> written = quiet.Count > 0 ? [.. OpenForWriting()] : [];
        return
        [
            .. quiet
                .Where(file => !written.Contains(RealPath(file)) && !IsLocked(file))
                .OrderBy(file => file.LastWriteTimeUtc)
                .ThenBy(file => file.Name, StringComparer.Ordinal),
        ];
    }

    private static T OrElse<T>(Func<T> look, T otherwise)
    {
        try
        {
            return look();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Files and processes come and go, and most are another user's.
            return otherwise;
        }
    }

    // The last bytes of a line or a JSON value in any encoding, or the closing record of an archive.
    private static bool EndsCleanly(FileInfo file) =>
        file.Length > 0
        && OrElse(
            () =>
            {
                using FileStream stream = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                byte[] tail = new byte[Math.Min(stream.Length, 22)];
                stream.Seek(-tail.Length, SeekOrigin.End);
                stream.ReadExactly(tail);
                return tail.AsSpan().TrimEnd((byte)0) is [.., (byte)'\n' or (byte)'\r' or (byte)'}' or (byte)']']
                    || tail is [(byte)'P', (byte)'K', 5, 6, ..];
            },
            otherwise: false
        );

    private static bool IsLocked(FileInfo file)
    {
        try
        {
            file.Open(FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // One that may not be read is taken, so that it is rejected with that reason.
            return error is IOException;
        }
    }

    // The kernel names an open file by its path with every link resolved.
    private static string RealPath(FileSystemInfo entry) =>
        OrElse(
            () =>
                entry.ResolveLinkTarget(returnFinalTarget: true) is FileSystemInfo target ? RealPath(target)
                : Path.GetDirectoryName(entry.FullName) is string parent
                    ? Path.Combine(RealPath(new DirectoryInfo(parent)), entry.Name)
                : entry.FullName,
            entry.FullName
        );

    // Linux locks nothing by itself, but lists each process's open files. The last two bits of their flags, in octal,
    // are 0 for reading only.
    private static IEnumerable<string> OpenForWriting() =>
        !OperatingSystem.IsLinux()
            ? []
            : OrElse(() => Directory.GetDirectories("/proc"), [])
                .Where(process => char.IsAsciiDigit(process[^1]))
                .SelectMany(process => OrElse(() => new DirectoryInfo(Path.Combine(process, "fd")).GetFiles(), []))
                .Select(handle =>
                    OrElse(() => handle.LinkTarget is ['/', ..] target && IsForWriting(handle) ? target : null, null)
                )
                .OfType<string>();

    private static bool IsForWriting(FileInfo handle) =>
        File.ReadLines(Path.Combine(handle.Directory!.Parent!.FullName, "fdinfo", handle.Name))
            .Any(line => line.StartsWith("flags:", StringComparison.Ordinal) && line[^1] is not ('0' or '4'));
}
