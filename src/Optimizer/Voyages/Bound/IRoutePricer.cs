using Optimizer.Solvers;

namespace Optimizer.Voyages.Bound;

/// <summary>Finds what each ship would do on its own, if it were paid the prices for what it serves.</summary>
internal interface IRoutePricer
{
    /// <summary>
    /// How many columns of each block a plan can use. A block is a ship, or some of a ship's voyages.
    /// </summary>
    IReadOnlyList<double> BlockLimits { get; }

    /// <summary>How many of the first rows it pays for. The prices of the others must stay 0.</summary>
    int PricedRows { get; }

    /// <summary>The least sum of cost less pay over all blocks, which is at most 0.</summary>
    /// <param name="prices">By row of the <see cref="CargoConstraints"/>.</param>
    /// <param name="columns">Gets the best column of each block, and any other good ones.</param>
    /// <param name="budget">If its time runs out, the pricer may call early, and the result means nothing.</param>
    double Price(double[] prices, List<PricedRoute> columns, Budget budget);
}

/// <summary>A column of the master programme.</summary>
/// <param name="Block">Its block.</param>
/// <param name="Cost">Its cost, less what the ship would cost idle.</param>
/// <param name="Entries">
/// The tonnes that it gives to cargoes and the voyages that it gives to cuts. A row may come twice.
/// </param>
internal sealed record PricedRoute(int Block, double Cost, List<(int Row, double Amount)> Entries);
