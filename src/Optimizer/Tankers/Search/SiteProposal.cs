using System.Runtime.CompilerServices;
using Optimizer.Lagrangian;

namespace Optimizer.Tankers.Search;

/// <summary>
/// The changes that a <see cref="SiteReoptimiser"/> has found, handed out in parts from the earliest.
/// </summary>
/// <remarks>
/// A part ends between periods where the stock is as it was, so each can be accepted or rejected alone.
/// </remarks>
internal sealed class SiteProposal(SearchSpace space)
{
    // The latest pick is first. A pick's label is the sailing that loses a tanker, and its tag the one that gains it.
    private readonly List<Pick> _picks = [];

    /// <summary>Takes the cheapest path of a finished programme.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TraceFrom(StageChain chain)
    {
        _picks.Clear();
        chain.Trace(_picks);
    }

    /// <summary>Fills the list with the next part; false where none is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool NextPart(List<SailingChange> changes)
    {
        changes.Clear();
        for (int index = _picks.Count - 1, lastArrival = 0; index >= 0; index--)
        {
            Pick pick = _picks[index];
            int arrival = Arrival(pick);
            if (changes.Count > 0 && pick.From == 0 && arrival != lastArrival)
            {
                break;
            }

            Add(changes, pick.Label, -1);
            Add(changes, pick.Tag, 1);
            lastArrival = arrival;
            _picks.RemoveAt(index);
        }

        return changes.Count > 0;
    }

    // Keeps one net change for each sailing.
    private static void Add(List<SailingChange> changes, int sailing, int tankers)
    {
        int index = changes.Count - 1;
        while (index >= 0 && changes[index].Sailing != sailing)
        {
            index--;
        }

        if (index >= 0)
        {
            tankers += changes[index].Tankers;
            changes.RemoveAt(index);
        }

        if (tankers != 0 && sailing != PricedTanker.NoSailing)
        {
            changes.Add(new SailingChange(sailing, tankers));
        }
    }

    private int Arrival(Pick pick)
    {
        int sailing = Math.Max(pick.Label, pick.Tag);
        return (sailing % space.Periods) + space.Lanes[sailing / space.Periods].Lead;
    }
}
