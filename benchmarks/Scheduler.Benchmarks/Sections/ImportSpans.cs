using System.Globalization;
using Optimizer;
using Optimizer.Tankers;
using static System.FormattableString;

namespace Scheduler.Benchmarks.Sections;

/// <summary>The network of US crude imports over any two years for which the EIA's weekly series has the year before.</summary>
/// <remarks>
/// The forecast is the mean of the five weeks around the same week a year earlier. Tanks, stocks and the ships at sea go
/// with the mean of the year before the first week, as in the case itself, which is the span from 2019.
/// </remarks>
internal sealed class ImportSpans
{
    public const int Weeks = 104;

    private const int WeeksInYear = 52;
    private const int WeeksForecast = 130;

    // By coast, the series of its imports in thousand barrels a day.
    private static readonly Dictionary<string, string> Columns = new()
    {
        ["east-coast"] = "WCEIMP12",
        ["gulf-coast"] = "WCEIMP32",
        ["west-coast"] = "WCEIMP52",
    };

    private readonly Bench _bench;
    private readonly DateOnly[] _weekEnds;
    private readonly Dictionary<string, double[]> _imports;

    public ImportSpans(Bench bench)
    {
        _bench = bench;
        string[][] rows =
        [
            .. File.ReadLines(Path.Combine(bench.FolderOf("eia"), "eia_weekly_padd_imports_stocks_runs.csv"))
                .Select(line => line.Split(',')),
        ];
        _weekEnds = [.. rows.Skip(1).Select(row => DateOnly.Parse(row[0], CultureInfo.InvariantCulture))];
        _imports = Columns.ToDictionary(
            coast => coast.Key,
            coast =>
                rows.Skip(1)
                    .Select(row =>
                        7 * double.Parse(row[Array.IndexOf(rows[0], coast.Value)], CultureInfo.InvariantCulture)
                    )
                    .ToArray()
        );
    }

    /// <summary>The span whose first week is the first to end on or after 8 January of a year.</summary>
    public Past From(int year)
    {
        int first = Array.FindIndex(_weekEnds, end => end >= new DateOnly(year, 1, 8));
        double MeanOf(string coast, int from, int weeks) => _imports[coast].Skip(from).Take(weeks).Average();
        double Usual(string coast) => 100 * Math.Round(MeanOf(coast, first - WeeksInYear, WeeksInYear) / 100);
        Harbour Sized(Harbour coast) =>
            coast with
            {
                Stock = 2 * Usual(coast.Id),
                MinStock = -2 * Usual(coast.Id),
                MaxStock = 5 * Usual(coast.Id),
                Demand = Series.Of(
                    Enumerable
                        .Range(first, WeeksForecast)
                        .Select(week => Math.Round(MeanOf(coast.Id, week - WeeksInYear - 2, 5)))
                ),
            };
        TankerScenario network = _bench.UsImports.Scenario;
        AtSea Laden(AtSea leg)
        {
            double load = leg.Quantity / leg.Tankers;
            int tankers = (int)Math.Round(Usual(network.Routes.First(route => route.Id == leg.Route).To) / load);
            return leg with { Tankers = tankers, Quantity = tankers * load };
        }

        Case span = _bench.Save(
            $"us-imports-{year}",
            network with
            {
                Calendar = network.Calendar! with { Start = $"{_weekEnds[first].AddDays(-6):O}" },
                Harbours =
                [
                    .. network.Harbours.Select(harbour => Columns.ContainsKey(harbour.Id) ? Sized(harbour) : harbour),
                ],
                AtSea = [.. network.AtSea.Select(Laden)],
            }
        );
        string actuals = _bench.InWork($"{span.Name}.csv");
        File.WriteAllLines(
            actuals,
            [
                "period,site,quantity",
                .. from coast in _imports
                from week in Enumerable.Range(0, Weeks)
                select Invariant($"{week + 1},{coast.Key},{coast.Value[first + week]}"),
            ]
        );
        return new Past(span, actuals);
    }
}
