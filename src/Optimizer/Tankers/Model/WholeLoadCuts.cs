namespace Optimizer.Tankers;

/// <summary>Σ weight · tankers ≤ most, with a weight for each size of load, from the smallest.</summary>
internal sealed record WholeLoadCut(double[] Loads, int[] Weights, int Most)
{
    public int WeightOf(double load) => Array.IndexOf(Loads, load) is >= 0 and int size ? Weights[size] : 0;
}

/// <summary>
/// What a limit on quantity implies for whole loads. A limit of 1,400 holds two loads of 700 or one of 1,000, so
/// small + 2 · large ≤ 2, where fractions would allow 1.4 large ones.
/// </summary>
/// <remarks>
/// It lists every full pattern of loads, and tries every set of small weights that rise with the load. The most is the
/// heaviest pattern's weight, so each cut is true by construction. Those that are facets of the patterns' convex hull are
/// kept.
/// </remarks>
internal static class WholeLoadCuts
{
    // A limit that holds more loads than this loses little by being shared in fractions of one.
    private const int MostLoads = 8;

    // With more sizes than this, so many are sampled and each load counts as the next smaller sample. The patterns and
    // weights to try grow exponentially with the sizes.
    private const int MostSizes = 5;
    private const int MostWeight = 6;
    private const int MostCuts = 4;

    /// <summary>The deepest cuts first. A load that is above the limit by itself has none.</summary>
    /// <param name="loads">The sizes of load, ascending.</param>
    /// <param name="limit">The most that they may add up to.</param>
    public static WholeLoadCut[] Of(double[] loads, double limit)
    {
        double room = limit + TankerRules.Tolerance;
        double[] counted = Array.FindAll(loads, load => load <= room && room < (MostLoads + 1) * load);
        double[] sizes =
            counted.Length <= MostSizes
                ? counted
                : [.. Enumerable.Range(0, MostSizes).Select(size => counted[size * counted.Length / MostSizes])];
        if (sizes.Length == 0)
        {
            return [];
        }

        int[][] patterns = [.. FullPatterns(sizes, sizes.Length - 1, room, new int[sizes.Length])];
        int[] Spread(int[] weights) =>
            [.. counted.Select(load => weights[Array.FindLastIndex(sizes, size => size <= load)])];
        return
        [
            .. (
                from weights in RisingWeights(sizes.Length, MostWeight)
                where weights[^1] > 0 && CommonStep.Of([.. weights.Select(weight => (double)weight)]) == 1
                let most = patterns.Max(pattern => Weigh(weights, pattern))
                let depth = weights.Zip(sizes, (weight, size) => weight * limit / size).Max() / most
                where
                    depth > 1 + TankerRules.Tolerance
                    && IsFacet(weights, Array.FindAll(patterns, pattern => Weigh(weights, pattern) == most))
                orderby depth descending
                select new WholeLoadCut(counted, Spread(weights), most)
            ).Take(MostCuts),
        ];
    }

    private static int Weigh(int[] weights, int[] pattern)
    {
        int sum = 0;
        for (int size = 0; size < weights.Length; size++)
        {
            sum += weights[size] * pattern[size];
        }

        return sum;
    }

    /// <summary>The counts of each size to which not even the smallest can be added.</summary>
    private static IEnumerable<int[]> FullPatterns(double[] sizes, int size, double room, int[] counts)
    {
        int most = (int)Math.Max(0, Math.Floor(room / sizes[size]));
        for (counts[size] = size == 0 ? most : 0; counts[size] <= most; counts[size]++)
        {
            foreach (
                int[] pattern in size == 0
                    ?
                    [
                        [.. counts],
                    ]
                    : FullPatterns(sizes, size - 1, room - (counts[size] * sizes[size]), counts)
            )
            {
                yield return pattern;
            }
        }
    }

    private static IEnumerable<int[]> RisingWeights(int sizes, int most) =>
        sizes == 0
            ?
            [
                [],
            ]
            : Enumerable
                .Range(0, most + 1)
                .SelectMany(last => RisingWeights(sizes - 1, last), (last, first) => (int[])[.. first, last]);

    /// <summary>
    /// Whether the patterns that meet a cut span all the sizes that it weighs, by Gaussian elimination, and one has room
    /// for a load that it does not weigh.
    /// </summary>
    private static bool IsFacet(int[] weights, int[][] tight)
    {
        int unweighed = weights.Count(weight => weight == 0);
        List<long[]> rows =
        [
            .. tight.Select(pattern => pattern.Skip(unweighed).Select(count => (long)count).ToArray()),
        ];
        for (int column = 0; column < weights.Length - unweighed; column++)
        {
            if (rows.Find(row => row[column] != 0) is not long[] pivot)
            {
                return false;
            }

            rows = rows.ConvertAll(row =>
                row.Zip(pivot, (own, other) => (own * pivot[column]) - (other * row[column])).ToArray()
            );
        }

        return unweighed == 0 || tight.Any(pattern => pattern[unweighed - 1] > 0);
    }
}
