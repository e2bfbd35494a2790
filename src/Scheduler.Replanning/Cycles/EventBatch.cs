using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;
using static System.FormattableString;

namespace Scheduler.Replanning.Cycles;

/// <summary>The events of one commit, numbered and named.</summary>
internal sealed class EventBatch(ScheduledNetwork network, long firstSequence, int epoch)
{
    private readonly string? _traceparent = Activity.Current?.Id;
    private readonly List<OutgoingEvent> _events = [];

    public IReadOnlyList<OutgoingEvent> Events => _events;

    /// <summary>The id that <see cref="Add"/> will give an event. Its sequence plays no part.</summary>
    public string IdOf(SchedulerEvent content, int period, int revision) =>
        Uuid(MessageJson.Write(Placed(content, period, revision)));

    public void Add(IEnumerable<SchedulerEvent> contents, int period, int revision)
    {
        foreach (SchedulerEvent content in contents)
        {
            SchedulerEvent whole = Placed(content, period, revision) with
            {
                Id = IdOf(content, period, revision),
                Sequence = firstSequence + _events.Count,
            };
            _events.Add(
                new OutgoingEvent
                {
                    Sequence = whole.Sequence,
                    Id = whole.Id,
                    Type = whole.Type,
                    Period = period,
                    Body = MessageJson.Write(whole),
                    Traceparent = _traceparent,
                }
            );
        }
    }

    // A name-based UUID of version 8 (RFC 9562), so that consumers which want a GUID can parse it.
    private static string Uuid(string name)
    {
        Span<byte> hash = SHA256.HashData(Encoding.UTF8.GetBytes(name));
        hash[6] = (byte)(0x80 | (hash[6] & 0x0F));
        hash[8] = (byte)(0x80 | (hash[8] & 0x3F));
        return new Guid(hash[..16], bigEndian: true).ToString();
    }

    private SchedulerEvent Placed(SchedulerEvent content, int period, int revision) =>
        content with
        {
            Network = network.Name,
            Period = period,
            PeriodStart = network.Calendar.StartOf(period),
            Revision = revision,
            Epoch = epoch,
            PlanId = Uuid(Invariant($"{network.Name}.{period}.{revision}") + (epoch > 0 ? Invariant($".{epoch}") : "")),
        };
}
