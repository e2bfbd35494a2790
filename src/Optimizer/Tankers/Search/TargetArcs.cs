using Optimizer.Flows;

namespace Optimizer.Tankers.Search;

/// <summary>The arcs of one graph whose flow x has a target, and so costs c · x + w · |x − target|.</summary>
/// <remarks>
/// Each is split in two. The arc itself takes what lies beyond the target, at c + w. A second takes the rest, at c − w.
/// No arc may have a negative cost, so where w is above c the target is sent in advance, and the second arc runs
/// backwards and takes it back at w − c.
/// </remarks>
/// <param name="pinPenalty">The weight w of a pin.</param>
internal sealed class TargetArcs(double pinPenalty)
{
    private readonly OrderedDictionary<int, SplitArc> _split = [];

    /// <summary>Splits an arc if its decision has a target. The second arc goes at the end of the list.</summary>
    public void Add(List<FlowArc> arcs, int arc, SortedDictionary<int, DecisionTarget> targets, int cell)
    {
        if (!targets.TryGetValue(cell, out DecisionTarget target))
        {
            return;
        }

        FlowArc plain = arcs[arc];
        double weight = target.Pinned ? Math.Max(pinPenalty, 2 * plain.Cost) : target.Weight,
            amount = Math.Min(target.Amount, plain.Capacity),
            fixedCost = amount * Math.Min(weight, plain.Cost);
        ArcKind kind = target.Pinned ? ArcKind.SoftViolation : ArcKind.Plain;
        bool inAdvance = weight > plain.Cost;
        _split[arc] = new SplitArc(plain.From, plain.To, arcs.Count, inAdvance ? amount : 0, fixedCost, target.Pinned);
        arcs[arc] = target.OrMore
            ? plain
            : new FlowArc(plain.From, plain.To, plain.Cost + weight, plain.Capacity - amount, kind);
        arcs.Add(
            inAdvance
                ? new FlowArc(plain.To, plain.From, weight - plain.Cost, amount, kind)
                : new FlowArc(plain.From, plain.To, plain.Cost - weight, amount)
        );
    }

    public bool IsPinned(int arc) => _split.Count > 0 && _split.TryGetValue(arc, out SplitArc split) && split.Pinned;

    /// <summary>What is sent in advance, as supplies at the arcs' ends.</summary>
    public IEnumerable<(int Node, double Amount)> Supplies()
    {
        foreach (SplitArc split in _split.Values)
        {
            yield return (split.From, -split.InAdvance);
            yield return (split.To, split.InAdvance);
        }
    }

    /// <summary>What each split arc costs while neither half has any flow.</summary>
    public IEnumerable<double> FixedCosts() => _split.Values.Select(split => split.FixedCost);

    /// <summary>The whole flow of any arc.</summary>
    public double Flow(IncrementalFlow flow, int arc)
    {
        if (!_split.TryGetValue(arc, out SplitArc split))
        {
            return flow.Flow(arc);
        }

        double second = flow.Flow(split.Second);
        return flow.Flow(arc) + (split.InAdvance > 0 ? split.InAdvance - second : second);
    }

    private readonly record struct SplitArc(
        int From,
        int To,
        int Second,
        double InAdvance,
        double FixedCost,
        bool Pinned
    );
}
