using System.Text;
using System.Text.Json;
using Optimizer.Files;
using Scheduler.Contracts;

namespace Forecast.Adapter.Drops;

/// <summary>A message's body, and the exchange that it is for.</summary>
internal sealed record Envelope(string Exchange, byte[] Body)
{
    private static readonly (string Field, string Exchange)[] Marks =
    [
        ("demand", Exchanges.Forecasts),
        ("cargoes", Exchanges.Cargoes),
        ("orders", Exchanges.Orders),
        ("prices", Exchanges.Prices),
        ("stock", Exchanges.StockReadings),
        ("type", Exchanges.Disruptions),
    ];

    public static Envelope Of(string exchange, object message) =>
        new(exchange, Encoding.UTF8.GetBytes(MessageJson.Write(message)));

    /// <summary>The exchange that a message's fields say it is for.</summary>
    public static string ExchangeOf(JsonElement message) =>
        Marks.FirstOrDefault(mark => message.TryGetProperty(mark.Field, out _)).Exchange ?? Exchanges.Pins;

    /// <summary>The items of a document that is a list, or else the document itself.</summary>
    public static JsonElement[] ListedIn(JsonDocument document) =>
        document.RootElement.ValueKind == JsonValueKind.Array
            ? [.. document.RootElement.EnumerateArray()]
            : [document.RootElement];

    /// <summary>A JSON file's message, or its list of them. Each one's fields say what it is.</summary>
    /// <exception cref="BadInputException">It is not JSON, or holds something else.</exception>
    public static List<Envelope> InFile(string path, string source)
    {
        using JsonDocument document = JsonText.Parse(
            JsonText.ReadFile(path, InputLimits.ScenarioBytes),
            source,
            InputLimits.ScenarioBytes
        );
        JsonElement[] messages = ListedIn(document);
        if (
            messages
                .DistinctBy(message =>
                    message.ValueKind == JsonValueKind.Object && message.TryGetProperty("network", out JsonElement name)
                        ? name.ToString()
                        : ""
                )
                .Skip(1)
                .Any()
        )
        {
            throw BadInputException.In(
                source,
                "Its messages are not all for one network, so they could not be applied together.",
                "Use a file for each network."
            );
        }

        return
            messages.Length > 0
            && messages.All(message =>
                message.ValueKind == JsonValueKind.Object && message.TryGetProperty("network", out _)
            )
            ?
            [
                .. messages.Select(message => new Envelope(
                    ExchangeOf(message),
                    JsonSerializer.SerializeToUtf8Bytes(message)
                )),
            ]
            : throw BadInputException.In(
                source,
                "This is not a message, nor a list of them.",
                "Each needs \"id\" and \"network\"."
            );
    }
}
