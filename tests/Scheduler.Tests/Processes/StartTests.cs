using System.Text.RegularExpressions;
using Scheduler.Drills.Harness;

namespace Scheduler.Tests.Processes;

/// <summary><c>demo</c>, <c>init</c>, and what keeps <c>run</c> from starting.</summary>
public sealed partial class StartTests
{
    [Fact]
    public async Task Demo_PlansAndPublishesPeriodAfterPeriod_AndIgnoresRealSettings()
    {
        using var deployment = new Deployment();
        deployment.Environment["ConnectionStrings__Postgres"] = "nonsense";
        Outcome demo = await deployment.RunAsync("demo", "--cycles", "3");

        Assert.Equal(0, demo.ExitCode);
        Assert.Equal(3, PlanLine().Count(demo.Output));
        Assert.Matches(@"The dashboard is at http://127\.0\.0\.1:[1-9]\d+/", demo.Output);
        Assert.Contains("  dispatch ", demo.Output, StringComparison.Ordinal);
        Assert.False(Directory.Exists(deployment.DataDirectory));
    }

    [Fact]
    public async Task Init_WritesAFolderInWhichRunPlans_AndOverwritesNothing()
    {
        using var deployment = new Deployment();
        string folder = Path.Combine(deployment.Folder, "new");
        Assert.Equal(0, (await deployment.RunAsync("init", folder)).ExitCode);
        await File.AppendAllTextAsync(Path.Combine(folder, "coastal.json"), "// mine");
        Assert.Equal(2, (await deployment.RunAsync("init", folder)).ExitCode);
        Assert.EndsWith(
            "// mine",
            await File.ReadAllTextAsync(Path.Combine(folder, "coastal.json")),
            StringComparison.Ordinal
        );

        System.Diagnostics.ProcessStartInfo start = deployment.StartInfo("run");
        start.WorkingDirectory = folder;
        start.Environment["Urls"] = "http://127.0.0.1:0";
        start.Environment["Scheduler__DataDirectory"] = deployment.DataDirectory;
        start.Environment["Scheduler__Networks__0__WorkLimit"] = "50";
        using var daemon = new DaemonProcess(start);
        await deployment.WaitForPlansAsync(1);
        Assert.Equal("coastal", deployment.Decisions.Plans[0].Network);
    }

    [Fact]
    public async Task BadSettings_AreAllNamed_WithNoStackTraceAndNoPassword()
    {
        using var deployment = new Deployment
        {
            Broker = "amqp://planner:hunter2@host:port",
            Postgres = "Password=hunter2;Hots=db",
        };
        deployment.Add(
            Networks.Shuttle(),
            ("TimeLimitSeconds", "ten"),
            ("Cron", "daily"),
            ("HoldWhen:CostJumpPrecent", 5),
            ("Method", "mipp"),
            ("Shadow", "yes")
        );
        deployment.Settings["Urls"] = "http://127.0.0.1:50x";
        Outcome run = await deployment.RunAsync("run");

        Assert.Equal(2, run.ExitCode);
        string[] expected =
        [
            "8 faults",
            "Scheduler:Networks:0:TimeLimitSeconds = ten",
            "Cron = daily",
            "Did you mean \"CostJumpPercent\"?",
            "Did you mean \"mip\"?",
            "Shadow = yes",
            "ConnectionStrings:RabbitMq",
            "ConnectionStrings:Postgres",
            "Urls",
        ];
        Assert.All(expected, text => Assert.Contains(text, run.Error, StringComparison.Ordinal));
        Assert.All(["hunter2", "   at "], text => Assert.DoesNotContain(text, run.Error, StringComparison.Ordinal));
    }

    [Fact]
    public async Task BadNetworks_AreAllNamed()
    {
        using var deployment = new Deployment();
        deployment.Add(Networks.Shuttle("timeless") with { Calendar = null });
        deployment.Add(Networks.Shuttle("twin"));
        deployment.Add(Networks.Shuttle("twin"));
        File.Delete(deployment.Add(Networks.Shuttle("gone")));
        Outcome run = await deployment.RunAsync("run");

        Assert.Equal(2, run.ExitCode);
        Assert.All(
            [
                "network-1.json: calendar: The daemon needs a calendar",
                "network-2.json has the same name",
                "network-4.json: There is no such file",
            ],
            text => Assert.Contains(text, run.Error, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task SecondDaemonOnOneSqliteFile_RefusesToStart_UntilTheFirstIsDead()
    {
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Shuttle(), periods: 1);
        DaemonProcess first = await deployment.StartReadyAsync();
        Outcome second = await deployment.RunAsync("run");

        Assert.Equal(1, second.ExitCode);
        Assert.StartsWith("Another daemon is using", second.Error, StringComparison.Ordinal);
        await first.KillAsync();
        await deployment.StartReadyAsync();
    }

    [Fact]
    public async Task DataDirectoryThatCannotBeWritten_IsNotTakenForAnotherDaemon()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This test makes a symbolic link.");
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Shuttle(), periods: 1);

        // Root ignores permissions. A link to itself is there and cannot be opened, like a file on a read-only volume.
        Directory.CreateDirectory(deployment.DataDirectory);
        File.CreateSymbolicLink(Path.Combine(deployment.DataDirectory, "scheduler.lock"), "scheduler.lock");
        Outcome run = await deployment.RunAsync("run");

        Assert.Equal(1, run.ExitCode);
        Assert.Matches("^The data directory .* cannot be written. Make it writable", run.Error);
    }

    [Fact]
    public async Task PortInUse_IsNamed_WithNoStackTrace()
    {
        using var occupant = new Relay(Machine.FreePort());
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Shuttle(), periods: 1);
        deployment.Settings["Urls"] = $"http://127.0.0.1:{occupant.Port}";
        Outcome run = await deployment.RunAsync("run");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains($"{occupant.Port}: address already in use", run.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", run.Error, StringComparison.Ordinal);
    }

    [GeneratedRegex(@"^period \d+: \d+ decision", RegexOptions.Multiline)]
    private static partial Regex PlanLine();
}
