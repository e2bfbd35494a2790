using Optimizer.Insight;
using Scheduler.Replanning.Operations;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Pages;

/// <summary>The tanks of a plan: their stocks, their shortages, and what would relieve them.</summary>
internal static class StockCards
{
    private const int ChartsInSight = 12;
    private const int ChartsBesideHeatMap = 6;
    private const int MostCharts = 120;
    private const int MostHeatCells = 60_000;

    public static Html Stocks(PlanView view, IReadOnlyList<TankCourse> tanks)
    {
        int inSight = tanks.Count <= ChartsInSight ? tanks.Count : ChartsBesideHeatMap,
            rest = Math.Min(tanks.Count, MostCharts) - inSight;
        Html Charts(IEnumerable<TankCourse> some) =>
            $"""<div class="multiples">{some.Select(tank => Figure(view, tank))}</div>""";
        Html legend = Layout.Legend(
            ("Closing stock", Palette.Blue),
            ("Tank top", Palette.Grey),
            ("Floor", Palette.Red)
        );
        return Layout.Card(
            "stock",
            "Stock against its limits",
            $"As each period closes{PlanView.In(view.Quantity)}. The tanks that run low soonest come first. Below zero is backlog.",
            $"{(rest > 0 ? HeatMap(view, tanks) : null)}{legend}{Charts(tanks.Take(inSight))}{(rest > 0 ? Layout.Folded($"Charts of the next {rest} sites", Charts(tanks.Skip(inSight).Take(rest))) : null)}"
        );
    }

    public static Html Shortages(PlanView view, IReadOnlyList<Shortage> shortages) =>
        Layout.Card(
            "shortages",
            "What limits each shortage",
            "Periods in which demand waits or a stock is below its floor.",
            shortages.Count == 0
                ? Layout.Nothing("No tank falls short.")
                : Layout.Table(
                    ["Site", "#Periods", "#Most missing", "Why"],
                    shortages.Select(shortage =>
                        new object?[]
                        {
                            shortage.Site,
                            Span(view.Absolute(shortage.From), view.Absolute(shortage.To), view.Calendar),
                            shortage.BreaksFloor
                                ? Layout.Badge(Number(shortage.Most), Tone.Bad)
                                : Number(shortage.Most),
                            shortage.Limit,
                        }
                    )
                ),
            6
        );

    public static Html ShadowPrices(PlanView view, IReadOnlyList<ShadowPrice> prices) =>
        Layout.Card(
            "worth",
            "What more would be worth",
            $"Savings over the horizon{PlanView.In(view.Money)}, estimated from the plan's multipliers.",
            prices.Count == 0
                ? Layout.Nothing("No price tells that while a limit is broken.")
                : Layout.Table(
                    ["What", "#Saves", "In periods"],
                    prices.Select(price => new object?[] { price.Description, Number(price.Total), When(price, view) })
                ),
            6
        );

    /// <summary>
    /// A chart of a tank's limits, wide enough for the given stocks. A limit far beyond them would flatten the picture,
    /// and is left out.
    /// </summary>
    public static Chart Frame(TankCourse tank, IReadOnlyCollection<double> stocks, int firstPeriod)
    {
        double low = Math.Min(0, stocks.Min()),
            high = Math.Max(0, stocks.Max()),
            reach = 6 * Math.Max(Math.Max(high - low, tank.Demand.Max()), 1e-3);
        bool showsFloor = tank.Floor > low - reach,
            showsTop = tank.Top < high + reach || high == low && tank.Top < 1e9;
        (low, high) = (showsFloor ? Math.Min(low, tank.Floor) : low, showsTop ? Math.Max(high, tank.Top) : high);
        double margin = high > low ? (high - low) / 20 : 1,
            start = firstPeriod - 1.0,
            end = start + tank.Closing.Length;
        var chart = new Chart(
            Chart.Third,
            170,
            Chart.Whole(start + 0.02, end + 0.2),
            Chart.Values(low - margin, high + margin)
        );
        void Limit(IReadOnlyList<double> limits, string colour) =>
            chart.Line(
                [
                    (start, limits[0]),
                    .. Enumerable
                        .Range(1, limits.Count - 1)
                        .Where(index => limits[index] != limits[index - 1])
                        .SelectMany(index =>
                            new[] { (start + index + 0.5, limits[index - 1]), (start + index + 0.5, limits[index]) }
                        ),
                    (end + 0.2, limits[^1]),
                ],
                colour,
                1.3,
                dashed: true
            );
        Limit(showsTop ? tank.Tops : [double.NaN], Palette.Grey);
        Limit(showsFloor ? tank.Floors : [double.NaN], Palette.Red);

        return chart;
    }

