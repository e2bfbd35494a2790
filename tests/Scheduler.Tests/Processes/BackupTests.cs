using Scheduler.Drills.Harness;
using Scheduler.Replanning.Storage;

namespace Scheduler.Tests.Processes;

public sealed class BackupTests
{
    [Fact]
    public async Task Backup_BesideARunningDaemon_IsAStoreFromWhichAnotherPlansOn()
    {
        using Deployment first = new(),
            restored = new();
        Optimizer.Scenario network = Networks.Shuttle() with { Calendar = Networks.FromNow("P1D") };
        first.Add(network, ("LeadSeconds", Deployment.Day));
        restored.Add(network, ("LeadSeconds", 2 * Deployment.Day));
        first.Start();
        await first.WaitForPlansAsync(2);
        await Wait.UntilAsync("the events to be marked", async () =>
            (await first.StatusAsync("shuttle")).GetProperty("backlog").GetInt32() == 0
        );
        string copy = SqliteDatabase.PathIn(Directory.CreateDirectory(restored.DataDirectory).FullName);

        Assert.Equal(0, (await first.RunAsync("backup", copy)).ExitCode);
        Assert.Equal([copy], Directory.GetFiles(restored.DataDirectory));
        Outcome again = await first.RunAsync("backup", copy);
        Assert.Equal(2, again.ExitCode);
        Assert.Contains("overwrites nothing", again.Error, StringComparison.Ordinal);

        restored.Start();
        await restored.WaitForPlansAsync(1);
        Assert.Equal(3, restored.Decisions.Plans[0].Period);
        Assert.Equal(first.Decisions.All[^1].Sequence + 1, restored.Decisions.All[0].Sequence);
    }

    [Fact]
    public async Task Backup_MigratesNothing_AndNeedsNoNetworkFile()
    {
        using var deployment = new Deployment();
        File.Delete(deployment.Add(Networks.Shuttle()));
        Directory.CreateDirectory(deployment.DataDirectory);
        await using var database = new SqliteDatabase(deployment.DataDirectory);
        await database.ExecuteAsync("CREATE TABLE older (id TEXT)", null, default);

        Assert.Equal(0, (await deployment.RunAsync("backup", "copy.db")).ExitCode);
        Assert.Equal(["older"], await database.QueryAsync<string>("SELECT name FROM sqlite_schema", null, default));
    }

    [Fact]
    public async Task Backup_OfADamagedStore_LeavesNoFile_AndOfPostgresNamesItsTool()
    {
        using var deployment = new Deployment();
        deployment.Add(Networks.Shuttle());
        Directory.CreateDirectory(deployment.DataDirectory);
        await File.WriteAllTextAsync(SqliteDatabase.PathIn(deployment.DataDirectory), new string('x', 8192));
        string folder = Directory.CreateDirectory(Path.Combine(deployment.Folder, "copies")).FullName;

        Assert.Equal(1, (await deployment.RunAsync("backup", "copies/copy.db")).ExitCode);
        Assert.Empty(Directory.GetFiles(folder));

        deployment.Postgres = $"Host=127.0.0.1;Port={Machine.FreePort()}";
        Outcome postgres = await deployment.RunAsync("backup", "copies/copy.db");
        Assert.Equal(2, postgres.ExitCode);
        Assert.Contains("pg_dump", postgres.Error, StringComparison.Ordinal);
    }
}
