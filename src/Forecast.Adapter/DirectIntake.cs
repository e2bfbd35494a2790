using System.Buffers;
using System.Text;
using System.Text.Json;
using Forecast.Adapter.Drops;
using Forecast.Adapter.Tables;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;

namespace Forecast.Adapter;

/// <summary>Takes the messages and tables of the dashboard and the API through the intake that the bus feeds.</summary>
/// <remarks>Their sender is told of a fault at once, so none goes to an error queue.</remarks>
internal sealed class DirectIntake(Intake intake, NetworkCatalog catalog, Submissions submissions, TimeProvider clock)
    : IInputGate
{
    private const string Source = "message";

    /// <summary>What the metrics call this way in, in place of an exchange.</summary>
    private const string Way = "http";

    // A table's figures take several times its bytes once they are messages.
    private const int MostMessageBytes = 4 * MessageLimits.Bytes;

    public async Task<Receipt> TakeAsync(
        ScheduledNetwork network,
        string json,
        bool arePins,
        CancellationToken cancellation
    )
    {
        RefuseBesideLive(network);
        List<Envelope> messages = Addressed(network, json);
        try
        {
            Receipt receipt = await intake.TakeAllAsync(
                arePins ? messages.ConvertAll(message => message with { Exchange = Exchanges.Pins }) : messages,
                cancellation
            );
            intake.Count(Way, "stored", receipt.Stored);
            intake.Count(Way, "repeated", receipt.Repeated);
            return receipt;
        }
        catch (RejectedMessageException rejection)
        {
            throw new BadInputException(rejection.Message);
        }
    }

    public async Task<string> ReadAsync(
        ScheduledNetwork network,
        UploadedFile file,
        string id,
        ICollection<string> notes,
        CancellationToken cancellation
    )
    {
        RefuseBesideLive(network);
        DirectoryInfo folder = Directory.CreateTempSubdirectory("scheduler-upload-");
        try
        {
            bool isJson = Path.GetExtension(file.Name).Equals(".json", StringComparison.OrdinalIgnoreCase);
            var dropped = new DroppedFile(
                Path.Combine(folder.FullName, isJson ? "upload.json" : "upload"),
                file.Name,
                id,
                clock.GetUtcNow()
            )
            {
                Network = network.Name,
                Sort = Chosen("as", file.Sort, UploadedFile.Sorts),
                Options = otherwise => OptionsOf(file, otherwise),
            };
            await using (FileStream copy = File.Create(dropped.Path))
            {
                await file.Content.CopyToAsync(copy, cancellation);
            }

            List<ReadMessage> read = dropped.ToCheckedMessages(catalog, clock, notes);
            if (read.Sum(message => (long)message.Envelope.Body.Length) > MostMessageBytes)
            {
                throw BadInputException.In(
                    file.Name,
                    "It has too many figures for an upload.",
                    "Split it, or use \"scheduler send\"."
                );
            }

            await dropped.CheckDecisionsAsync(read, (each, input) =>
                submissions.CheckDecisionAsync(each, input, cancellation)
            );
            string messages =
                $"[{string.Join(',', read.Select(message => Encoding.UTF8.GetString(message.Envelope.Body)))}]";
            if (isJson)
            {
                // Refuses messages for another network now, and not when the upload is confirmed.
                Addressed(network, messages);
            }

            return messages;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static TableOptions OptionsOf(UploadedFile file, TableOptions otherwise) =>
        new TableOptions
        {
            Columns = TableOptionText.Columns(file.Columns),
            Site = file.Site,
            Sheet = file.Sheet,
            PerDay = file.PerDay,
            DateOrder = Chosen("dates", file.DateOrder, TableOptions.DateOrders),
            DecimalMark = Chosen("decimal", file.DecimalMark, TableOptions.DecimalMarks),
            RowLength = TableOptionText.Length(file.RowLength),
            DatesEnd = file.DatesEnd,
        }.Over(otherwise);

    private static string? Chosen(string option, string? given, IReadOnlyList<string> choices) =>
        given is null || choices.Contains(given)
            ? given
            : throw new BadInputException(
                Printable.Line($"{option} {given}: Use one of: {string.Join(", ", choices)}.")
            );

    private static List<Envelope> Addressed(ScheduledNetwork network, string json)
    {
        using JsonDocument document = JsonText.Parse(json, Source, MostMessageBytes);
        JsonElement[] messages = Envelope.ListedIn(document);
        return messages.Length > 0 && Array.TrueForAll(messages, message => message.ValueKind == JsonValueKind.Object)
            ?
            [
                .. messages.Select(message => new Envelope(
                    Envelope.ExchangeOf(message),
                    WithNetwork(message, network.Name)
                )),
            ]
            : throw new BadInputException(
                "This is not a message, nor a list of them. Each is a JSON object with an \"id\"."
            );
    }

    private static byte[] WithNetwork(JsonElement message, string name)
    {
        const string Field = "network";
        if (
            message.TryGetProperty(Field, out JsonElement named)
            && named.ValueKind != JsonValueKind.Null
            && named.ToString() != name
        )
        {
            throw new BadInputException(
                Printable.Line($"network = {named}: This was sent to {name}. Leave the field out, or send it there.")
            );
        }

        var body = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(body))
        {
            writer.WriteStartObject();
            writer.WriteString(Field, name);
            foreach (JsonProperty field in message.EnumerateObject().Where(field => !field.NameEquals(Field)))
            {
                field.WriteTo(writer);
            }

            writer.WriteEndObject();
        }

        return body.WrittenSpan.ToArray();
    }

    // A message names a network and not its shadow, so what was meant as a trial would move real ships.
    private void RefuseBesideLive(ScheduledNetwork network)
    {
        if (network.Settings.Shadow && catalog.WithKey(network.Name) is not null)
        {
            throw new RefusalException(
                $"A shadow takes the messages of its live network. Send this to {network.Name}, and it reaches both."
            );
        }
    }
}
