using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Optimizer.Files;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Scheduler.Web.Pages;

/// <summary>One picture, drawn by OxyPlot as SVG, with tooltips that need no script.</summary>
internal sealed class Chart
{
    public const int Full = 1310;
    public const int Half = 630;
    public const int Third = 420;

    private const int LongestLabel = 26;

    private static int _drawn;

    private readonly PlotModel _model;
    private readonly int _width;
    private readonly int _height;
    private readonly List<(DataPoint From, DataPoint To, string Text)> _tips = [];

    public Chart(int width, int height, Axis across, Axis up)
    {
        (_width, _height) = (width, height);
        _model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFontSize = 11,
            TextColor = OxyColor.Parse("#5d6b7a"),
            PlotAreaBorderThickness = new OxyThickness(0),
            Padding = new OxyThickness(0, 8, 14, 2),

            // The library measures text in a narrower font than the reader may have.
            PlotMargins = new OxyThickness(
                !up.IsAxisVisible ? 0
                    : up is NamedAxis named ? named.Width
                    : 48,
                double.NaN,
                double.NaN,
                double.NaN
            ),
        };
        across.Position = across.Position == AxisPosition.Top ? AxisPosition.Top : AxisPosition.Bottom;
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

    /// <summary>Draws both axes to one scale, as a map needs.</summary>
    public bool IsMap
    {
        init => _model.PlotType = value ? PlotType.Cartesian : PlotType.XY;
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

    /// <summary>An axis with whole numbers for labels, such as periods.</summary>
    public static LinearAxis Whole(double least, double most) =>
        new()
        {
            Minimum = least,
            Maximum = most,
            MinimumMajorStep = 1,
            IntervalLength = most > 9999 ? 80 : 34,
            StringFormat = "0",
        };

    /// <summary>An axis that runs downwards, with a name at each of the given places.</summary>
    public static Axis Names(IReadOnlyList<(double At, string Name)> names, double length) =>
        new NamedAxis(names.ToDictionary(name => name.At, name => Label(name.Name)))
        {
            Minimum = 0,
            Maximum = length,
            StartPosition = 1,
            EndPosition = 0,
        };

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

    public void Box((double From, double To) across, (double From, double To) up, string colour, string? tip = null)
    {
        if (_model.Series.LastOrDefault() is not RectangleBarSeries boxes)
        {
            _model.Series.Add(boxes = new RectangleBarSeries { StrokeThickness = 0, LabelFormatString = null });
        }

        boxes.Items.Add(
            new RectangleBarItem(across.From, up.From, across.To, up.To) { Color = OxyColor.Parse(colour) }
        );
        if (tip is not null)
        {
            Tip(across, up, tip);
        }
    }

    /// <summary>Writes beside a point: to its right, or else centred on it.</summary>
    public void Text(double x, double y, string text, string colour, bool centred = false, double size = 11) =>
        _model.Annotations.Add(
            new TextAnnotation
            {
                Text = Label(text),
                TextPosition = new DataPoint(x, y),
                TextColor = OxyColor.Parse(colour),
                FontSize = size,
                StrokeThickness = 0,
                Offset = new ScreenVector(centred ? 0 : 6, 0),
                TextHorizontalAlignment = centred ? HorizontalAlignment.Center : HorizontalAlignment.Left,
                TextVerticalAlignment = VerticalAlignment.Middle,
            }
        );

    /// <summary>Shows a text while the pointer is over a rectangle, which may reach to infinity.</summary>
    public void Tip((double From, double To) across, (double From, double To) up, string text) =>
        _tips.Add((new DataPoint(across.From, up.From), new DataPoint(across.To, up.To), text));

    /// <summary>Shows a text while the pointer is anywhere above or below a period.</summary>
    public void Tip(double period, string text) =>
        Tip((period - 0.5, period + 0.5), (double.NegativeInfinity, double.PositiveInfinity), text);

    /// <param name="description">What it shows, for a screen reader.</param>
    public Html Draw(string description)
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

        svg.Add(_tips.Select(tip => Spot(svg.Name.Namespace, tip.From, tip.To, tip.Text)));
        return Html.Of(svg);
    }

    private static string Safe(string text) =>
        string.Concat(
            Printable
                .Line(text)
                .EnumerateRunes()
                .Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : "\uFFFD")
        );

    // The library would set x^{2} and x_{2} as mathematics.
    private static string Label(string text) =>
        Safe(text.Length > LongestLabel ? $"{text[..(LongestLabel - 1)]}…" : text)
            .Replace("{", "\u200B{", StringComparison.Ordinal);

    private XElement Spot(XNamespace svg, DataPoint from, DataPoint to, string text)
    {
        const double LeastSize = 8;
        (double Start, double Size) Side(Axis axis, double one, double other)
        {
            double At(double value) => axis.Transform(Math.Clamp(value, axis.ActualMinimum, axis.ActualMaximum));
            double size = Math.Max(LeastSize, Math.Abs(At(one) - At(other)));
            return (Math.Round((At(one) + At(other) - size) / 2, 1), Math.Round(size, 1));
        }

        (double x, double width) = Side(_model.Axes[0], from.X, to.X);
        (double y, double height) = Side(_model.Axes[1], from.Y, to.Y);
        return new XElement(
            svg + "rect",
            new XAttribute("class", "spot"),
            new XAttribute("x", x),
            new XAttribute("y", y),
            new XAttribute("width", width),
            new XAttribute("height", height),
            new XElement(svg + "title", Safe(text))
        );
    }

    private sealed class NamedAxis(Dictionary<double, string> names) : LinearAxis
    {
        public double Width => 14 + (7 * names.Values.Max(name => name.Length));

        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        ) => (majorLabelValues, majorTickValues, minorTickValues) = ([.. names.Keys], [], []);

        protected override string FormatValueOverride(double x) => names.GetValueOrDefault(x, "");
    }
}
