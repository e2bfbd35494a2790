using Optimizer.Tankers;
using Scheduler.Contracts;

namespace Scheduler.Replanning.Tankers;

/// <summary>
/// Takes decisions out of a ledger, in whole or in part, and keeps one notice for each decision touched.
/// </summary>
internal sealed class Withdrawals(TankerLedger ledger)
{
    private readonly OrderedDictionary<string, DecisionWithdrawnEvent> _notices = [];

    public void Take(Sailing sailing, int tankers, string reason, IEnumerable<string>? ships = null)
    {
        Sailing taken = TankerLedger.Split(sailing, tankers, ships);
        ledger.Sailings.RemoveAll(candidate => candidate.Tankers == 0);
        if (taken is { Departs: null, Chartered: not true })
        {
            ledger.Placements.Add(
                new TankerMove(ledger.Oldest, taken.From, taken.TankerType, tankers) { Ships = taken.Ships }
            );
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

    public void Take(Hire hire, int rented, int returned, string reason, IEnumerable<string>? ships = null)
    {
        HashSet<string> named = [.. ships ?? []];
        string[] Of(IReadOnlyList<string>? all, int count) => [.. (all ?? []).OrderBy(named.Contains).TakeLast(count)];
        (string[] notRented, string[] notReturned) = (Of(hire.RentedShips, rented), Of(hire.ReturnedShips, returned));
        (hire.RentedShips, hire.ReturnedShips) = (
            hire.RentedShips?.Except(notRented).ToArray(),
            hire.ReturnedShips?.Except(notReturned).ToArray()
        );
        Array.ForEach(notRented, ship => ledger.Document.EarliestReturns.Remove(ship));
        hire.Rented -= rented;
        hire.Returned -= returned;
        ledger.Hires.RemoveAll(candidate => candidate is { Rented: 0, Returned: 0 });
        Note(
            new DecisionWithdrawnEvent
            {
                Decision = hire.Id,
                Reason = reason,
                Tankers = rented + returned,
                Ships = [.. notRented, .. notReturned],
            }
        );
    }

    public void Take(Trade trade, string reason)
    {
        ledger.Trades.Remove(trade);
        Note(new DecisionWithdrawnEvent { Decision = trade.Id, Reason = reason });
    }

    /// <summary>Gives the cargoes of an anchoring their earlier wait, unless news of them has come since.</summary>
    public void Take(WaitOrder order, string reason)
    {
        ledger.Document.WaitOrders.Remove(order);
        Sailing[] waiting =
        [
            .. ledger.Sailings.Where(sailing => sailing.Cargoes?.Intersect(order.Cargoes).Any() == true),
        ];
        foreach (
            Sailing sailing in waiting.Where(sailing =>
                sailing.Arrives == order.Arrives && sailing.Wait >= order.Longer
            )
        )
        {
            (sailing.Arrives, sailing.Wait) = (sailing.Arrives - order.Longer, sailing.Wait - order.Longer);
        }

        Note(
            new DecisionWithdrawnEvent
            {
                Decision = order.Id,
                Reason = reason,
                Ships = [.. waiting.SelectMany(sailing => sailing.Ships ?? [])],
                Cargoes = [.. waiting.SelectMany(sailing => sailing.Cargoes!)],
            }
        );
    }

    /// <summary>
    /// Takes out up to so many tankers of a decision, or all that it pumps. Those due last go first, and rentals before
    /// returns.
    /// </summary>
    public void Take(
        string decision,
        int? tankers,
        string reason,
        Predicate<Movement> mayGo,
        IReadOnlyList<string>? ships = null
    )
    {
        int left = tankers ?? int.MaxValue;
        int Named(IReadOnlyList<string>? names, int all) =>
            ships is null || names is null ? all : names.Intersect(ships).Count();
        foreach (
            Sailing sailing in ledger
                .Sailings.FindAll(sailing => sailing.Id == decision && mayGo(sailing))
                .OrderByDescending(sailing => sailing.Arrives)
        )
        {
            if (Math.Min(left, Named(sailing.Ships, sailing.Tankers)) is > 0 and int taken)
            {
                left -= taken;
                Take(sailing, taken, reason, ships);
            }
        }

        if (ledger.Batches.Find(batch => batch.Id == decision && mayGo(batch)) is Batch pumped)
        {
            Take(pumped, pumped.Quantity, reason);
        }

        if (ledger.Hires.Find(hire => hire.Id == decision) is Hire hired)
        {
            int rented = Math.Min(left, Named(hired.RentedShips, hired.Rented));
            Take(hired, rented, Math.Min(left - rented, Named(hired.ReturnedShips, hired.Returned)), reason, ships);
        }

        ledger.Trades.FindAll(trade => trade.Id == decision).ForEach(trade => Take(trade, reason));
        ledger.Document.WaitOrders.FindAll(order => order.Id == decision).ForEach(order => Take(order, reason));
    }

    /// <summary>Takes out what a published notice says.</summary>
    public void Recover(DecisionWithdrawnEvent notice)
    {
        if (notice.Quantity is double part && ledger.Batches.Find(batch => batch.Id == notice.Decision) is Batch pumped)
        {
            Take(pumped, Math.Min(part, pumped.Quantity), notice.Reason);
        }
        else
        {
            Take(
                notice.Decision,
                notice.Tankers,
                notice.Reason,
                mayGo: _ => true,
                notice.Tankers is null ? null : notice.Ships
            );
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

    // Removing a movement that left within the ledger gives its oil back. An older one has been folded into the oldest
    // stock, which must be corrected.
    private void PutBack(Movement taken, int? tankers, string reason)
    {
        if (taken.Departs is null)
        {
            ledger.ReturnToOldestStock(taken.Source ?? taken.From, taken.Quantity);
        }

        if (taken is { Published: true, Id: string id })
        {
            Note(
                new DecisionWithdrawnEvent
                {
                    Decision = id,
                    Reason = reason,
                    Tankers = tankers,
                    Quantity = taken.Quantity,
                    Ships = (taken as Sailing)?.Ships,
                    Cargoes = (taken as Sailing)?.Cargoes,
                }
            );
        }
    }

    private void Note(DecisionWithdrawnEvent notice) =>
        _notices[notice.Decision] = _notices.TryGetValue(notice.Decision, out DecisionWithdrawnEvent? earlier)
            ? earlier with
            {
                Tankers = earlier.Tankers + notice.Tankers,
                Quantity = earlier.Quantity + notice.Quantity,
                Ships = earlier.Ships?.Concat(notice.Ships ?? []).ToArray(),
                Cargoes = earlier.Cargoes?.Concat(notice.Cargoes ?? []).ToArray(),
            }
            : notice;
}
