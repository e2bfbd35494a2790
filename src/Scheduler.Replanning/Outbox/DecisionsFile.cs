using System.Text;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Outbox;

/// <summary>
/// Appends events to <c>decisions.jsonl</c>, one to a line. It is opened for each, so it can be rotated at any time.
/// </summary>
internal sealed class DecisionsFile(string directory) : IEventSink
{
    private readonly Lock _writing = new();

    public static string PathIn(string directory) => Path.Combine(directory, "decisions.jsonl");

    public Task SendAsync(string network, OutgoingEvent outgoing, string? traceparent, CancellationToken cancellation)
    {
        lock (_writing)
        {
            Directory.CreateDirectory(directory);
            using var file = new FileStream(
                PathIn(directory),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0
            );
            DropTornLine(file);
            file.Write(Encoding.UTF8.GetBytes(outgoing.Body + "\n"));
            file.Flush(flushToDisk: true);
        }

        return Task.CompletedTask;
    }

    // A line that a crash or a full disk cut short was never marked as sent, so it comes again whole.
    private static void DropTornLine(FileStream file)
    {
        long length = file.Length;
        for (; length > 0; length--)
        {
            file.Position = length - 1;
            if (file.ReadByte() == '\n')
            {
                break;
            }
        }

        if (length < file.Length)
        {
            file.SetLength(length);
        }

        file.Position = length;
    }
}
