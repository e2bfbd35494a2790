using Scheduler.Web.Orders;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Charts;

/// <summary>A stage of an order, placed as shares of the timeline's width.</summary>
internal sealed record Bar(Order Order, Stage Stage, double Left, double Right);

/// <summary>A ship's or a vehicle's row. Bars that overlap go on further tracks.</summary>
internal sealed record Lane(string Name, List<List<Bar>> Tracks);

/// <summary>Lays a situation's orders out in a row for each ship or vehicle.</summary>
internal sealed class Timeline
{
    /// <summary>The share of the width from which a date would run over the right edge.</summary>
    public const double LastLabelAt = 0.94;

    private const int MostBars = 2_500;
    private const int MostTicks = 10;

    private readonly Situation _situation;
    private readonly double _from;
    private readonly double _to;

    /// <param name="situation">The orders.</param>
    /// <param name="days">For a close view, how far it looks from the opening of the running period; null for the whole horizon.</param>
    public Timeline(Situation situation, double? days = null)
    {
        _situation = situation;
        Order[] shown =
        [
            .. situation.Orders.Where(order => order.Status != OrderStatus.Withdrawn && order.Stages.Count > 0),
        ];
        (_from, _to) = days is double ahead ? CloseRange(situation, ahead) : WholeRange(situation, shown);

        // A margin keeps the last bars off the edge.
        _to += (_to - _from) / 100;
        ILookup<string, Bar> bars = shown
            .SelectMany(
                order => order.Stages.Where(stage => stage.To >= _from && stage.From < _to),
                (order, stage) => new Bar(order, stage, Share(stage.From), Share(stage.To))
            )
            .SelectMany(bar => bar.Order.Carriers.DefaultIfEmpty(bar.Order.Means ?? ""), (bar, row) => (row, bar))
            .ToLookup(placed => placed.row, placed => placed.bar);
        string[] names = [.. situation.Kind.FleetOf(situation.Ahead.Scenario).Union(bars.Select(row => row.Key))];
        List<Lane> lanes = [];

        // Each row counts as a bar too, so that idle ships are limited as well.
        int drawn = 0;
        foreach (string name in names.TakeWhile(_ => drawn < MostBars))
        {
            lanes.Add(Stack(name, bars[name]));
            drawn += 1 + bars[name].Count();
        }

        Lanes = lanes;
        Omitted = names.Length - lanes.Count;
    }

    public IReadOnlyList<Lane> Lanes { get; }

    /// <summary>How many rows are not drawn.</summary>
    public int Omitted { get; }

    public IEnumerable<(double Left, string Label)> Ticks =>
        _situation
            .Time.Ticks(_from, _to, MostTicks)
            .Select(tick => (Left: Share(tick.Time), tick.Label))
            .Where(tick => tick.Left < LastLabelAt);

    public double? Today => _situation.IsLive ? Share(_situation.Now) : null;

    public IEnumerable<Activity> Activities =>
        Lanes
            .SelectMany(lane => lane.Tracks)
            .SelectMany(track => track)
            .Select(bar => bar.Stage.Activity)
            .Distinct()
            .Order();

    public string TipOf(Bar bar)
    {
        (Order order, TimeScale time) = (bar.Order, _situation.Time);
        string load = order.Quantity is double quantity ? $" with {Number(quantity)} {order.Grade}".TrimEnd() : "";
        string when = $"{(order.Starts is Moment starts ? time.Show(starts) : "under way")} to {time.Show(order.Ends)}";
        return $"{(order.Status == OrderStatus.Draft ? "Draft: " : "")}{bar.Stage.Detail ?? $"{order.Title}{load}, {when}"}. {order.Remark}".TrimEnd();
    }

    private static (double From, double To) WholeRange(Situation situation, Order[] shown)
    {
        double first = shown.Select(order => order.Stages[0].From).Append(situation.Now).Min();
        double last = shown.Select(order => order.Stages[^1].To).Append(situation.Period + 1).Max();

        // What arrives long after the horizon would squeeze all the rest.
        double to = situation.Tanks.Count > 0 ? Math.Min(last, situation.Tanks[0].LastPeriod + 1) : last;
        double length = to - situation.Now;

        // A live view looks back a little, and far enough to show what has set out in the running period.
        double lookBack = situation.IsLive
            ? Math.Max(Math.Min(1, length / 8), situation.Now - Math.Max(first, situation.Period))
            : length / 40;
        return (situation.Now - lookBack, to);
    }

    private static (double From, double To) CloseRange(Situation situation, double days)
    {
        double periodsInADay =
            TimeSpan.SecondsPerDay / (situation.Time.Calendar?.MeanSeconds ?? TimeSpan.SecondsPerDay);
        double from = Math.Max(situation.Period, situation.Now - periodsInADay);
        return (from, from + (days * periodsInADay));
    }

    private static Lane Stack(string name, IEnumerable<Bar> bars)
    {
        List<List<Bar>> tracks =
        [
            [],
        ];
        foreach (Bar bar in bars.OrderBy(bar => (bar.Left, bar.Right)))
        {
            List<Bar>? free = tracks.Find(track => track.Count == 0 || track[^1].Right <= bar.Left + 1e-4);
            if (free is null)
            {
                tracks.Add(free = []);
            }

            free.Add(bar);
        }

        return new Lane(name, tracks);
    }

    private double Share(double time) => Math.Clamp((time - _from) / (_to - _from), 0, 1);
}
