using System.Globalization;
using System.Text;
using Forecast.Adapter.Tables;
using Optimizer.Files;
using Scheduler.Replanning.Inputs;
using Scheduler.Web.Export;
using static Scheduler.Tests.Tables.Reading;

namespace Scheduler.Tests.Tables;

public sealed class SiteTableTests
{
    private const string Clean = "Südost 1 7, north 1 1250.5, Südost 3 0, north 3 6";

    [Theory]
    [InlineData(
        "date,site,quantity\n2026-01-05,north,1250.5\n2026-01-05,Südost,7\n2026-01-19,north,6\n2026-01-19,Südost,0\n"
    )]
    [InlineData("period,north,Südost\r1,1250.5,7\r3,6,0")]
    [InlineData(
        "Demand plan\n\n;;\nSite;19.01.2026;5.1.26;Comment\n NORTH ;6;1.250,5;late\nsu\u0308dost;0;7;\nTotal;6;1.257,5;\nSource: sales\n"
    )]
    [InlineData("sep=|\nWeek of|north (kt)|Südost (kt)\n|kt|kt\n1/19/2026|6|0\n01/5/2026|1,250.5|7\n")]
    [InlineData("\t\tP1\tP3\n\tnorth\t1 250,5\t6\n\tSüdost\t7\t0\n")]
    [InlineData(
        "Demand, Customer, Day\n\"1,250.5\", north, \"Jan 7, 2026\"\n7, Südost, Wed 7-Jan-26\n6e0, north, 46043\n０, Südost, 2026/01/21 00:00:00\n"
    )]
    [InlineData("date,north,Südost\n2026-W02,1250.5,7\n2026-W04,6,0\n")]
    public void Read_AnyShapeOrSpelling_GivesTheSameFigures(string table) => Assert.Equal(Clean, Read(table));

    [Theory]
    [InlineData("2026-01-05,north,", "row 2, column C (quantity)", "The cell is empty")]
    [InlineData("2026-01-05,north,n/a", "row 2, column C (quantity)", "not a number")]
    [InlineData("2026-01-05,north,-1", "row 2, column C (quantity)", "cannot be negative")]
    [InlineData("2026-01-05,north,1,250.5", "row 2", "more cells")]
    [InlineData("2026-01-05,nort,1", "row 2, column B (site)", "Did you mean \"north\"")]
    [InlineData(
        "2026-01-05,north,1\n2026/01/05,North,2",
        "row 3, column C (quantity)",
        "Row 2 has a figure for north and 2026-01-05 too"
    )]
    [InlineData("03/02/2026,north,1", "row 2, column A (date)", "may be 2026-02-03 or 2026-03-02")]
    [InlineData("2026-02-30,north,1", "row 2, column A (date)", "not a date")]
    [InlineData("2026-01-05,north,1\n,north,2", "row 3, column A (date)", "The date is empty")]
    [InlineData("2025-01-06,north,1", "row 2, column A (date)", "Its dates run from 2025-01-06")]
    [InlineData("2026-01-05,north,\"1\n2026-01-12,north,2", "row 2", "quotation mark")]
    [InlineData("", "row 1", "no rows below")]
    public void Read_WhatIsAmbiguous_IsRefusedWithItsPlaceAndCause(string rows, string place, string cause) =>
        AssertFault($"date,site,quantity\n{rows}\n", place, cause);

    [Theory]
    [InlineData("date;north\n2026-01-05;1.250\n", "row 2, column B (north)", "may be 1.25 or 1250")]
    [InlineData(
        "date;north\n2026-01-05;1,5\n2026-01-12;2,5\n2026-01-19;3.5\n",
        "row 4, column B (north)",
        "have a decimal comma"
    )]
    [InlineData("date,north,Südest\n2026-01-05,1,2\n", "row 1, column C", "Did you mean \"Südost\"")]
    [InlineData("date,site,quantity,Quantity\n2026-01-05,north,1,2\n", "row 1, column D", "could be the quantity too")]
    [InlineData("date,period,north\n2026-01-05,2,1\n", "row 2, column A (date)", "lies in period 1")]
    [InlineData("date,quantity\n2026-01-05,1\n", "row 1", "no column for site")]
    [InlineData("When,Where,Barrels\n2026-01-05,north,1\n", "row 1", "among: When, Where, Barrels")]
    public void Read_UnclearColumns_AreRefused(string table, string place, string cause) =>
        AssertFault(table, place, cause);

