using System.CommandLine;
using System.Globalization;
using Optimizer.Files;

namespace Scheduler.Worker.Commands;

/// <summary>A period on the command line: its number, or a day or an instant within it.</summary>
internal static class PeriodArgument
{
    public static Option<string> Option(string name, string description) =>
        new(name) { HelpName = "PERIOD", Description = $"{description} A date may stand for it." };

    /// <summary>Null where the option is not given.</summary>
    /// <exception cref="BadInputException">It names no period.</exception>
    public static int? PeriodOf(this ParseResult parsed, Option<string> option, PeriodCalendar? calendar) =>
        parsed.GetValue(option) is string text ? Read(option.Name, text, calendar) : null;

    /// <exception cref="BadInputException">It names no period.</exception>
    public static int Read(string name, string text, PeriodCalendar? calendar) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int number)
            ? number
            : calendar?.PeriodOf(text.Trim())
                ?? throw new BadInputException(
                    Printable.Line(
                        calendar is null
                            ? $"{name} {text}: Give a period's number. A date needs a \"calendar\" in the scenario."
                            : $"{name} {text}: Give a period's number, or a date within one period, such as {calendar.DateOf(1)}."
                    )
                );
}
