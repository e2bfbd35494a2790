using Optimizer.Tankers;
using Scheduler.Contracts;

namespace Scheduler.Replanning.Tankers;

/// <summary>
/// Takes decisions out of a ledger, in whole or in part, and keeps one notice for each decision touched.
/// </summary>
internal sealed class Withdrawals(TankerLedger ledger)
{
    private readonly OrderedDictionary<string, DecisionWithdrawnEvent> _notices = [];

    public void Take(Sailing sailing, int tankers, string reason)
    {
        Sailing taken = TankerLedger.Split(sailing, tankers);
        ledger.Sailings.RemoveAll(candidate => candidate.Tankers == 0);
        if (taken.Departs is null)
        {
            ledger.Placements.Add(new TankerMove(ledger.Oldest, taken.From, taken.TankerType, tankers));
        }

        PutBack(taken, tankers, reason);
    }

    public void Take(Batch batch, double quantity, string reason)
    {
        Batch taken = batch with { Quantity = quantity };
        batch.Quantity -= quantity;
        ledger.Batches.RemoveAll(candidate =>
            ReferenceEquals(candidate, batch) && batch.Quantity <= TankerRules.Tolerance
        );
        PutBack(taken, null, reason);
    }

    public void Take(Hire hire, int rented, int returned, string reason)
    {
        hire.Rented -= rented;
        hire.Returned -= returned;
        ledger.Hires.RemoveAll(candidate => candidate is { Rented: 0, Returned: 0 });
        Note(hire.Id, rented + returned, null, reason);
    }

    /// <summary>
    /// Takes out up to so many tankers of a decision, or all that it pumps. Those due last go first, and rentals before
    /// returns.
    /// </summary>
    public void Take(string decision, int? tankers, string reason, Predicate<Movement> mayGo)
    {
        int left = tankers ?? int.MaxValue;
        foreach (
            Sailing sailing in ledger
                .Sailings.FindAll(sailing => sailing.Id == decision && mayGo(sailing))
                .OrderByDescending(sailing => sailing.Arrives)
                .TakeWhile(_ => left > 0)
        )
        {
            int taken = Math.Min(left, sailing.Tankers);
            left -= taken;
            Take(sailing, taken, reason);
        }

        if (ledger.Batches.Find(batch => batch.Id == decision && mayGo(batch)) is Batch pumped)
        {
            Take(pumped, pumped.Quantity, reason);
        }

        if (ledger.Hires.Find(hire => hire.Id == decision) is Hire hired)
        {
            int rented = Math.Min(left, hired.Rented);
            Take(hired, rented, Math.Min(left - rented, hired.Returned), reason);
        }
    }

    /// <summary>Takes out what a published notice says.</summary>
    public void Repeat(DecisionWithdrawnEvent notice)
    {
        if (notice.Quantity is double part && ledger.Batches.Find(batch => batch.Id == notice.Decision) is Batch pumped)
        {
            Take(pumped, Math.Min(part, pumped.Quantity), notice.Reason);
        }
        else
        {
            Take(notice.Decision, notice.Tankers, notice.Reason, mayGo: _ => true);
        }
    }

    /// <summary>The notices so far. Amounts are given only where a part of the decision still stands.</summary>
    public List<DecisionWithdrawnEvent> Notices()
    {
        HashSet<string?> standing =
        [
            .. ledger.Sailings.Concat<Movement>(ledger.Batches).Select(movement => movement.Id),
            .. ledger.Hires.Select(hire => hire.Id),
        ];
        return
        [
            .. _notices.Values.Select(notice =>
                standing.Contains(notice.Decision) ? notice : notice with { Tankers = null, Quantity = null }
            ),
        ];
    }

    // A departure within the ledger is undone by its absence. An older one is already part of the oldest stock.
    private void PutBack(Movement taken, int? tankers, string reason)
    {
        if (taken.Departs is null)
        {
            ledger.ReturnToOldestStock(taken.From, taken.Quantity);
        }

        if (taken is { Published: true, Id: string id })
        {
            Note(id, tankers, taken.Quantity, reason);
        }
    }

    private void Note(string decision, int? tankers, double? quantity, string reason) =>
        _notices[decision] = _notices.TryGetValue(decision, out DecisionWithdrawnEvent? earlier)
            ? earlier with
            {
                Tankers = earlier.Tankers + tankers,
                Quantity = earlier.Quantity + quantity,
            }
            : new DecisionWithdrawnEvent
            {
                Decision = decision,
                Reason = reason,
                Tankers = tankers,
                Quantity = quantity,
            };
}
