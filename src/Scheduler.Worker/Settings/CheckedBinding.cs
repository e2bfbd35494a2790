using System.Reflection;
using Microsoft.Extensions.Configuration;
using Optimizer.Files;

namespace Scheduler.Worker.Settings;

/// <summary>Binds settings to options, and reports every key that does not fit them.</summary>
/// <remarks>
/// The binder alone stops at its first fault, names a .NET type in place of the fix, and has no advice for a misspelt
/// key. So it is given only the values that keep their rules. A blank value is one that is not set.
/// </remarks>
internal static class CheckedBinding
{
    public static T Get<T>(IConfigurationSection section, FaultList faults)
        where T : new()
    {
        IConfiguration usable = new ConfigurationBuilder()
            .AddInMemoryCollection(UsableIn(section, typeof(T), faults))
            .Build();
        return usable.GetSection(section.Path).Get<T>() ?? new T();
    }

    public static void Add(this FaultList faults, IConfigurationSection entry, string problem, string fix) =>
        faults.Add(entry.Path, entry.Value is { Length: > 0 } value ? value : null, problem, fix);

    private static IEnumerable<KeyValuePair<string, string?>> UsableIn(
        IConfigurationSection group,
        Type type,
        FaultList faults
    )
    {
        // A dictionary takes any key, and an options class only its properties.
        Type? valueType = type.GenericTypeArguments.LastOrDefault();
        PropertyInfo[] known = type.GetProperties();
        foreach (IConfigurationSection entry in group.GetChildren())
        {
            PropertyInfo? property = valueType is null
                ? Array.Find(known, each => each.Name.Equals(entry.Key, StringComparison.OrdinalIgnoreCase))
                : null;
            Type? wanted = valueType ?? property?.PropertyType;
            if (wanted is null)
            {
                // A misspelt limit would otherwise be no limit. Its value is not shown, because it may be a secret.
                faults.Add(
                    entry.Path,
                    null,
                    "There is no such setting.",
                    Spelling.Advice(entry.Key, [.. known.Select(each => each.Name)])
                );
            }
            else if (FaultOf(entry, wanted, property?.GetCustomAttribute<SettingRuleAttribute>()) is var (problem, fix))
            {
                faults.Add(entry, problem, fix);
            }
            else if (IsGroup(wanted))
            {
                foreach (KeyValuePair<string, string?> inner in UsableIn(entry, wanted, faults))
                {
                    yield return inner;
                }
            }
            else if (!string.IsNullOrWhiteSpace(entry.Value))
            {
                yield return new(entry.Path, entry.Value);
            }
            else if (valueType is not null)
            {
                // In a dictionary the key itself says something, such as which column has no heading.
                yield return new(entry.Path, "");
            }
        }
    }

    private static bool IsGroup(Type type) => type.IsClass && type != typeof(string);

    private static (string Problem, string Fix)? FaultOf(
        IConfigurationSection entry,
        Type type,
        SettingRuleAttribute? rule
    )
    {
        if (IsGroup(type))
        {
            return string.IsNullOrEmpty(entry.Value)
                ? null
                : ("This must be a group of settings.", "See docs/operations.md for its keys.");
        }

        if (entry.GetChildren().Any())
        {
            return ("This must be one value.", "Remove its braces or brackets.");
        }

        if (string.IsNullOrWhiteSpace(entry.Value))
        {
            return null;
        }

        return type == typeof(bool) && !bool.TryParse(entry.Value, out _)
            ? ("This must be true or false.", "Write one of those words.")
            : rule?.FaultOf(entry.Value);
    }
}
