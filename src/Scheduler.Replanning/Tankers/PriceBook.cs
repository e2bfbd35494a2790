using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Tankers;

/// <summary>
/// The prices and freight rates that have come by message. For each item and period the latest issue holds.
/// </summary>
internal sealed class PriceBook(List<IssuedQuote> stored)
{
    private ILookup<(string Of, string Item), Quote>? _byItem;

    public void Record(PriceChange change, Remarks remarks)
    {
        _byItem = null;
        stored.RemoveAll(known => known.Message == change.Id);

        int place = stored.FindLastIndex(known => IssueOrder.Compare(known.IssuedAt, known.Message, change) < 0) + 1;
        ILookup<(string, string), IssuedQuote> later = stored
            .Skip(place)
            .ToLookup(known => (known.Quote.Of, known.Quote.Item));
        if (
            change
                .Quotes.SelectMany(quote =>
                    later[(quote.Of, quote.Item)]
                        .Where(rival => !(rival.Quote.To < quote.From) && !(quote.To < rival.Quote.From))
                        .Take(1)
                )
                .FirstOrDefault()
            is IssuedQuote winner
        )
        {
            remarks.RaiseOverruled(
                $"Message {change.Id}",
                winner.Message,
                winner.IssuedAt,
                $"the price of {winner.Quote.Item}"
            );
        }

        stored.InsertRange(place, change.Quotes.Select(quote => new IssuedQuote(change.Id, change.IssuedAt, quote)));
        DropOverruled();
    }

    /// <summary>Takes a message out. The others that quoted its items must be taken in again.</summary>
    public Retraction Retract(PriceChange change)
    {
        _byItem = null;
        stored.RemoveAll(known => known.Message == change.Id);
        HashSet<(string, string)> items = [.. change.Quotes.Select(quote => (quote.Of, quote.Item))];
        return Retraction.Reviving<PriceChange>(rival =>
            rival.Quotes.Any(quote => items.Contains((quote.Of, quote.Item)))
        );
    }

    public void Forget(int period) => stored.RemoveAll(known => known.Quote.To <= period);

    /// <summary>An item's price in a period; null where no message gives one.</summary>
    public double? Of(string sort, string item, int period) =>
        (_byItem ??= stored.ToLookup(known => (known.Quote.Of, known.Quote.Item), known => known.Quote))[(sort, item)]
            .LastOrDefault(quote => quote.From <= period && !(period > quote.To))
            ?.Price;

    // Drops quotes that can never hold again, so that the list does not grow. Going from the latest quote back, it
    // tracks for each item one unbroken stretch of periods that later quotes cover, and drops any quote within that.
    private void DropOverruled()
    {
        Dictionary<(string, string), (long From, long To)> covered = [];
        HashSet<IssuedQuote> overruled = new(ReferenceEqualityComparer.Instance);
        foreach (IssuedQuote known in Enumerable.Reverse(stored))
        {
            (string, string) item = (known.Quote.Of, known.Quote.Item);
            (long from, long to) = (known.Quote.From, known.Quote.To ?? int.MaxValue);
            (long From, long To) stretch = covered.GetValueOrDefault(item, (long.MaxValue, long.MinValue));
            if (stretch.From <= from && to <= stretch.To)
            {
                overruled.Add(known);
            }
            else if (!covered.ContainsKey(item) || (from <= stretch.To + 1 && stretch.From <= to + 1))
            {
                covered[item] = (Math.Min(from, stretch.From), Math.Max(to, stretch.To));
            }
        }

        stored.RemoveAll(overruled.Contains);
    }
}
