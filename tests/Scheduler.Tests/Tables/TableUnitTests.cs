using Forecast.Adapter.Tables;
using Scheduler.Replanning.Inputs;
using static Scheduler.Tests.Tables.Reading;

namespace Scheduler.Tests.Tables;

public sealed class TableUnitTests
{
    private static readonly TableOptions North = new() { Site = "north" };

    [Theory]
    [InlineData("Crude use Thousand Barrels per Day", "thousand barrels", 700)]
    [InlineData("use (kb/d)", "kbbl", 700)]
    [InlineData("demand_kbd", "barrels", 700_000)]
    [InlineData("Use per day (kb)", "kb", 700)]
    [InlineData("quantity (b/d)", "kb", 0.7)]
    [InlineData("quantity [t/h]", "thousand tonnes", 16.8)]
    [InlineData("quantity (t/week)", "tonnes", 100)]
    [InlineData("quantity (MT)", "kt", 0.1)]
    [InlineData("quantity (m³)", "litres", 100_000)]
    [InlineData("quantity in US gal", "l", 378.5411784)]
    [InlineData("quantity ('000 t)", "tonnes", 100_000)]
    [InlineData("quantity (thousands)", "litres", 100_000)]
    [InlineData("quantity (thousands)", "thousand tonnes", 100)]
    [InlineData("quantity (gallons)", "Gallons", 100)]
    [InlineData("quantity (cases/day)", "cases", 700)]
    [InlineData("quantity (kb/d)", "kb/d", 100)]
    [InlineData("quantity (revised)", "litres", 100)]
    [InlineData("quantity （kg）", "tonnes", 0.1)]
    [InlineData("Daily use (kg)", "tonnes", 0.7)]
    [InlineData("DailyUse", "tonnes", 700)]
    [InlineData("DemandLitresPerDay", "m3", 0.7)]
    [InlineData("quantity (10^3 m3)", "m3", 100_000)]
    [InlineData("quantity (e3m3/d)", "m3", 700_000)]
    [InlineData("quantity (E6M3)", "m3", 100_000_000)]
    [InlineData("quantity (E3)", "m3", 100)]
    [InlineData("quantity (ft³)", "litres", 2831.6846592)]
    [InlineData("quantity (net kg)", "tonnes", 0.1)]
    [InlineData("quantity (m3 at 15°C)", "litres", 100_000)]
    [InlineData("Tank L", "tonnes", 100)]
    [InlineData("Detroit MI", "tonnes", 100)]
    public void AUnitInAHeading_IsApplied(string heading, string own, double weekly) =>
        Assert.Equal(
            FormattableString.Invariant($"north 1 {weekly}, north 2 0"),
            Read($"date,{heading}\n2026-01-05,100\n2026-01-12,0\n", In(own, options: North))
        );

