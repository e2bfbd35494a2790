using System.IO.Compression;
using System.Text;
using Forecast.Adapter.Tables;
using Forecast.Adapter.Workbooks;
using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;
using Optimizer.Tankers;
using Optimizer.Voyages;
using Scheduler.Replanning.Inputs;
using Scheduler.Tests.Support;
using Scheduler.Web.Export;

namespace Scheduler.Tests.Tables;

public sealed class WorkbookTests
{
    [Theory]
    [InlineData("tanker-network")]
    [InlineData("road-delivery")]
    [InlineData("voyage-schedule")]
    [InlineData("shift-delivery")]
    public void Network_WrittenAsAWorkbook_ReadsBackTheSame(string kind)
    {
        ScenarioReadResult read = Read(NetworkSheets.Of(Golden(kind)));

        Assert.Equal(ScenarioFile.Write(Golden(kind)), ScenarioFile.Write(read.Scenario));
        Assert.DoesNotContain(read.Warnings, warning => warning.Contains("passed over", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("harbours", "maxStock", 3, "-1", "sheet harbours, row 5, column H (maxStock)", "cannot be negative")]
    [InlineData("harbours", "maxStock", 3, null, "sheet harbours, row 5, column H (maxStock)", "missing")]
    [InlineData("routes", "to", 0, "prt", "sheet routes, row 2, column C (to)", "no such harbour")]
    [InlineData("routes", "canal", 0, "perhaps", "sheet routes, row 2, column F (canal)", "yes or no")]
    [InlineData("harbours", "demand", 3, "5", "sheet demand", "also given as one number")]
    [InlineData("demand", "=port", 1, null, "sheet demand", "no figure for period 2")]
    [InlineData("network", "value", 1, "a.b", "sheet network, row 3, column B", "cannot have a dot")]
    public void Network_AFault_IsNamedByItsCell(
        string sheet,
        string column,
        int row,
        string? value,
        string place,
        string cause
    )
    {
        List<Table> tables = NetworkSheets.Of(Golden("tanker-network"));
        Table table = tables.Single(candidate => candidate.Name == sheet);
        table.Rows[row][Array.IndexOf(table.Headings, column)] = value;

        InputFault fault = Assert.Single(Assert.Throws<BadInputException>(() => Read(tables)).Faults);

        Assert.Equal(place, fault.Field);
        Assert.Contains(cause, fault.Problem, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""<c t="e"><f>A1/0</f><v>#DIV/0!</v></c>""", "#DIV/0!")]
    [InlineData("""<c r="H2"><f>2+2</f><v></v></c>""", "#UNCALCULATED")]
    public void Network_AFailedFormula_IsAFault_AndNoEmptyCell(string cell, string shown)
    {
        using var bytes = new MemoryStream();
        bytes.Write(WorkbookFile.Write(NetworkSheets.Of(Golden("tanker-network"))));
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Update, leaveOpen: true))
        {
            using Stream sheet = archive.GetEntry("xl/worksheets/sheet2.xml")!.Open();
            string xml = new StreamReader(sheet).ReadToEnd();
            sheet.SetLength(0);
            sheet.Write(Encoding.UTF8.GetBytes(xml.Replace("<c><v>4</v></c>", cell, StringComparison.Ordinal)));
        }

        InputFault fault = Assert.Single(
            Assert
                .Throws<BadInputException>(() =>
                    new NetworkWorkbook("n.xlsx", SheetFile.Parse(bytes.ToArray(), "n.xlsx")).Read()
                )
                .Faults
        );

        Assert.Equal(("sheet tankerTypes, row 2, column H (maxRented)", shown), (fault.Field, fault.Value));
    }

    [Fact]
    public void Network_MisspeltNamesAreFaults_AndAPlannersOwnSheetsAreNoted()
    {
        List<Table> tables = NetworkSheets.Of(Golden("tanker-network"));
        Assert.Contains(
            "Sheet To do was passed over",
            Read([.. tables, new("To do", ["Ring the agent"], [])]).Warnings[0],
            StringComparison.Ordinal
        );

        Table harbours = tables.Single(table => table.Name == "harbours");
        harbours.Headings[Array.IndexOf(harbours.Headings, "berths")] = "births";
        IReadOnlyList<InputFault> faults = Assert
            .Throws<BadInputException>(() =>
                Read([.. tables.Select(table => table.Name == "atSea" ? table with { Name = "at see" } : table)])
            )
            .Faults;
        Assert.Equal(["Did you mean \"berths\"?", "Did you mean \"atSea\"?"], faults.Select(fault => fault.Fix));
    }

    [Fact]
    public void Network_DemandMayBeAForecastTableWithDates()
    {
        List<Table> tables = NetworkSheets.Of(Golden("tanker-network"));
        tables[tables.FindIndex(table => table.Name == "demand")] = new(
            "Demand",
            ["date", "site", "quantity"],
            [
                [new DateTime(2026, 1, 12), "=PORT", 8],
                [new DateTime(2026, 1, 5), "=port", "7,5"],
            ]
        );

        Assert.Equal([7.5, 8], ((TankerScenario)Read(tables).Scenario).Harbours[^1].Demand!.Values);
    }

    [Fact]
    public void Cargoes_AreRevisedAddedAndWithdrawn_FromATable()
    {
        const string Rows =
            "Nominations\nID;Action;Port;Product;Quantity;Earliest;Latest;Agent\nlift;Pickup;GULF;Light;35.000,5;06.01.2026 06:00;72;Ek\ndrop;;;;0;;;\n";
        var fleet = (VoyageScenario)Golden("voyage-schedule");
        OrderTable Parse(string text) =>
            OrderTable.Read(
                SheetFile.Parse(Encoding.UTF8.GetBytes(text), "c.csv"),
                "c.csv",
                ProblemKinds.Of(fleet),
                fleet,
                TableOptions.None,
                []
            );

        Cargo cargo = Assert.Single(((VoyageScenario)Parse(Rows).Revised!).Cargoes);
        InputFault fault = Assert.Single(
            Assert.Throws<BadInputException>(() => Parse(Rows.Replace("GULF", "golf", StringComparison.Ordinal))).Faults
        );

        Assert.Equal(
            ("lift", "gulf", 35_000.5, 30, 72),
            (cargo.Id, cargo.Port, cargo.Quantity, cargo.Earliest, cargo.Latest)
        );
        Assert.Equal(("row 3, column C (Port)", "Did you mean \"gulf\"?"), (fault.Field, fault.Fix));
    }

    [Fact]
    public void ACargoTimeThatMayBeASpreadsheetsDay_IsRefused_UnlessThereIsNoCalendar()
    {
        List<Sheet> sheets = SheetFile.Parse(
            "id,action,port,product,quantity,earliest,latest\nlift,pickup,gulf,light,10,24,46392\n"u8.ToArray(),
            "c.csv"
        );
        var fleet = (VoyageScenario)Golden("voyage-schedule");
        List<string> notes = [];

        InputFault fault = Assert.Single(
            Assert
                .Throws<BadInputException>(() =>
                    OrderTable.Read(sheets, "c.csv", ProblemKinds.Of(fleet), fleet, TableOptions.None, [])
                )
                .Faults
        );
        OrderTable table = OrderTable.Read(
            sheets,
            "c.csv",
            ProblemKinds.Of(fleet),
            fleet with
            {
                Calendar = null,
            },
            TableOptions.None,
            notes
        );
        Cargo cargo = ((VoyageScenario)table.Revised!).Cargoes.Single(each => each.Id == "lift");

        Assert.Equal(
            ("row 2, column G (latest)", "This may be hours, or a spreadsheet's number for a day."),
            (fault.Field, fault.Problem)
        );
        Assert.Equal(46_392, cargo.Latest);
        Assert.Contains("46392 and its like were read as hours", Assert.Single(notes), StringComparison.Ordinal);
    }

    private static Scenario Golden(string kind) =>
        ScenarioFile.Read(Checkout.PathOf($"tests/Scheduler.Tests/Formats/Golden/{kind}.scenario.json")).Scenario;

    private static ScenarioReadResult Read(List<Table> tables) =>
        new NetworkWorkbook("n.xlsx", SheetFile.Parse(WorkbookFile.Write(tables), "n.xlsx")).Read();
}
