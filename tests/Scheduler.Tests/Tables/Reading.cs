using System.Text;
using Forecast.Adapter.Measures;
using Forecast.Adapter.Tables;
using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Tests.Tables;

/// <summary>Reads tables for two sites, over the first eight periods from Monday 5 January 2026.</summary>
internal static class Reading
{
    public static TableRequest Request(string step = "P1W", TableOptions? options = null) =>
        new(
            "t.csv",
            new Names(["north", "Südost"]),
            new PeriodCalendar(new CalendarDefinition("2026-01-05", step, "Europe/Berlin")),
            1,
            8,
            options ?? TableOptions.None
        );

    /// <summary>The same, for a scenario that names its units.</summary>
    public static TableRequest In(string quantity, string step = "P1W", TableOptions? options = null)
    {
        TableRequest request = Request(step, options);
        return request with
        {
            Units = new UnitConverter(
                new Dictionary<string, string> { ["quantity"] = quantity, ["money"] = "thousand USD" },
                request.Calendar
            ),
        };
    }

    public static void AssertFault(string table, string place, string cause, TableRequest? request = null)
    {
        InputFault fault = Assert.Single(Assert.Throws<BadInputException>(() => Read(table, request)).Faults);

        Assert.Equal(("t.csv", place), (fault.File, fault.Field));
        Assert.Contains(cause, fault.ToString(), StringComparison.Ordinal);
    }

    public static string Read(string text, TableRequest? request = null, List<string>? notes = null) =>
        Read(Encoding.UTF8.GetBytes(text), request, notes);

    /// <summary>The figures in a short form, such as "north 1 5, north 2 6".</summary>
    public static string Read(byte[] bytes, TableRequest? request = null, List<string>? notes = null) =>
        string.Join(
            ", ",
            SiteTable
                .Read(SheetFile.Parse(bytes, "t.csv"), request ?? Request(), notes ?? [])
                .Select(point =>
                    FormattableString.Invariant(
                        $"{point.Site} {point.Period} {point.Quantity}{(point.StdDev is null ? "" : "±")}{point.StdDev}"
                    )
                )
        );
}
