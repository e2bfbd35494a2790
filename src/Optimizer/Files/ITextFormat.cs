namespace Optimizer.Files;

/// <summary>A <see cref="ForeignFormat"/> whose scenarios are known by their file's name, and its plans by how they begin.</summary>
internal interface ITextFormat
{
    /// <summary>Whether a file of this name holds a scenario in this format.</summary>
    bool NamesScenario(string path);

    /// <exception cref="BadInputException">The file cannot be read, or has faults. It lists them all.</exception>
    Scenario ReadScenario(string path);

    /// <summary>Whether a file that begins with this text holds a plan in this format.</summary>
    bool BeginsPlan(string text);

    /// <exception cref="BadInputException">The text has faults. It lists them all.</exception>
    Plan ParsePlan(string text, string path);
}
