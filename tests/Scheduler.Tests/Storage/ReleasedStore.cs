using Optimizer;
using Optimizer.Files;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Storage;

/// <summary>A <see cref="StoreHistory"/> as a release's own build stored it. It is never written again.</summary>
internal sealed record ReleasedStore(string Release, string Kind)
{
    private readonly PackedFiles _files = new(Path.Combine(Release, Kind));

    public static IEnumerable<ReleasedStore> All =>
        from release in new DirectoryInfo(PackedFiles.Root).EnumerateDirectories()
        from kind in release.EnumerateDirectories()
        orderby release.Name, kind.Name
        select new ReleasedStore(release.Name, kind.Name);

    public Scenario Network => ScenarioFile.Parse(_files.Text("network.json"), "network.json").Scenario;

    public byte[] Sqlite => _files.Sqlite;

    /// <summary>The bodies that the release sent up to the held period, once that was approved.</summary>
    public string[] Events => _files.Text("events.jsonl").Split('\n');

    /// <summary>The problem that the release posed for the period after.</summary>
    public Scenario NextHorizon => ScenarioFile.Parse(_files.Text("next-horizon.json"), "next-horizon.json").Scenario;

    /// <summary>Opens a copy as the held period begins.</summary>
    /// <param name="postgres">An empty database; null for SQLite.</param>
    public async Task<Rig> OpenAsync(string? postgres)
    {
        if (postgres is not null)
        {
            await _files.RestoreAsync(postgres);
        }

        Rig rig = await Rig.StartAsync(Network, StoreHistory.Settings, postgres, postgres is null ? Sqlite : null);
        rig.Clock.SetUtcNow(rig.Network.Calendar.StartOf(StoreHistory.HeldPeriod));
        return rig;
    }
}
