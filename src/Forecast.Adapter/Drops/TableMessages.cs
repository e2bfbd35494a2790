using System.Globalization;
using System.Text.Json.Nodes;
using Forecast.Adapter.Tables;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;

namespace Forecast.Adapter.Drops;

/// <summary>Writes what a table holds as the messages that a producer would have sent.</summary>
/// <param name="network">The network that they are for.</param>
/// <param name="id">What their ids begin with.</param>
/// <param name="issuedAt">When the table was handed in.</param>
internal sealed class TableMessages(ScheduledNetwork network, string id, DateTimeOffset issuedAt)
{
    // This keeps each message well within the limit on its size.
    private const int FiguresPerMessage = 40_000;

    public Envelope OfOrders(OrderTable table) =>
        Envelope.Of(
            network.Kind.Orders!.Exchange,
            new JsonObject
            {
                ["id"] = id,
                ["network"] = network.Name,
                ["issuedAt"] = issuedAt,
                [network.Problem.Orders!.Field] = table.Entries,
            }
        );

    public List<Envelope> OfPrices(List<PriceQuote> quotes) =>
        InParts(Exchanges.Prices, quotes, (partId, part) => new PricesMessage
            {
                Id = partId,
                Network = network.Name,
                IssuedAt = issuedAt,
                Prices = part,
            });

    public List<Envelope> OfDemand(List<DemandPoint> points) =>
        InParts(
            Exchanges.Forecasts,
            points.Select(point => new DemandFigure
            {
                Site = point.Site,
                Period = point.Period,
                Quantity = point.Quantity,
                StdDev = point.StdDev,
            }),
            (partId, part) =>
                new ForecastMessage
                {
                    Id = partId,
                    Network = network.Name,
                    IssuedAt = issuedAt,
                    Demand = part,
                }
        );

    public List<Envelope> OfReadings(List<DemandPoint> points, ICollection<string> notes)
    {
        StockReadingMessage[] readings =
        [
            .. points.Select(
                (point, index) =>
                    new StockReadingMessage
                    {
                        Id = $"{id}-{index + 1}",
                        Network = network.Name,
                        IssuedAt = issuedAt,
                        Site = point.Site,
                        Period = point.Period,
                        Date = MomentOf(point),
                        Stock = point.Quantity,
                    }
            ),
        ];
        if (readings.Count(reading => reading.Date is not null) is > 0 and int timed)
        {
            notes.Add(
                FormattableString.Invariant(
                    $"{timed:N0} reading(s) were taken after their period opened. Each holds from its own moment, and the plan says what it assumes."
                )
            );
        }

        return [.. readings.Select(reading => Envelope.Of(Exchanges.StockReadings, reading))];
    }

    /// <summary>Null for a reading that was taken as its period opened.</summary>
    private string? MomentOf(DemandPoint reading) =>
        reading.At is DateTimeOffset at
            ? network.Calendar.Within(at)?.At.ToString("O", CultureInfo.InvariantCulture)
            : null;

    private List<Envelope> InParts<T>(string exchange, IEnumerable<T> figures, Func<string, T[], object> messageOf) =>
        [
            .. figures
                .Chunk(FiguresPerMessage)
                .Select((part, index) => Envelope.Of(exchange, messageOf(index == 0 ? id : $"{id}-{index + 1}", part))),
        ];
}
