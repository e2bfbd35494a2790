using Optimizer;
using Optimizer.Voyages;
using Scheduler.Replanning.Calendars;

namespace Scheduler.Replanning.Networks;

/// <summary>How and when one network is planned.</summary>
internal sealed record NetworkSettings
{
    public required string File { get; init; }

    public TimeSpan TimeLimit { get; init; } = SolveOptions.DefaultTimeLimit;

    public double? Gap { get; init; }

    public long? WorkLimit { get; init; }

    public int Seed { get; init; }

    public string Method { get; init; } = SolveMethods.Lagrangian;

    public RouteOptions Routes { get; init; } = RouteOptions.Default;

    /// <summary>How long before its start a period falls due.</summary>
    public TimeSpan Lead { get; init; }

    public CronFiring? Cron { get; init; }

    public TimeSpan WaitForInputs { get; init; }

    public bool Shadow { get; init; }

    public HoldLimits HoldWhen { get; init; } = HoldLimits.None;
}

/// <summary>The limits past which a plan waits for a person. Null is no limit.</summary>
internal sealed record HoldLimits(double? CostJumpPercent = null, double? ForecastJumpPercent = null, int? RentalsJump = null, bool Violation = false)
{
    public static HoldLimits None { get; } = new();
}
