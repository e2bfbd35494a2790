using Optimizer.Shifts;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Shifts;

/// <summary>The latest word on each call-in order, from the network's file or from messages.</summary>
internal sealed class CallInBook(Dictionary<string, BookedOrder> entries)
{
    /// <summary>The orders that are not withdrawn, by id.</summary>
    public IEnumerable<CallInOrder> Open =>
        entries
            .Values.Select(entry => entry.Order)
            .OfType<CallInOrder>()
            .OrderBy(order => order.Id, StringComparer.Ordinal);

    /// <summary>Takes a message in, and returns the ids on which it has the last word. A tie goes to the greater message id.</summary>
    public List<string> Record(CallInChange change, int period, Remarks remarks)
    {
        Dictionary<string, CallInOrder> revised = change.Orders.ToDictionary(order => order.Id);
        bool IsOverruled(string id) =>
            entries.GetValueOrDefault(id) is { IssuedAt: DateTimeOffset issued } known
            && (
                issued > change.IssuedAt
                || (issued == change.IssuedAt && string.CompareOrdinal(known.Message, change.Id) > 0)
            );
        ILookup<bool, string> overruled = revised.Keys.Concat(change.Withdrawn).ToLookup(IsOverruled);
        if (overruled[true].FirstOrDefault() is string lost)
        {
            remarks.RaiseOverruled(
                $"Message {change.Id}",
                entries[lost].Message,
                entries[lost].IssuedAt!.Value,
                $"order {Operations.NewsList.Some(overruled[true])}"
            );
        }

        foreach (string id in overruled[false])
        {
            if (!revised.ContainsKey(id) && !entries.ContainsKey(id))
            {
                remarks.Raise($"Message {change.Id} withdraws order {id}, which is not known.");
            }

            entries[id] = Revised(id, revised.GetValueOrDefault(id), period) with
            {
                Message = change.Id,
                IssuedAt = change.IssuedAt,
            };
        }

        return [.. overruled[false]];
    }

    /// <summary>Puts the orders on which a message has the last word back as the file has them.</summary>
    public Retraction Retract(CallInChange change, IReadOnlyList<CallInOrder> inFile, int period)
    {
        HashSet<string> freed =
        [
            .. entries.Where(entry => entry.Value.Message == change.Id).Select(entry => entry.Key),
        ];
        foreach (string id in freed)
        {
            entries[id] = Revised(id, inFile.FirstOrDefault(order => order.Id == id), period) with
            {
                Message = null,
                IssuedAt = null,
            };
        }

        return new Retraction(other =>
            other is CallInChange rival
                ? rival with
                {
                    Orders = [.. rival.Orders.Where(order => freed.Contains(order.Id))],
                    Withdrawn = [.. rival.Withdrawn.Where(freed.Contains)],
                }
                : null
        );
    }

    /// <summary>Applies what an edit of the file has changed. Tidying the file withdraws no order that a message has taken over.</summary>
    public void FollowFile(IReadOnlyList<CallInOrder> before, IReadOnlyList<CallInOrder> after, int period)
    {
        foreach (CallInOrder changed in after.Except(before))
        {
            entries[changed.Id] = Revised(changed.Id, changed, period);
        }

        foreach (string gone in before.Select(order => order.Id).Except(after.Select(order => order.Id)))
        {
            if (entries.GetValueOrDefault(gone) is { Message: null })
            {
                entries[gone] = Revised(gone, null, period);
            }
        }
    }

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

    private BookedOrder Revised(string id, CallInOrder? order, int period)
    {
        BookedOrder known = entries.GetValueOrDefault(id) ?? new BookedOrder();
        return known with { Order = order, ChangedIn = period, Reported = known.Order == order ? known.Reported : 0 };
    }
}
