using OxyPlot.Axes;

namespace Scheduler.Web.Pages;

/// <summary>Something that lasts, on a row of a timeline.</summary>
internal sealed record Bar(string Row, double From, double To, string Colour, string Label, string Tip);

/// <summary>
/// Rows of bars over time. Bars that overlap are stacked, and many rows are cut into several pictures, each with its
/// own axis.
/// </summary>
internal static class Timeline
{
    private const int TracksInOnePicture = 40;
    private const int MostBars = 6000;

    /// <param name="bars">Rows come in the order of their first bar.</param>
    /// <param name="from">Where the axis begins.</param>
    /// <param name="to">Where it ends.</param>
    /// <param name="description">What it shows.</param>
    /// <param name="trackHeight">The height of a bar with its margin.</param>
    public static Html Draw(IReadOnlyList<Bar> bars, double from, double to, string description, int trackHeight = 16)
    {
        List<List<Row>> pictures = [];
        int drawn = 0;
        foreach (Row row in bars.GroupBy(bar => bar.Row).TakeWhile(row => drawn < MostBars).Select(Stack))
        {
            if (
                pictures.Count == 0
                || pictures[^1].Sum(above => above.Tracks.Count) + row.Tracks.Count > TracksInOnePicture
            )
            {
                pictures.Add([]);
            }

            pictures[^1].Add(row);
            drawn += row.Tracks.Sum(track => track.Count);
        }

        Html? rest = drawn < bars.Count ? Layout.Nothing($"{bars.Count - drawn:N0} more are not drawn.") : null;
        return $"""<div class="tall">{pictures.Select(rows => Picture(rows, from, to, description, trackHeight))}</div>{rest}""";
    }

    private static Row Stack(IGrouping<string, Bar> bars)
    {
        List<List<Bar>> tracks = [];
        foreach (Bar bar in bars.OrderBy(bar => bar.From))
        {
            List<Bar>? free = tracks.Find(track => track[^1].To <= bar.From + 1e-3);
            if (free is null)
            {
                tracks.Add(free = []);
            }

            free.Add(bar);
        }

        return new Row(bars.Key, tracks);
    }

    private static Html Picture(List<Row> rows, double from, double to, string description, int trackHeight)
    {
        const double Gap = 0.5,
            PixelsPerLetter = 6;
        double[] tops = [.. rows.Select((_, index) => rows.Take(index).Sum(row => row.Tracks.Count + Gap))];
        double length = tops[^1] + rows[^1].Tracks.Count + Gap,
            perPixel = (to - from) / (Chart.Full - 150);
        LinearAxis time = Chart.Whole(from, to);
        (time.Position, time.MajorGridlineStyle) = (AxisPosition.Top, OxyPlot.LineStyle.Solid);
        var chart = new Chart(
            Chart.Full,
            34 + (int)(length * trackHeight),
            time,
            Chart.Names(
                [.. rows.Select((row, index) => (tops[index] + ((row.Tracks.Count + Gap) / 2), row.Name))],
                length
            )
        );
        foreach ((int index, Row row) in rows.Index())
        {
            chart.Line([(from, tops[index]), (to, tops[index])], Palette.Mist, 1);
            foreach ((int track, Bar bar) in row.Tracks.SelectMany((bars, track) => bars.Select(bar => (track, bar))))
            {
                double top = tops[index] + (Gap / 2) + track,
                    start = Math.Max(from, bar.From),
                    end = Math.Min(to, bar.To);
                chart.Box(
                    (start + (perPixel / 2), Math.Max(end - (perPixel / 2), start + (2 * perPixel))),
                    (top + 0.06, top + 0.94),
                    bar.Colour,
                    bar.Tip
                );
                if (bar.Label.Length > 0 && (end - start) / perPixel > 4 + (PixelsPerLetter * bar.Label.Length))
                {
                    chart.Text((start + end) / 2, top + 0.5, bar.Label, "#ffffff", centred: true, size: 10);
                }
            }
        }

        return chart.Draw(description);
    }

    private sealed record Row(string Name, List<List<Bar>> Tracks);
}