    [Fact]
    public void Read_OptionsSayWhatTheTableDoesNot()
    {
        var mapped = new TableOptions
        {
            Columns = new Dictionary<string, string> { ["date"] = "When", ["north"] = "WCEIMP12" },
            DateOrder = "dmy",
            DecimalMark = "comma",
        };
        const string Download =
            "Weekly imports\nData source: an agency\nWeek of,Imports in barrels per day\n01/16/2026,20\n01/9/2026,10\n12/26/2025,\n";
        List<string> notes = [];

        Assert.Equal("north 5 1250", Read("When;WCEIMP12;WCEIMP22\n03/02/2026;1.250;9\n", Request(options: mapped)));
        Assert.Equal(
            "north 1 70, north 2 140",
            Read(Download, Request(options: new TableOptions { Site = "north", PerDay = true }), notes)
        );
        Assert.Equal(
            "1 figure(s) lie outside periods 1 to 8, which begin on 2026-01-05, and were passed over.",
            notes[^1]
        );
    }

    [Fact]
    public void Read_FinerRows_AreSummed_AndAPeriodThatTheyOnlyTouchIsLeftOut()
    {
        string days =
            "date,quantity,stdDev\n"
            + string.Concat(
                Enumerable.Range(5, 16).Select(day => $"2026-01-{day:00},{day},{(day is 5 or 6 ? day - 2 : 0)}\n")
            );
        List<string> notes = [];

        Assert.Equal(
            "north 1 56±5, north 2 105±0",
            Read(days, Request(options: new TableOptions { Site = "north" }), notes)
        );
        Assert.Contains("only a part of period(s) 3", notes[^1], StringComparison.Ordinal);
        Assert.StartsWith(
            "north 1 56±5, north 2 105±0, north 3 136.5",
            Read(days, Request(options: new TableOptions { Site = "north", PerDay = true })),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("2026-01-01", "2026-02-01")]
    [InlineData("2026-01-31", "2026-02-28")]
    [InlineData("Jan 2026", "2026-02")]
    public void Read_CoarserRows_AreSpreadByDays_WithANote(string january, string february)
    {
        List<string> notes = [];

        // 10 a day and then 20. Week 4 has six days of January, and week 8 ends in March.
        Assert.Equal(
            "north 1 70, north 2 70, north 3 70, north 4 80, north 5 140, north 6 140, north 7 140",
            Read($"date,north\n{january},310\n{february},560\n", notes: notes)
        );
        Assert.Contains("spread by days", notes[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Read_Stocks_AreNeverSummed_AndAClosingOneOpensTheNextDay()
    {
        const string Stocks = "date,site,stock\n2026-01-11,north,-4\n2026-01-06,north,9\n";

        Assert.Equal("north 1 -4", Read(Stocks, Request() with { Figure = TableRequest.Stock }));
        Assert.Equal(
            "north 1 9, north 2 -4",
            Read(Stocks, Request(options: new TableOptions { DatesEnd = true }) with { Figure = TableRequest.Stock })
        );
    }

    [Fact]
    public void Read_RandomTablesAsPeopleSaveThem_GiveTheirCleanFigures()
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(false),
            new UTF8Encoding(true),
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
            Encoding.Latin1,
        ];
        string[] dates =

            [
                "yyyy-MM-dd",
                "dd/MM/yyyy",
                "M/d/yyyy",
                "d.M.yy",
                "d MMM yyyy",
                "MMMM d, yyyy",
                "yyyyMMdd",
                "ddd dd-MMM-yy",
                "yyyy-MM-dd HH:mm:ss",
            ],
            sites = ["Südost", "north"];
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
            double[][] figures =
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(_ => new[] { random.Next(2_000_000) / 100.0, random.Next(5_000) + 0.5 }),
            ];
            DateTime Day(int week) => new DateTime(2026, 1, 5).AddDays(7 * week);
            int[] weeks = Any<int[]>([0, 1, 2, 3], [3, 2, 1, 0]);
            List<object?[]> rows = random.Next(3) switch
            {
                0 =>
                [
                    ["Site", "DATE ", " quantity"],
                    .. weeks.SelectMany(week =>
                        sites.Select(
                            (site, index) =>
                                new object?[] { Any(site, site.ToUpperInvariant()), Day(week), figures[week][index] }
                        )
                    ),
                ],
                1 =>
                [
                    ["date", .. sites],
                    .. weeks.Select(week => new object?[] { Day(week), figures[week][0], figures[week][1] }),
                ],
                _ =>
                [
                    ["site", .. weeks.Select(week => (object)Day(week))],
                    .. sites.Select(
                        (site, index) => (object?[])[site, .. weeks.Select(week => (object)figures[week][index])]
                    ),
                ],
            };
            rows =
            [
                .. Any<object?[][]>(
                    [],
                    [
                        ["Forecast, spring"],
                        [],
                    ]
                ),
                .. rows.Select(row => seed % 2 == 0 ? row : [null, .. row, null]),
                .. Any<object?[][]>(
                    [],
                    [
                        [],
                        ["Made by sales"],
                    ]
                ),
            ];
            (string separator, string date, string end) = (
                Any(",", ";", "\t", "; "),
                Any(dates),
                Any("\n", "\r\n", "\r")
            );
            var numbers = new NumberFormatInfo { NumberDecimalSeparator = Any(".", ",") };
            numbers.NumberGroupSeparator = Any("", "\u00A0", "'", numbers.NumberDecimalSeparator == "." ? "," : ".");
            string Text(object? cell) =>
                (
                    cell switch
                    {
                        DateTime day => day.ToString(date, CultureInfo.InvariantCulture),
                        double figure => figure.ToString("N2", numbers),
                        _ => $"{cell}",
                    }
                )
                    is var text
                && text.Contains(separator[0], StringComparison.Ordinal)
                    ? $"\"{text}\""
                    : text;
            Encoding encoding = Any(encodings);
            byte[] bytes =
                seed % 10 == 9
                    ? WorkbookFile.Write([new("notes", ["Nothing here"], []), new("plan", [], rows)])
                    :
                    [
                        .. encoding.Preamble,
                        .. encoding.GetBytes(
                            string.Concat(rows.Select(row => string.Join(separator, row.Select(Text)) + end))
                        ),
                    ];

            Assert.Equal(
                string.Join(
                    ", ",
                    figures.SelectMany(
                        (week, offset) =>
                            sites.Select(
                                (site, index) => FormattableString.Invariant($"{site} {offset + 1} {week[index]}")
                            )
                    )
                ) + $" (seed {seed})",
                Read(bytes) + $" (seed {seed})"
            );
        }
    }

