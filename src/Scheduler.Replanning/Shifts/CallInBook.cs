using Optimizer.Shifts;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Shifts;

/// <summary>The latest word on each call-in order, from the network's file or from messages.</summary>
internal sealed class CallInBook(Dictionary<string, BookedOrder> entries) : OrderBook<CallInOrder>("order")
{
    /// <summary>The orders that are not withdrawn, by id.</summary>
    public IEnumerable<CallInOrder> Open =>
        entries
            .Values.Select(entry => entry.Order)
            .OfType<CallInOrder>()
            .OrderBy(order => order.Id, StringComparer.Ordinal);

    protected override IEnumerable<string> Ids => entries.Keys;

    /// <summary>Takes a message in, and returns the ids on which it has the last word.</summary>
    public List<string> Record(CallInChange change, int period, Remarks remarks)
    {
        List<(string Id, Word? Before)> taken = Record(change, change.Orders, change.Withdrawn, period, remarks);
        foreach ((string id, _) in taken.Where(each => each.Before is null && entries[each.Id].Order is null))
        {
            remarks.Raise($"Message {change.Id} withdraws order {id}, which is not known.");
        }

        return taken.ConvertAll(each => each.Id);
    }

    /// <summary>Puts the orders on which a message has the last word back as the file has them, and returns their ids.</summary>
    public HashSet<string> Retract(CallInChange change, IReadOnlyList<CallInOrder> inFile, int period) =>
        Release(change, inFile, period);

    /// <summary>Notes drops that the ledger is about to forget.</summary>
    public void Settle(IEnumerable<TimedStop> drops)
    {
        foreach (
            TimedStop drop in drops.Where(drop =>
                drop.Order is not null && entries.GetValueOrDefault(drop.Order)?.Order?.Customer == drop.Site
            )
        )
        {
            entries[drop.Order!] = entries[drop.Order!] with { Settled = entries[drop.Order!].Settled + drop.Quantity };
        }
    }

    /// <summary>What a plan has already reported an order to lack.</summary>
    public double ReportedOf(CallInOrder order) => entries[order.Id].Reported;

    public void MarkReported(string id, double lacking)
    {
        if (entries.TryGetValue(id, out BookedOrder? entry))
        {
            entries[id] = entry with { Reported = lacking };
        }
    }

    /// <summary>Drops the orders that were withdrawn or had shut before a minute, unless they changed after a period.</summary>
    public void ForgetUntil(int minute, int period)
    {
        foreach ((string id, BookedOrder entry) in entries.ToArray())
        {
            if (entry.ChangedIn <= period && !(entry.Order?.Latest >= minute))
            {
                entries.Remove(id);
            }
        }
    }

    protected override string IdOf(CallInOrder order) => order.Id;

    protected override Word? WordOn(string id) =>
        entries.TryGetValue(id, out BookedOrder? entry) ? new(entry.Order, entry.Message, entry.IssuedAt) : null;

    protected override void Revise(string id, CallInOrder? order, int period)
    {
        BookedOrder known = entries.GetValueOrDefault(id) ?? new BookedOrder();
        entries[id] = known with
        {
            Order = order,
            ChangedIn = period,
            Reported = known.Order == order ? known.Reported : 0,
        };
    }

    protected override void Attribute(string id, Input? message) =>
        entries[id] = entries[id] with { Message = message?.Id, IssuedAt = message?.IssuedAt };
}
