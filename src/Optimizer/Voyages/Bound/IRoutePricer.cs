using Optimizer.Solvers;

namespace Optimizer.Voyages.Bound;

/// <summary>
/// Solves the ships' subproblems: each ship's route of least net cost (cost less revenue) at some prices.
/// </summary>
internal interface IRoutePricer
{
    /// <summary>
    /// By block, how many of its columns a plan can use: the right-hand side of its convexity row. A block is a ship,
    /// or some of a ship's voyages.
    /// </summary>
    IReadOnlyList<double> BlockLimits { get; }

    /// <summary>
    /// How many of the first rows earn revenue in its subproblems. The prices of the others must be 0.
    /// </summary>
    int PricedRows { get; }

    /// <summary>Σ over blocks of limit · min(0, least net cost of a column).</summary>
    /// <param name="prices">By row of the <see cref="CargoConstraints"/>.</param>
    /// <param name="columns">Gets the best column of each block, and any other good ones.</param>
    /// <param name="budget">If its time runs out, the pricer may stop early, and the result means nothing.</param>
    double Price(double[] prices, List<PricedRoute> columns, Budget budget);
}

/// <summary>A column of the master programme.</summary>
/// <param name="Block">Its block.</param>
/// <param name="Cost">Its cost, less what the ship would cost idle.</param>
/// <param name="Entries">Its tonnes in cargo rows and its voyages in cut rows. A row may come twice.</param>
internal sealed record PricedRoute(int Block, double Cost, List<(int Row, double Amount)> Entries)
{
    /// <summary>Its voyages, where the pricer gives them for the separation of cuts.</summary>
    public IReadOnlyList<RelaxedVoyage> Voyages { get; init; } = [];

    /// <summary>Its cost less its revenue at some prices.</summary>
    public double NetCost(double[] prices) => Cost - Entries.Sum(entry => entry.Amount * prices[entry.Row]);
}
