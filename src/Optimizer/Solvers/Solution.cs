namespace Optimizer.Solvers;

/// <summary>How a native solve ended.</summary>
internal enum Outcome
{
    /// <summary>Optimal, or within the gap asked for.</summary>
    Solved,

    /// <summary>Proven to have no solution.</summary>
    Infeasible,

    /// <summary>Stopped by the node limit, and so at the same point on every machine.</summary>
    OutOfNodes,

    /// <summary>Stopped by the clock or by cancellation.</summary>
    OutOfTime,

    /// <summary>Unbounded, or the solver gave up for numerical reasons.</summary>
    Failed,
}

/// <summary>The result of a native solve, copied out so that it outlives the solver and any edit.</summary>
/// <param name="Outcome">How it ended.</param>
/// <param name="Values">The best solution by column; null where none was found.</param>
/// <param name="Objective">Its value.</param>
/// <param name="Bound">A lower bound on the model's optimum; null where the solver proved none.</param>
/// <param name="Nodes">Branch-and-bound nodes.</param>
internal sealed record Solution(
    Outcome Outcome,
    double[]? Values = null,
    double Objective = double.NaN,
    double? Bound = null,
    long Nodes = 0
);

/// <summary>When a native solve stops, besides at the end of its budget's time.</summary>
/// <param name="TimeShare">The part of the time left that it may use.</param>
/// <param name="Nodes">The most branch-and-bound nodes.</param>
/// <param name="Gap">The gap that is good enough, in per cent of the bound.</param>
/// <param name="Seed">The seed of its random choices.</param>
/// <param name="Presolve">
/// Whether GLOP simplifies the model first, which costs more than it saves when it starts from a good basis.
/// </param>
/// <param name="Lean">
/// Whether SCIP goes without presolving and cuts, which cost more than they save in set partitioning.
/// </param>
/// <param name="GlopSettings">Further fields of GLOP's parameters, in protobuf's text format.</param>
internal sealed record SolverLimits(
    double TimeShare = 1,
    long Nodes = long.MaxValue,
    double Gap = 0,
    int Seed = 0,
    bool Presolve = true,
    bool Lean = false,
    string GlopSettings = ""
);

/// <summary>The back ends of OR-Tools that can be interrupted and report their status correctly.</summary>
internal enum Backend
{
    /// <summary>Linear programmes; integrality is ignored. A solve after an edit starts from the last basis.</summary>
    Glop,

    /// <summary>Mixed-integer programmes.</summary>
    Scip,

    /// <summary>
    /// For comparison only: it makes every column integer, so neither its bound nor its infeasibility is the model's.
    /// </summary>
    CpSat,
}
