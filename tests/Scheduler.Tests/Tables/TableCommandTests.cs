using Forecast.Adapter.Tables;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Commands;
using Scheduler.Web.Export;

namespace Scheduler.Tests.Tables;

public sealed class TableCommandTests : IDisposable
{
    private readonly CommandRun _command = new();

    public void Dispose() => _command.Dispose();

    [Fact]
    public async Task Solve_WithAForecast_PlansForIt_AndWritesATableWhoseTextStaysText()
    {
        _command.Write("network.json", CommandRun.Network.Replace("\"out\"", "\"=out\"", StringComparison.Ordinal));
        _command.Write("forecast.csv", "period;Harbour;Barrels\n2;PORT;0\n3;port;7,5\n");
        const string Inputs = "--forecast forecast.csv --column quantity=Barrels";

        (int code, _, string errors) = await _command.RunAsync(
            $"solve network.json {Inputs} --work-limit 100 --out plan.csv"
        );

        Assert.Equal(0, code);
        Assert.Contains("No forecast for port (period 1): the baseline is used.", errors, StringComparison.Ordinal);
        Assert.Equal(
            "\"decision\",\"period\",\"route\",\"from\",\"to\",\"tankerType\",\"tankers\",\"quantity\",\"arrives\",\"harbour\",\"rented\",\"returned\",\"pipeline\"\r\n"
                + "\"dispatches\",2,\"'=out\",\"gulf\",\"port\",\"small\",1,10,3,,,,\r\n",
            _command.Read("plan.csv")
        );
    }

    [Fact]
    public async Task Validate_ReportsTheFaultsOfEveryFile()
    {
        _command.Write("good.csv", "period,port\n1,5\n");
        _command.Write("bad.csv", "period,site,quantity\n1,prot,5\n2,port,x\n");
        _command.Write(
            "broken.json",
            CommandRun.Network.Replace("\"capacity\": 10", "\"capacity\": -1", StringComparison.Ordinal)
        );

        (int code, string output, _) = await _command.RunAsync(
            "validate good.csv network.json bad.csv broken.json gone.xlsx"
        );

        Assert.Equal(2, code);
        Assert.Matches(
            @"^good.csv: valid, as demand of 1 site.*\nnetwork.json: valid.*\nbad.csv: row 2, column B.*\nbad.csv: row 3, column C.*\nbroken.json: tankerTypes\[0\].*\ngone.xlsx: There is no such file.*\n$",
            output
        );
    }

    [Theory]
    [InlineData("tanker-network", "coastal", "dispatches")]
    [InlineData("road-delivery", "heating-oil", "tours")]
    [InlineData("voyage-schedule", "crude-voyages", "calls")]
    public async Task Init_WritesAWorkbook_ThatSolvesIntoAWorkbook(string kind, string name, string decisions)
    {
        using var deployment = new Deployment();
        Assert.Equal(0, (await deployment.RunAsync("init", "new", "--xlsx", "--kind", kind)).ExitCode);

        Assert.Equal(
            0,
            (
                await deployment.RunAsync("solve", $"new/{name}.xlsx", "--work-limit", "60", "--out", "plan.xlsx")
            ).ExitCode
        );

        List<Sheet> sheets = SheetFile.Read(Path.Combine(deployment.Folder, "plan.xlsx"));
        Assert.Equal(name, sheets[0].Rows[1][1].Text);
        Assert.Contains(sheets.Single(sheet => sheet.Name == decisions).Rows[1].Cells, cell =>
            TimeText.IsDate(cell.Text) && !cell.IsNumber
        );
    }

    [Fact]
    public async Task Daemon_RunsAWorkbook_AndWithNoBrokerTakesWhatWasSentThroughItsInbox()
    {
        using var deployment = new Deployment();
        deployment.AddPaced(Networks.Shuttle(), periods: 1, ("Tables:Columns:port", "Barrels"));
        var network = Networks.Shuttle() with { Calendar = Networks.FromNow("P1D") };
        await File.WriteAllBytesAsync(
            Path.Combine(deployment.Folder, "shuttle.xlsx"),
            WorkbookFile.Write(Forecast.Adapter.Workbooks.NetworkSheets.Of(network))
        );
        deployment.Settings["Scheduler:Networks:0:File"] = "shuttle.xlsx";
        await File.WriteAllTextAsync(Path.Combine(deployment.Folder, "next.tsv"), "period\tBarrels\n1\t100\n");

        Assert.Equal(0, (await deployment.RunAsync("send", "next.tsv")).ExitCode);
        deployment.Start();
        await deployment.WaitForPlansAsync(1);

        Assert.StartsWith("sent-", Assert.Single(deployment.Decisions.Plans[0].InputIds), StringComparison.Ordinal);
    }
}
