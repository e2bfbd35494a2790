namespace Optimizer;

/// <summary>Dijkstra's algorithm on a full table of distances.</summary>
/// <remarks>Listed or rounded distances may be longer than a way through other places.</remarks>
internal static class ShortestPaths
{
    /// <summary>By place, the shortest way there from the depot and the shortest back; infinite if none.</summary>
    /// <param name="table">The distance from a to b, at [a][b].</param>
    /// <param name="depot">The depot's place in the table.</param>
    public static (double[] Outward, double[] Homeward) OutAndBack(double[][] table, int depot) =>
        (
            From(depot, table.Length, place => table[place]),
            From(depot, table.Length, place => [.. table.Select(row => row[place])])
        );

    /// <summary>By place, the length of the shortest path from an origin.</summary>
    public static double[] From(int origin, int places, Func<int, double[]> rows) =>
        FromAny([.. Enumerable.Range(0, places).Select(place => place == origin ? 0 : double.PositiveInfinity)], rows);

    /// <summary>By place, the cost of the cheapest path that ends there, wherever it begins.</summary>
    /// <param name="start">What it costs to begin at each place; infinite where a path may not.</param>
    /// <param name="rows">The length of each step, by its first place and then its second.</param>
    /// <param name="rate">The cost of a unit of length.</param>
    public static double[] FromAny(double[] start, Func<int, double[]> rows, double rate = 1)
    {
        double[] cost = [.. start];
        bool[] done = new bool[cost.Length];
        for (int here = Array.IndexOf(cost, cost.Min()); here >= 0; )
        {
            done[here] = true;
            double[] row = rows(here);
            (double reached, double least, int next) = (cost[here], double.PositiveInfinity, -1);
            for (int place = 0; place < cost.Length; place++)
            {
                if (!done[place])
                {
                    double through = reached + (rate * row[place]);
                    cost[place] = through < cost[place] ? through : cost[place];
                    (least, next) = cost[place] < least ? (cost[place], place) : (least, next);
                }
            }

            here = next;
        }

        return cost;
    }
}
