using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Replanning.Kinds;

/// <summary>Decides who has the last word on each named order: the network's file, or the latest message.</summary>
/// <remarks>A kind keeps the entries in its own stored form.</remarks>
/// <param name="noun">What the kind calls an order.</param>
internal abstract class OrderBook<TOrder>(string noun)
    where TOrder : class
{
    protected abstract IEnumerable<string> Ids { get; }

    /// <summary>
    /// Applies what an edit of the file changed, and returns those ids. The rest of the file may be older than the
    /// messages.
    /// </summary>
    public List<string> FollowFile(IReadOnlyList<TOrder> before, IReadOnlyList<TOrder> after, int period)
    {
        Dictionary<string, TOrder> was = before.ToDictionary(IdOf),
            now = after.ToDictionary(IdOf);
        List<string> changed =
        [
            .. was.Keys.Union(now.Keys).Where(id => !Same(was.GetValueOrDefault(id), now.GetValueOrDefault(id))),
        ];

        // Tidying the file must not withdraw an order that messages have taken over.
        changed.RemoveAll(id => !now.ContainsKey(id) && WordOn(id) is null or { Message: not null });
        changed.ForEach(id => Revise(id, now.GetValueOrDefault(id), period));
        return changed;
    }

    /// <summary>
    /// Takes a message in. Returns the ids for which it is now the latest word, each with what held before it.
    /// </summary>
    protected List<(string Id, Word? Before)> Record(
        Input message,
        IEnumerable<TOrder> revised,
        IEnumerable<string> withdrawn,
        int period,
        Remarks remarks
    )
    {
        List<(string, Word?)> taken = [];
        List<(string Id, Word Winner)> overruled = [];
        foreach (
            (string id, TOrder? order) in revised
                .Select(order => (IdOf(order), (TOrder?)order))
                .Concat(withdrawn.Select(id => (id, (TOrder?)null)))
        )
        {
            Word? known = WordOn(id);
            if (known is not null && IssueOrder.Compare(known.IssuedAt, known.Message, message) > 0)
            {
                overruled.Add((id, known));
                continue;
            }

            taken.Add((id, known));
            Revise(id, order, period);
            Attribute(id, message);
        }

        if (overruled is [(string first, Word winner), ..])
        {
            string others = overruled.Count > 1 ? $" and {overruled.Count - 1} more" : "";
            remarks.RaiseOverruled(
                $"Message {message.Id}",
                winner.Message,
                winner.IssuedAt!.Value,
                $"{noun} {first}{others}"
            );
        }

        return taken;
    }

    /// <summary>Puts the orders on which a message has the last word back as the file has them, and returns their ids.</summary>
    protected HashSet<string> Release(Input message, IReadOnlyList<TOrder> inFile, int period)
    {
        HashSet<string> freed = [.. Ids.Where(id => WordOn(id)!.Message == message.Id)];
        Dictionary<string, TOrder> listed = inFile.ToDictionary(IdOf);
        foreach (string id in freed)
        {
            Revise(id, listed.GetValueOrDefault(id), period);
            Attribute(id, null);
        }

        return freed;
    }

    protected abstract string IdOf(TOrder order);

    protected virtual bool Same(TOrder? one, TOrder? other) => Equals(one, other);

    /// <summary>Null for an id that the book lacks.</summary>
    protected abstract Word? WordOn(string id);

    /// <summary>Enters an order, or with null its withdrawal.</summary>
    protected abstract void Revise(string id, TOrder? order, int period);

    /// <summary>Notes the message that has the last word on an entry, or with null that the file has.</summary>
    protected abstract void Attribute(string id, Input? message);

    /// <summary>An order, or null once it is withdrawn, and the latest message about it, if there has been one.</summary>
    protected sealed record Word(TOrder? Order, string? Message, DateTimeOffset? IssuedAt);
}
