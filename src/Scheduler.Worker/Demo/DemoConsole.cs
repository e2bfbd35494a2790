using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Outbox;
using Scheduler.Web.Words;

namespace Scheduler.Worker.Demo;

/// <summary>Stands in for a consumer: prints each period once its last event has come.</summary>
internal sealed class DemoConsole(int cycles, DemoFeed feed, Action finish) : IEventSink
{
    private readonly List<SchedulerEvent> _period = [];

    public int Plans { get; private set; }

    public int Events { get; private set; }

    public Task SendAsync(string network, OutgoingEvent outgoing, string? traceparent, CancellationToken cancellation)
    {
        SchedulerEvent item = MessageJson.ReadEvent(outgoing.Body);
        _period.Add(item);
        if (item is PlanCommittedEvent or PeriodMissedEvent && Plans < cycles)
        {
            Print(item);
            feed.PeriodPlanned(item.Period);
            if (item is PlanCommittedEvent && ++Plans == cycles)
            {
                _ = Task.Run(finish, CancellationToken.None);
            }
        }

        return Task.CompletedTask;
    }

    private void Print(SchedulerEvent last)
    {
        Console.WriteLine($"\n{EventText.Describe(last)}");
        foreach (SchedulerEvent decision in _period.SkipLast(1))
        {
            Console.WriteLine($"  {decision.Type, -14} {EventText.Describe(decision)}");
        }

        foreach (string remark in last is PlanCommittedEvent plan ? EventText.Remarks(plan) : [])
        {
            Console.WriteLine($"  {remark}");
        }

        Events += _period.Count;
        _period.Clear();
    }
}
