using Optimizer.Files;

namespace Scheduler.Worker;

/// <summary>The files that are built into the program.</summary>
internal static class Examples
{
    public const string NetworkFile = "coastal.json";
    public const string SettingsFile = "appsettings.json";

    /// <summary>Settings for a folder that holds them and the network.</summary>
    public static string Settings => Read(SettingsFile).Replace("examples/", "", StringComparison.Ordinal);

    /// <summary>
    /// An example whose calendar begins on the Monday of this week. Its lifting windows count from there, and would
    /// otherwise be past.
    /// </summary>
    public static string ReadFromThisWeek(string name, DateOnly today)
    {
        string text = Read(name);
        DateOnly monday = today.AddDays(-(((int)today.DayOfWeek + 6) % 7));
        return text.Replace(
            ScenarioFile.Parse(text, name).Scenario.Calendar!.Start,
            $"{monday:O}",
            StringComparison.Ordinal
        );
    }

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Examples).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
