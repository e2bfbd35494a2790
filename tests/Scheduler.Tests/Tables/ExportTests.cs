using Forecast.Adapter.Tables;
using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Inputs;
using static Scheduler.Tests.Tables.Reading;

namespace Scheduler.Tests.Tables;

/// <summary>Tables as other programs write them. Week 2 of 2026 is period 1.</summary>
public sealed class ExportTests
{
    private const string Clean = "north 1 100, north 2 200";

    [Theory]
    [InlineData("W2 2026", "W3 2026")]
    [InlineData("Week 2 2026", "\"Week 3, 2026\"")]
    [InlineData("KW 02.2026", "CW03/26")]
    [InlineData("2026 Wk 2", "2026-KW03")]
    [InlineData("w/c 5 Jan 2026", "w/e 18 Jan 2026")]
    [InlineData("2026-01-05/2026-01-11", "12.01.2026 - 18.01.2026")]
    public void AWeek_ReadsHoweverItIsLabelled(string first, string second)
    {
        Assert.Equal(Clean, Read($"Customer,{first},{second},Total\nnorth,100,200,300\n"));
        Assert.Equal(Clean, Read($"date,north\n{first},100\n{second},200\n"));
    }

    [Theory]
    [InlineData("02/2026", "03/2026")]
    [InlineData("2026-02", "2026-03")]
    [InlineData("02.2026", "3.2026")]
    [InlineData("202602", "202603")]
    public void ANumberAndAYear_AreAWeek_WhereAHeadingAnOptionOrTheTableSaysSo(string first, string second)
    {
        Assert.Equal(Clean, Read($"Calendar Week,north\n{first},100\n{second},200\n"));
        Assert.Equal(
            Clean,
            Read($"site,{first},{second}\nnorth,100,200\n", Request(options: new() { RowLength = "P1W" }))
        );
        Assert.Equal(Clean, Read($"site,52.2025,{first},{second}\nnorth,9,100,200\n"));
    }

    [Theory]
    [InlineData("month,north\n01.2026,310\n02.2026,560\n")]
    [InlineData("site,Jan-26,Feb-26\nnorth,310,560\n")]
    [InlineData("site,2026M1,2026 Feb,Q1 2026\nnorth,310,560,870\n")]
    [InlineData("Year,Month,site,qty\n2026,1,north,310\n2026,Feb,north,560\n")]
    public void AMonth_ReadsHoweverItIsLabelled(string table) =>
        Assert.Equal(Read("date,north\n2026-01,310\n2026-02,560\n"), Read(table));

    [Theory]
    [InlineData(
        "unique_id,ds,AutoETS,AutoETS-lo-95,AutoETS-hi-95\nnorth,2026-01-05,100,1,900\nnorth,2026-01-12,200,1,900\n"
    )]
    [InlineData("item_id,timestamp,mean,0.1,0.9\nnorth,2026-01-05,100,1,900\nnorth,2026-01-12,200,1,900\n")]
    [InlineData("year,week,site,quantity\n2026,2,north,100\n2026,W3,north,200\n")]
    [InlineData(
        "date,site,quantity\n2026-01-05,north,100\n2026-01-05,Subtotal,100\n2026-01-12,north,200\nJanuary total,,300\n,Overall Result,300\n"
    )]
    [InlineData("site,2026-01-05,2026-01-12,Jan 2026\nnorth,100,200,300\nBaltic Total,100,200,300\nAll,100,200,300\n")]
    public void AnExport_ReadsAsItIs(string table) => Assert.Equal(Clean, Read(table));

    [Theory]
    [InlineData(
        ",ds,trend,yhat_lower,yhat_upper,weekly,yhat\n0,2026-01-05,9,5,500,-3,100\n1,2026-01-12,9,5,500,-3,200\n"
    )]
    [InlineData("ds,y,yhat\n2026-01-05,7,100\n2026-01-12,7,200\n")]
    [InlineData(",predicted_mean\n2026-01-05,100\n2026-01-12,200\n")]
    [InlineData("\"\",\"Point Forecast\",\"Lo 80\"\n\"2026 W02\",100,1\n\"2026 W03\",200,1\n")]
    public void ALoneForecast_ReadsAsItsLibraryWritesIt(string table) =>
        Assert.Equal(Clean, Read(table, Request(options: new TableOptions { Site = "north" })));

