using System.CommandLine;
using System.Globalization;
using Optimizer.Files;

namespace Scheduler.Worker.Commands;

/// <summary>Options that refuse a wrong value in plain words. The library's own messages name .NET's types.</summary>
internal static class OptionValues
{
    /// <summary>Makes an option take only some words, which help and completion then list.</summary>
    public static Option<string> OneOf(this Option<string> option, params IReadOnlyCollection<string> words)
    {
        option.CompletionSources.Add([.. words]);
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var word] && !words.Contains(word.Value))
            {
                result.AddError(
                    $"{option.Name} {word.Value}: There is no such choice. {Spelling.Advice(word.Value, words)}"
                );
            }
        });
        return option;
    }

    /// <summary>A whole number in a range, both ends included. It is read as a double, so that 1e3 is one too.</summary>
    public static Option<double?> Whole(
        string name,
        string helpName,
        string description,
        long least,
        long most = int.MaxValue
    ) =>
        Number(
            name,
            helpName,
            description,
            value => double.IsInteger(value) && value >= least && value <= most,
            (least, most) switch
            {
                (_, < int.MaxValue) => $"a whole number from {least} to {most}",
                (>= 0, _) => $"a whole number of {least} or more",
                _ => "a whole number",
            }
        );

    // The library's own parser would read 0,5 as 5.
    public static Option<double?> Number(
        string name,
        string helpName,
        string description,
        Func<double, bool> allowed,
        string wanted
    ) =>
        new(name)
        {
            HelpName = helpName,
            Description = description,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (
                    double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    && double.IsFinite(value)
                    && allowed(value)
                )
                {
                    return value;
                }

                result.AddError(
                    $"{name} {text}: Give {wanted}{(text.Contains(',', StringComparison.Ordinal) ? ", with no comma" : "")}."
                );
                return null;
            },
        };
}
