using Optimizer;
using Optimizer.Files;

namespace Scheduler.Replanning.Networks;

/// <summary>A valid scenario with a calendar, and the text in which the store keeps it.</summary>
internal sealed record NetworkDefinition(Scenario Scenario, string Text, IReadOnlyList<string> Warnings)
{
    public CalendarDefinition Calendar => Scenario.Calendar!;

    /// <exception cref="BadInputException">The file has faults, or no calendar.</exception>
    public static NetworkDefinition Read(NetworkSettings settings)
    {
        (Scenario scenario, IReadOnlyList<string> warnings) = settings.Reader(settings.File);
        return scenario.Calendar is not null
            ? new NetworkDefinition(scenario, ScenarioFile.Write(scenario), warnings)
            : throw new BadInputException([
                new InputFault(
                    settings.File,
                    "calendar",
                    null,
                    "The daemon needs a calendar.",
                    """Add one, such as "calendar": {"start": "2026-01-05", "step": "P1W"}."""
                ),
            ]);
    }

    // Written again, so that another release's order of fields does not pass for an edit of the file.
    public static NetworkDefinition FromStore(string text)
    {
        Scenario scenario = ScenarioFile.Parse(text, "the stored network").Scenario;
        return new NetworkDefinition(scenario, ScenarioFile.Write(scenario), []);
    }
}
