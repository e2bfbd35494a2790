using System.Diagnostics;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Runtime;

namespace Scheduler.Replanning.Cycles;

/// <summary>Each commit is a trace of its own.</summary>
internal static class CycleSpans
{
    public static Activity? Start(string name, ScheduledNetwork network, int period) =>
        Telemetry
            .Continue(name, ActivityKind.Internal, traceparent: null)
            ?.SetTag("scheduler.network", network.Key)
            .SetTag("scheduler.period", period);
}
