namespace Optimizer.Files;

/// <summary>A <see cref="ForeignFormat"/> whose files are JSON, and are known by their fields.</summary>
internal interface IJsonFormat
{
    /// <inheritdoc cref="ForeignFormat.Name"/>
    string Name { get; }

    /// <summary>Any of these fields, in JSON that names no kind, marks a scenario in this format.</summary>
    IReadOnlyList<string> ScenarioMarks { get; }

    /// <summary>Reads such JSON. Null where it has faults.</summary>
    Scenario? ReadScenario(JsonFields fields, string name, FaultList faults);

    /// <summary>Whether JSON holds a solution in this format, which says too little to be read back as a plan.</summary>
    bool IsUnreadableSolution(JsonFields fields);
}