    public static (double Period, double Stock)[] Course(TankCourse tank, int firstPeriod) =>
        [.. tank.Closing.Prepend(tank.Opening).Select((stock, index) => (firstPeriod + index - 1.0, stock))];

    private static Html Figure(PlanView view, TankCourse tank)
    {
        Chart chart = Frame(tank, [tank.Opening, .. tank.Closing], view.FirstPeriod);
        (double Period, double Stock)[] course = Course(tank, view.FirstPeriod);
        int[] periods = [.. Enumerable.Range(1, tank.Closing.Length)];
        chart.Shade(course, Palette.Blue);
        chart.Line(course, Palette.Blue);
        chart.Dots(
            periods.Where(period => tank.ShortIn(period) > 0).Select(period => course[period]),
            Palette.Red,
            2.5
        );
        Array.ForEach(periods, period =>
            chart.Tip(
                view.Absolute(period),
                $"{view.Name(period)}: stock {Number(tank.Closing[period - 1])}, demand {Number(tank.Demand[period - 1])}"
            )
        );
        string remark =
            periods.FirstOrDefault(period => tank.ShortIn(period) > 0) is > 0 and int first
                ? $"short in period {Period(view.Absolute(first), view.Calendar)}"
            : tank.FirstLow is int low ? $"low in period {Period(view.Absolute(low), view.Calendar)}"
            : "";
        return $"<figure><figcaption><span>{tank.Id}</span><small>{remark}</small></figcaption>{chart.Draw($"Stock at {tank.Id}")}</figure>";
    }

    private static Html HeatMap(PlanView view, IReadOnlyList<TankCourse> tanks)
    {
        int[] periods = [.. Enumerable.Range(1, tanks[0].Closing.Length)];
        int rows = Math.Min(tanks.Count, MostHeatCells / periods.Length),
            labelEvery = 1 + (periods.Length * $"{view.Absolute(periods[^1])}".Length / 130);
        static int Shade(TankCourse tank, int period) =>
            tank.ShortIn(period) > 0 ? 0
            : tank.Closing[period - 1] < tank.LowMarkIn(period) ? 1
            : 2
                + (int)
                    Math.Clamp(
                        3
                            * (tank.Closing[period - 1] - tank.EmptyIn(period))
                            / Math.Max(1e-9, tank.Tops[period - 1] - tank.EmptyIn(period)),
                        0,
                        2
                    );
        Html Row(TankCourse tank) =>
            $"""<tr><td title="{tank.Id}">{tank.Id}</td>{periods.Select(period => Html.Of($"<td class=h{Shade(tank, period)}></td>"))}</tr>""";
        return $"""
            {Layout.Legend(
                ("Short", Palette.Red),
                ("Low", "#f3c969"),
                ("Up to a third full", "#d3e3f3"),
                ("Up to two thirds", Palette.Sky),
                ("Fuller", "#4a8ac4")
            )}
            <div class="scroll"><table class="heat"><thead><tr><th></th>{periods.Select(period =>
                Html.Of($"<th>{((period - 1) % labelEvery == 0 ? view.Absolute(period) : null)}</th>")
            )}</tr></thead>
            <tbody>{tanks.Take(rows).Select(
                Row
            )}</tbody></table></div><p class="note">{rows} of {tanks.Count} sites, by period.</p>
            """;
    }
}
