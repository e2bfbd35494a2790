using System.IO.Compression;
using System.Text;
using Npgsql;
using Optimizer;
using Optimizer.Files;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Storage;

/// <summary>A <see cref="StoreHistory"/> as a release's own build stored it. It is never written again.</summary>
internal sealed record ReleasedStore(string Release, string Kind)
{
    private static readonly string Fixtures = Path.Combine(AppContext.BaseDirectory, "Fixtures");

    public static IEnumerable<ReleasedStore> All =>
        from release in new DirectoryInfo(Fixtures).EnumerateDirectories()
        from kind in release.EnumerateDirectories()
        orderby release.Name, kind.Name
        select new ReleasedStore(release.Name, kind.Name);

    public Scenario Network => ScenarioFile.Parse(Text("network.json"), "network.json").Scenario;

    public byte[] Sqlite => Bytes("scheduler.db");

    /// <summary>The bodies that the release sent up to the held period, once that was approved.</summary>
    public string[] Events => Text("events.jsonl").Split('\n');

    /// <summary>The problem that the release posed for the period after.</summary>
    public Scenario NextHorizon => ScenarioFile.Parse(Text("next-horizon.json"), "next-horizon.json").Scenario;

    /// <summary>Opens a copy as the held period begins.</summary>
    /// <param name="postgres">An empty database; null for SQLite.</param>
    public async Task<Rig> OpenAsync(string? postgres)
    {
        if (postgres is not null)
        {
            await using var source = NpgsqlDataSource.Create(postgres);
            await source.CreateCommand(Text("postgres.sql")).ExecuteNonQueryAsync();
        }

        Rig rig = await Rig.StartAsync(Network, StoreHistory.Settings, postgres, postgres is null ? Sqlite : null);
        rig.Clock.SetUtcNow(rig.Network.Calendar.StartOf(StoreHistory.HeldPeriod));
        return rig;
    }

    private string Text(string name) => Encoding.UTF8.GetString(Bytes(name));

    private byte[] Bytes(string name)
    {
        using var packed = new GZipStream(
            File.OpenRead(Path.Combine(Fixtures, Release, Kind, $"{name}.gz")),
            CompressionMode.Decompress
        );
        using var bytes = new MemoryStream();
        packed.CopyTo(bytes);
        return bytes.ToArray();
    }
}
