namespace Optimizer.Flows;

/// <summary>What it means for a plan when an arc carries flow.</summary>
internal enum ArcKind : byte
{
    Plain,

    /// <summary>The flow is the amount by which a soft limit is violated.</summary>
    SoftViolation,

    /// <summary>
    /// The flow is the amount by which a hard limit is violated. A search may pass through such states, but they are
    /// not feasible plans.
    /// </summary>
    HardViolation,
}

/// <summary>
/// The fixed shape of a minimum-cost flow problem. Node 0 is the root, which gives and takes any amount.
/// </summary>
/// <remarks>
/// Every arc has two residual arcs, forward and backward, which are called its sides. The sides that leave one node lie
/// together in memory (a forward star).
/// </remarks>
internal sealed class FlowGraph
{
    public const int Root = 0;

    private readonly int[] _forwardSide;

    /// <param name="nodes">How many nodes there are.</param>
    /// <param name="trunkNodes">Nodes below this number lie on most paths, so searches visit them first.</param>
    /// <param name="arcs">No cost may be negative.</param>
    public FlowGraph(int nodes, int trunkNodes, IReadOnlyList<FlowArc> arcs)
    {
        Nodes = nodes;
        TrunkNodes = trunkNodes;
        First = new int[nodes + 1];
        foreach (FlowArc arc in arcs)
        {
            First[arc.From + 1]++;
            First[arc.To + 1]++;
        }

        for (int node = 0; node < nodes; node++)
        {
            First[node + 1] += First[node];
        }

        Head = new int[2 * arcs.Count];
        Mate = new int[Head.Length];
        Cost = new double[Head.Length];
        Capacity = new double[Head.Length];
        Kind = new ArcKind[Head.Length];
        _forwardSide = new int[arcs.Count];
        int[] next = [.. First];
        var hardViolations = new List<HardViolationArc>();
        for (int index = 0; index < arcs.Count; index++)
        {
            FlowArc arc = arcs[index];
            int forward = _forwardSide[index] = next[arc.From]++,
                backward = next[arc.To]++;
            (Head[forward], Mate[forward], Cost[forward], Kind[forward], Capacity[forward]) = (
                arc.To,
                backward,
                arc.Cost + arc.Surcharge,
                arc.Kind,
                arc.Capacity
            );
            (Head[backward], Mate[backward], Cost[backward], Kind[backward]) = (
                arc.From,
                forward,
                -Cost[forward],
                arc.Kind
            );
            if (arc.Kind == ArcKind.HardViolation)
            {
                hardViolations.Add(new HardViolationArc(forward, arc.Cost, arc.Surcharge, arc.Place));
            }
        }

        HardViolationArcs = [.. hardViolations];
    }

    public int Nodes { get; }

    public int TrunkNodes { get; }

    /// <summary>The sides that leave a node run from First[node] up to First[node + 1].</summary>
    public int[] First { get; }

    /// <summary>By side, the node that it enters.</summary>
    public int[] Head { get; }

    /// <summary>By side, the opposite side of the same arc.</summary>
    public int[] Mate { get; }

    /// <summary>By side, the cost of a unit with the initial surcharge. A backward side has the negative.</summary>
    public double[] Cost { get; }

    /// <summary>By side, the residual capacity at zero flow, which is 0 for a backward side.</summary>
    public double[] Capacity { get; }

    public ArcKind[] Kind { get; }

    public HardViolationArc[] HardViolationArcs { get; }

    public int ForwardSide(int arc) => _forwardSide[arc];
}

/// <summary>An arc of a <see cref="FlowGraph"/>. An arc that is not plain must have a positive cost.</summary>
internal readonly record struct FlowArc(
    int From,
    int To,
    double Cost,
    double Capacity = double.PositiveInfinity,
    ArcKind Kind = ArcKind.Plain
)
{
    /// <summary>
    /// A hard-violation arc's initial penalty per unit, on top of its cost. It must be positive, and a search raises it
    /// while the arc is in use.
    /// </summary>
    public double Surcharge { get; private init; }

    /// <summary>The caller's number for where a hard-violation arc lies.</summary>
    public int Place { get; private init; }

    public static FlowArc HardViolation(int from, int to, double cost, double surcharge, int place) =>
        new(from, to, cost, Kind: ArcKind.HardViolation) { Surcharge = surcharge, Place = place };
}

/// <summary>
/// A hard-violation arc's forward side, its cost without surcharge, its first surcharge, and its place.
/// </summary>
internal readonly record struct HardViolationArc(int Side, double Cost, double Surcharge, int Place);