    [Theory]
    [InlineData("Product,Location,02.2026\ndiesel,north,1\n", "row 1, column C", "may be a week or a month")]
    [InlineData("week,north\n2026-01-01,1\n2026-02-01,2\n2026-03-01,3\n", "row 1, column A", "dates are a month apart")]
    [InlineData("site,W2,W3\nnorth,1,2\n", "row 1, column B", "no year")]
    [InlineData("date,north\n2026-W02,1\n2026-02,9\n", "row 3, column A (date)", "covers a longer time")]
    [InlineData("date,north,note\n2026-01-05,1,\n2026-01-32,2,total outage\n", "row 3, column A (date)", "not a date")]
    [InlineData("date,north\nsoon,1\n", "row 2, column A (date)", "a week as 2026-W02")]
    [InlineData("date,north\n2026-01-05,1\n9999-12-31,2\n", "row 3, column A (date)", "stands for no end")]
    [InlineData(",when,trend,guess\n0,2026-01-05,90,100\n", "row 1", "among: when, trend, guess")]
    public void WhatCannotBeRead_IsRefusedForItsTrueCause(string table, string place, string cause) =>
        AssertFault(table, place, cause);

    [Fact]
    public void DaysWithNoYear_AreNotTakenForMonths() =>
        Assert.Contains(
            "This date has no year",
            Assert.Throws<BadInputException>(() => Read("site,Jan-26,Jan-27\nnorth,1,2\n")).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("2026-01-05 00:00:00+00:00", "2026-01-12 00:00:00+00:00", Clean)]
    [InlineData("2026-01-11T23:00:00Z", "2026-01-18T23:00:00Z", Clean)]
    public void MidnightInAnotherZone_DrawsANoteThatNamesTheCalendars(string first, string second, string figures)
    {
        List<string> notes = [];
        TableRequest chicago = Request() with
        {
            Calendar = new PeriodCalendar(new CalendarDefinition("2026-01-05", "P1W", "America/Chicago")),
        };

        Assert.Equal(figures, Read($",north\n{first},100\n{second},200\n", chicago, notes));
        Assert.Contains("America/Chicago", Assert.Single(notes), StringComparison.Ordinal);
    }

    [Fact]
    public void ATimeUnderAHeadingThatSaysUtc_IsInUtc() =>
        Assert.Equal(
            "north 2 5",
            Read("time (UTC),site,stock\n2026-01-11 23:30,north,5\n", Request() with { Figure = TableRequest.Stock })
        );

    [Theory]
    [InlineData("2026-10-25", 25)]
    [InlineData("2026-03-29", 24)]
    public void HoursByTheClock_AllCount_WhenTheClocksChange(string day, int rows)
    {
        IEnumerable<int> hours = Enumerable.Range(0, 24).Append(2).Take(rows).Order();
        TableRequest daily = Request() with
        {
            Calendar = new PeriodCalendar(new CalendarDefinition(day, "P1D", "Europe/Paris")),
        };
        string table = $"timestamp,north\n{string.Concat(hours.Select(hour => $"{day} {hour:00}:00,1\n"))}";

        Assert.Equal($"north 1 {rows}", Read(table, daily));
        AssertFault($"{table}{day} 02:00,1\n", $"row {rows + 2}, column B (north)", "has a figure for north", daily);
    }

    [Fact]
    public void ASensorsGaps_ArePassedOver_WithANote()
    {
        const string Gap = "entity_id,state,last_changed\nnorth,unavailable,2026-01-05T09:14:00.004Z\n";
        TableRequest readings = Request() with { Figure = TableRequest.Stock };
        List<string> notes = [];

        Assert.Equal(
            "north 1 900.5",
            Read(
                $"{Gap}north,900.5,2026-01-05T00:04:11.120Z\nnorth,,2026-01-06T00:00Z\nnorth,-9999,2026-01-07T00:00Z\n",
                readings,
                notes
            )
        );
        Assert.Equal("3 cell(s) hold no reading, and were passed over: row 2, row 4, row 5.", Assert.Single(notes));
        AssertFault(Gap, "row 2", "No row holds a reading", readings);
    }
}
