using Microsoft.AspNetCore.Components;
using Optimizer.Insight;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Orders;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Charts;

/// <summary>A tank's stock over time, between its limits.</summary>
internal sealed class StockChart
{
    private readonly TankOutlook _tank;
    private readonly TimeScale _time;
    private readonly int _from;
    private readonly int _to;
    private readonly Chart _chart;

    /// <param name="tank">The tank.</param>
    /// <param name="time">Its dates.</param>
    /// <param name="from">The first period to show, if the tank has it.</param>
    /// <param name="width">The chart's width.</param>
    /// <param name="others">Further courses of it that must fit.</param>
    public StockChart(TankOutlook tank, TimeScale time, int from, int width, params IEnumerable<TankOutlook> others)
    {
        (_tank, _time, _from) = (tank, time, Math.Clamp(from, tank.FirstPeriod, tank.LastPeriod));
        _to = Math.Clamp(others.Append(tank).Max(each => each.PlannedUntil), _from, tank.LastPeriod);
        TankCourse course = tank.Course;
        double[] stocks =
        [
            .. others.Append(tank).SelectMany(CourseOf).Select(point => point.Stock),
            .. tank.Readings.Where(reading => reading.Period >= _from).Select(reading => reading.Stock),
            course.Targets?.Max() ?? 0,
            0,
        ];

        // A limit far beyond the stocks would flatten the picture, and is left out.
        (double low, double high) = (stocks.Min(), stocks.Max());
        double reach = 6 * Math.Max(Math.Max(high - low, course.Demand.Max()), 1e-3);
        bool showsFloor = course.Floor > low - reach,
            showsTop = course.Top < high + reach || (high == low && course.Top < 1e9);
        (low, high) = (showsFloor ? Math.Min(low, course.Floor) : low, showsTop ? Math.Max(high, course.Top) : high);
        double margin = high > low ? (high - low) / 20 : 1;
        _chart = new Chart(
            width,
            width > Chart.Narrow ? 260 : 170,
            Chart.Dates(time, _from, _to + 1, width),
            Chart.Values(low - margin, high + margin)
        );
        Limit(showsTop ? course.Tops : null, Palette.Grey);
        Limit(showsFloor ? course.Floors : null, Palette.Red);
        if (course.Targets is double[] targets)
        {
            _chart.Line(
                Periods.Select(period => (period + 1.0, targets[Index(period)])),
                Palette.Teal,
                1.3,
                dashed: true
            );
        }
    }

    private IEnumerable<int> Periods => Enumerable.Range(_from, _to - _from + 1);

    /// <summary>The stock under the draft and under the published orders alone, with the readings.</summary>
    public StockChart WithOutlook(Situation situation)
    {
        (double Time, double Stock)[] course = [.. CourseOf(_tank)];
        _chart.Shade(course, Palette.Blue);
        if (situation.IsLive)
        {
            _chart.Line(AsOrdered(situation.Ahead.FirstPeriod), Palette.Amber, 1.6, dashed: true);
            _chart.Today(situation.Now);
        }

        _chart.Line(course, Palette.Blue);
        _chart.Dots(
            Periods
                .Where(period => period <= _tank.PlannedUntil && _tank.Course.ShortIn(Index(period) + 1) > 0)
                .Select(period => (period + 1.0, _tank.Course.Closing[Index(period)])),
            Palette.Red,
            2.5
        );
        _chart.Dots(
            _tank.Readings.Select(reading => (reading.Period + reading.Elapsed, reading.Stock)),
            Palette.Ink,
            3,
            square: true
        );
        foreach (int period in Periods)
        {
            _chart.Tip(
                period,
                $"{_time.Name(period)}: opens at {Number(_tank.OpeningOf(period))}, demand {Number(_tank.Course.Demand[Index(period)])}, closes at {Number(_tank.Course.Closing[Index(period)])}"
            );
        }

        return this;
    }

    public StockChart With(TankOutlook tank, string colour, double thickness = 2)
    {
        _chart.Line(CourseOf(tank), colour, thickness);
        return this;
    }

    public MarkupString Draw() => _chart.Draw($"Stock at {_tank.Id}");

    private int Index(int period) => period - _tank.FirstPeriod;

    // A period opens where the last closed, unless a reading or a lost demand makes a step.
    private IEnumerable<(double Time, double Stock)> CourseOf(TankOutlook tank) =>
        Periods
            .Where(period => period >= tank.FirstPeriod && period <= Math.Max(tank.FirstPeriod, tank.PlannedUntil))
            .SelectMany(period =>
                (IEnumerable<(double, double)>)
                    [
                        (period, tank.OpeningOf(period)),
                        .. tank
                            .Readings.Where(reading => reading.Period == period)
                            .Select(reading => (period + reading.Elapsed, reading.Stock)),
                        (period + 1, tank.Course.Closing[period - tank.FirstPeriod]),
                    ]
            )
            .Distinct();

    private IEnumerable<(double Time, double Stock)> AsOrdered(int next) =>
        next < _from || next > _to
            ? []
            : Periods
                .Where(period => period >= next)
                .Select(period => (period + 1.0, _tank.Course.Unserved[Index(period)]))
                .Prepend((next, _tank.OpeningOf(next)));

    private void Limit(double[]? limits, string colour) =>
        _chart.Line(
            limits is null
                ? []
                : Periods
                    .SelectMany(period =>
                        new[] { (Time: (double)period, Period: period), (Time: period + 1.0, Period: period) }
                    )
                    .Where(end =>
                        end.Time == _from
                        || end.Time == _to + 1
                        || limits[Index((int)end.Time)] != limits[Index((int)end.Time - 1)]
                    )
                    .Select(end => (end.Time, limits[Index(end.Period)])),
            colour,
            1.3,
            dashed: true
        );
}
