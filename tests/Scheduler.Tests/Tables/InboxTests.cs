using System.Diagnostics;
using Forecast.Adapter.Drops;
using Microsoft.Extensions.Logging.Abstractions;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Tables;

public sealed class InboxTests : IAsyncLifetime
{
    private Rig _rig = null!;
    private Inbox _inbox = null!;

    private IEnumerable<string> Files =>
        Directory
            .GetFiles(In(""), "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(In(""), path))
            .Order(StringComparer.Ordinal);

    private double PortDemand => _rig.LastHorizon.Harbours.Single(harbour => harbour.Id == "port").Demand![1];

    public async ValueTask InitializeAsync()
    {
        _rig = await Rig.StartAsync();
        _inbox = new Inbox(_rig.Folder, new([_rig.Network]), _rig.Intake, _rig.Clock, NullLogger<Inbox>.Instance);
        await _inbox.SweepAsync(default);
    }

    public ValueTask DisposeAsync() => _rig.DisposeAsync();

    [Fact]
    public async Task Files_AreTakenIn_AsForecastsAndReadings_AndMovedToDone()
    {
        await DropAsync("forecast.csv", "period,port\n1,80\n");
        await DropAsync("tanks.csv", "period,site,stock\n1,port,90\n");
        await _rig.WakeAsync();

        Assert.Equal((80, 90), (PortDemand, _rig.PortStock));
        Assert.Equal(
            ["done/forecast.csv", "done/forecast.csv.notes.txt", "done/tanks.csv", "done/tanks.csv.notes.txt"],
            Files
        );
    }

    [Fact]
    public async Task AFileWithOneFault_ChangesNothing_AndIsKeptWithItsReason()
    {
        await DropAsync("stock.csv", "period,site,stock\n1,port,90\n2,port,1e11\n");
        await DropAsync("forecast.csv", "period,site,quantity\n1,port,80\n2,port,\n");
        await _rig.WakeAsync();

        Assert.Empty(_rig.LastPlan.InputIds);
        Assert.Contains(
            "Check the unit",
            await File.ReadAllTextAsync(In("rejected/stock.csv.reason.txt")),
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            "forecast.csv: row 3, column C (quantity): The cell is empty.",
            await File.ReadAllTextAsync(In("rejected/forecast.csv.reason.txt")),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task AFileThatIsStillBeingWritten_Waits_HoweverLongItsWriterPauses()
    {
        using Process writer = Process.Start(
            new ProcessStartInfo(
                "/bin/sh",
                [
                    "-c",
                    "exec 3> \"$0\"; printf 'period,port\\n2,70\\n' >&3; echo begun; read go; printf '1,80\\n' >&3",
                    In("slow.csv"),
                ]
            )
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        )!;
        await writer.StandardOutput.ReadLineAsync();
        await File.WriteAllTextAsync(In("copy.csv.part"), "period,port\n1,1\n");
        await SettleAsync();
        Assert.Equal(["copy.csv.part", "slow.csv"], Files);

        writer.StandardInput.Close();
        await writer.WaitForExitAsync();
        await SettleAsync();
        await _rig.WakeAsync();
        Assert.Equal(80, PortDemand);
    }

    [Fact]
    public async Task TheSameFileAgain_HoldsOverWhatCameBetween_AndNoCopyIsLost()
    {
        foreach (int quantity in new[] { 80, 60, 80 })
        {
            await DropAsync("forecast.csv", $"period,port\n1,{quantity}\n");
        }

        await _rig.WakeAsync();
        Assert.Equal(80, PortDemand);
        Assert.Equal(3, Files.Count(file => file.EndsWith(".csv", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task AFileThatACrashLeftHalfTaken_CountsOnce()
    {
        for (int time = 0; time < 2; time++)
        {
            await File.WriteAllTextAsync(
                Path.Combine(Directory.CreateDirectory(In(".taking/20260101T000000.000Z")).FullName, "forecast.csv"),
                "period,port\n1,80\n"
            );
            await _inbox.SweepAsync(default);
        }

        await _rig.WakeAsync();
        Assert.Equal(["forecast.csv@20260101T000000.000Z"], _rig.LastPlan.InputIds);
    }

    [Fact]
    public async Task AFileThatCameAMomentBeforeTheStart_CountsInTheFirstPlan()
    {
        await File.WriteAllTextAsync(In("forecast.csv"), "period,port\n1,80\n");
        File.SetLastWriteTimeUtc(In("forecast.csv"), _rig.Clock.GetUtcNow().UtcDateTime.AddSeconds(-0.5));
        var started = new Inbox(_rig.Folder, _rig.Catalog, _rig.Intake, _rig.Clock, NullLogger<Inbox>.Instance);

        Task catchingUp = started.CatchUpAsync(default);
        Assert.False(catchingUp.IsCompleted);
        _rig.Clock.Advance(TimeSpan.FromSeconds(2));
        await catchingUp;
        await _rig.WakeAsync();

        Assert.Equal(80, PortDemand);
        Assert.True(started.CatchUpAsync(default).IsCompleted);
    }

    private string In(string name) => Path.Combine(Inbox.PathIn(_rig.Folder), name);

    private async Task DropAsync(string name, string text)
    {
        await File.WriteAllTextAsync(In(name), text);
        await SettleAsync();
    }

    private async Task SettleAsync()
    {
        await _inbox.SweepAsync(default);
        _rig.Clock.Advance(TimeSpan.FromMinutes(1));
        await _inbox.SweepAsync(default);
    }
}
