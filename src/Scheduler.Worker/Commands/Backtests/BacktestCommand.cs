using System.CommandLine;
using Forecast.Adapter.Backtests;
using Forecast.Adapter.Tables;
using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Backtests;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Worker.Solving;

namespace Scheduler.Worker.Commands.Backtests;

/// <summary><c>scheduler backtest</c>: what each policy would have cost over a stretch of the past.</summary>
internal sealed class BacktestCommand
{
    private const int MostCycles = InputLimits.Periods;

    private readonly Argument<string> _scenario = new("SCENARIO")
    {
        Description = "The network as period 1 opened. Its demand is the forecast, where --forecasts gives none.",
    };
    private readonly Option<string> _actuals = new("--actuals")
    {
        HelpName = "FILE",
        Required = true,
        Description = "What was really used, as a table: CSV, TSV or xlsx.",
    };
    private readonly Option<string> _forecasts = new("--forecasts")
    {
        HelpName = "FILE",
        Description = "The forecasts as they were issued, as a table with the column issuedAt.",
    };
    private readonly Option<string> _prices = new("--prices")
    {
        HelpName = "FILE",
        Description =
            "Past prices and freight indices, as a table. Each is known from its issuedAt, or else from its period.",
    };
    private readonly Option<string> _disruptions = new("--disruptions")
    {
        HelpName = "FILE",
        Description = "Past closures and limits, as a JSON list of messages.",
    };
    private readonly Option<string> _planner = new("--planner")
    {
        HelpName = "PLAN",
        Description =
            $"The decisions that were really taken, as a plan file. They are compared as \"{Policies.Planner}\".",
    };
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "DIR",
        Required = true,
        Description = "The folder for the plans, summary.json and report.html.",
    };
    private readonly Option<double?> _cycles = OptionValues.Whole(
        "--cycles",
        "N",
        "How many periods to plan.",
        1,
        MostCycles
    );

    private readonly Option<string[]> _policies = new("--policy")
    {
        HelpName = "P",
        Description = $"One of {string.Join(", ", Policies.All)} [{Policies.Warm}]. It may be repeated.",
    };
    private readonly Option<string> _replanEvery = new("--replan-every")
    {
        HelpName = "DURATION",
        Description = "The time from one plan to the next, such as P1M, or a number of periods [one period].",
    };

    private readonly TableArguments _tables = new();
    private readonly SearchOptions _search = new("each cycle");

    public static Command Create()
    {
        var self = new BacktestCommand();
        self._cycles.Required = true;
        var command = new Command(
            "backtest",
            "Rolls the daemon's cycle over history, and compares what policies would have cost."
        )
        {
            self._scenario,
            self._cycles,
            self._actuals,
            self._forecasts,
            self._prices,
            self._disruptions,
            self._planner,
            self._out,
            self._policies,
            self._replanEvery,
            self._search.ForecastError,
            self._search.ChurnCost,
            self._search.FirmPeriods,
        };
        self._search.AddLimitsTo(command);
        command.SetAction((parsed, _) => self.RunAsync(parsed));
        return self._tables.AddTo(command);
    }

    // A number of periods needs no calendar, so it is counted as days of one that is made up.
    private static NetworkSettings WithWakeUps(NetworkSettings settings, string? every, History history)
    {
        if (every is null)
        {
            return settings;
        }

        (string duration, CalendarDefinition? calendar) = uint.TryParse(every, out uint periods)
            ? ($"P{periods}D", new CalendarDefinition("2000-01-01", "P1D"))
            : (every, history.Forecast.Calendar);
        string? fault = calendar is null
            ? "The scenario has no calendar. Give a number of periods."
            : WakeUps.FaultOf(duration, calendar, history.Horizon);
        return fault is null
            ? settings with
            {
                ReplanEvery = duration,
                ReplanCalendar = calendar,
            }
            : throw new BadInputException(Printable.Line($"--replan-every {every}: {fault}"));
    }

    private List<PastMessage> MessagesOf(ParseResult parsed, PastMessages reader) =>
        [
            .. parsed.GetValue(_forecasts) is string forecasts ? reader.Forecasts(forecasts) : [],
            .. parsed.GetValue(_prices) is string prices ? reader.Prices(prices) : [],
            .. parsed.GetValue(_disruptions) is string disruptions ? reader.Disruptions(disruptions) : [],
        ];

    private async Task<int> RunAsync(ParseResult parsed)
    {
        using var stop = new StopSignal();
        string[] policies = parsed.GetValue(_policies) is [_, ..] given ? [.. given.Distinct()] : [Policies.Warm];
        RefusalException.ThrowIfUnknown("policy", policies, "policy", Policies.All);
        string scenarioPath = parsed.GetRequiredValue(_scenario),
            actualsPath = parsed.GetRequiredValue(_actuals);
        string? plannerPath = parsed.GetValue(_planner);
        (Scenario scenario, Plan? taken) = InputFiles.Read(scenarioPath, plannerPath);
        SolveOptions options = _search.Read(parsed).For(scenario);
        int cycles = (int)parsed.GetRequiredValue(_cycles)!.Value;
        (List<string> notes, List<string> otherNotes) = ([], []);
        var history = new History(
            scenario,
            ScenarioTables.Demand(actualsPath, scenario, cycles, _tables.Read(parsed), notes),
            cycles,
            actualsPath,
            MessagesOf(
                parsed,
                new PastMessages(scenario, History.CalendarOf(scenario), cycles, _tables.Read(parsed), otherNotes)
            )
        );

        history.RequireWithinLimits(policies, $"{scenarioPath} over all cycles, with {actualsPath}");
        PlanSummary.WriteWarnings(
            Console.Error,
            [.. notes.Select(note => $"{actualsPath}: {note}"), .. otherNotes, .. history.Warnings]
        );
        NetworkSettings settings = WithWakeUps(
            Backtest.SettingsOf(options, parsed.GetValue(_search.ForecastError)),
            parsed.GetValue(_replanEvery),
            history
        );

        PolicyResult? planner = taken is null ? null : PolicyResult.OfPlanner(history, taken, plannerPath!);
        var output = new BacktestOutput(
            parsed.GetRequiredValue(_out),
            history,
            planner is null ? policies : [planner.Policy, .. policies],
            [
                scenarioPath,
                actualsPath,
                .. new[] { _forecasts, _prices, _disruptions, _planner }.Select(parsed.GetValue).OfType<string>(),
            ]
        );
        if (planner is not null)
        {
            output.Add(planner);
        }

        using var solver = new LocalSolver(options.Threads);
        var backtest = new Backtest(history, settings, solver);
        try
        {
            await BacktestProgress.ShowAsync(policies, history.Cycles, async (policy, onCycle) =>
                output.Add(await backtest.RunAsync(policy, onCycle, stop.Token))
            );
        }
        catch (OperationCanceledException) when (stop.Token.IsCancellationRequested)
        {
            throw new IOException("Interrupted. The policies that had finished are written.");
        }

        output.Print(Console.Out);
        return ExitCodes.Done;
    }
}
