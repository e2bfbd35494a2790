using Scheduler.Drills.Harness;

namespace Scheduler.Tests.Processes;

public sealed class SendThenReplanTests
{
    [Fact]
    public async Task Replan_UsesWhatWasSentAMomentBefore()
    {
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Shuttle(), periods: 1);
        deployment.Start();
        await deployment.WaitForPlansAsync(1);
        await File.WriteAllTextAsync(
            Path.Combine(deployment.Folder, "forecast.csv"),
            "period,port\n2,100000\n",
            TestContext.Current.CancellationToken
        );

        await deployment.RunAsync("send", "forecast.csv");

        // Only that forecast calls for hundreds of tankers.
        Assert.Matches(@"rent [\d,]{3,} ", (await deployment.RunAsync("replan", "shuttle")).Output);
    }
}
