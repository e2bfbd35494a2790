using Optimizer.Flows;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>
/// Arcs whose flows together may not pass a bound. A minimum-cost flow cannot express that, so each arc has a share of
/// it as its capacity.
/// </summary>
internal sealed record SharedCapacity(int[] Arcs, double Bound, SharedLimit Limit, int Place);

/// <summary>
/// Shares out each <see cref="SharedCapacity"/> among its arcs, and moves a share to where it is worth more.
/// </summary>
/// <remarks>
/// Beside each arc lies an overflow arc, on which more than its share can flow as a hard violation. Flow there shows
/// that the share should grow.
/// </remarks>
internal sealed class CapacityShares
{
    // A smaller gain, as a share of the value, is rounding noise.
    private const double LeastGain = 1e-10;
    private const double LeastAmount = StockCost.Tolerance;

    // Where a whole step gains nothing, this share of it is tried.
    private const double SmallerStep = 0.25;

    private readonly Share[] _shares;

    public CapacityShares(SharedCapacity[] groups, List<FlowArc> arcs, DualPrices prices, double surcharge)
    {
        Groups = groups;
        List<Share> shares = [];
        foreach (
            IGrouping<int, SharedCapacity> owners in groups
                .SelectMany(group => group.Arcs, (group, arc) => (group, arc))
                .GroupBy(at => at.arc, at => at.group)
        )
        {
            FlowArc arc = arcs[owners.Key] = arcs[owners.Key] with
            {
                Capacity = owners.Min(group => group.Bound / group.Arcs.Length),
            };
            shares.Add(new Share(owners.Key, arcs.Count, [.. owners]));
            arcs.Add(
                FlowArc.HardViolation(
                    arc.From,
                    arc.To,
                    arc.Cost + owners.Sum(group => prices.Of(group.Limit)),
                    surcharge,
                    owners.First().Place
                )
            );
        }

        _shares = [.. shares];
    }

    public SharedCapacity[] Groups { get; }

    /// <summary>Gives more to each arc that overflows, wherever that lowers the value.</summary>
    /// <param name="flow">The oil's flow, balanced.</param>
    /// <param name="log">Its state.</param>
    /// <param name="settle">Balances the flow again; false where the value passes a limit.</param>
    /// <param name="thorough">Whether arcs that are merely full get more too.</param>
    public void Improve(IncrementalFlow flow, UndoLog log, Func<double, bool> settle, bool thorough)
    {
        foreach (Share share in _shares)
        {
            double wanted = flow.Flow(share.Overflow);
            if (wanted <= LeastAmount && thorough && flow.Room(share.Arc) <= LeastAmount && flow.Gain(share.Arc) > 0)
            {
                wanted = share.Groups.Min(group => group.Bound / group.Arcs.Length);
            }

            if (
                wanted > LeastAmount
                && !TryRaise(flow, log, settle, share, wanted, onlyUnused: true)
                && !TryRaise(flow, log, settle, share, wanted, onlyUnused: false)
            )
            {
                TryRaise(flow, log, settle, share, SmallerStep * wanted, onlyUnused: false);
            }
        }
    }

    private static double CapacityOf(IncrementalFlow flow, int arc) => flow.Flow(arc) + flow.Room(arc);

    private static bool TryRaise(
        IncrementalFlow flow,
        UndoLog log,
        Func<double, bool> settle,
        Share share,
        double wanted,
        bool onlyUnused
    )
    {
        double Spare(SharedCapacity group) =>
            group.Bound
            - group.Arcs.Sum(arc =>
                arc == share.Arc ? CapacityOf(flow, arc)
                : onlyUnused ? flow.Flow(arc)
                : 0
            );
        double amount = Math.Min(wanted, share.Groups.Min(Spare)),
            before = log.Values[IncrementalFlow.ValueEntry];
        if (amount <= LeastAmount)
        {
            return false;
        }

        int mark = log.Mark;
        foreach (SharedCapacity group in share.Groups)
        {
            // Unused room goes first, and then the flow that is worth least.
            double missing = amount + group.Arcs.Sum(arc => CapacityOf(flow, arc)) - group.Bound;
            int[] donors = [.. group.Arcs.Where(arc => arc != share.Arc).OrderBy(flow.Gain)];
            foreach (bool used in (ReadOnlySpan<bool>)[false, true])
            {
                foreach (int donor in donors)
                {
                    double taken = Math.Clamp(missing, 0, used ? flow.Flow(donor) : flow.Room(donor));
                    flow.AddCapacity(donor, -taken);
                    missing -= taken;
                }
            }
        }

        flow.AddCapacity(share.Arc, amount);
        if (settle(before - (LeastGain * Math.Abs(before))))
        {
            return true;
        }

        log.UndoTo(mark);
        return false;
    }

    private sealed record Share(int Arc, int Overflow, SharedCapacity[] Groups);
}
