using System.Text;
using System.Text.Json;
using Optimizer.Kinds;

namespace Optimizer.Files;

/// <summary>A valid scenario, and what its author should know about it.</summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="Warnings">Things that are allowed but may not be meant.</param>
public sealed record ScenarioReadResult(Scenario Scenario, IReadOnlyList<string> Warnings);

/// <summary>Reads, validates and writes scenarios as JSON.</summary>
public static class ScenarioFile
{
    /// <summary>
    /// Reads a file in UTF-8 or UTF-16: JSON, or a DIMACS inventory-routing instance if its name ends in <c>.dat</c>.
    /// </summary>
    /// <exception cref="BadInputException">The file cannot be read, or has faults. It lists them all.</exception>
    public static ScenarioReadResult Read(string path) =>
        ProblemKinds.TextFormats.FirstOrDefault(format => format.NamesScenario(path)) is { } foreign
            ? WithWarnings(foreign.ReadScenario(path))
            : Parse(JsonText.ReadFile(path, InputLimits.ScenarioBytes), path);

    /// <summary>Reads JSON, which may have comments and trailing commas: a scenario, or a MIRPLib instance.</summary>
    /// <param name="json">The scenario.</param>
    /// <param name="sourceName">What faults call the text, such as its file's name.</param>
    /// <exception cref="BadInputException">The scenario has faults. It lists them all.</exception>
    public static ScenarioReadResult Parse(string json, string sourceName)
    {
        ArgumentNullException.ThrowIfNull(json);
        using JsonDocument document = JsonText.Parse(json, sourceName, InputLimits.ScenarioBytes);
        var faults = new FaultList(sourceName);
        Scenario? scenario = new JsonField(document.RootElement, "", null, faults).Object(fields =>
            ReadAnyKind(fields, faults)
        );
        faults.ThrowIfAny();
        ScenarioReadResult read = WithWarnings(scenario!);
        return read with { Warnings = [.. faults.Warnings, .. read.Warnings] };
    }

    /// <summary>JSON from which <see cref="Parse"/> gives the same scenario, to the last bit of every number.</summary>
    public static string Write(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        return ScenarioJson.Write(scenario);
    }

    private static ScenarioReadResult WithWarnings(Scenario scenario) =>
        new(scenario, [.. ProblemKinds.Of(scenario).WarningsOf(scenario).Select(Printable.Line)]);

    // Listing each field of some other sort of file as unknown would bury the cause.
    private static ProblemKind ReadKind(JsonFields fields, FaultList faults)
    {
        JsonField field = fields.Required("kind");
        ProblemKind? named = field.OneOf(ProblemKinds.Names, "kind of scenario") is string name
            ? ProblemKinds.Named(name)
            : null;
        ProblemKind[] marked = [.. ProblemKinds.All.Where(kind => fields.HasAny(kind.ScenarioMarks))];
        if (marked.Length == 0 && ProblemKinds.All.Any(kind => fields.HasAny(kind.DecisionLists)))
        {
            faults.Add("", null, "This is a plan, not a scenario.", "Name the scenario first.");
            faults.ThrowIfAny();
        }

        if (named is not null && marked.Length > 0 && !marked.Contains(named))
        {
            field.Fault($"The other fields are those of a {marked[0].Name} scenario.", $"Use \"{marked[0].Name}\".");
            faults.ThrowIfAny();
        }

        if (named is null && marked.Length == 0 && field.IsPresent)
        {
            faults.ThrowIfAny();
        }

        return named ?? marked.FirstOrDefault() ?? ProblemKinds.All[0];
    }

    private static Scenario? ReadAnyKind(JsonFields fields, FaultList faults)
    {
        if (
            !fields.HasAny(["kind"])
            && ProblemKinds.JsonFormats.FirstOrDefault(format => fields.HasAny(format.ScenarioMarks)) is { } foreign
        )
        {
            return foreign.ReadScenario(fields, ReadName(fields.Required("name")), faults);
        }

        ProblemKind kind = ReadKind(fields, faults);
        fields.Optional("$schema").Text();
        string name = ReadName(fields.Required("name"));
        JsonField units = fields.Optional("units");
        Dictionary<string, string>? labels = units.IsPresent
            ? units.Members().ToDictionary(unit => unit.Key, unit => unit.Value.Text() ?? "")
            : null;
        CalendarDefinition? calendar = fields.Optional("calendar").Object(CalendarReader.Read);
        Scenario scenario = kind.ReadScenario(fields, name, calendar, faults);
        return scenario with
        {
            Units = labels,
            Calendar = calendar,
            Pins = kind.Pins.ReadList(fields.Optional("pins"), scenario with { Calendar = calendar }),
        };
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
