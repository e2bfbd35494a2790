using System.Globalization;
using System.Text;

namespace Optimizer.Files;

/// <summary>Keeps text that came from a file from steering a terminal or forging a line of a log.</summary>
internal static class Printable
{
    /// <summary>The text with control and invisible characters spelt as \u escapes.</summary>
    public static string Line(string text)
    {
        var line = new StringBuilder(text.Length);
        foreach (char character in text)
        {
            bool isInvisible =
                char.GetUnicodeCategory(character)
                is UnicodeCategory.Control
                    or UnicodeCategory.Format
                    or UnicodeCategory.LineSeparator
                    or UnicodeCategory.ParagraphSeparator;
            if (isInvisible)
            {
                line.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}");
            }
            else
            {
                line.Append(character);
            }
        }

        return line.ToString();
    }
}
