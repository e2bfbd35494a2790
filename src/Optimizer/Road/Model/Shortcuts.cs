using Optimizer.Lagrangian;

namespace Optimizer.Road;

/// <summary>
/// The shortest ways between places, where listed or rounded distances make it shorter to go by way of a customer.
/// </summary>
internal sealed class Shortcuts
{
    /// <summary>
    /// Floyd's algorithm takes about a tenth of a second at this size, and eight times as long at twice the size.
    /// </summary>
    public const int MaxPlaces = 700;

    private const double RelativeTolerance = 1e-12;

    private readonly double[][] _direct;

    /// <param name="direct">The distances, with the depot last. No way leads through that.</param>
    public Shortcuts(double[][] direct)
    {
        _direct = direct;
        Lengths = [.. direct.Select(row => row.ToArray())];
        for (int via = 0; via < direct.Length - 1; via++)
        {
            foreach (double[] row in Lengths)
            {
                MinPlus.Relax(row, Lengths[via], row[via]);
            }
        }
    }

    /// <summary>The length of the shortest way from a to b, at [a][b].</summary>
    public double[][] Lengths { get; }

    /// <summary>The customers to pass between two places, in order.</summary>
    public IEnumerable<int> Between(int from, int to)
    {
        if (Lengths[from][to] >= _direct[from][to] * (1 - RelativeTolerance))
        {
            return [];
        }

        // Dijkstra's algorithm along the places that lie on some shortest way, which are few.
        bool OnTheWay(int via) =>
            via != from
            && via != to
            && Lengths[from][via] + Lengths[via][to] <= Lengths[from][to] * (1 + RelativeTolerance);
        int[] places = [from, .. Enumerable.Range(0, _direct.Length - 1).Where(OnTheWay), to];
        double[] reached = [.. places.Select(place => _direct[from][place])];
        int[] before = new int[places.Length];
        for (List<int> open = [.. Enumerable.Range(1, places.Length - 2)]; open.Count > 0; )
        {
            int next = open.MinBy(index => reached[index]);
            open.Remove(next);
            foreach (int other in open.Append(places.Length - 1))
            {
                double through = reached[next] + _direct[places[next]][places[other]];
                if (through < reached[other])
                {
                    (reached[other], before[other]) = (through, next);
                }
            }
        }

        var passed = new Stack<int>();
        for (int index = before[^1]; index != 0; index = before[index])
        {
            passed.Push(places[index]);
        }

        return passed;
    }
}
