using System.Net;
using System.Text.Json;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Time.Testing;
using Optimizer;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Outbox;
using Scheduler.Worker.Hosting;
using Scheduler.Worker.Settings;

namespace Scheduler.Tests.Processes;

/// <summary>The daemon with no broker, and the commands beside it.</summary>
public sealed class OperatingTests
{
    [Fact]
    public async Task Restarts_InAnyZoneAndCulture_GiveTheSameEventsAsNone()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This test sends signals.");
        using Deployment steady = new(),
            restarted = new();
        Scenario network = Networks.Coastal with
        {
            Calendar = Networks.FromNow("P1D") with { TimeZone = "Europe/Lisbon" },
        };
        steady.Add(network, ("LeadSeconds", 3.5 * Deployment.Day));
        steady.Start();
        restarted.Add(network);
        (string Zone, string Culture)[] hosts =
        [
            ("Pacific/Kiritimati", "th_TH"),
            ("America/St_Johns", "de_DE"),
            ("Asia/Tehran", "ar_SA"),
            ("UTC", "tr_TR"),
        ];
        foreach ((int done, (string zone, string culture)) in hosts.Index())
        {
            (restarted.Environment["TZ"], restarted.Environment["LC_ALL"]) = (zone, $"{culture}.UTF-8");
            restarted.Settings["Scheduler:Networks:0:LeadSeconds"] = (done + 0.5) * Deployment.Day;
            DaemonProcess daemon = restarted.Start();
            await restarted.WaitForPlansAsync(done + 1);
            Assert.Equal(0, await daemon.StopAsync());
        }

