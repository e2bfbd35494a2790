using System.Text;
using System.Text.Json;
using Optimizer.Tankers;

namespace Optimizer.Files;

/// <summary>A valid scenario, and what its author should know about it.</summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="Warnings">Things that are allowed but may not be meant.</param>
public sealed record ScenarioReadResult(Scenario Scenario, IReadOnlyList<string> Warnings);

/// <summary>Reads, validates and writes scenarios as JSON.</summary>
public static class ScenarioFile
{
    /// <summary>Reads a file in UTF-8 or UTF-16.</summary>
    /// <exception cref="BadInputException">The file cannot be read, or has faults. It lists them all.</exception>
    public static ScenarioReadResult Read(string path) => Parse(JsonText.ReadFile(path, InputLimits.ScenarioBytes), path);

    /// <summary>Reads JSON, which may have comments and trailing commas.</summary>
    /// <param name="json">The scenario.</param>
    /// <param name="sourceName">What faults call the text, such as its file's name.</param>
    /// <exception cref="BadInputException">The scenario has faults. It lists them all.</exception>
    public static ScenarioReadResult Parse(string json, string sourceName)
    {
        ArgumentNullException.ThrowIfNull(json);
        using JsonDocument document = JsonText.Parse(json, sourceName, InputLimits.ScenarioBytes);
        var faults = new FaultList(sourceName);
        TankerScenario? scenario = new JsonField(document.RootElement, "", null, faults).Object(fields => ReadAnyKind(fields, faults));
        faults.ThrowIfAny();
        return new ScenarioReadResult(scenario!, [.. TankerScenarioWarnings.Of(scenario!).Select(Printable.Line)]);
    }

    /// <summary>JSON from which <see cref="Parse"/> gives the same scenario, to the last bit of every number.</summary>
    public static string Write(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        return JsonText.Write(writer =>
        {
            writer.WriteString("kind", scenario.Kind);
            writer.WriteString("name", scenario.Name);
            if (scenario.Units is not null)
            {
                writer.WriteMap("units", scenario.Units, writer.WriteString);
            }

            if (scenario.Calendar is CalendarDefinition calendar)
            {
                writer.WriteStartObject("calendar");
                writer.WriteString("start", calendar.Start);
                writer.WriteString("step", calendar.Step);
                writer.WriteString("timeZone", calendar.TimeZone);
                writer.WriteEndObject();
            }

            TankerScenarioWriter.Write(writer, (TankerScenario)scenario);
        });
    }

    private static TankerScenario ReadAnyKind(JsonFields fields, FaultList faults)
    {
        JsonField kind = fields.Required("kind");
        bool ofAnotherKind = kind.IsPresent && kind.OneOf([TankerScenario.KindName], "kind of scenario") is null;
        if (!fields.Peek("harbours").IsPresent && !fields.Peek("tankerTypes").IsPresent)
        {
            // Listing each field of some other sort of file as unknown would bury the cause.
            if (fields.Peek("dispatches").IsPresent)
            {
                faults.Add("", null, "This is a plan, not a scenario.", "Name the scenario first.");
                faults.ThrowIfAny();
            }

            if (ofAnotherKind)
            {
                faults.ThrowIfAny();
            }
        }

        string name = ReadName(fields.Required("name"));
        JsonField units = fields.Optional("units");
        Dictionary<string, string>? labels = units.IsPresent ? units.Members().ToDictionary(unit => unit.Key, unit => unit.Value.Text() ?? "") : null;
        CalendarDefinition? calendar = fields.Optional("calendar").Object(CalendarReader.Read);
        return new TankerScenarioReader(faults).Read(fields, name) with { Units = labels, Calendar = calendar };
    }

    // The name begins each event's routing key, where a dot separates words and 255 bytes is the most.
    private static string ReadName(JsonField field)
    {
        string name = field.Id() ?? "";
        if (name.Contains('.', StringComparison.Ordinal))
        {
            field.Fault("A name cannot have a dot.", $"Use \"{name.Replace('.', '-')}\".");
        }
        else if (Encoding.UTF8.GetByteCount(name) > InputLimits.IdLength)
        {
            field.Fault("The name is too long.", $"Keep it within {InputLimits.IdLength} bytes of UTF-8.");
        }

        return name;
    }
}
