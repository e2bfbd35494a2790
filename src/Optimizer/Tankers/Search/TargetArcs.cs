using Optimizer.Flows;

namespace Optimizer.Tankers.Search;

/// <summary>The arcs of one graph whose flow has an aim, and so costs c · x + w · |x − target|.</summary>
/// <remarks>
/// The arc itself takes what lies beyond the target, at c + w. A second takes the rest, at c − w. Where that would be
/// negative, the target is sent in advance and the second arc takes it back, at w − c.
/// </remarks>
/// <param name="pinPenalty">The weight of a pin.</param>
internal sealed class TargetArcs(double pinPenalty)
{
    private readonly OrderedDictionary<int, Aimed> _aimed = [];

    /// <summary>
    /// Gives an arc the aim of its decision, if there is one. The second arc goes at the end of the list.
    /// </summary>
    public void Add(List<FlowArc> arcs, int arc, SortedDictionary<int, DecisionTarget> aims, int cell)
    {
        if (!aims.TryGetValue(cell, out DecisionTarget aim))
        {
            return;
        }

        FlowArc plain = arcs[arc];
        double weight = aim.Pinned ? Math.Max(pinPenalty, 2 * plain.Cost) : aim.Weight,
            target = Math.Min(aim.Amount, plain.Capacity);
        ArcKind kind = aim.Pinned ? ArcKind.Breach : ArcKind.Plain;
        bool inAdvance = weight > plain.Cost;
        _aimed[arc] = new Aimed(
            plain.From,
            plain.To,
            arcs.Count,
            inAdvance ? target : 0,
            target * Math.Min(weight, plain.Cost),
            aim.Pinned
        );
        arcs[arc] = new FlowArc(plain.From, plain.To, plain.Cost + weight, plain.Capacity - target, kind);
        arcs.Add(
            inAdvance
                ? new FlowArc(plain.To, plain.From, weight - plain.Cost, target, kind)
                : new FlowArc(plain.From, plain.To, plain.Cost - weight, target)
        );
    }

    public bool IsPinned(int arc) => _aimed.Count > 0 && _aimed.TryGetValue(arc, out Aimed aimed) && aimed.Pinned;

    /// <summary>Puts what is sent in advance into an empty flow.</summary>
    public void Begin(IncrementalFlow flow, UndoLog undoLog)
    {
        foreach (Aimed aimed in _aimed.Values)
        {
            undoLog.Add(IncrementalFlow.ValueEntry, aimed.FirstCost);
            flow.AddExcess(aimed.From, -aimed.InAdvance);
            flow.AddExcess(aimed.To, aimed.InAdvance);
        }
    }

    /// <summary>The whole flow of any arc.</summary>
    public double Flow(IncrementalFlow flow, int arc) =>
        flow.Flow(arc)
        + (
            !_aimed.TryGetValue(arc, out Aimed aimed) ? 0
            : aimed.InAdvance > 0 ? aimed.InAdvance - flow.Flow(aimed.Second)
            : flow.Flow(aimed.Second)
        );

    private readonly record struct Aimed(int From, int To, int Second, double InAdvance, double FirstCost, bool Pinned);
}