        await steady.WaitForPlansAsync(4);
        Assert.Equal(steady.Decisions.Bodies, restarted.Decisions.Bodies);
        Assert.Equal(0, restarted.Decisions.Duplicates);
    }

    [Fact]
    public async Task Quartz_OnAFakeClock_WakesEachPeriodOnce_AcrossTheClockChange()
    {
        using var deployment = new Deployment();
        deployment.Add(
            Networks.Shuttle() with
            {
                Calendar = new CalendarDefinition("2026-10-23", "P1D", "Europe/Berlin"),
            },
            ("Cron", "0 30 2 * * ?")
        );
        var clock = new FakeTimeProvider(new DateTimeOffset(2026, 10, 23, 0, 0, 0, TimeSpan.Zero));
        using var stop = new CancellationTokenSource();
        Task daemon = Daemon.RunAsync(deployment.InProcessSettings(), clock, customise: null, stop.Token);

        // 02:30 in Berlin, in UTC. On the 25th it comes twice, and the second is passed on the way to the 26th.
        (int Day, int Hour)[] firings = [(23, 0), (24, 0), (25, 0), (26, 1)];
        foreach ((int done, (int day, int hour)) in firings.Index())
        {
            clock.SetUtcNow(new DateTimeOffset(2026, 10, day, hour, 30, 0, TimeSpan.Zero));
            await Wait.UntilAsync($"period {done + 1}", () =>
            {
                // Quartz sleeps on this clock too, and may have lain down just after the jump.
                clock.Advance(TimeSpan.FromSeconds(1));
                return deployment.Decisions.Plans.Count > done;
            });
        }

        await stop.CancelAsync();
        await daemon;
        Assert.Equal([1, 2, 3, 4], deployment.Decisions.Plans.Select(plan => plan.Period));
        Assert.Empty(deployment.Decisions.Faults());
    }

    [Fact]
    public async Task ProbesMetricsAndLogs_DescribeTheDaemon()
    {
        using var deployment = new Deployment();
        string file = deployment.AddDue(Networks.Shuttle("north \"sea\""), periods: 2);
        DaemonProcess daemon = await deployment.StartReadyAsync();
        await deployment.WaitForPlansAsync(2);
        await daemon.WaitForMetricAsync("scheduler_solve_duration_seconds_count", 2, "network=\"north \\\"sea\\\"\"");
        await Wait.UntilAsync("the store to be read", async () =>
            await daemon.MetricAsync("scheduler_last_commit_age_seconds") > 0
        );
        await daemon.WaitForMetricAsync("scheduler_gap_percent", deployment.Decisions.Plans[1].ObjectiveGap!.Value);

        Assert.Equal((HttpStatusCode.OK, "ok\n"), await daemon.GetAsync("/healthz"));
        string[] zero =
        [
            "outbox_backlog",
            "outbox_age_seconds",
            "plan_violations",
            "degraded_periods_total",
            "missed_periods_total",
            "period_overdue",
            "plan_held",
            "network_file_refused",
            "intake_stuck",
        ];
        foreach (
            (string name, int value) in zero.Select(name => (name, 0))
                .Concat([("intake_up", 1), ("store_up", 1), ("cycle_overhead_seconds_count", 2)])
        )
        {
            await daemon.WaitForMetricAsync($"scheduler_{name}", value);
        }

        await daemon.WaitForLogAsync("period 2 revision 0 committed");
        JsonElement line = JsonElement.Parse(
            daemon
                .Log.Split('\n')
                .Single(text => text.Contains("period 2 revision 0 committed", StringComparison.Ordinal))
        );
        Assert.Equal(2, line.GetProperty("State").GetProperty("Period").GetInt32());
        Assert.Matches("^[0-9a-f]{32}$", line.GetProperty("Scopes")[0].GetProperty("TraceId").GetString());

        await File.WriteAllTextAsync(file, "{");
        await daemon.WaitForMetricAsync("scheduler_network_file_refused", 1);
    }

    [Theory]
    [InlineData("0 6 * * 1", "Monday")]
    [InlineData("0 0 6 ? * 1", "Sunday")]
    public async Task Cron_IsLogged_WithTheWeekdayAndFiringsThatItMeans(string cron, string weekday)
    {
        using var deployment = new Deployment();
        deployment.Add(Networks.Shuttle() with { Calendar = new("2100-01-04", "P1W", "Asia/Tokyo") }, ("Cron", cron));
        DaemonProcess daemon = await deployment.StartReadyAsync();

        Assert.Matches(
            $@"weekday 1 is {weekday}, .* Asia/Tokyo are ({weekday} [\d-]{{10}} 06:00:00(, )?){{3}}",
            daemon.Log
        );
    }

    [Fact]
    public async Task StatusReplayRepublishAndReplan_WorkBesideARunningDaemon()
    {
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Coastal, periods: 2);
        Assert.Contains("There is no store", (await deployment.RunAsync("status")).Error, StringComparison.Ordinal);
        deployment.Start();
        await deployment.WaitForPlansAsync(2);

        Assert.Matches(@"coastal +2 .* ok\n", (await deployment.RunAsync("status")).Output);
        Assert.EndsWith(
            "The plans are identical.\n",
            (await deployment.RunAsync("replay", "coastal", "2")).Output,
            StringComparison.Ordinal
        );
        Assert.Equal(2, (await deployment.RunAsync("replay", "coastal", "3")).ExitCode);
        Assert.Contains(
            "Known: coastal",
            (await deployment.RunAsync("replan", "costal")).Error,
            StringComparison.Ordinal
        );

        Assert.Equal(0, (await deployment.RunAsync("republish", "coastal", "--from", "2")).ExitCode);
        await Wait.UntilAsync("the repeats", () =>
            deployment.Decisions.Duplicates == deployment.Decisions.All.Count(item => item.Period == 2)
        );

        Assert.Contains(
            "period 2 revision 1",
            (await deployment.RunAsync("replan", "coastal")).Output,
            StringComparison.Ordinal
        );
        await deployment.WaitForPlansAsync(3);
        Assert.Empty(deployment.Decisions.Faults());

        await using var database = new Replanning.Storage.SqliteDatabase(deployment.DataDirectory);
        await database.ExecuteAsync(
            "UPDATE cycles SET plan = (SELECT plan FROM cycles WHERE period = 1) WHERE period = 2",
            null,
            default
        );
        Assert.Equal(1, (await deployment.RunAsync("replay", "coastal", "2", "--revision", "0")).ExitCode);
    }

    [Fact]
    public async Task DecisionsFile_DropsALineThatACrashCutShort()
    {
        using var deployment = new Deployment();
        await File.WriteAllTextAsync(DecisionsFile.PathIn(deployment.Folder), "{\"whole\":1}\n{\"to");
        await new DecisionsFile(deployment.Folder).SendAsync(
            "shuttle",
            new() { Body = "{\"torn\":2}", Type = EventTypes.Dispatch },
            null,
            default
        );

        Assert.Equal(
            "{\"whole\":1}\n{\"torn\":2}\n",
            await File.ReadAllTextAsync(DecisionsFile.PathIn(deployment.Folder))
        );
    }
}
