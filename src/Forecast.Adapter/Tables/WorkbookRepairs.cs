using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Forecast.Adapter.Tables;

/// <summary>Rewrites the parts of a workbook that the reading library would silently misread.</summary>
/// <remarks>
/// It gives an error value and a formula with no value as an empty cell, so a limit that had become #REF! would be no
/// limit. Both become text. And it knows the 1904 date system only where that is flagged "1", and not "true".
/// </remarks>
internal static partial class WorkbookRepairs
{
    private const string AsText = $"<${{p}}c$1$2 t=\"str\"><${{p}}v>{Cell.Uncalculated}</${{p}}v></${{p}}c>";

    // A formula whose result is an empty text has the type "str", and is rightly empty.
    private const string FormulaCell =
        """<(?<p>(?:\w{1,9}:)?)c((?: [rs]="\w{1,20}"){0,2})(?: t="n")?((?: [rs]="\w{1,20}"){0,2})><\k<p>f(?: [^<>]*)?(?:/>|>[^<]*</\k<p>f>)""";

    /// <summary>The workbook itself where it needs none, and otherwise a copy.</summary>
    public static ArraySegment<byte> Apply(ArraySegment<byte> workbook, ZipArchive archive)
    {
        Dictionary<string, string> changed = [];
        void Keep(string name, string before, string after)
        {
            if (after != before)
            {
                changed[name] = after;
            }
        }

        (string Name, string Xml)[] settings = [.. Parts(archive, "workbook.xml", _ => true)];
        (string Name, string Xml)[] sheets =
        [
            .. Parts(archive, "sheets/", xml =>
                xml.AsSpan().IndexOf("t=\"e\""u8) >= 0 || xml.AsSpan().IndexOf("f>"u8) >= 0
            ),
        ];
        foreach ((string name, string xml) in settings)
        {
            Keep(name, xml, xml.Replace("date1904=\"true\"", "date1904=\"1\"", StringComparison.Ordinal));
        }

        // A library that cannot calculate stores 0 for every formula, and asks the spreadsheet program to do it.
        bool zerosStandIn =
            settings.Any(part => CalculateOnLoad().IsMatch(part.Xml))
            && !sheets.Any(part => Calculated().IsMatch(part.Xml));
        foreach ((string name, string xml) in sheets)
        {
            string mended = WithNoValue().Replace(ErrorType().Replace(xml, "$1 t=\"str\""), AsText);
            Keep(name, xml, zerosStandIn ? WithZero().Replace(mended, AsText) : mended);
        }

        return changed.Count == 0 ? workbook : Copy(archive, changed);
    }

    private static IEnumerable<(string Name, string Xml)> Parts(
        ZipArchive archive,
        string named,
        Func<byte[], bool> matters
    )
    {
        foreach (
            ZipArchiveEntry entry in archive.Entries.Where(entry =>
                entry.FullName.Contains(named, StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            byte[] bytes = new byte[entry.Length];
            using (Stream stream = entry.Open())
            {
                stream.ReadExactly(bytes);
            }

            if (matters(bytes))
            {
                yield return (entry.FullName, Encoding.UTF8.GetString(bytes));
            }
        }
    }

    private static byte[] Copy(ZipArchive archive, Dictionary<string, string> changed)
    {
        using var bytes = new MemoryStream();
        using (var copy = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (ZipArchiveEntry entry in archive.Entries)
            {
                using Stream to = copy.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
                using Stream from = changed.TryGetValue(entry.FullName, out string? text)
                    ? new MemoryStream(Encoding.UTF8.GetBytes(text))
                    : entry.Open();
                from.CopyTo(to);
            }
        }

        return bytes.ToArray();
    }

    [GeneratedRegex("""(<(?:\w{1,9}:)?c(?: \w{1,9}="[^"<>]{0,20}"){0,5}) t="e"(?=[ >])""")]
    private static partial Regex ErrorType();

    [GeneratedRegex(FormulaCell + @"(?:<\k<p>v ?/>|<\k<p>v></\k<p>v>)?</\k<p>c>")]
    private static partial Regex WithNoValue();

    [GeneratedRegex(FormulaCell + @"<\k<p>v>0(?:\.0)?</\k<p>v></\k<p>c>")]
    private static partial Regex WithZero();

    [GeneratedRegex(FormulaCell + @"<\k<p>v>[-0.]*[1-9]")]
    private static partial Regex Calculated();

    [GeneratedRegex("fullCalcOnLoad=\"(?:1|true)\"")]
    private static partial Regex CalculateOnLoad();
}
