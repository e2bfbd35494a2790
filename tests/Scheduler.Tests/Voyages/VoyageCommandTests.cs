using Optimizer.Files;
using Scheduler.Tests.Commands;

namespace Scheduler.Tests.Voyages;

public sealed class VoyageCommandTests : IDisposable
{
    private readonly CommandRun _command = new();

    public VoyageCommandTests()
    {
        _command.Write("example.json", File.ReadAllText(VoyageRig.ExamplePath));
        _command.Write("late.json", ScenarioFile.Write(VoyageRig.Ferry(VoyageRig.Lot("1", -9, -1))));
    }

    public void Dispose() => _command.Dispose();

    [Fact]
    public async Task Example_IsSolvedInHalfParcels_AndItsPlanPassesCheck()
    {
        (int solved, string summary, _) = await _command.RunAsync(
            "solve example.json --method discrete --half-parcels --max-call-wait 200 --work-limit 500 --out plan.json"
        );
        (int passed, string verdict, _) = await _command.RunAsync("check example.json plan.json");

        Assert.Equal((0, 0), (solved, passed));
        Assert.Matches(
            @"(?s)Restricted .* routes generated.*albatross sets out at hour \d+ \(2027-01-\d\d \d\d:\d\d\): loads",
            summary
        );
        Assert.Contains("The plan keeps every rule.", verdict, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("late.json --work-limit 9", 3, "before any ship can arrive")]
    [InlineData("late.json --method discrete", 2, "Add \"parcel\"")]
    [InlineData("example.json --half-parcels", 2, "Half parcels are for the discrete method")]
    [InlineData("example.json --method mip", 2, "lagrangian, continuous, discrete")]
    [InlineData("network.json --method discrete", 2, "A tanker-network scenario has no such method")]
    public async Task Solve_SaysWhatStandsInItsWay(string arguments, int exitCode, string words)
    {
        (int code, _, string errors) = await _command.RunAsync($"solve {arguments}");

        Assert.Equal(exitCode, code);
        Assert.Contains(words, errors, StringComparison.Ordinal);
    }
}
