using System.Diagnostics;
using OpenTelemetry;
using OpenTelemetry.Trace;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Runtime;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Cycles;

/// <summary>A listener hears the whole process, so nothing else runs beside this.</summary>
[CollectionDefinition(nameof(TraceTests), DisableParallelization = true)]
[Collection(nameof(TraceTests))]
public sealed class TraceTests
{
    [Fact]
    public async Task Cycle_IsOneTrace_ThatLinksToItsForecast_AndGoesOnInItsEvents()
    {
        const string SendersTrace = "0af7651916cd43dd8448eb211c80319c";
        await using Rig rig = await Rig.StartAsync(Networks.Coastal);
        await rig.WakeAsync();
        rig.Traceparents.Clear();
        List<Activity> spans = [];
        using (Sdk.CreateTracerProviderBuilder().AddSource(Telemetry.Name).AddInMemoryExporter(spans).Build())
        {
            await rig.ForecastAsync(
                Networks.Forecast("f", 2, 170, 12, "coastal", "northport"),
                $"00-{SendersTrace}-b7ad6b7169203331-01"
            );
            await rig.WakeAtAsync(2);
        }

        Activity cycle = Assert.Single(spans, span => span.OperationName == "cycle"),
            solve = Assert.Single(spans, span => span.OperationName == "solve");
        IEnumerable<string> ChildrenOf(Activity parent) =>
            spans.Where(span => span.ParentSpanId == parent.SpanId).Select(span => span.OperationName).Distinct();
        Assert.Null(cycle.ParentId);
        Assert.Equal(["gather inputs", "solve", "check", "commit", "publish"], ChildrenOf(cycle));
        Assert.Equal(["dual", "primal"], ChildrenOf(solve).Order());
        Assert.Equal(SendersTrace, Assert.Single(cycle.Links).Context.TraceId.ToString());
        Assert.NotEmpty(rig.Traceparents);
        Assert.All(rig.Traceparents, traceparent =>
            Assert.Equal(cycle.TraceId, ActivityContext.Parse(traceparent!, null).TraceId)
        );

        object? Tag(string name) => cycle.GetTagItem($"scheduler.{name}");
        Assert.Equal(
            ["coastal", 2, "warm", rig.LastPlan.LowerBound, rig.LastPlan.Gap, rig.LastPlan.ObjectiveGap],
            new[] { "network", "period", "start", "bound", "gap", "objective_gap" }.Select(Tag)
        );
        Assert.Equal(rig.LastPlan.Cost, (double)Tag("cost")!, tolerance: 1e-6);
        Assert.True((int)Tag("iterations")! > 0);
    }
}
