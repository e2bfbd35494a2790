using Forecast.Adapter.Measures;
using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;

namespace Forecast.Adapter.Tables;

/// <summary>
/// Reads a table of prices and freight indices. Each figure holds from its period until its item's next.
/// </summary>
/// <param name="items">All that has a price in the network, each with the field of a quote that names it.</param>
internal sealed class PriceTable(IEnumerable<(string Field, string Id)> items)
{
    private readonly ILookup<string, string> _fields = items.ToLookup(item => item.Id, item => item.Field);

    private Names Items => field ??= new Names(_fields.Select(item => item.Key));

    /// <summary>Null for a kind of network that takes no prices.</summary>
    public static PriceTable? For(Scenario network) =>
        PlanningKinds.Of(ProblemKinds.Of(network)).Prices is PricesFormat format ? new(format.ItemsOf(network)) : null;

    /// <summary>
    /// Whether a table is one of prices, by its headings, by what it names, or else by its file's name.
    /// </summary>
    /// <param name="sheets">The file's sheets.</param>
    /// <param name="name">The file's name.</param>
    /// <param name="sites">The network's tanks, of which those with spot terms have both a demand and a price.</param>
    /// <param name="options">What a person says of the table.</param>
    public bool Fits(List<Sheet> sheets, string name, Names sites, TableOptions options)
    {
        Row[] top =
        [
            .. sheets
                .SelectMany(sheet => sheet.Rows.Take(TableLimits.RowsBeforeHeading))
                .Where(row => row.Filled.Count() > 1),
        ];
        Headings[] headings = [.. top.Select(row => new Headings(row, options))];
        bool Says(string word) => Path.GetFileName(name).Contains(word, StringComparison.OrdinalIgnoreCase);
        if (
            headings.Any(row =>
                (row.Find(TableRequest.Quantity) ?? row.Find(TableRequest.Stock)) is int column
                && column != row.Find(TableRequest.Price)
            )
        )
        {
            return false;
        }

        (bool Priced, bool Site)[] named =
        [
            .. top.SelectMany(row => row.Cells)
                .Select(cell => (Items.FindHeading(cell.Text) is not null, sites.FindHeading(cell.Text) is not null)),
        ];
        return headings.Any(row =>
                row.Find("item") is not null && row.Find(TableRequest.Price, orOtherWords: false) is not null
            )
            || (
                !named.Contains((Priced: false, Site: true))
                && (
                    named.Contains((Priced: true, Site: false))
                    || (named.Contains((Priced: true, Site: true)) && Says("price") && !Says("forecast"))
                )
            );
    }

    /// <summary>
    /// In order of period. Of an item's figures up to the request's first period, the latest holds from then.
    /// </summary>
    /// <exception cref="BadInputException">The table has faults.</exception>
    public List<PriceQuote> Read(List<Sheet> sheets, TableRequest request, ICollection<string> notes) =>
        ReadIssues(sheets, request, notes)[0].Quotes;

    /// <summary>The same for each issue, in order of issue. There is at least one.</summary>
    /// <exception cref="BadInputException">The table has faults.</exception>
    public List<(Moment? At, List<PriceQuote> Quotes)> ReadIssues(
        List<Sheet> sheets,
        TableRequest request,
        ICollection<string> notes
    )
    {
        List<TableIssue> issues = SiteTable.ReadIssues(
            sheets,
            request with
            {
                Sites = Items,
                First = 0,
                Figure = TableRequest.Price,
                UnitOf = item => _fields[item].Contains("tankerType") ? FieldUnits.Ratio : FieldUnits.Price,
                AllowsBlanks = true,
            },
            notes
        );
        if (issues.Count == 0)
        {
            throw BadInputException.In(
                request.Source,
                "The table has no price in it.",
                "Fill it in, and save it again."
            );
        }

        return issues.ConvertAll(issue => (issue.At, QuotesOf(issue.Points, request, notes)));
    }

    private List<PriceQuote> QuotesOf(List<DemandPoint> points, TableRequest request, ICollection<string> notes)
    {
        List<PriceQuote> quotes = [];
        foreach (DemandPoint[] ofItem in points.GroupBy(point => point.Site, (_, same) => same.ToArray()))
        {
            string id = ofItem[0].Site;
            if (_fields[id].ToArray() is not [string field])
            {
                throw BadInputException.In(
                    request.Source,
                    $"\"{id}\" is the id of both a {string.Join(" and a ", _fields[id])}.",
                    "Rename one of them, or send a message, which says which is meant."
                );
            }

            if (ofItem[^1].Period < request.First)
            {
                notes.Add(
                    $"The last figure for {id} is from before the running period, and holds until further notice."
                );
            }

            quotes.AddRange(
                ofItem
                    .Select(
                        (point, index) =>
                            new PriceQuote
                            {
                                Contract = field == "contract" ? id : null,
                                Tank = field == "tank" ? id : null,
                                TankerType = field == "tankerType" ? id : null,
                                Period = Math.Max(request.First, point.Period),
                                Until = ofItem.ElementAtOrDefault(index + 1)?.Period - 1,
                                Price = point.Quantity,
                            }
                    )
                    .Where(quote => !(quote.Until < quote.Period))
            );
        }

        return [.. quotes.OrderBy(quote => quote.Period)];
    }
}