    [Fact]
    public void Read_DamagedFiles_AreReadOrRefused_AndNeverCrash()
    {
        byte[][] samples =
        [
            "Title\ndate;site;quantity;stdDev\n05/01/2026 06:00+01:00;north;1.250,5;2\n2026-02;\"Südost\";7;\n"u8.ToArray(),
            "site,2026-W02,1,Q1 2026\nnorth,1e3,2,3\n"u8.ToArray(),
            WorkbookFile.Write([
                new(
                    "plan",
                    ["date", "north"],
                    [
                        [new DateTime(2026, 1, 5), 4.5],
                    ]
                ),
            ]),
        ];
        int refused = 0;
        for (int seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            byte[] bytes = [.. samples[seed % samples.Length]];
            for (int change = random.Next(4); change >= 0; change--)
            {
                bytes[random.Next(bytes.Length)] =
                    random.Next(2) == 0 ? (byte)random.Next(256) : "0919\",;\n-/e"u8[random.Next(11)];
            }

            Exception? error = Record.Exception(() =>
                Read(bytes[..(seed % 7 == 0 ? random.Next(bytes.Length) : bytes.Length)])
            );
            Assert.True(error is null or BadInputException, $"Seed {seed}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 500, 1499);
    }

    [Fact]
    public void Read_PastALimit_IsRefused() =>
        Assert.Contains(
            "more than 16,384 columns",
            Assert.Throws<BadInputException>(() => Read($"date,north{new string(',', 20_000)}\n")).Message,
            StringComparison.Ordinal
        );
}
