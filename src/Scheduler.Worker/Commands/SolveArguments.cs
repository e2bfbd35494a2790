using System.CommandLine;
using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;
using Optimizer.Voyages;
using Scheduler.Replanning.Operations;

namespace Scheduler.Worker.Commands;

/// <summary>The arguments and options of <c>solve</c>.</summary>
internal sealed class SolveArguments
{
    private static readonly string[] ForeignNames = [.. ProblemKinds.ForeignFormats.Select(format => format.Name)];

    private readonly SearchOptions _search = new("the whole command");

    private readonly Option<bool> _hedged = new("--hedged")
    {
        Description = "Minimise the expected cost of stock, where the scenario gives demand a stdDev.",
    };

    private readonly Option<bool> _rolling = new("--rolling")
    {
        Description = "Price empty tanks and stranded tankers at the horizon's end, as the daemon does.",
    };

    private readonly Option<bool> _halfParcels = new("--half-parcels")
    {
        Description = "With --method discrete: half parcels, on voyages that are at least half full.",
    };

    private readonly Option<bool> _exactWaiting = new("--exact-waiting")
    {
        Description = "With --method continuous: price waiting exactly while choosing routes.",
    };

    private readonly Option<double?> _maxCallWait = Hours(
        "--max-call-wait",
        "wait longer at one call after a voyage's first"
    );

    private readonly Option<double?> _maxVoyageWait = Hours(
        "--max-voyage-wait",
        "wait longer at a voyage's later calls together"
    );

    private readonly Option<double?> _maxIdle = Hours("--max-idle", "lie idle for longer before a voyage");

    public Argument<string> Scenario { get; } =
        new("SCENARIO")
        {
            Description = "The scenario: JSON, a workbook, or an instance of DIMACS, MIRPLib or ROADEF.",
        };

    public Option<string> Out { get; } =
        new("--out")
        {
            HelpName = "PLAN",
            Description =
                "Where to write the plan; a name that ends in .xlsx or .csv gives tables for people [standard output, unless that is a terminal].",
        };

    public Option<string> Format { get; } =
        new Option<string>("--format")
        {
            Description =
                $"The plan's format: json, or {string.Join(" or ", ForeignNames)} for that benchmark's solution file [json].",
        }.OneOf(["json", .. ForeignNames]);

    public Option<string> WarmStart { get; } =
        new("--warm-start")
        {
            HelpName = "PLAN",
            Description = "An earlier plan whose multipliers and decisions the search starts from.",
        };

    public TableArguments Tables { get; } = new();

    public Command NewCommand()
    {
        var command = new Command(
            "solve",
            "Plans one horizon. It stops at the first limit reached, or when the plan is proven optimal."
        )
        {
            Scenario,
            Out,
            Format,
        };
        _search.AddLimitsTo(command);
        Option[] others =
        [
            WarmStart,
            _rolling,
            _hedged,
            _search.ForecastError,
            _search.ChurnCost,
            _search.FirmPeriods,
            _halfParcels,
            _exactWaiting,
            _maxCallWait,
            _maxVoyageWait,
            _maxIdle,
        ];
        Array.ForEach(others, command.Add);
        return Tables.AddWithForecastTo(command);
    }

    /// <exception cref="RefusalException">An option does not fit the scenario or the method.</exception>
    public SingleSolve SolveOf(ParseResult parsed, Scenario scenario, Plan? warmStart) =>
        new(scenario, Options(parsed, scenario), warmStart, parsed.GetValue(_search.ForecastError));

    /// <summary>The other program's format that the plan is wanted in; null for one of our own.</summary>
    /// <exception cref="BadInputException">That format cannot hold this scenario's plans.</exception>
    public ForeignFormat? ForeignFormatOf(ParseResult parsed, Scenario scenario)
    {
        ForeignFormat? format = ProblemKinds.ForeignFormats.FirstOrDefault(known =>
            known.Name == parsed.GetValue(Format)
        );
        return format?.ObstacleIn(scenario) is string obstacle
            ? throw new BadInputException(Printable.Line($"--format {format.Name}: {obstacle}"))
            : format;
    }

    private SolveOptions Options(ParseResult parsed, Scenario scenario) =>
        _search.Read(parsed).For(scenario) with
        {
            Rolling = parsed.GetValue(_rolling),
            Hedged = parsed.GetValue(_hedged),
            Routes = new RouteOptions
            {
                HalfParcels = parsed.GetValue(_halfParcels),
                ExactWaiting = parsed.GetValue(_exactWaiting),
                MaxCallWait = parsed.GetValue(_maxCallWait),
                MaxVoyageWait = parsed.GetValue(_maxVoyageWait),
                MaxIdle = parsed.GetValue(_maxIdle),
            },
        };

    private static Option<double?> Hours(string name, string limited) =>
        OptionValues.Number(
            name,
            "HOURS",
            $"With --method continuous or discrete: generate no route on which a ship must {limited} [no limit].",
            value => value >= 0,
            "a number of hours, 0 or more"
        );
}
