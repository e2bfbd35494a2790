namespace Optimizer.Road.Bound.Cuts;

/// <summary>Two customers that follow each other on a tour of some period, in either order. One &lt; Other.</summary>
internal readonly record struct Edge(int Period, int One, int Other);

/// <summary>The part of a row that lies on edges. It is a rule, so it also covers edges that are added later.</summary>
/// <param name="Members">By customer: whether it is in the set.</param>
/// <param name="Window">The periods whose edges count.</param>
/// <param name="Within">The coefficient of an edge with both ends in the set.</param>
/// <param name="Across">The coefficient of an edge with one end in it.</param>
internal sealed record EdgeTerms(bool[] Members, Window Window, double Within, double Across)
{
    public double Of(Edge edge) => Window.Contains(edge.Period) ? Of(edge.One, edge.Other) : 0;

    /// <summary>The coefficient in any period of the window.</summary>
    public double Of(int one, int other) =>
        Members[one] != Members[other] ? Across
        : Members[one] ? Within
        : 0;
}

/// <summary>A row of the <see cref="EdgeRelaxation"/>: Lower ≤ terms + edge terms ≤ Upper.</summary>
/// <param name="Lower">The lower limit.</param>
/// <param name="Upper">The upper limit.</param>
/// <param name="Terms">On the columns that are not edges, each at most once.</param>
/// <param name="Edges">Null where the row has no edges.</param>
internal sealed record EdgeRow(double Lower, double Upper, (int Column, double Value)[] Terms, EdgeTerms? Edges = null)
{
    /// <summary>The row terms + edge terms ≥ least. A column may come several times.</summary>
    public static EdgeRow AtLeast(double least, IEnumerable<(int Column, double Value)> terms, EdgeTerms? edges = null)
    {
        Dictionary<int, double> sums = [];
        foreach ((int column, double value) in terms)
        {
            sums[column] = sums.GetValueOrDefault(column) + value;
        }

        return new EdgeRow(
            least,
            double.PositiveInfinity,
            [.. sums.Where(sum => sum.Value != 0).Select(sum => (sum.Key, sum.Value))],
            edges
        );
    }
}
