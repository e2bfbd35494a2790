namespace Optimizer.Road.Paper;

/// <summary>The projected subgradient step that both relaxations take.</summary>
internal static class ProjectedSubgradient
{
    /// <summary>
    /// λ ← max(0, λ + size · g). A component of g that pushes a multiplier of 0 down does not count towards the norm.
    /// </summary>
    /// <param name="multipliers">λ, at [constraint][cell].</param>
    /// <param name="subgradient">g, likewise.</param>
    /// <param name="sizeFor">The step's size, given the squared norm.</param>
    public static void Step(double[][] multipliers, double[][] subgradient, Func<double, double> sizeFor)
    {
        double normSquared = 0;
        foreach ((double[] row, double[] slopes) in multipliers.Zip(subgradient))
        {
            for (int index = 0; index < row.Length; index++)
            {
                normSquared += row[index] > 0 || slopes[index] > 0 ? slopes[index] * slopes[index] : 0;
            }
        }

        double size = sizeFor(normSquared);
        foreach ((double[] row, double[] slopes) in multipliers.Zip(subgradient))
        {
            for (int index = 0; index < row.Length; index++)
            {
                row[index] = Math.Max(0, row[index] + (size * slopes[index]));
            }
        }
    }
}
