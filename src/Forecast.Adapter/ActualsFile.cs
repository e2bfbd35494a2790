using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Optimizer.Files;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter;

/// <summary>Reads what was really used, from a CSV table with the columns <c>date</c> or <c>period</c>, <c>site</c>, <c>quantity</c> and optionally <c>stdDev</c>.</summary>
internal static class ActualsFile
{
    private const string Columns = "The first line must name the columns date (or period), site and quantity, with commas between them.";

    /// <summary>One point for each site and period. Rows of different dates within a period add up, and those before period 1 are left out.</summary>
    /// <param name="path">The file.</param>
    /// <param name="calendar">Turns dates into periods; null if the scenario has none.</param>
    /// <exception cref="BadInputException">The table has faults. It lists them all.</exception>
    public static List<DemandPoint> Read(string path, PeriodCalendar? calendar)
    {
        var faults = new FaultList(path);
        using var csv = new CsvReader(new StringReader(JsonText.ReadFile(path, InputLimits.ScenarioBytes)), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            PrepareHeaderForMatch = header => header.Header.ToUpperInvariant(),
            TrimOptions = TrimOptions.Trim,
            MissingFieldFound = null,
            BadDataFound = bad => faults.Add($"line {bad.Context.Parser?.RawRow}", null, "A quotation mark is out of place.", "Quote the whole cell, and double the marks within it."),
        });
        bool Has(string column) => csv.GetFieldIndex(column, isTryGet: true) >= 0;
        bool headed = csv.Read() && csv.ReadHeader() && Has("site") && Has("quantity") && (Has("period") || Has("date"));
        if (!headed || (!Has("period") && calendar is null))
        {
            throw new BadInputException([headed
                ? new InputFault(path, "date", null, "The scenario has no calendar to place dates in.", "Add one, or number the rows in a column called period.")
                : new InputFault(path, "line 1", null, "A column is missing.", Columns)]);
        }

        string time = Has("period") ? "period" : "date";
        Dictionary<(string Site, string When), DemandPoint> rows = [];
        while (csv.Read())
        {
            string site = csv.GetField("site") ?? "", when = csv.GetField(time) ?? "";
            int? period = time == "date" ? calendar!.PeriodOf(when) : int.TryParse(when, CultureInfo.InvariantCulture, out int number) && number > 0 ? number : null;
            var point = new DemandPoint(site, period ?? 0, Amount(csv, "quantity", faults), string.IsNullOrEmpty(csv.GetField("stdDev")) ? null : Amount(csv, "stdDev", faults));
            if (csv.Parser.Count > csv.HeaderRecord!.Length)
            {
                faults.Add($"line {csv.Parser.RawRow}", null, "It has more cells than the first line.", "Write numbers with a decimal point and no thousands separator.");
            }
            else if (period is null)
            {
                faults.Add($"line {csv.Parser.RawRow}, {time}", when, "This is not within one period.", time == "date" ? "Write it as 2026-01-05." : "Use a whole number from 1.");
            }
            else if (!rows.TryAdd((site, when), point))
            {
                faults.Add($"line {csv.Parser.RawRow}, site", site, $"This site has a second row for {time} {when}.", "Keep one of them.");
            }
        }

        faults.ThrowIfAny();
        return [.. rows.Values.Where(row => row.Period > 0).GroupBy(row => (row.Site, row.Period)).Select(same => same.Aggregate((sum, row) =>
            sum with { Quantity = sum.Quantity + row.Quantity, StdDev = (sum.StdDev ?? row.StdDev) is null ? null : double.Hypot(sum.StdDev ?? 0, row.StdDev ?? 0) }))];
    }

    private static double Amount(CsvReader csv, string column, FaultList faults)
    {
        string? text = csv.GetField(column);
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double amount) || amount is not (>= 0 and <= InputLimits.Quantity))
        {
            faults.Add($"line {csv.Parser.RawRow}, {column}", text, "This is not an amount.", "Write a number of 0 or more, such as 1250.5.");
        }

        return amount;
    }
}
