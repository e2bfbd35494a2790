namespace Optimizer.Road.Paper;

/// <summary>The arcs that lead to a customer in the arc-flow model.</summary>
/// <remarks>A cell is an arc in one period. Values for cells are at [period × Count + arc].</remarks>
internal sealed class RoadArcs
{
    private RoadArcs(RoadModel model, Func<int, int> copiesTo)
    {
        IEnumerable<int> customers = Enumerable.Range(0, model.Customers);
        IEnumerable<RoadArc> fromDepot =
            from to in customers
            from copy in Enumerable.Range(0, copiesTo(to))
            select new RoadArc(model.Depot, to, copy);
        IEnumerable<RoadArc> between =
            from tail in customers
            from head in customers
            where head != tail
            select new RoadArc(tail, head, 0);
        All = [.. fromDepot, .. between];
        Lengths = [.. All.Select(arc => model.Geography.From[arc.From][arc.To])];
        Cells = All.Length * model.Periods;
    }

    /// <summary>Those from the depot come first, and the copies of an arc lie together.</summary>
    public RoadArc[] All { get; }

    public double[] Lengths { get; }

    public int Count => All.Length;

    public int Cells { get; }

    /// <summary>
    /// With several copies of the depot's arc to each customer, so that no arc needs a second vehicle.
    /// </summary>
    public static RoadArcs WithCopies(RoadModel model, RoadSurrogateTuning tuning) =>
        new(model, customer => CopiesTo(model, customer, tuning));

    public static RoadArcs WithoutCopies(RoadModel model) => new(model, _ => 1);

    /// <summary>How many cells <see cref="WithCopies"/> would give, without building them.</summary>
    public static double CellsOf(RoadModel model, RoadSurrogateTuning tuning) =>
        model.Periods
        * Enumerable
            .Range(0, model.Customers)
            .Sum(customer => model.Customers - 1.0 + CopiesTo(model, customer, tuning));

    public int Cell(int period, int arc) => (period * Count) + arc;

    private static int CopiesTo(RoadModel model, int customer, RoadSurrogateTuning tuning)
    {
        double loads = Math.Ceiling(model.LargestDelivery(customer) / model.Capacity);
        return model.Split ? (int)Math.Min(model.Fleet.Max(), Math.Max(tuning.MinArcCopies, loads)) : 1;
    }
}

/// <summary>A leg between two places. Only the depot's arcs have a copy other than 0.</summary>
internal readonly record struct RoadArc(int From, int To, int Copy);
