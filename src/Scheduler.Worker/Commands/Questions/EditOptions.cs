using System.CommandLine;
using System.Globalization;
using Optimizer.Files;
using Optimizer.Insight;
using Scheduler.Replanning.Operations;

namespace Scheduler.Worker.Commands.Questions;

/// <summary>The edits of a what-if, as options.</summary>
internal sealed class EditOptions
{
    private readonly Option<string> _demand = new("--demand")
    {
        HelpName = "PERCENT",
        Description = "Changes demand, such as +20% or -10%.",
    };
    private readonly Option<string[]> _sites = Many("--site", "ID", "Changes only this site's demand.");
    private readonly EditOption[] _ofNetwork = [.. WhatIfQuestion.EditTypes.Select(OptionFor)];
    private readonly Option<string[]> _pins = Many("--pin", "JSON", "Adds a pin, written as in a scenario.");
    private readonly Option<string> _from = PeriodArgument.Option(
        "--from",
        "The first period of every change but pins and added tankers [the next]."
    );
    private readonly Option<string> _to = PeriodArgument.Option("--to", "Their last period, included [the horizon's].");

    private Option[] Changes => [_demand, .. _ofNetwork.Select(edit => edit.Option), _pins];

    private Option[] All => [.. Changes, _sites, _from, _to];

    public void AddTo(Command command) => Array.ForEach(All, command.Add);

    /// <summary>The edits as they were typed.</summary>
    public string Describe(ParseResult parsed)
    {
        string AsTyped(Option option) =>
            string.Join(' ', parsed.GetResult(option)!.Tokens.Select(token => token.Value).Prepend(option.Name[2..]));
        return string.Join("; ", All.Where(option => IsGiven(parsed, option)).Select(AsTyped));
    }

    /// <exception cref="BadInputException">There is no edit, or one is malformed.</exception>
    public WhatIfQuestion Read(ParseResult parsed, PeriodCalendar? calendar)
    {
        if (IsGiven(parsed, _sites) && !IsGiven(parsed, _demand))
        {
            throw new BadInputException("--site: It needs --demand.");
        }

        if (!Changes.Any(option => IsGiven(parsed, option)))
        {
            throw new BadInputException($"Name an edit: {string.Join(", ", Changes.Select(option => option.Name))}.");
        }

        return new WhatIfQuestion
        {
            From = parsed.PeriodOf(_from, calendar),
            To = parsed.PeriodOf(_to, calendar),
            DemandPercent = parsed.GetValue(_demand) is string percent ? Percent(percent) : null,
            Sites = parsed.GetValue(_sites) ?? [],
            NetworkEdits = [.. _ofNetwork.SelectMany(edit => edit.Read(parsed))],
            Pins = parsed.GetValue(_pins) ?? [],
        };
    }

    private static bool IsGiven(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    private static EditOption OptionFor(EditType type)
    {
        string name = $"--{type.Name}";
        switch (type)
        {
            case SwitchEdit edit:
                var made = new Option<bool>(name) { Description = type.Description };
                return new EditOption(made, parsed => parsed.GetValue(made) ? [edit.Made] : []);
            case IdEdit edit:
                Option<string[]> ids = Many(name, edit.Subject.ToUpperInvariant(), type.Description);
                return new EditOption(ids, parsed => (parsed.GetValue(ids) ?? []).Select(edit.Of));
            case CountEdit edit:
                Option<double?> count = OptionValues.Whole(name, "N", type.Description, int.MinValue);
                return new EditOption(count, parsed => parsed.GetValue(count) is double by ? [edit.By((int)by)] : []);
            default:
                throw new NotSupportedException($"A {type.GetType().Name} has no form of option.");
        }
    }

    private static Option<string[]> Many(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = $"{description} It may be repeated." };

    private static double Percent(string text) =>
        double.TryParse(text.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out double percent)
        && WhatIfQuestion.IsUsable(percent)
            ? percent
            : throw new BadInputException(
                Printable.Line($"--demand {text}: Give a change in per cent from -100 to 10000, such as +20%.")
            );

    private sealed record EditOption(Option Option, Func<ParseResult, IEnumerable<NetworkEdit>> Read);
}
