using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.Json;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Pins;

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
    private readonly Option<bool> _closeCanal = new("--close-canal")
    {
        Description = "Closes every route through a canal.",
    };
    private readonly Option<string[]> _close = Many("--close", "ROUTE", "Closes a route.");
    private readonly Option<string[]> _pipelineOut = Many("--pipeline-out", "ID", "Stops a pipeline.");
    private readonly Option<string[]> _addTanker = Many(
        "--add-tanker",
        "TYPE",
        "Adds an owned tanker at the first supply harbour."
    );
    private readonly Option<int?> _vehicles = new("--vehicles")
    {
        HelpName = "N",
        Description = "Adds so many road vehicles, or takes them away if negative.",
    };
    private readonly Option<string[]> _pins = Many("--pin", "JSON", "Adds a pin, written as in a scenario.");
    private readonly Option<int?> _from = new("--from")
    {
        HelpName = "PERIOD",
        Description = "The first period of the changes in demand, routes, pipelines and vehicles [the next].",
    };
    private readonly Option<int?> _to = new("--to")
    {
        HelpName = "PERIOD",
        Description = "Their last period, included [the horizon's].",
    };

    private Option[] Changes => [_demand, _closeCanal, _close, _pipelineOut, _addTanker, _vehicles, _pins];

    private Option[] All => [.. Changes, _sites, _from, _to];

    public void AddTo(Command command) => Array.ForEach(All, command.Add);

    /// <summary>The edits as they were typed.</summary>
    public string Describe(ParseResult parsed) =>
        string.Join(
            "; ",
            All.Select(option => (option.Name, Result: parsed.GetResult(option)))
                .Where(option => option.Result is { Implicit: false })
                .Select(option =>
                    string.Join(' ', option.Result!.Tokens.Select(token => token.Value).Prepend(option.Name[2..]))
                )
        );

    /// <param name="parsed">The command line, whose periods are absolute.</param>
    /// <param name="horizon">The scenario to edit.</param>
    /// <param name="first">The absolute period with which it begins.</param>
    /// <exception cref="BadInputException">There is no edit, or one does not fit.</exception>
    public Scenario Apply(ParseResult parsed, Scenario horizon, int first)
    {
        if (Lens.Of(horizon.Kind) is not InventoryModel lens)
        {
            throw new BadInputException(
                $"what-if cannot edit a {horizon.Kind} network. Solve an edited copy of its file, and compare with \"scheduler diff\"."
            );
        }

        bool Given(Option option) => parsed.GetResult(option) is OptionResult { Implicit: false };
        if (!Changes.Any(Given) || (Given(_sites) && !Given(_demand)))
        {
            throw new BadInputException(
                Given(_sites)
                    ? "--site: It needs --demand."
                    : $"Name an edit: {string.Join(", ", Changes.Select(option => option.Name))}."
            );
        }

        int last = first + lens.PeriodsOf(horizon) - 1,
            from = Math.Max(first, parsed.GetValue(_from) ?? first),
            to = Math.Min(last, parsed.GetValue(_to) ?? last);
        if (from > to)
        {
            throw new BadInputException(
                $"--from and --to leave no period to edit. The next horizon runs from period {first} to {last}."
            );
        }

        var edits = new Edits
        {
            From = from - first + 1,
            To = to - first + 1,
            DemandPercent = parsed.GetValue(_demand) is string percent ? Percent(percent) : null,
            Sites = parsed.GetValue(_sites) ?? [],
            CloseCanal = parsed.GetValue(_closeCanal),
            ClosedRoutes = parsed.GetValue(_close) ?? [],
            PipelinesOut = parsed.GetValue(_pipelineOut) ?? [],
            AddedTankers = parsed.GetValue(_addTanker) ?? [],
            Vehicles = parsed.GetValue(_vehicles),
            Pins = Pins(parsed.GetValue(_pins) ?? [], lens, horizon, first, last),
        };

        // Read back, so that an edit beyond what a scenario may hold is refused here and not by the solver.
        return ScenarioFile.Parse(ScenarioFile.Write(edits.ApplyTo(horizon, lens)), "the edited network").Scenario;
    }

    private static Option<string[]> Many(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = $"{description} It may be repeated." };

    private static double Percent(string text) =>
        double.TryParse(text.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out double percent)
        && percent is >= -100 and <= 10_000
            ? percent
            : throw new BadInputException(
                Printable.Line($"--demand {text}: Give a change in per cent from -100 to 10000, such as +20%.")
            );

    private static List<Pin> Pins(string[] texts, InventoryModel lens, Scenario horizon, int first, int last)
    {
        using JsonDocument list = JsonText.Parse($"[{string.Join(',', texts)}]", "--pin", InputLimits.ScenarioBytes);
        var faults = new FaultList("--pin");
        List<Pin> pins = lens.Pins.ReadList(new JsonField(list.RootElement, "", null, faults), horizon);
        faults.ThrowIfAny();
        return pins.Exists(pin => pin.Last < first || pin.Period > last)
            ? throw new BadInputException(
                $"--pin: Its periods lie outside the next horizon, which runs from period {first} to {last}."
            )
            : lens.Pins.Resolve(pins, horizon, first, last - first + 1, []);
    }
}
