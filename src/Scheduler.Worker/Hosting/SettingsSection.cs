using System.Globalization;
using Microsoft.Extensions.Configuration;
using Optimizer.Files;

namespace Scheduler.Worker.Hosting;

/// <summary>
/// Reads one section of the settings. A wrong value records a fault and gives null, so that all are reported at once.
/// </summary>
internal sealed class SettingsSection(IConfigurationSection section, FaultList faults)
{
    private readonly List<string> _known = [];

    public string? Text(string key)
    {
        _known.Add(key);
        IConfigurationSection entry = section.GetSection(key);
        if (entry.GetChildren().Any())
        {
            Fault(key, "This must be one value.", "Remove its braces or brackets.");
        }

        return string.IsNullOrWhiteSpace(entry.Value) ? null : entry.Value;
    }

    public double? Number(string key, double least, double most, bool whole = false)
    {
        if (Text(key) is not string text)
        {
            return null;
        }

        if (
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value >= least
            && value <= most
            && (!whole || double.IsInteger(value))
        )
        {
            return value;
        }

        Fault(
            key,
            "This is not a usable number.",
            string.Create(
                CultureInfo.InvariantCulture,
                $"Give {(whole ? "a whole number" : "one")} from {least:0.######} to {most:0}."
            )
        );
        return null;
    }

    public TimeSpan? Seconds(string key, double least) =>
        Number(key, least, 100_000_000) is double seconds ? TimeSpan.FromSeconds(seconds) : null;

    public bool Flag(string key)
    {
        bool value = false;
        if (Text(key) is string text && !bool.TryParse(text, out value))
        {
            Fault(key, "This must be true or false.", "Write one of those words.");
        }

        return value;
    }

    public string? OneOf(string key, IReadOnlyList<string> choices)
    {
        string? text = Text(key);
        if (text is not null && !choices.Contains(text))
        {
            Fault(key, "There is no such choice.", Spelling.Advice(text, choices));
        }

        return text;
    }

    /// <summary>Reads a section within this one, and then reports its unknown keys.</summary>
    public T Section<T>(string key, Func<SettingsSection, T> read)
    {
        _known.Add(key);
        if (!string.IsNullOrEmpty(section[key]))
        {
            Fault(key, "This must be a group of settings.", "See docs/operations.md for its keys.");
        }

        var inner = new SettingsSection(section.GetSection(key), faults);
        T result = read(inner);
        inner.ReportStrays();
        return result;
    }

    public List<T> Each<T>(Func<SettingsSection, T> read) =>
        [.. section.GetChildren().Select(child => Section(child.Key, read))];

    /// <summary>Every key of the section, with its value.</summary>
    public Dictionary<string, string> Texts() =>
        section.GetChildren().ToDictionary(child => child.Key, child => Text(child.Key) ?? "");

    public void Fault(string key, string problem, string fix) =>
        faults.Add($"{section.Path}:{key}", section[key] is { Length: > 0 } value ? value : null, problem, fix);

    /// <summary>
    /// A misspelt limit would otherwise be no limit. Its value is not shown, because it may be a secret.
    /// </summary>
    public void ReportStrays()
    {
        foreach (
            IConfigurationSection stray in section
                .GetChildren()
                .Where(child => !_known.Contains(child.Key, StringComparer.OrdinalIgnoreCase))
        )
        {
            faults.Add(stray.Path, null, "There is no such setting.", Spelling.Advice(stray.Key, _known));
        }
    }
}
