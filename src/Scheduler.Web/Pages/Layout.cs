namespace Scheduler.Web.Pages;

/// <summary>How much attention something needs. Each is a class of the style sheet.</summary>
internal enum Tone
{
    Plain,
    Good,
    Warn,
    Bad,
}

/// <summary>The parts that all pages are made of. A page has no script and fetches nothing.</summary>
internal static class Layout
{
    public const string ContentPolicy =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";

    private const int MostRows = 500;

    private static readonly Html Style = Html.Resource("page.css");

    /// <param name="title">What the page is of.</param>
    /// <param name="heading">What follows the title in the band at the top.</param>
    /// <param name="body">The cards.</param>
    /// <param name="refreshSeconds">When a live page loads itself again.</param>
    public static string Page(string title, Html heading, Html body, int? refreshSeconds = null) =>
        Html.Of(
                $"""
                <!DOCTYPE html>
                <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="{ContentPolicy}">
                {(
                    refreshSeconds is null
                        ? null
                        : Html.Of($"<meta http-equiv=\"refresh\" content=\"{refreshSeconds}\">")
                )}
                <link rel="icon" href="data:,"><title>{title} · Scheduler</title><style>{Style}</style></head>
                <body><header><div><span class="brand">Scheduler</span><h1>{title}</h1>{heading}</div></header><main>{body}</main></body></html>

                """
            )
            .ToString();

    /// <param name="id">What a link to it names.</param>
    /// <param name="title">Its heading.</param>
    /// <param name="note">How to read it.</param>
    /// <param name="body">What it shows.</param>
    /// <param name="columns">Its width, of twelve.</param>
    public static Html Card(string id, string title, string note, Html body, int columns = 12) =>
        $"""<section class="card w{columns}" id="{id}"><h2>{title}</h2><p class="note">{note}</p>{body}</section>""";

    public static Html Tiles(params IEnumerable<Html?> tiles) => $"""<section class="tiles">{tiles}</section>""";

    public static Html Tile(string label, string value, string note, Tone tone = Tone.Plain) =>
        $"""<div class="tile {ClassOf(tone)}"><span>{label}</span><strong>{value}</strong><small>{note}</small></div>""";

    public static Html Badge(string text, Tone tone) => $"""<span class="badge {ClassOf(tone)}">{text}</span>""";

    public static Html Nothing(string text) => $"""<p class="nothing">{text}</p>""";

    /// <summary>Lines that need attention, folded away where they are only remarks; null if there are none.</summary>
    public static Html? Notice(string title, IReadOnlyList<string> lines, Tone tone) =>
        lines.Count == 0
            ? null
            : Html.Of(
                $"""
                <details class="notice {ClassOf(tone)}" {(
                    tone == Tone.Bad && lines.Count <= 6 ? "open" : ""
                )}><summary>{title}</summary>
                <ul>{lines.Take(MostRows).Select(line => Html.Of($"<li>{line}</li>"))}</ul>{Omitted(
                    lines.Count
                )}</details>
                """
            );

    public static Html Folded(string summary, Html body) => $"<details><summary>{summary}</summary>{body}</details>";

    public static Html Legend(params IEnumerable<(string Name, string Colour)> entries) =>
        $"""<p class="legend">{entries.Select(entry => Html.Of($"""<span><i style="background:{entry.Colour}"></i>{entry.Name}</span>"""))}</p>""";

    /// <summary>
    /// A table that scrolls if it is long. A heading that begins with # is that of a column of numbers.
    /// </summary>
    public static Html Table(string[] headings, IEnumerable<object?[]> rows)
    {
        object?[][] all = [.. rows];
        string Align(int column) => headings[column].StartsWith('#') ? "number" : "text";
        Html Row(object?[] cells) =>
            $"<tr>{cells.Select((cell, column) => Html.Of($"<td class=\"{Align(column)}\">{cell}</td>"))}</tr>";
        return $"""
            <div class="scroll"><table><thead><tr>{headings.Select(
                (heading, column) => Html.Of($"<th class=\"{Align(column)}\">{heading.TrimStart('#')}</th>")
            )}</tr></thead>
            <tbody>{all.Take(MostRows).Select(Row)}</tbody></table></div>{Omitted(all.Length)}
            """;
    }

    private static Html? Omitted(int count) => count > MostRows ? Nothing($"And {count - MostRows:N0} more.") : null;

    private static string ClassOf(Tone tone) => tone.ToString().ToLowerInvariant();
}
