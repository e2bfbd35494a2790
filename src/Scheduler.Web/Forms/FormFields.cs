using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Optimizer.Files;
using Scheduler.Replanning.Runtime;

namespace Scheduler.Web.Forms;

/// <summary>Turns what a form sends into a message. The intake judges that, as it does one from the bus.</summary>
internal static partial class FormFields
{
    /// <summary>The name under which a choice or a button sends some fields of the message, as JSON.</summary>
    public const string Fields = "fields";

    /// <summary>
    /// The field with a random value for each rendering of a form, so that the same entries made anew get a new message
    /// id.
    /// </summary>
    public const string Nonce = "nonce";

    private static readonly JsonSerializerOptions Sparse = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static string JsonOf(object fields) => JsonSerializer.Serialize(fields, Sparse);

    /// <summary>A field's text; null where it is empty.</summary>
    public static string? Text(this IFormCollection sent, string name) =>
        sent[name].ToString().Trim() is [_, ..] text ? text : null;

    /// <summary>The message of a form that has only choices or buttons.</summary>
    /// <exception cref="BadInputException">No page of ours has sent it.</exception>
    public static JsonObject MessageOf(IFormCollection sent)
    {
        JsonObject message = [];
        try
        {
            foreach (
                (string name, JsonElement value) in sent[Fields]
                    .Where(json => json is [_, ..])
                    .SelectMany(json => JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(json!) ?? [])
            )
            {
                message[name] = JsonSerializer.SerializeToNode(value);
            }
        }
        catch (JsonException)
        {
            throw Damaged();
        }

        message.Remove("network");
        message["id"] = IdOf(sent);
        return message;
    }

    /// <summary>The message of a form, and what it says in the form's own words.</summary>
    public static (JsonObject Message, string Words) MessageOf(IFormCollection sent, NewsForm form, DateTimeOffset now)
    {
        JsonObject message = MessageOf(sent);
        List<string> words = [];
        foreach (Field field in form.Fields)
        {
            string? text =
                field.Type == FieldType.Choice
                    ? field.Choices.FirstOrDefault(choice => sent[Fields].Contains(choice.Json))?.Label
                    : sent.Text(field.Name);
            if (text is not null)
            {
                words.Add($"{field.Label}: {text}");
            }

            if (field.Type != FieldType.Choice)
            {
                message[field.Name] = ValueOf(field, text, now);
            }
        }

        if (form.Disruption is string type)
        {
            message["type"] = type;
        }

        if (form.Entry is (string list, string id))
        {
            JsonObject entry = message;
            message = new JsonObject
            {
                ["id"] = IdOf(sent),
                ["issuedAt"] = now,
                [list] = new JsonArray(entry),
            };
            entry["id"] = sent.Text(id);
            entry.Remove(id);
        }

        return (message, $"{form.Title}. {string.Join("; ", words)}");
    }

    /// <summary>A fault of a form's message, with its fields called what the form calls them.</summary>
    public static string Labelled(string fault, NewsForm form) =>
        FieldOfFault()
            .Replace(fault, found =>
                form.Fields.FirstOrDefault(field => field.Name == found.Groups[1].Value)?.Label ?? found.Groups[1].Value
            );

    /// <summary>The error for a form that none of our pages can have sent.</summary>
    public static BadInputException Damaged() => new("The form is damaged. Load its page again.");

    // Text that is no number is passed on as it is, so that the intake names the fault.
    private static JsonValue? ValueOf(Field field, string? text, DateTimeOffset now)
    {
        if (text is null)
        {
            return field.Type == FieldType.MomentOrNow ? JsonValue.Create(now) : null;
        }

        return
            field.Type == FieldType.Number
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            ? JsonValue.Create(number)
            : JsonValue.Create(text);
    }

    [GeneratedRegex(@"message: (?:\w+\[0\]\.(?<1>\w+)(?: \([^)]*\))?|(?<1>\w+) \(desk-\w+\))")]
    private static partial Regex FieldOfFault();

    // The id is a digest of all fields. So a form that is submitted twice makes one message, and one that is changed in
    // between makes two.
    private static string IdOf(IFormCollection sent)
    {
        string content = JsonOf(
            sent.OrderBy(field => field.Key, StringComparer.Ordinal)
                .Select(field => new { field.Key, Values = field.Value.ToArray() })
        );
        return $"desk-{ShortDigest.Of(content, bytes: 8)}";
    }
}
