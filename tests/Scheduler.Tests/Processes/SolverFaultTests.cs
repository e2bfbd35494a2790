using System.Diagnostics;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Storage;

namespace Scheduler.Tests.Processes;

/// <summary>The solver's process and the daemon's, as they crash, hang and are told to stop.</summary>
public sealed class SolverFaultTests
{
    // A solve of the example that only its time limit ends.
    private static readonly (string, object?)[] Endless = [("WorkLimit", null), ("TimeLimitSeconds", 3000)];

    public SolverFaultTests() =>
        Assert.SkipUnless(OperatingSystem.IsLinux(), "These tests find the solver's process in /proc.");

    [Fact]
    public async Task SolverThatCrashes_GivesADegradedPlan_AndAnotherTakesItsPlace()
    {
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Coastal with { Periods = 60 }, periods: 2, Endless);
        DaemonProcess daemon = deployment.Start();

        // Not SEGV: the runtime can survive one that is sent to it, because no faulting instruction raises it again.
        await Machine.SignalAsync(await SolvingAsync(daemon), "KILL");
        await deployment.WaitForPlansAsync(1);

        PlanCommittedEvent plan = deployment.Decisions.Plans[0];
        Assert.True(plan.Degraded);
        Assert.Contains("The solver's process ended", plan.Warnings[0], StringComparison.Ordinal);
        await daemon.WaitForMetricAsync("scheduler_degraded_periods_total", 1);
        Assert.True(Machine.IsRunning(await SolvingAsync(daemon)));
    }

    [Fact]
    public async Task SolverThatHangs_IsKilled_AndThePeriodGetsADegradedPlan()
    {
        using var deployment = new Deployment();
        deployment.AddPaced(Networks.Shuttle(), periods: 1, ("TimeLimitSeconds", 0.1));
        DaemonProcess daemon = await deployment.StartReadyAsync();
        int solver = await daemon.SolverAsync();
        await Machine.SignalAsync(solver, "STOP");
        await using (var store = new Store(new SqliteDatabase(deployment.DataDirectory), TimeProvider.System))
        {
            await store.Inputs.AddAsync(
                "shuttle",
                new DemandForecast("go", DateTimeOffset.UtcNow, [new("port", 1, 100)]),
                null,
                default
            );
            await store.RequestWakeAsync("shuttle", default);
        }

        await deployment.WaitForPlansAsync(1);
        Assert.Contains(
            "The solver overran, and was stopped after 3.1 s",
            deployment.Decisions.Plans[0].Warnings[0],
            StringComparison.Ordinal
        );
        Assert.Empty(deployment.Decisions.Check(Networks.Shuttle(), 1).Broken);
        await Wait.UntilAsync("the solver to be gone", () => !Machine.IsRunning(solver));
    }

    [Theory]
    [InlineData("Scheduler__MemoryLimitMegabytes", "90")]
    // The runtime takes this, 100 MB, as it takes a container's limit. Its heaps are given room apart from that.
    [InlineData("DOTNET_GCTotalPhysicalMemory", "6400000")]
    public async Task SolverThatFillsTheMemory_IsEnded_AndThePeriodGetsADegradedPlan(string variable, string value)
    {
        using var deployment = new Deployment();
        deployment.Environment[variable] = value;
        deployment.Environment["DOTNET_GCHeapHardLimit"] = "40000000";
        deployment.AddDue(Networks.Coastal, periods: 1, Endless);
        DaemonProcess daemon = deployment.Start();
        await deployment.WaitForPlansAsync(1);

        Assert.Matches(
            @"degraded. The solver was stopped at \d+ MB, because memory had reached its limit of (89|90) MB",
            deployment.Decisions.Plans[0].Warnings[0]
        );
        Assert.Equal(0, await daemon.StopAsync());
    }

    [Fact]
    public async Task OneNetworksFaults_DoNotStopAnother_AndItsSolverIsReused()
    {
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Shuttle("damaged"), periods: 1);
        DaemonProcess daemon = deployment.Start();
        await deployment.WaitForPlansAsync(1);
        await daemon.StopAsync();
        await using (var database = new SqliteDatabase(deployment.DataDirectory))
        {
            await database.ExecuteAsync("UPDATE networks SET state = 'rubbish'", null, default);
        }

        deployment.Settings["Scheduler:Networks:0:LeadSeconds"] = 5 * Deployment.Day;
        deployment.AddDue(Networks.Shuttle("sound"), periods: 8);
        daemon = deployment.Start();
        int solver = await daemon.SolverAsync();
        await deployment.WaitForPlansAsync(9);

        await daemon.WaitForLogAsync("Planning damaged fails, and is retried");
        await daemon.WaitUntilUnreadyAsync("damaged: period 2 is overdue");
        Assert.Equal(8, deployment.Decisions.Plans.Count(plan => plan is { Network: "sound", Degraded: false }));
        Assert.Equal(solver, await daemon.SolverAsync());
        Outcome status = await deployment.RunAsync("status");
        Assert.Equal(1, status.ExitCode);
        Assert.Matches("damaged .* overdue", status.Output);
    }

    [Theory]
    [InlineData("TERM")]
    [InlineData("INT")]
    public async Task SignalToTheWholeGroupInMidSolve_StopsCleanly_AndCommitsNothing(string signal)
    {
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Coastal with { Periods = 60 }, periods: 1, Endless);

        // Tests that a shell runs in the background ignore SIGINT, and their children would inherit that.
        ProcessStartInfo start = deployment.StartInfo("run");
        start.ArgumentList.Insert(0, start.FileName);
        start.ArgumentList.Insert(0, "--default-signal=INT");
        start.FileName = "env";
        using var daemon = new DaemonProcess(start);
        int solver = await SolvingAsync(daemon);
        await Machine.SignalAsync(solver, signal);

        Assert.Equal(0, await daemon.StopAsync(signal));
        Assert.False(Machine.IsRunning(solver));
        Assert.Empty(deployment.Decisions.All);
        Assert.DoesNotMatch("\"LogLevel\":\"(Warning|Error|Critical)\"", daemon.Log);
    }

    [Fact]
    public async Task Solver_DoesNotOutliveADaemonThatIsKilled()
    {
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Coastal with { Periods = 60 }, periods: 1, Endless);
        DaemonProcess daemon = deployment.Start();
        int solver = await SolvingAsync(daemon);
        await daemon.KillAsync();

        await Wait.UntilAsync("the solver to end", () => !Machine.IsRunning(solver));
        Assert.Empty(deployment.Decisions.All);
    }

    /// <summary>The solver's process, once it has written a plan to the daemon.</summary>
    private static async Task<int> SolvingAsync(DaemonProcess daemon)
    {
        int solver = await daemon.SolverAsync();
        await Wait.UntilAsync("a solve to be under way", () =>
            long.Parse(
                File.ReadLines($"/proc/{solver}/io")
                    .Single(line => line.StartsWith("wchar:", StringComparison.Ordinal))[6..],
                provider: null
            ) > 20_000
        );
        return solver;
    }
}
