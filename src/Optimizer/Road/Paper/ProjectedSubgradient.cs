namespace Optimizer.Road.Paper;

/// <summary>The projected subgradient step that both relaxations take.</summary>
internal static class ProjectedSubgradient
{
    /// <summary>
    /// Moves each price along its slope, but not below 0. Slopes that push a price of 0 down do not count towards the
    /// norm.
    /// </summary>
    /// <param name="prices">The multipliers, by constraint.</param>
    /// <param name="slopes">The subgradient, likewise.</param>
    /// <param name="sizeFor">The step's size, given the squared norm.</param>
    public static void Climb(double[][] prices, double[][] slopes, Func<double, double> sizeFor)
    {
        double normSquared = 0;
        foreach ((double[] row, double[] rising) in prices.Zip(slopes))
        {
            for (int index = 0; index < row.Length; index++)
            {
                normSquared += row[index] > 0 || rising[index] > 0 ? rising[index] * rising[index] : 0;
            }
        }

        double size = sizeFor(normSquared);
        foreach ((double[] row, double[] rising) in prices.Zip(slopes))
        {
            for (int index = 0; index < row.Length; index++)
            {
                row[index] = Math.Max(0, row[index] + (size * rising[index]));
            }
        }
    }
}
