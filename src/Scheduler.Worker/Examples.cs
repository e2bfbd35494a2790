using System.Text.Json;
using System.Text.Json.Nodes;
using Optimizer.Files;
using Scheduler.Worker.Settings;

namespace Scheduler.Worker;

/// <summary>The files that are built into the program.</summary>
internal static class Examples
{
    public const string NetworkFile = "coastal.json";
    public const string SettingsFile = "appsettings.json";

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };
    private static readonly string[] OnlyWithTanks =
    [
        nameof(NetworkOptions.Policy),
        nameof(NetworkOptions.ChurnCost),
        nameof(NetworkOptions.FirmPeriods),
    ];

    /// <summary>Settings for a folder that holds them and a network.</summary>
    /// <param name="network">The network's file.</param>
    /// <param name="hasTanks">Whether it has forecasts to correct and a cost of churn.</param>
    public static string SettingsFor(string network, bool hasTanks)
    {
        JsonNode settings = JsonNode.Parse(Read(SettingsFile))!;
        JsonObject entry = settings["Scheduler"]!["Networks"]![0]!.AsObject();
        entry[nameof(NetworkOptions.File)] = network;
        foreach (string key in hasTanks ? [] : OnlyWithTanks)
        {
            entry.Remove(key);
        }

        return settings.ToJsonString(Indented) + "\n";
    }

    /// <summary>
    /// An example whose calendar begins on the Monday of this week. Its lifting windows or orders count from there, and would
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
