using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Microsoft.AspNetCore.Components;
using Optimizer.Files;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Scheduler.Web.Orders;

namespace Scheduler.Web.Charts;

/// <summary>One picture, drawn by OxyPlot as SVG, with tooltips that need no script.</summary>
internal sealed class Chart
{
    /// <summary>A width that fits a phone, where a wider drawing would shrink its text.</summary>
    public const int Narrow = 360;
    public const int Wide = 640;

    private static int _drawn;

    private readonly PlotModel _model;
    private readonly int _width;
    private readonly int _height;
    private readonly List<(double Period, string Text)> _tips = [];

    public Chart(int width, int height, Axis across, Axis up)
    {
        (_width, _height) = (width, height);
        _model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFontSize = 12,
            TextColor = OxyColor.Parse("#5d6b7a"),
            PlotAreaBorderThickness = new OxyThickness(0),
            Padding = new OxyThickness(0, 8, 24, 2),

            // The library measures text in a narrower font than the reader may have.
            PlotMargins = new OxyThickness(48, double.NaN, double.NaN, double.NaN),
        };
        across.Position = AxisPosition.Bottom;
        foreach (Axis axis in (Axis[])[across, up])
        {
            (axis.TickStyle, axis.MajorGridlineColor, axis.AxisTickToLabelDistance) = (
                TickStyle.None,
                OxyColor.Parse("#e8ecf1"),
                5
            );
            _model.Axes.Add(axis);
        }
    }

    /// <summary>An axis of amounts, with grid lines. An end that is not given follows the data.</summary>
    public static LinearAxis Values(double least = double.NaN, double most = double.NaN) =>
        new()
        {
            Minimum = least,
            Maximum = most,
            MinimumPadding = 0.05,
            MaximumPadding = 0.05,
            IntervalLength = 36,
            MajorGridlineStyle = LineStyle.Solid,
            LabelFormatter = value =>
                Math.Abs(value) switch
                {
                    >= 1e9 => $"{value / 1e9:0.###}G",
                    >= 1e6 => $"{value / 1e6:0.###}M",
                    >= 1e3 => $"{value / 1e3:0.##}k",
                    _ => $"{value:0.###}",
                },
        };

    /// <summary>An axis of time, with as many dates as a chart of that width has room for.</summary>
    public static Axis Dates(TimeScale time, double from, double to, int width) =>
        new LabelledAxis(time.Ticks(from, to, width / 90).ToDictionary()) { Minimum = from, Maximum = to };

    public void Line(
        IEnumerable<(double X, double Y)> points,
        string colour,
        double thickness = 2,
        bool dashed = false,
        bool stepped = false
    )
    {
        LineSeries line = stepped ? new StairStepSeries() : new LineSeries();
        (line.Color, line.StrokeThickness, line.LineStyle) = (
            OxyColor.Parse(colour),
            thickness,
            dashed ? LineStyle.Dash : LineStyle.Solid
        );
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        _model.Series.Add(line);
    }

    /// <summary>Shades what lies between a line and zero.</summary>
    public void Shade(IEnumerable<(double X, double Y)> points, string colour)
    {
        var area = new AreaSeries
        {
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            Fill = OxyColor.FromAColor(40, OxyColor.Parse(colour)),
            ConstantY2 = 0,
        };
        area.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        _model.Series.Add(area);
    }

    public void Dots(IEnumerable<(double X, double Y)> points, string colour, double size, bool square = false)
    {
        var dots = new ScatterSeries
        {
            MarkerType = square ? MarkerType.Square : MarkerType.Circle,
            MarkerSize = size,
            MarkerFill = OxyColor.Parse(colour),
        };
        dots.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        _model.Series.Add(dots);
    }

    public void Box((double From, double To) across, (double From, double To) up, string colour)
    {
        if (_model.Series.LastOrDefault() is not RectangleBarSeries boxes)
        {
            _model.Series.Add(boxes = new RectangleBarSeries { StrokeThickness = 0, LabelFormatString = null });
        }

        boxes.Items.Add(
            new RectangleBarItem(across.From, up.From, across.To, up.To) { Color = OxyColor.Parse(colour) }
        );
    }

    /// <summary>Marks the present.</summary>
    public void Today(double time) =>
        _model.Annotations.Add(
            new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = time,
                Color = OxyColor.Parse(Palette.Ink),
                LineStyle = LineStyle.Solid,
            }
        );

    /// <summary>Shows a text while the pointer is anywhere above or below a period.</summary>
    public void Tip(double period, string text) => _tips.Add((period, text));

    /// <param name="description">What it shows, for a screen reader.</param>
    public MarkupString Draw(string description)
    {
        var svg = XElement.Parse(SvgExporter.ExportToString(_model, _width, _height, isDocument: false));
        svg.SetAttributeValue("viewBox", $"0 0 {_width} {_height}");
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", Safe(description));

        // Each drawing numbers its clipping paths from 1, and a page holds many.
        string prefix = $"c{(uint)Interlocked.Increment(ref _drawn)}-";
        foreach (
            XAttribute attribute in svg.Descendants()
                .Attributes()
                .Where(attribute => attribute.Name == "id" || attribute.Name == "clip-path")
        )
        {
            attribute.Value =
                attribute.Name == "id"
                    ? prefix + attribute.Value
                    : attribute.Value.Replace("#", $"#{prefix}", StringComparison.Ordinal);
        }

        svg.Add(_tips.Select(tip => TooltipArea(svg.Name.Namespace, tip.Period, tip.Text)));

        // The XML writer has escaped every text.
        return new MarkupString(svg.ToString(SaveOptions.DisableFormatting));
    }

    private static string Safe(string text) =>
        string.Concat(
            Printable
                .Line(text)
                .EnumerateRunes()
                .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : "\uFFFD")
        );

    private XElement TooltipArea(XNamespace svg, double period, string text)
    {
        (double left, double right) = (_model.Axes[0].Transform(period), _model.Axes[0].Transform(period + 1));
        return new XElement(
            svg + "rect",
            new XAttribute("class", "spot"),
            new XAttribute("x", Math.Round(left, 1)),
            new XAttribute("y", Math.Round(_model.PlotArea.Top)),
            new XAttribute("width", Math.Round(right - left, 1)),
            new XAttribute("height", Math.Round(_model.PlotArea.Height)),
            new XElement(svg + "title", Safe(text))
        );
    }

    private sealed class LabelledAxis(Dictionary<double, string> names) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        ) => (majorLabelValues, majorTickValues, minorTickValues) = ([.. names.Keys], [], []);

        protected override string FormatValueOverride(double x) => names.GetValueOrDefault(x, "");
    }
}
