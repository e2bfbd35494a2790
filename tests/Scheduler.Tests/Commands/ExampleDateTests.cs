using Optimizer.Files;
using Optimizer.Voyages;
using Scheduler.Replanning.Voyages;
using Scheduler.Worker;

namespace Scheduler.Tests.Commands;

public sealed class ExampleDateTests
{
    [Fact]
    public void TheVoyageExample_BeginsToday_WithItsWindowsAsFarOffAsEver()
    {
        var kind = new VoyageKind();
        var today = new DateOnly(2031, 6, 14);
        static VoyageScenario Parse(string text) => (VoyageScenario)ScenarioFile.Parse(text, "example").Scenario;

        VoyageScenario moved = Parse(Examples.ReadFrom(kind.Example, kind.ExampleStart(today, graded: false)!.Value));

        Assert.Equal("2031-06-14T00:00:00Z", moved.Calendar!.Start);
        Assert.Equal(
            Parse(Examples.Read(kind.Example)).Cargoes.Select(cargo => cargo.Latest),
            moved.Cargoes.Select(cargo => cargo.Latest)
        );
    }
}
