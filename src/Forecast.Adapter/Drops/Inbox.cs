using System.Globalization;
using Microsoft.Extensions.Logging;
using Optimizer.Files;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Runtime;

namespace Forecast.Adapter.Drops;

/// <summary>Takes in the files that are dropped into a folder, each entirely or not at all.</summary>
/// <remarks>
/// A file is first moved into a folder of its own, named for the moment, which gives its messages their ids and their
/// time. So after a crash it is read again as the very same messages, and a later copy of it as new ones.
/// </remarks>
internal sealed partial class Inbox(
    string dataDirectory,
    NetworkCatalog catalog,
    Intake intake,
    TimeProvider clock,
    ILogger<Inbox> logger
)
{
    private const string Source = "inbox";
    private const string Reading = "Reading the inbox";
    private const string Done = "done";
    private const string Rejected = "rejected";
    private const string Taking = ".taking";
    private const string Stamp = "yyyyMMdd'T'HHmmss'.'fff'Z'";
    private const int LongestNameInId = 100;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);

    // A timer may fire a few milliseconds before the clock shows that its time has come.
    private static readonly TimeSpan TimerSlack = TimeSpan.FromMilliseconds(50);

    private readonly string _folder = PathIn(dataDirectory);
    private readonly WholeFiles _wholeFiles = new(clock);
    private readonly FaultLog _faults = new(logger);
    private DateTimeOffset _lastClaim;

    // Under way from when a file is found until none is left.
    private IntakeHealth.Attempt? _attempt;

    public static string PathIn(string dataDirectory) => Path.Combine(dataDirectory, "inbox");

    /// <summary>Whether a file of this pattern lies in a data directory's inbox, or is being taken from it.</summary>
    public static bool Holds(string dataDirectory, string pattern)
    {
        (string inbox, string taking) = (PathIn(dataDirectory), Path.Combine(PathIn(dataDirectory), Taking));
        return (Directory.Exists(inbox) && Directory.EnumerateFiles(inbox, pattern).Any())
            || (
                Directory.Exists(taking) && Directory.EnumerateFiles(taking, pattern, SearchOption.AllDirectories).Any()
            );
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        while (true)
        {
            await Task.Delay(_attempt is null ? Interval : Backoff.After(_attempt.Age, LongestPause), stopping);
            await SweepAsync(stopping);
        }
    }

    /// <summary>Takes in what came while the daemon was down, and waits for a file that came a moment ago.</summary>
    public async Task CatchUpAsync(CancellationToken cancellation)
    {
        await SweepAsync(cancellation);
        if (_wholeFiles.TimeToSettle is { Ticks: > 0 } wait)
        {
            await Task.Delay(wait + TimerSlack, clock, cancellation);
            await SweepAsync(cancellation);
        }
    }

    /// <summary>Takes in every file that is whole by now.</summary>
    public async Task SweepAsync(CancellationToken cancellation)
    {
        try
        {
            await TakeAllAsync(cancellation);
            EndAttempt();
            _faults.Succeeded(Reading);
        }
        catch (Exception error)
        {
            cancellation.ThrowIfCancellationRequested();
            _attempt?.Failed(error);
            _faults.Failed(Reading, error);
        }
    }

    [LoggerMessage(21, LogLevel.Information, "{File} in the inbox was taken in. {Notes}")]
    private static partial void Taken(ILogger logger, string file, string notes);

    [LoggerMessage(22, LogLevel.Warning, "{File} in the inbox was rejected: {Reason}")]
    private static partial void Refused(ILogger logger, string file, string reason);

    private void EndAttempt()
    {
        _attempt?.Dispose();
        _attempt = null;
    }

    private async Task TakeAllAsync(CancellationToken cancellation)
    {
        DirectoryInfo inbox = Directory.CreateDirectory(_folder);
        IEnumerable<DirectoryInfo> folders = inbox
            .EnumerateDirectories()
            .Where(folder => folder.Name is not (Done or Rejected or ['.', ..]))
            .Prepend(inbox);
        var taking = new DirectoryInfo(Path.Combine(inbox.FullName, Taking));
        foreach (FileInfo file in _wholeFiles.Among(folders.SelectMany(folder => folder.EnumerateFiles())))
        {
            _attempt ??= intake.Health.Begin(Source);
            _lastClaim = Times.Later(clock.GetUtcNow(), _lastClaim.AddMilliseconds(1));
            string claimed = Path.Combine(
                taking.FullName,
                _lastClaim.UtcDateTime.ToString(Stamp, CultureInfo.InvariantCulture),
                Path.GetRelativePath(inbox.FullName, file.FullName)
            );
            Directory.CreateDirectory(Path.GetDirectoryName(claimed)!);
            file.MoveTo(claimed);
        }

        taking.Create();
        foreach (
            DirectoryInfo claim in taking.EnumerateDirectories().OrderBy(claim => claim.Name, StringComparer.Ordinal)
        )
        {
            _attempt ??= intake.Health.Begin(Source);
            foreach (FileInfo file in claim.GetFiles("*", SearchOption.AllDirectories))
            {
                await TakeAsync(file, claim, cancellation);
            }

            claim.Delete(recursive: true);
            EndAttempt();
        }
    }

    /// <summary>After a fault that is not the file's, it stays claimed and is read again.</summary>
    private async Task TakeAsync(FileInfo file, DirectoryInfo claim, CancellationToken cancellation)
    {
        string name = Printable.Line(file.Name);
        List<string> notes = [];
        List<Envelope>? messages = null;
        try
        {
            var dropped = new DroppedFile(
                file.FullName,
                file.Name,
                $"{name[..Math.Min(name.Length, LongestNameInId)]}@{claim.Name}",
                DateTimeOffset.ParseExact(
                    claim.Name,
                    Stamp,
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AssumeUniversal
                )
            )
            {
                Network = file.DirectoryName == claim.FullName ? null : file.Directory!.Name,
            };
            messages = dropped.ToMessages(catalog, notes);
            await intake.TakeAllAsync(messages, cancellation);
        }
        catch (Exception error)
            when (error is RejectedMessageException || (messages is null && !Outage.IsLackOfMemory(error)))
        {
            // A file that breaks its reader would do so again, and hold up all that come after it.
            string reason = error is BadInputException or RejectedMessageException
                ? error.Message
                : $"Unexpected fault: {error}";
            Keep(file, claim, Rejected, "reason", [reason]);
            string shown = Printable.Line(reason[..Math.Min(reason.Length, MessageLimits.ReasonLength)]);
            Refused(logger, name, shown);
            intake.CountRejected(Source, shown.Contains(name, StringComparison.Ordinal) ? shown : $"{name}: {shown}");
            return;
        }

        Keep(file, claim, Done, "notes", notes);
        intake.Count(Source, "stored");
        string noted = Printable.Line(string.Join(' ', notes));
        Taken(logger, name, noted);
    }

    /// <summary>
    /// Moves a file to where it is kept, with some lines beside it. An earlier file of that name stays.
    /// </summary>
    private void Keep(FileInfo file, DirectoryInfo claim, string outcome, string ending, List<string> lines)
    {
        const int LongestName = 200;
        string folder = Directory.CreateDirectory(Path.Combine(_folder, outcome)).FullName,
            target = Path.Combine(folder, file.Name);
        if (Path.Exists(target) || System.Text.Encoding.UTF8.GetByteCount(file.Name) > LongestName)
        {
            string stem = Path.GetFileNameWithoutExtension(file.Name);
            target = Path.Combine(
                folder,
                $"{stem[..Math.Min(stem.Length, LongestName / 4)]}.{claim.Name}{file.Extension}"
            );
        }

        if (lines.Count > 0)
        {
            File.WriteAllLines($"{target}.{ending}.txt", lines);
        }

        file.MoveTo(target);
    }
}
