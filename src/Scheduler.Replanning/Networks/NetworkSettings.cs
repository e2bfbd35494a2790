using Optimizer;
using Optimizer.Files;
using Optimizer.Voyages;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Replanning.Networks;

/// <summary>How and when one network is planned.</summary>
internal sealed record NetworkSettings
{
    // The time limit where only a gap or a work limit is set. Neither may ever be reached, and a daemon must go on.
    private static readonly TimeSpan TimeLimitBesideOthers = TimeSpan.FromMinutes(10);

    public static TimeSpan DefaultHoldNotice { get; } = TimeSpan.FromHours(1);

    public static TimeSpan DefaultMaxIssuedAhead { get; } = TimeSpan.FromDays(365);

    public required string File { get; init; }

    /// <summary>Reads that file. The host knows more formats than this project does.</summary>
    public Func<string, ScenarioReadResult> Reader { get; init; } = ScenarioFile.Read;

    /// <summary>What holds for the tables that are dropped for this network.</summary>
    public TableOptions Tables { get; init; } = TableOptions.None;

    public TimeSpan TimeLimit { get; init; } = SolveOptions.DefaultTimeLimit;

    public double? Gap { get; init; }

    public long? WorkLimit { get; init; }

    public int Seed { get; init; }

    public string Method { get; init; } = SolveMethods.Lagrangian;

    public RouteOptions Routes { get; init; } = RouteOptions.Default;

    /// <summary>One of <see cref="Policies.Live"/>.</summary>
    public string Policy { get; init; } = Policies.Warm;

    /// <summary>
    /// The standard deviation of demand as a fraction of it, where no forecast states one; null to learn it from
    /// readings.
    /// </summary>
    public double? ForecastError { get; init; }

    public ChurnPrice ChurnCost { get; init; }

    /// <summary>How many periods from a plan's first change only to avoid a violation.</summary>
    public int FirmPeriods { get; init; }

    /// <summary>How long before its start a period falls due.</summary>
    public TimeSpan Lead { get; init; }

    public CronFiring? Cron { get; init; }

    /// <summary>The time from one plan to the next, as an ISO 8601 duration; null for one period.</summary>
    public string? ReplanEvery { get; init; }

    /// <summary>The calendar in which that is counted, where it is not the network's own.</summary>
    public CalendarDefinition? ReplanCalendar { get; init; }

    public TimeSpan WaitForInputs { get; init; }

    public bool Shadow { get; init; }

    public HoldLimits HoldWhen { get; init; } = HoldLimits.None;

    /// <summary>How long a held plan leaves a person to approve it, before an order in it would be late.</summary>
    public TimeSpan HoldNotice { get; init; } = DefaultHoldNotice;

    /// <summary>
    /// How long a plan is allowed from the start of its solve to its commit; null to go by the time limit.
    /// </summary>
    public TimeSpan? CommitWithin { get; init; }

    /// <summary>How far beyond the clock a message's <c>issuedAt</c> may lie.</summary>
    public TimeSpan MaxIssuedAhead { get; init; } = DefaultMaxIssuedAhead;

    /// <summary>The time limit of a cycle that has been given these limits.</summary>
    public static TimeSpan TimeLimitOf(TimeSpan? given, double? gap, long? workLimit) =>
        given ?? (gap is null && workLimit is null ? SolveOptions.DefaultTimeLimit : TimeLimitBesideOthers);

    /// <summary>How the cycle of a period solves.</summary>
    /// <param name="period">The period.</param>
    /// <param name="drafted">How many periods from there the last plan covered. Later ones have nothing to keep.</param>
    public SolveOptions OptionsFor(int period, int? drafted = null)
    {
        var options = new SolveOptions
        {
            Method = Policy == Policies.Reorder ? SolveMethods.Reorder : Method,
            Routes = Routes,
            Seed = Seed,
            Gap = Gap,
            WorkLimit = WorkLimit,
            TimeLimit = TimeLimit,
            FirstPeriod = period,
            Rolling = true,
            Hedged = Policy is Policies.Hedged or Policies.Adaptive,
        };
        return !Policies.KeepsDraft(Policy)
            ? options
            : ChurnCost.In(options) with
            {
                ChurnPeriods = Policy == Policies.Adaptive && drafted is int periods ? Math.Max(0, periods) : null,
                FirmPeriods = Math.Clamp(drafted ?? FirmPeriods, 0, FirmPeriods),
            };
    }
}

/// <summary>The limits past which a plan waits for a person. Null is no limit.</summary>
internal sealed record HoldLimits(
    double? CostJumpPercent = null,
    double? ForecastJumpPercent = null,
    int? RentalsJump = null,
    bool Violation = false
)
{
    public static HoldLimits None { get; } = new();
}
