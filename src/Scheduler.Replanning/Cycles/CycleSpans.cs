using System.Diagnostics;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Runtime;

namespace Scheduler.Replanning.Cycles;

/// <summary>Starts the span of a commit, as the root of a trace of its own.</summary>
internal static class CycleSpans
{
    public static Activity? Start(string name, ScheduledNetwork network, int period) =>
        Telemetry
            .Continue(name, ActivityKind.Internal, traceparent: null)
            ?.SetTag("scheduler.network", network.Key)
            .SetTag("scheduler.period", period);
}
