using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter.Tables;

/// <summary>A row taken as the names of columns.</summary>
internal sealed class Headings(Row row, TableOptions options, Names? sites = null)
{
    private static readonly Dictionary<string, string[]> OtherNames = new()
    {
        ["date"] = ["day", "week", "weekof", "weekending", "weekstarting", "month", "time", "timestamp", "periodstart"],
        ["site"] = ["harbour", "harbor", "customer", "location", "port", "tank"],
        [TableRequest.Quantity] = ["demand", "forecast", "actual", "actuals", "qty", "consumption", "value"],
        [TableRequest.Stock] = ["level", "reading", "inventory"],
        ["item"] = ["contract", "tankertype", "tank", "site", "harbour", "harbor"],
        [TableRequest.Price] = ["freightindex", "index", "rate", "quote", "cost", "value"],
        [TableRequest.IssuedAt] = ["issued", "issuedon", "issuedate", "asof", "asofdate", "forecastdate", "vintage"],
        ["stdDev"] = ["sd", "stdev", "std", "sigma"],
    };

    private readonly string[] _keys = [.. row.Cells.Select(cell => Names.Key(cell.Text))];
    private readonly string[] _bareKeys = [.. row.Cells.Select(cell => Names.Key(Names.WithoutUnit(cell.Text)))];

    /// <summary>Pairs of columns that both claim a name.</summary>
    public List<(string Name, int One, int Other)> Rivals { get; } = [];

    /// <summary>The heading that the options give a name, if they give one.</summary>
    public string? Mapped(string name) =>
        options.Columns.FirstOrDefault(column => Names.Key(column.Key) == Names.Key(name)).Value;

    /// <summary>
    /// The column that the options give a name, or else that has that name, or else a usual other word for it that is
    /// no site's id.
    /// </summary>
    public int? Find(string name, bool orOtherWords = true)
    {
        int[] With(params string[] keys) =>
            [
                .. Enumerable
                    .Range(0, _keys.Length)
                    .Where(column => keys.Contains(_keys[column]) || keys.Contains(_bareKeys[column])),
            ];
        int[] found =
            Mapped(name) is string heading ? With(Names.Key(heading))
            : With(Names.Key(name)) is [_, ..] exact ? exact
            : With([
                .. OtherNames.GetValueOrDefault(name, []).Where(word => orOtherWords && sites?.Find(word) is null),
            ]);
        if (found.Length > 1)
        {
            Rivals.Add((name, found[0], found[1]));
        }

        return found.Length > 0 ? found[0] : null;
    }
}
