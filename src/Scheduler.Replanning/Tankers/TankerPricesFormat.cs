using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Replanning.Tankers;

/// <summary>
/// The prices of a tanker network: those of its contracts and spot trades, and its tanker types' freight indices.
/// </summary>
internal sealed class TankerPricesFormat : PricesFormat<TankerScenario>
{
    public static IEnumerable<string> FaultsOf(PriceChange change, TankerScenario network) =>
        change
            .Quotes.GroupBy(quote => quote.Of)
            .SelectMany(quotes =>
                UnknownIds.Among(
                    quotes.Key,
                    quotes.Select(quote => quote.Item),
                    quotes.Key switch
                    {
                        QuotedItems.Tank => "tank with spot terms",
                        QuotedItems.TankerType => "tanker type",
                        _ => "contract",
                    },
                    IdsOf(quotes.Key, network)
                )
            );

    public override Input Read(IIncomingMessage message)
    {
        JsonField list = ListFields.NotEmpty(message.Fields.Required("prices"));
        HashSet<(string, string, int)> seen = [];
        List<Quote> quotes = list.Objects(
            MessageLimits.Figures,
            fields =>
            {
                Quote quote = ReadQuote(fields, message);
                if (quote is { Item.Length: > 0, From: > 0 } && !seen.Add((quote.Of, quote.Item, quote.From)))
                {
                    fields
                        .Peek(quote.Of)
                        .Fault(
                            $"This has a second price for period {quote.From}.",
                            "Give one price for the whole period."
                        );
                }

                return quote;
            },
            allowExtras: true
        );

        // Each holds until the next of its item.
        IEnumerable<Quote> Bounded(Quote[] ofItem) =>
            ofItem.Select(
                (quote, index) =>
                    index + 1 < ofItem.Length && !(quote.To < ofItem[index + 1].From)
                        ? quote with
                        {
                            To = ofItem[index + 1].From - 1,
                        }
                        : quote
            );
        return new PriceChange(
            message.Id,
            message.IssuedAt,
            [
                .. quotes
                    .GroupBy(quote => (quote.Of, quote.Item))
                    .SelectMany(ofItem => Bounded([.. ofItem.OrderBy(quote => quote.From)])),
            ]
        );
    }

    protected override IEnumerable<(string Field, string Id)> ItemsOf(TankerScenario network) =>
        QuotedItems.All.SelectMany(sort => IdsOf(sort, network), (sort, id) => (sort, id));

    private static IEnumerable<string> IdsOf(string sort, TankerScenario network) =>
        sort switch
        {
            QuotedItems.Contract => network.Contracts.Select(contract => contract.Id),
            QuotedItems.Tank => network.SpotTankIds(),
            _ => network.TankerTypes.Select(type => type.Id),
        };

    private static Quote ReadQuote(JsonFields fields, IIncomingMessage message)
    {
        string[] named = [.. QuotedItems.All.Where(sort => fields.Optional(sort).IsPresent)];
        if (named.Length == 0)
        {
            fields.RequiredBecause(QuotedItems.Contract, "A price names a contract, a tank or a tankerType.");
        }
        else if (named.Length > 1)
        {
            fields.Peek(named[1]).Fault($"This price also names a {named[0]}.", "Give each its own.");
        }

        string sort = named.FirstOrDefault(QuotedItems.Contract);
        (int from, int? until) = (message.ReadPeriod(fields), message.ReadPeriodOrDate(fields.Optional("until")));
        if (until < from)
        {
            fields
                .Peek("until")
                .Fault(
                    $"This is before the price's first period, {from}.",
                    "Both ends are included; leave it out for no end."
                );
        }

        return new Quote(
            sort,
            fields.Peek(sort).Id() ?? "",
            from,
            until,
            fields.Required("price").Number(sort == QuotedItems.TankerType ? NumberRange.Index : NumberRange.Money) ?? 0
        );
    }
}
