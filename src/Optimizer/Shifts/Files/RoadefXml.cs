using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using Optimizer.Files;

namespace Optimizer.Shifts.Files;

/// <summary>One of the challenge's XML files. A read that fails records a fault at its line, and gives 0.</summary>
internal sealed class RoadefXml
{
    private readonly FaultList _faults;

    private RoadefXml(XElement root, string source) => (Root, _faults) = (root, new FaultList(source));

    public XElement Root { get; }

    public string Source => _faults.Source;

    /// <summary>Reads a file, which is gzipped if its name ends in <c>.gz</c>.</summary>
    /// <exception cref="BadInputException">It is not XML with that root.</exception>
    public static RoadefXml Open(string path, string root)
    {
        ArraySegment<byte> bytes = FileBytes.Read(path, InputLimits.ScenarioBytes);
        using var file = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count);
        using Stream content = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
            ? new GZipStream(file, CompressionMode.Decompress)
            : file;
        return Load(settings => XmlReader.Create(content, settings), path, root);
    }

    /// <exception cref="BadInputException">It is not XML with that root.</exception>
    public static RoadefXml Parse(string text, string source, string root) =>
        Load(settings => XmlReader.Create(new StringReader(text), settings), source, root);

    public static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public void Fault(XElement place, string problem, string fix) =>
        _faults.Add(
            FormattableString.Invariant($"line {((IXmlLineInfo)place).LineNumber}, {place.Name.LocalName}"),
            place.HasElements ? null : string.Concat(place.Value.Trim().Take(60)),
            problem,
            fix
        );

    public void ThrowIfFaulty() => _faults.ThrowIfAny();

    public XElement[] Entries(XElement owner, string list) => [.. Required(owner, list)?.Elements() ?? []];

    public string Index(XElement owner, string name = "index") =>
        Whole(owner, name, 0, int.MaxValue - 1).ToString(CultureInfo.InvariantCulture);

    public double Number(XElement element)
    {
        if (
            double.TryParse(element.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
        )
        {
            return number;
        }

        Fault(element, "This must be a number.", "Write one such as 1250.5, with a point and no thousands separator.");
        return 0;
    }

    /// <summary>The number in a child element. The child is required unless a value is given for its absence.</summary>
    public double Number(XElement owner, string name, double? absent = null) =>
        (absent is null ? Required(owner, name) : owner.Element(name)) is XElement child ? Number(child) : absent ?? 0;

    public int Whole(XElement owner, string name, int least = int.MinValue, int most = int.MaxValue)
    {
        int before = _faults.Faults.Count;
        double number = Number(owner, name);
        if (_faults.Faults.Count == before && (!double.IsInteger(number) || number < least || number > most))
        {
            Fault(
                owner.Element(name)!,
                "This must be a whole number within the limits.",
                double.IsInteger(number) ? new NumberRange(least, most).Fix(number) : "Round it."
            );
            return 0;
        }

        return (int)number;
    }

    private static RoadefXml Load(Func<XmlReaderSettings, XmlReader> open, string source, string root)
    {
        XElement element;
        try
        {
            using XmlReader reader = open(
                new XmlReaderSettings { MaxCharactersInDocument = InputLimits.ScenarioBytes }
            );
            element = XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (Exception error) when (error is XmlException or InvalidDataException)
        {
            throw BadInputException.In(
                source,
                $"This cannot be read as XML: {error.Message}",
                $"Check that it is whole, within {InputLimits.ScenarioBytes >> 20} MB, and gzipped just if its name ends in .gz."
            );
        }

        return element.Name == root
            ? new RoadefXml(element, source)
            : throw BadInputException.In(
                source,
                $"Its root element is {element.Name}, and not {root}.",
                "Name an instance of the ROADEF/EURO 2016 challenge first, and any solution after it."
            );
    }

    private XElement? Required(XElement owner, string name)
    {
        XElement? child = owner.Element(name);
        if (child is null)
        {
            Fault(owner, $"It has no {name}.", $"Add <{name}>.");
        }

        return child;
    }
}
