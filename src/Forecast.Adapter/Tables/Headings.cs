using Forecast.Adapter.Measures;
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
        ["unit"] = ["units", "uom", "unitofmeasure", "unitmeasure", "unitofmeasurement", "baseunit"],
    };

    // The words of forecasting libraries, ERP systems and telemetry, the best first. They are too common to contest a
    // column with another name, so they count only where there is none.
    private static readonly Dictionary<string, string[]> LastResorts = new()
    {
        ["date"] =
        [
            "ds",
            "datetime",
            "timeutc",
            "timestamputc",
            "datetimeutc",
            "lastchanged",
            "lastupdated",
            "calendarweek",
            "calweek",
            "isoweek",
            "yearweek",
            "weeknumber",
            "weekno",
            "cw",
            "kw",
            "wk",
            "weekcommencing",
            "weekbeginning",
            "calendarmonth",
            "calmonth",
            "yearmonth",
            "calendarday",
            "forecasttimestamp",
        ],
        ["site"] = ["uniqueid", "itemid", "entityid", "seriesid", "series", "shipto", "plant", "terminal"],
        [TableRequest.Quantity] =
        [
            "yhat",
            "yhat1",
            "pointforecast",
            "predictedmean",
            "prediction",
            "predictions",
            "mean",
            ".mean",
            "p50",
            "median",
            "y",
            "volume",
            "usage",
            "use",
            "forecastvalue",
            "dailydemand",
            "dailyconsumption",
            "dailyusage",
            "dailyuse",
        ],
        [TableRequest.Stock] = ["volume", "contents", "state", "fill", "filllevel", "tanklevel"],
        ["stdDev"] = ["meanse"],
        ["unit"] = ["quantityunit", "qtyunit", "baseunitofmeasure", "baseuom", "meins"],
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
        string[] others = [.. OtherNames.GetValueOrDefault(name, []).Where(word => orOtherWords && IsNoSite(word))];
        int[] found =
            Mapped(name) is string heading ? With(Names.Key(heading))
            : With(Names.Key(name)) is [_, ..] exact ? exact
            : With(others) is [_, ..] other ? other
            : WithUnitInWords([Names.Key(name), .. others]);
        if (name == TableRequest.Stock && Array.FindAll(found, column => !IsGauge(column)) is [_, ..] amounts)
        {
            found = amounts;
        }

        if (found.Length > 1)
        {
            Rivals.Add((name, found[0], found[1]));
        }

        return found.Length > 0 ? found[0] : null;
    }

    /// <summary>As <see cref="Find"/>, or else a column headed as some program's export has it.</summary>
    public int? FindAny(string name)
    {
        int? found = Find(name);
        bool mayImprove = found is not int column || (name == TableRequest.Stock && IsGauge(column));
        return Mapped(name) is null && mayImprove ? LastResort(name) ?? found : found;
    }

    public int? LastResort(string name) =>
        LastResorts
            .GetValueOrDefault(name, [])
            .Where(IsNoSite)
            .SelectMany(word => With(word).Concat(WithUnitInWords([word])))
            .Cast<int?>()
            .FirstOrDefault();

    private bool IsNoSite(string word) => sites?.Find(word) is null;

    /// <summary>Whether a column gives a tank's level as a depth or a share, and not as an amount.</summary>
    private bool IsGauge(int column) =>
        UnitSpelling.InHeading(row[column].Text)?.Amount?.Dimension is Dimension.Length or Dimension.Share;

    private int[] With(params string[] keys) =>
        [
            .. Enumerable
                .Range(0, _keys.Length)
                .Where(column => keys.Contains(_keys[column]) || keys.Contains(_bareKeys[column])),
        ];

    private int[] WithUnitInWords(string[] keys) =>
        [
            .. Enumerable
                .Range(0, _keys.Length)
                .Where(column =>
                    keys.Any(key => _keys[column].StartsWith(key, StringComparison.Ordinal))
                    && IsNoSite(row[column].Text)
                    && keys.Contains(Names.Key(UnitSpelling.NameIn(row[column].Text)))
                ),
        ];
}
