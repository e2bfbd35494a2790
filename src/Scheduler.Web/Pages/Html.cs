using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using System.Xml.Linq;
using Optimizer.Files;

namespace Scheduler.Web.Pages;

/// <summary>
/// Markup, written as an interpolated string. Whatever is put in that is not itself markup is escaped, so a user's text
/// stays text.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder _markup = new(literalLength + (16 * formattedCount));

    public static Html Empty => new(0, 0);

    public static Html Of(Html markup) => markup;

    public static Html Of(XElement drawing)
    {
        Html html = Empty;
        html.AppendLiteral(drawing.ToString(SaveOptions.DisableFormatting));
        return html;
    }

    /// <summary>A file that is built into the program.</summary>
    public static Html Resource(string name)
    {
        Html html = Empty;
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(name)!);
        html.AppendLiteral(reader.ReadToEnd());
        return html;
    }

    public void AppendLiteral(string markup) => _markup.Append(markup);

    public void AppendFormatted(object? value, string? format = null)
    {
        switch (value)
        {
            case Html html:
                _markup.Append(html._markup);
                break;
            case IEnumerable<Html?> parts:
                foreach (Html? part in parts)
                {
                    AppendFormatted(part);
                }

                break;
            default:
                string? text = value is IFormattable number
                    ? number.ToString(format, CultureInfo.InvariantCulture)
                    : value?.ToString();
                _markup.Append(WebUtility.HtmlEncode(Printable.Line(text ?? "")));
                break;
        }
    }

    public override string ToString() => _markup.ToString();
}
