using Microsoft.Data.Sqlite;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Runtime;
using Scheduler.Replanning.Storage;
using Scheduler.Tests.Storage;

namespace Scheduler.Tests.Commands;

/// <summary><c>replay</c> of a cycle that release 0.1.0 solved.</summary>
public sealed class ReplayCommandTests
{
    // With another seed the search takes another path, as another version's would.
    private const string SearchDifferently =
        "UPDATE cycles SET options = json_set(options, '$.seed', 99), warm_start = NULL, plan = json_set(plan, '$.work', 1)";

    [Fact]
    public async Task AnotherVersionsPlan_IsCheckedAndItsCostCompared_AndMayDiffer()
    {
        Outcome replay = await ReplayAfterAsync(SearchDifferently);

        Assert.Equal(0, replay.ExitCode);
        Assert.Contains(
            $"Version 0.1.0 solved this cycle. This is {Release.Current}",
            replay.Output,
            StringComparison.Ordinal
        );
        Assert.Contains("The stored plan passes the check.", replay.Output, StringComparison.Ordinal);
        Assert.Matches(
            @"The plans differ\. The replayed one changes the cost by [+-][\d,]+\.\d\d \(.*%\)",
            replay.Output
        );
    }

    [Fact]
    public async Task ThisVersionsPlan_MustComeOutTheSame()
    {
        Outcome replay = await ReplayAfterAsync(
            $"{SearchDifferently}; UPDATE cycles SET options = json_set(options, '$.solvedBy', '{Release.Current}')"
        );

        Assert.Equal(1, replay.ExitCode);
        Assert.DoesNotContain("solved this cycle", replay.Output, StringComparison.Ordinal);
        Assert.Contains("The plans differ.", replay.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task AStoredPlanThatIsNotAsDeclared_Fails_WhoeverSolvedIt()
    {
        Outcome replay = await ReplayAfterAsync("UPDATE cycles SET plan = json_set(plan, '$.cost', 1234)");

        Assert.Equal(1, replay.ExitCode);
        Assert.Contains("The stored plan fails the check:", replay.Output, StringComparison.Ordinal);
    }

    private static async Task<Outcome> ReplayAfterAsync(string change)
    {
        var released = new ReleasedStore("0.1.0", "tanker-network");
        using var deployment = new Deployment();
        deployment.Add(released.Network);
        string file = SqliteDatabase.PathIn(Directory.CreateDirectory(deployment.DataDirectory).FullName);
        await File.WriteAllBytesAsync(file, released.Sqlite);
        await using (var connection = new SqliteConnection($"Data Source={file};Pooling=false"))
        {
            await connection.OpenAsync();
            await using var command = new SqliteCommand(change, connection);
            await command.ExecuteNonQueryAsync();
        }

        return await deployment.RunAsync("replay", released.Network.Name, "2");
    }
}
