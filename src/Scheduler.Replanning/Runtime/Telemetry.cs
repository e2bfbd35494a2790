using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Scheduler.Replanning.Runtime;

/// <summary>The spans and measurements of intake, the cycle and the outbox.</summary>
internal sealed class Telemetry(Meter meter)
{
    public const string Name = "Scheduler";

    public static ActivitySource Source { get; } = new(Name);

    public Meter Meter => meter;

    public Histogram<double> SolveSeconds { get; } =
        meter.CreateHistogram(
            "scheduler.solve.duration",
            "s",
            "Time in the solver.",
            tags: null,
            new InstrumentAdvice<double>
            {
                HistogramBucketBoundaries = [0.01, 0.1, 0.5, 1, 2, 5, 10, 20, 60, 120, 300, 600, 1800],
            }
        );

    public Histogram<double> OverheadSeconds { get; } =
        meter.CreateHistogram(
            "scheduler.cycle.overhead",
            "s",
            "A cycle's time outside the solver.",
            tags: null,
            new InstrumentAdvice<double>
            {
                HistogramBucketBoundaries = [0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.25, 1, 5],
            }
        );

    public Counter<long> Inputs { get; } =
        meter.CreateCounter<long>("scheduler.inputs", description: "Messages by exchange and outcome.");

    /// <summary>
    /// Starts a span in the trace of a W3C <c>traceparent</c>, or in a new trace where that is absent or malformed.
    /// </summary>
    public static Activity? Continue(
        string name,
        ActivityKind kind,
        string? traceparent,
        IEnumerable<KeyValuePair<string, object?>>? tags = null
    )
    {
        Activity.Current = null;
        return Source.StartActivity(
            name,
            kind,
            ActivityContext.TryParse(traceparent, null, isRemote: true, out ActivityContext parent) ? parent : default,
            tags
        );
    }
}
