using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Forecast.Adapter.Tables;

/// <summary>Turns a workbook's error values, and formulas that were saved with no value, into text.</summary>
/// <remarks>
/// The reading library gives both as empty cells, so a limit that had become #REF! would silently be no limit.
/// </remarks>
internal static partial class FailedCells
{
    /// <summary>The workbook itself where it has no such cell, and otherwise a copy.</summary>
    public static ArraySegment<byte> AsText(ArraySegment<byte> workbook, ZipArchive archive)
    {
        Dictionary<string, string> changed = [];
        foreach (
            ZipArchiveEntry entry in archive.Entries.Where(entry =>
                entry.FullName.Contains("sheets/", StringComparison.OrdinalIgnoreCase) && entry.Length > 0
            )
        )
        {
            byte[] bytes = new byte[entry.Length];
            using (Stream stream = entry.Open())
            {
                stream.ReadExactly(bytes);
            }

            if (bytes.AsSpan().IndexOf("t=\"e\""u8) >= 0 || bytes.AsSpan().IndexOf("f>"u8) >= 0)
            {
                string before = Encoding.UTF8.GetString(bytes);
                string after = Uncalculated()
                    .Replace(
                        ErrorType().Replace(before, "$1 t=\"str\""),
                        "<${p}c$1$2 t=\"str\"><${p}v>#UNCALCULATED</${p}v></${p}c>"
                    );
                if (after != before)
                {
                    changed[entry.FullName] = after;
                }
            }
        }

        return changed.Count == 0 ? workbook : Copy(archive, changed);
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

    // A formula whose result is an empty text has the type "str", and is rightly empty.
    [GeneratedRegex(
        """<(?<p>(?:\w{1,9}:)?)c((?: [rs]="\w{1,20}"){0,2})(?: t="n")?((?: [rs]="\w{1,20}"){0,2})><\k<p>f(?: [^<>]*)?(?:/>|>[^<]*</\k<p>f>)(?:<\k<p>v ?/>|<\k<p>v></\k<p>v>)?</\k<p>c>"""
    )]
    private static partial Regex Uncalculated();
}
