using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Optimizer.Files;

/// <summary>Between files, text and JSON documents.</summary>
internal static partial class JsonText
{
    private static readonly JsonDocumentOptions Tolerant = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>The text of a file in UTF-8 or UTF-16, with or without a byte-order mark.</summary>
    public static string ReadFile(string path, int mostBytes)
    {
        ArraySegment<byte> bytes = FileBytes.Read(path, mostBytes);
        using StreamReader reader = TextFile.Open(bytes);
        string text = reader.ReadToEnd();
        if (reader.CurrentEncoding is not (UnicodeEncoding or UTF32Encoding))
        {
            RequireUtf8(bytes, path);
        }

        return text;
    }

    public static JsonDocument Parse(string json, string source, int mostBytes)
    {
        FileBytes.RefuseIfLarger(json.Length, mostBytes, source);
        json = json.TrimStart('\uFEFF').TrimEnd('\u001A');
        if (string.IsNullOrWhiteSpace(json))
        {
            throw BadInputException.In(source, "The file is empty.", "It must hold one JSON object.");
        }

        // Python writes NaN and Infinity bare. Quoted, they are reported by field, along with every other fault.
        if (json.Contains("NaN", StringComparison.Ordinal) || json.Contains("Infinity", StringComparison.Ordinal))
        {
            json = StringCommentOrNonNumber()
                .Replace(json, match => match.Groups[1].Success ? $"\"{match.Value}\"" : match.Value);
        }

        try
        {
            byte[] utf8 = Encoding.UTF8.GetBytes(json);
            RefuseBrokenEscapes(utf8, source);
            return JsonDocument.Parse(utf8, Tolerant);
        }
        catch (JsonException error)
        {
            throw new BadInputException([SyntaxFault(json, source, error)]);
        }
    }

    /// <summary>One indented object. Names stay readable in any script.</summary>
    public static string Write(Action<Utf8JsonWriter> writeFields)
    {
        using var bytes = new MemoryStream();
        using (
            var writer = new Utf8JsonWriter(
                bytes,
                new()
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            writer.WriteStartObject();
            writeFields(writer);
            writer.WriteEndObject();
        }

        bytes.WriteByte((byte)'\n');
        return Encoding.UTF8.GetString(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
    }

    // JSON is Unicode. A guess at a code page could change an id unseen.
    private static void RequireUtf8(ReadOnlySpan<byte> bytes, string path)
    {
        try
        {
            _ = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true).GetCharCount(bytes);
        }
        catch (DecoderFallbackException error)
        {
            int line = bytes[..Math.Clamp(error.Index, 0, bytes.Length)].Count((byte)'\n') + 1;
            throw new BadInputException([
                new InputFault(
                    path,
                    $"line {line}",
                    $"0x{Convert.ToHexString(error.BytesUnknown ?? [])}",
                    "This is not UTF-8 or UTF-16 text.",
                    "Save the file as JSON in UTF-8."
                ),
            ]);
        }
    }

    // The parser lets half of a surrogate pair through, and throws only when that string is asked for.
    private static void RefuseBrokenEscapes(byte[] utf8, string source)
    {
        if (utf8.AsSpan().IndexOf("\\u"u8) < 0)
        {
            return;
        }

        var reader = new Utf8JsonReader(
            utf8,
            new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
        );
        try
        {
            while (reader.Read())
            {
                if (reader.ValueIsEscaped)
                {
                    reader.GetString();
                }
            }
        }
        catch (InvalidOperationException)
        {
            int line = utf8.AsSpan(0, (int)reader.TokenStartIndex).Count((byte)'\n') + 1;
            throw new BadInputException([
                new InputFault(
                    source,
                    $"line {line}",
                    Excerpt(Encoding.UTF8.GetString(reader.ValueSpan), 0),
                    "A \\u escape is half of a character.",
                    "Write the character itself."
                ),
            ]);
        }
    }

    private static InputFault SyntaxFault(string json, string source, JsonException error)
    {
        int line = (int)(error.LineNumber ?? 0);
        string text = json.Split('\n', line + 2).ElementAtOrDefault(line) ?? "";
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        int column = Encoding.UTF8.GetCharCount(bytes, 0, (int)Math.Min(error.BytePositionInLine ?? 0, bytes.Length));
        string reason = error.Message.Split(" LineNumber:")[0];
        return new InputFault(
            source,
            $"line {line + 1}, column {column + 1}",
            Excerpt(text, column),
            $"This is not valid JSON: {reason}",
            "Look just before that place for a missing comma, bracket or straight double quote."
        );
    }

    private static string? Excerpt(string line, int column)
    {
        string near = line[Math.Max(0, column - 30)..Math.Min(line.Length, column + 30)].Trim();
        return near.Length > 0 ? near : null;
    }

    [GeneratedRegex(
        """
            "(?>[^"\\]+|\\.)*"?|//[^\n]*|/\*(?s:.*?)(?:\*/|\z)|(-?\b(?:NaN|Infinity)\b)
            """
    )]
    private static partial Regex StringCommentOrNonNumber();
}
