using System.Text;
using System.Text.Unicode;

namespace Optimizer.Files;

/// <summary>The one place where a file's bytes become text.</summary>
internal static class TextFile
{
    private const int Windows1252 = 1252;

    /// <summary>Reads by the byte-order mark, and without one as UTF-16, UTF-8 or Windows-1252.</summary>
    public static StreamReader Open(ArraySegment<byte> bytes) =>
        new(
            new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count),
            Unmarked(bytes),
            detectEncodingFromByteOrderMarks: true
        );

    // The formats promise these three with no mark. A statistical detector cannot keep that promise: it finds no
    // unmarked UTF-16, and takes short UTF-8 and Windows-1252 files for other code pages.
    private static Encoding Unmarked(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!,
        };
}
