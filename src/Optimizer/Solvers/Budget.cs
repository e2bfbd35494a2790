using System.Diagnostics;

namespace Optimizer.Solvers;

/// <summary>The time and work that a solve may still spend.</summary>
internal sealed class Budget(SolveOptions options, CancellationToken cancellation)
{
    /// <summary>Lets a plan that costs 0 count as optimal despite rounding.</summary>
    private const double AbsoluteTolerance = 1e-9;

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly double _limitSeconds = options.EffectiveTimeLimit?.TotalSeconds ?? double.PositiveInfinity;
    private volatile bool _expired;

    public CancellationToken Cancellation => cancellation;

    public int Threads { get; } = ThreadsFor(options);

    public double Seconds => Stopwatch.GetElapsedTime(_started).TotalSeconds;

    /// <summary>Time kept back for writing out the plan.</summary>
    public double ReserveSeconds { get; set; }

    /// <summary>Infinite where there is no time limit.</summary>
    public double SecondsLeft => _limitSeconds - ReserveSeconds - Seconds;

    /// <summary>Steps finished so far. A step that time cuts short must leave no trace and is not counted.</summary>
    public long Work { get; set; }

    public long WorkLeft => (options.WorkLimit ?? long.MaxValue) - Work;

    /// <summary>Whether neither time nor work will end the solve, so that a search must notice its own stall.</summary>
    public bool HasOnlyGapLimit => options is { EffectiveTimeLimit: null, WorkLimit: null };

    public bool OutOfTime => _expired || cancellation.IsCancellationRequested || SecondsLeft <= 0;

    public bool Spent => WorkLeft <= 0 || OutOfTime;

    public static int ThreadsFor(SolveOptions options) => Math.Max(1, options.Threads ?? Environment.ProcessorCount);

    /// <summary>
    /// Ends the solve's time now. It is called once the clock has cut a step short, because any work after that could
    /// not be repeated under a work limit.
    /// </summary>
    public void Expire() => _expired = true;

    /// <summary>Whether a plan is within the gap limit of the bound, or proven optimal.</summary>
    public bool GoodEnough(double objective, double bound) =>
        objective - bound
        <= (Math.Max(options.Gap ?? 0, Bounds.OptimalGap) / 100 * Math.Max(bound, 0)) + AbsoluteTolerance;
}