    [Theory]
    [InlineData("date,north,Südost\n,t/d,t/d\n2026-01-05,1000,2000\n")]
    [InlineData("Plan in tonnes per day\ndate,north,Südost\n2026-01-05,1000,2000\n")]
    [InlineData("t/day,2026-01-05\nnorth,1000\nSüdost,2000\n")]
    [InlineData("date,site,quantity,UoM\n2026-01-05,north,7000,t\n2026-01-05,Südost,14000000,KG\n")]
    [InlineData("date,site,quantity,Base Unit of Measure\n2026-01-05,north,7000,T\n2026-01-05,Südost,14000,T\n")]
    [InlineData("date,site,Base UoM,quantity,UoM\n2026-01-05,north,KG,7000,T\n2026-01-05,Südost,KG,14000,T\n")]
    [InlineData("date,site,Daily demand (t)\n2026-01-05,north,1000\n2026-01-05,Südost,2000\n")]
    [InlineData("forecast_timestamp,site,forecast_value (t)\n2026-01-05,north,7000\n2026-01-05,Südost,14000\n")]
    [InlineData("date,north,Südost\n2026-01-05,\"7,000 t\",14kt\n")]
    [InlineData("date,north (t),Südost kt\n2026-01-05,7000,14\n")]
    public void AUnitInARowATitleOrAColumn_IsApplied_WithANote(string table)
    {
        List<string> notes = [];

        Assert.Equal("Südost 1 14, north 1 7", Read(table, In("thousand tonnes"), notes));
        Assert.Contains(notes, note =>
            note.Contains("into thousand tonnes, by a factor of 0.001.", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("Updated daily")]
    [InlineData("Daily report (t)")]
    public void ATitleThatSaysWhenItIsMade_StatesNoRate(string title) =>
        Assert.Equal("north 1 5", Read($"{title}\ndate,north\n2026-01-05,5\n", In("tonnes")));

    [Fact]
    public void AColumnOfFiguresCalledUnits_StatesNone()
    {
        var mapped = new TableOptions { Columns = new Dictionary<string, string> { ["quantity"] = "Units" } };

        Assert.Equal("north 1 1000", Read("period,site,Units\n1,north,1000\n", In("litres", options: mapped)));
        Assert.Equal("north 1 1000", Read("period,Units\n1,1000\n", In("litres", options: North)));
    }

    [Fact]
    public void ARateForTheRowsOwnLength_IsThatRowsAmount() =>
        Assert.Equal("north 1 3", Read("date,north (l/day)\n2026-01-05,1\n2026-01-06,2\n", In("litres")));

    [Theory]
    [InlineData("north (kb),Südost", "row 1, column B", "kb cannot be converted: the scenario counts this in tonnes")]
    [InlineData("north (%),Südost", "row 1, column B", "% cannot be converted")]
    [InlineData("north (EUR),Südost", "row 1, column B", "EUR cannot be converted")]
    [InlineData("north (tons),Südost", "row 1, column B", "Say which tons")]
    [InlineData("north (100 t),Südost", "row 1, column B", "only partly understood")]
    [InlineData("north (10³ t),Südost", "row 1, column B", "only partly understood")]
    [InlineData("north (ML),Südost", "row 1, column B", "Write megalitres")]
    [InlineData("north (cumulative),Südost", "row 1, column B", "reads as a running total")]
    [InlineData("north (t YTD),Südost", "row 1, column B", "reads as a running total")]
    [InlineData("north,Südost (t/d)", "row 1, column C", "Some figures are rates")]
    public void AUnitThatCannotBeApplied_IsRefusedByName(string headings, string place, string cause) =>
        AssertFault($"date,{headings}\n2026-01-05,1,2\n", place, cause, In("tonnes"));

    [Theory]
    [InlineData("t per working day")]
    [InlineData("t d-1")]
    [InlineData("dry kg")]
    [InlineData("kt, revised")]
    [InlineData("m tonnes")]
    [InlineData("thousands, rounded")]
    [InlineData("kg dry/day")]
    [InlineData("daily forecast")]
    public void AUnitAmongOtherWords_IsRefused_UnlessItIsTheScenarios(string unit)
    {
        const string Rows = "2026-01-05,1\n2026-01-12,2\n";
        string cause = $"\"{unit}\" is only partly understood, and the scenario counts this in tonnes";

        AssertFault($"date,\"north ({unit})\"\n{Rows}", "row 1, column B", cause, In("tonnes"));
        AssertFault($"date,north\n,\"{unit}\"\n{Rows}", "row 2, column B (north)", cause, In("tonnes"));
    }

    [Fact]
    public void AUnitAmongOtherWordsInATitle_IsRefused() =>
        AssertFault("Sales (kg dry)\ndate,north\n2026-01-05,1\n", "row 1, column A", "only partly", In("tonnes"));

    [Theory]
    [InlineData("litres, observed", "litres")]
    [InlineData("thousand metric tons, revised", "kt")]
    [InlineData("thousands, rounded", "kt")]
    [InlineData("t per week, dry", "tonnes")]
    [InlineData("weekly forecast", "tonnes")]
    [InlineData("4-week outlook", "tonnes")]
    [InlineData("next week", "tonnes")]
    [InlineData("50% quantile", "tonnes")]
    [InlineData("tank L", "tonnes")]
    [InlineData("tank 1000", "tonnes")]
    [InlineData("w/o returns", "tonnes")]
    [InlineData("dry kg", "sacks")]
    public void WordsThatNameNoOtherUnit_LeaveTheFiguresAsTheyAre_WithANote(string words, string own)
    {
        List<string> notes = [];

        Assert.Equal(
            "north 1 1, north 2 2",
            Read($"date,\"north ({words})\"\n2026-01-05,1\n2026-01-12,2\n", In(own), notes)
        );
        Assert.Contains(notes, note => note.Contains($"\"{words}\" is no unit", StringComparison.Ordinal));
    }

    [Fact]
    public void AYearlyRate_IsScaledToThePeriod() =>
        Assert.Equal(
            Read("date,north (t/year)\n2026-01-05,365\n", In("tonnes")),
            Read("date,north (t p.a.)\n2026-01-05,365\n", In("tonnes"))
        );

    [Fact]
    public void WithNoUnitInTheScenario_ColumnsMustAgree() =>
        AssertFault(
            "date,north (t),Südost (kt)\n2026-01-05,1,2\n",
            "row 1, column C",
            "Some figures are in t, and these in kt"
        );

    [Theory]
    [InlineData("level (%)", "62")]
    [InlineData("level %", "62")]
    [InlineData("level (% of capacity)", "62")]
    [InlineData("level", "62 %")]
    [InlineData("level (cm),volume (l)", "85,1240")]
    [InlineData("level (%),level (m3)", "60,1.24")]
    public void AGauge_GivesTheStock(string headings, string cells) =>
        Assert.Equal("north 1 1240", Read($"date,tank,{headings}\n2026-01-05,north,{cells}\n", Readings()));

    [Theory]
    [InlineData("level (cm)", "north", "row 1, column C", "cm cannot be converted: the scenario counts this in litres")]
    [InlineData("level (dip in cm)", "north", "row 1, column C", "only partly understood")]
    [InlineData("level (% of safe fill)", "north", "row 1, column C", "only partly understood")]
    [InlineData("stock (days of cover)", "north", "row 1, column C", "only partly understood")]
    [InlineData("stock (days)", "north", "row 1, column C", "days cannot be converted")]
    [InlineData("level (%)", "Südost", "row 2, column C (level (%))", "no one maxStock")]
    public void AGaugeThatSaysNoAmount_IsRefused(string heading, string site, string place, string cause) =>
        AssertFault($"date,tank,{heading}\n2026-01-05,{site},62\n", place, cause, Readings());

    [Theory]
    [InlineData("stdDev", "15%")]
    [InlineData("stdDev (%)", "15")]
    public void AStandardDeviationInPerCent_IsAShareOfItsQuantity(string heading, string cell) =>
        Assert.Equal("north 1 165±24.75", Read($"date,site,quantity,{heading}\n2026-01-05,north,165,{cell}\n"));

    [Fact]
    public void APrice_IsConvertedAboveAndBelowTheLine()
    {
        TableRequest prices = In("thousand tonnes") with { Figure = TableRequest.Price };

        Assert.Equal("north 1 550", Read("date,item,price ($/t)\n2026-01-05,north,550\n", prices));
        Assert.Equal("north 1 550", Read("date,item,price ($/t)\n,,$\n2026-01-05,north,$550\n", prices));
        Assert.Equal("north 1 550", Read("date,item,price ($/t FOB)\n2026-01-05,north,550\n", prices));
        Assert.Equal("north 1 550", Read("date,item,price ($m/kt)\n2026-01-05,north,0.55\n", prices));
        AssertFault(
            "date,item,price (c/kg)\n2026-01-05,north,55\n",
            "row 1, column C",
            "c/kg cannot be converted",
            prices
        );
        Assert.Equal("north 1 550", Read("date,item,price (USD/kg)\n2026-01-05,north,0.55\n", prices));
        AssertFault(
            "date,item,price ($/bbl)\n2026-01-05,north,75\n",
            "row 1, column C",
            "thousand USD per thousand tonnes",
            prices
        );
        AssertFault(
            "date,item,price (USD)\n2026-01-05,north,550\n",
            "row 1, column C",
            "does not say for what quantity",
            prices
        );
    }

    private static TableRequest Readings() =>
        In("litres") with
        {
            Figure = TableRequest.Stock,
            Capacities = new Dictionary<string, double> { ["north"] = 2000 },
        };
}
