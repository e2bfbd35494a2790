using Optimizer.Files;

namespace Forecast.Adapter.Tables;

/// <summary>Tells a <see cref="SiteTable"/>'s rows of data from its totals, by their times and sites.</summary>
/// <param name="layout">Where those are.</param>
/// <param name="sites">The sites that there are; null if any will do.</param>
internal sealed class RowKinds(TableLayout layout, Names? sites)
{
    // A long table repeats a few labels very often.
    private readonly Dictionary<string, bool> _isTime = [];
    private readonly Dictionary<string, bool> _isTotal = [];

    public bool IsData(Row row)
    {
        string? site = layout.Site is int column ? row[column].Text : null;
        return layout.Time is null
            ? sites?.Find(site!) is not null
            : Remembered(_isTime, layout.TimeOf(row), TimeText.IsTime) && !(site is not null && NamesATotal(site));
    }

    public bool IsTotal(Row row) =>
        new[] { row.Filled.First(), layout.Time, layout.Site }
            .OfType<int>()
            .Any(column => NamesATotal(row[column].Text));

    private static bool Remembered(Dictionary<string, bool> answers, string text, Func<string, bool> test) =>
        answers.TryGetValue(text, out bool known) ? known : answers[text] = test(text);

    // Total is an oil company too, so a label that is nearly a site's id is a slip.
    private bool NamesATotal(string label) =>
        Remembered(_isTotal, label, text =>
            sites is null
                ? TableBody.IsOnlyTotal(text)
                : TableBody.IsTotal(text) && sites.Find(text) is null && Spelling.Nearest(text, sites.All) is null
        );
}
