using System.Text.Json.Serialization;
using Optimizer.Kinds;
using Optimizer.Voyages;

namespace Optimizer;

/// <summary>How to solve. The solve stops at the first limit reached, or when its plan is proven optimal.</summary>
public sealed record SolveOptions
{
    /// <summary>The time limit that holds when no limit is set.</summary>
    public static readonly TimeSpan DefaultTimeLimit = TimeSpan.FromSeconds(10);

    /// <summary>One of <see cref="SolveMethods"/>.</summary>
    public string Method { get; init; } = SolveMethods.Lagrangian;

    /// <summary>The most wall-clock time.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The proven gap, in per cent, that is good enough.</summary>
    public double? Gap { get; init; }

    /// <summary>The most work, in the method's own steps. Unlike time it is the same on every machine.</summary>
    public long? WorkLimit { get; init; }

    /// <summary>The seed of every random choice.</summary>
    public int Seed { get; init; }

    /// <summary>The most threads; null for all cores. It changes the speed and never the plan.</summary>
    public int? Threads { get; init; }

    /// <summary>The absolute period of the scenario's period 1. Multipliers are keyed by absolute period.</summary>
    public int FirstPeriod { get; init; } = 1;

    /// <summary>
    /// Whether the world goes on after the horizon, so that empty tanks and stranded tankers at its end have a price.
    /// </summary>
    public bool Rolling { get; init; }

    /// <summary>Whether to minimise the expected cost of stock where demand has a standard deviation.</summary>
    public bool Hedged { get; init; }

    /// <summary>
    /// The price of each sailing, rental, return or visit that is added to or dropped from the warm start, within
    /// <see cref="ChurnPeriods"/>.
    /// </summary>
    public double ChurnCost { get; init; }

    /// <summary>A further such price, in per cent of what a laden sailing or a visit typically costs.</summary>
    public double ChurnPercent { get; init; }

    /// <summary>How many periods from the first have a price for churn; null for the nearer half.</summary>
    public int? ChurnPeriods { get; init; }

    /// <summary>How many periods from the first keep the warm start's decisions, unless that brings a violation.</summary>
    public int FirmPeriods { get; init; }

    /// <summary>How the continuous and discrete methods generate and price a voyage schedule's routes.</summary>
    public RouteOptions Routes { get; init; } = RouteOptions.Default;

    /// <summary>
    /// Whether the search recomputes each incremental cost from scratch, and throws at a difference or at a bound above
    /// its plan. It is many times slower, and never changes the plan.
    /// </summary>
    internal bool SelfChecking { get; init; }

    /// <summary>Whether the warm start has had its search already, so that the plan is not degraded for want of one.</summary>
    [JsonInclude]
    internal bool OnlyTakesOver { get; init; }

    /// <summary>Whether leaving the warm start has any price.</summary>
    public bool PricesChurn => ChurnCost > 0 || ChurnPercent > 0 || FirmPeriods > 0;

    /// <summary>The time limit in force: the default holds only where no limit of any kind is set.</summary>
    public TimeSpan? EffectiveTimeLimit => TimeLimit ?? (Gap is null && WorkLimit is null ? DefaultTimeLimit : null);
}

/// <summary>The names of the solution methods.</summary>
public static class SolveMethods
{
    /// <summary>A search beside a Lagrangian relaxation that proves a bound. The default of every kind.</summary>
    public const string Lagrangian = "lagrangian";

    /// <summary>The algorithm of the paper that the model comes from.</summary>
    public const string Surrogate = "surrogate";

    /// <summary>The whole model as one mixed-integer programme.</summary>
    public const string Mip = "mip";

    /// <summary>For voyage schedules: routes generated beforehand, with free quantities.</summary>
    public const string Continuous = "continuous";

    /// <summary>For voyage schedules: routes generated beforehand, with quantities in whole parcels.</summary>
    public const string Discrete = "discrete";

    /// <summary>
    /// An order-up-to rule with safety stock. It does not search, and is not among <see cref="All"/>: a policy chooses
    /// it.
    /// </summary>
    public const string Reorder = "reorder";

    /// <summary>Every method, the default first.</summary>
    public static IReadOnlyList<string> All { get; } =
    [.. ProblemKinds.All.SelectMany(kind => kind.Methods).Distinct()];
}
