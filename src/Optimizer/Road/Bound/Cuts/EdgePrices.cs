using Optimizer.Solvers;

namespace Optimizer.Road.Bound.Cuts;

/// <summary>What some prices on the rows of an <see cref="EdgeRelaxation"/> prove, over all of its edges.</summary>
/// <remarks>
/// <code>
/// L(π) = Constant + Σ(rows) π · (Lower if π > 0, else Upper) + Σ(columns and edges) min(reduced cost · value)
/// </code>
/// Each minimum is over the column's own limits. L(π) is a bound for any π, so it does not rest on the simplex method's
/// tolerances, nor on which edges it was given.
/// </remarks>
internal sealed class EdgePrices
{
    // This share of the sizes of the terms is taken off. It is ten thousand times the rounding of one sum of doubles.
    private const double RoundingShare = 1e-12;

    private readonly EdgeRelaxation _relaxation;
    private double _sum;
    private double _sizes;

    /// <param name="relaxation">The columns and edges.</param>
    /// <param name="priced">Rows that hold for it, each with any price.</param>
    public EdgePrices(EdgeRelaxation relaxation, IEnumerable<(EdgeRow Row, double Price)> priced)
    {
        _relaxation = relaxation;
        Add(relaxation.Constant);
        double[] reduced = [.. relaxation.Columns.Select(column => column.Cost)];

        // At [period][one × customers + other]: what the rows pay for an edge.
        int customers = relaxation.Customers;
        double[][] paid = [.. relaxation.Tours.Select(_ => new double[customers * customers])];
        foreach ((EdgeRow row, double price) in priced)
        {
            // A price of the wrong sign would multiply an infinite limit, and is taken as 0.
            double earned = price * (price > 0 ? row.Lower : row.Upper);
            if (price == 0 || !double.IsFinite(earned))
            {
                continue;
            }

            Add(earned);
            foreach ((int column, double value) in row.Terms)
            {
                reduced[column] -= price * value;
            }

            if (row.Edges is EdgeTerms edges)
            {
                Pay(paid, edges, price);
            }
        }

        foreach ((int index, Column column) in relaxation.Columns.Index())
        {
            Add(reduced[index] * (reduced[index] > 0 ? column.Lower : column.Upper));
        }

        PriceEdges(paid);
    }

    /// <summary>L(π).</summary>
    public double Bound => _sum - (RoundingShare * _sizes);

    /// <summary>The edges of negative reduced cost.</summary>
    public List<(Edge Edge, double ReducedCost)> Attractive { get; } = [];

    private void Add(double term)
    {
        _sum += term;
        _sizes += Math.Abs(term);
    }

    private void Pay(double[][] paid, EdgeTerms edges, double price)
    {
        int customers = _relaxation.Customers;
        for (int member = 0; member < customers; member++)
        {
            for (int other = 0; edges.Members[member] && other < customers; other++)
            {
                // An edge within the set is met from both ends, and is paid from the lower.
                double payment = edges.Members[other] && other <= member ? 0 : price * edges.Of(member, other);
                for (int period = edges.Window.First; payment != 0 && period <= edges.Window.Last; period++)
                {
                    paid[period][(Math.Min(member, other) * customers) + Math.Max(member, other)] += payment;
                }
            }
        }
    }

    private void PriceEdges(double[][] paid)
    {
        int customers = _relaxation.Customers;
        for (int period = 0; period < paid.Length; period++)
        {
            for (int one = 0; one < customers; one++)
            {
                for (int other = one + 1; other < customers; other++)
                {
                    var edge = new Edge(period, one, other);
                    double reduced = _relaxation.CostOf(edge) - paid[period][(one * customers) + other];
                    if (reduced < 0)
                    {
                        Add(reduced * _relaxation.MostStops(period));
                        Attractive.Add((edge, reduced));
                    }
                }
            }
        }
    }
}
