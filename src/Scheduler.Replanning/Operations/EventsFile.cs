using System.Text;
using System.Text.Json;
using Optimizer.Files;
using Scheduler.Contracts;

namespace Scheduler.Replanning.Operations;

/// <summary>Reads events as a consumer has saved them: one to a line, or as one list of JSON.</summary>
internal static class EventsFile
{
    private const int MostBytes = 1 << 30;

    /// <exception cref="BadInputException">The file cannot be read, or holds something else.</exception>
    public static List<RecordedEvent> Read(string path)
    {
        var reader = new Utf8JsonReader(
            Encoding.UTF8.GetBytes(JsonText.ReadFile(path, MostBytes)),
            new JsonReaderOptions { AllowMultipleValues = true }
        );
        List<RecordedEvent> events = [];
        try
        {
            while (reader.Read())
            {
                if (reader.TokenType is not (JsonTokenType.StartArray or JsonTokenType.EndArray))
                {
                    string body = JsonElement.ParseValue(ref reader).GetRawText();
                    _ = MessageJson.ReadEvent(body);
                    events.Add(new RecordedEvent(body.ReplaceLineEndings(""), TraceId: null));
                }
            }
        }
        catch (JsonException error)
        {
            throw BadInputException.In(
                path,
                $"Entry {events.Count + 1} is not an event: {(error.Path is [_, '.', .. string field] ? $"its {field} is not as the daemon writes it." : error.Message)}",
                "Give each event's body as it was received."
            );
        }

        return events;
    }
}
