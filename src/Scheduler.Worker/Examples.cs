using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Optimizer.Files;
using Scheduler.Worker.Settings;

namespace Scheduler.Worker;

/// <summary>The files that are built into the program.</summary>
internal static partial class Examples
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

    /// <summary>An example with all its dates moved by the same days, so that its calendar begins on a given one.</summary>
    public static string ReadFrom(string name, DateOnly start)
    {
        static DateOnly DayOf(string text) => DateOnly.ParseExact(text[..10], "O", CultureInfo.InvariantCulture);

        string text = Read(name);
        int days = start.DayNumber - DayOf(ScenarioFile.Parse(text, name).Scenario.Calendar!.Start).DayNumber;
        return Day().Replace(text, day => $"{DayOf(day.Value).AddDays(days):O}");
    }

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Examples).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    [GeneratedRegex("[0-9]{4}-[0-9]{2}-[0-9]{2}")]
    private static partial Regex Day();
}
