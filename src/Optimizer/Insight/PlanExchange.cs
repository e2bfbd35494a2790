namespace Optimizer.Insight;

/// <summary>What two solves need in order to offer each other their plans, and keep the better.</summary>
internal static class PlanExchange
{
    /// <summary>What the solver minimised: the objective, or the cost where there is none.</summary>
    public static double? Minimised(this Plan plan) => plan.Objective ?? plan.Cost;

    /// <summary>
    /// The options under which a solve adopts its warm start without searching. One unit of work is enough for that.
    /// </summary>
    public static SolveOptions ToTakeOver(this SolveOptions options) =>
        options with
        {
            Method = SolveMethods.Lagrangian,
            TimeLimit = null,
            Gap = null,
            WorkLimit = 1,
            OnlyTakesOver = true,
        };
}
