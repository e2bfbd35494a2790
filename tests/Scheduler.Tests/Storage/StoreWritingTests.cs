using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using Microsoft.Data.Sqlite;
using Npgsql;
using Optimizer.Files;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Storage;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Storage;

/// <summary>
/// Plays each <see cref="StoreHistory"/>. With <c>WRITE_STORES</c> set to a folder, it saves them as a release's
/// fixtures.
/// </summary>
[Collection(Servers.Name)]
public sealed class StoreWritingTests(Servers.Fixture servers)
{
    private static readonly string? Fixtures = Environment.GetEnvironmentVariable("WRITE_STORES");

    public static TheoryData<string> Kinds => [.. StoreHistory.ByKind.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task History_LeavesOneOfEverything_AndBothDatabasesGoOnAlike(string kind)
    {
        StoreHistory history = StoreHistory.ByKind[kind];
        string postgres = await servers.Postgres.NewDatabaseAsync();
        await using Rig onSqlite = await Rig.StartAsync(history.Network, StoreHistory.Settings);
        await using Rig onPostgres = await Rig.StartAsync(history.Network, StoreHistory.Settings, postgres);
        Rig[] rigs = [onSqlite, onPostgres];
        foreach (Rig rig in rigs)
        {
            await history.PlayAsync(rig);
            await rig.Store.Networks.RegisterAsync([(rig.Network.Key, "network.json")], default);
            var head = (await rig.StatusAsync()).Head;
            Assert.Equal((3, StoreHistory.HeldPeriod, true), (head.PlanPeriod, head.HeldPeriod, head.Backlog > 0));
            Assert.Equal(
                ["jump", "pending"],
                (await rig.Store.Inputs.PendingIdsAsync(rig.Network.Key, default)).Select(input => input.Id)
            );
        }

        if (Fixtures is not null)
        {
            Save(kind, "network.json", Encoding.UTF8.GetBytes(ScenarioFile.Write(history.Network)));
            Save(kind, "scheduler.db", await SqliteFileAsync(onSqlite.Folder));
            Save(kind, "postgres.sql", await DumpAsync(postgres));
        }

        foreach (Rig rig in rigs)
        {
            await rig.Operator.ApproveAsync(rig.Network, null, default);
            await rig.PublishAsync();
            await rig.WakeAtAsync(StoreHistory.HeldPeriod + 1);
        }

        Assert.Equal(onSqlite.Events.Bodies, onPostgres.Events.Bodies);
        Assert.Equal(onSqlite.Requests[^1].Scenario, onPostgres.Requests[^1].Scenario);
        if (Fixtures is not null)
        {
            IEnumerable<string> stored = onSqlite.Events.Bodies.Where(
                (_, index) => onSqlite.Events.All[index].Period <= StoreHistory.HeldPeriod
            );
            Save(kind, "events.jsonl", Encoding.UTF8.GetBytes(string.Join('\n', stored)));
            Save(kind, "next-horizon.json", Encoding.UTF8.GetBytes(onSqlite.Requests[^1].Scenario));
        }
    }

    private static void Save(string kind, string name, byte[] content)
    {
        string folder = Directory.CreateDirectory(Path.Combine(Fixtures!, kind)).FullName;
        using var packed = new GZipStream(
            File.Create(Path.Combine(folder, $"{name}.gz")),
            CompressionLevel.SmallestSize
        );
        packed.Write(content);
    }

    // VACUUM drops what deleted rows left behind, such as the rig's folder. The checkpoint moves the write-ahead log
    // into the file, which is then the whole store.
    private static async Task<byte[]> SqliteFileAsync(string folder)
    {
        await using var connection = new SqliteConnection($"Data Source={SqliteDatabase.PathIn(folder)};Pooling=false");
        await connection.OpenAsync();
        await using var checkpoint = new SqliteCommand("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)", connection);
        await checkpoint.ExecuteNonQueryAsync();
        return await File.ReadAllBytesAsync(SqliteDatabase.PathIn(folder));
    }

    // Plain SQL, without the lines that only psql understands and the one that empties the search path.
    private static async Task<byte[]> DumpAsync(string postgres)
    {
        var address = new NpgsqlConnectionStringBuilder(postgres);
        var dump = await Machine.RunAsync(
            new ProcessStartInfo(
                "pg_dump",
                [
                    "--inserts",
                    "--no-owner",
                    "-h",
                    address.Host!,
                    "-p",
                    $"{address.Port}",
                    "-U",
                    address.Username!,
                    address.Database!,
                ]
            )
        );
        Assert.Equal("", dump.Error);
        IEnumerable<string> lines = dump
            .Output.Split('\n')
            .Where(line =>
                !line.StartsWith('\\') && !line.Contains("set_config('search_path'", StringComparison.Ordinal)
            );
        return Encoding.UTF8.GetBytes(string.Join('\n', lines));
    }
}
