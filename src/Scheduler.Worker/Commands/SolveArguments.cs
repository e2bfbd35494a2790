using System.CommandLine;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Voyages;

namespace Scheduler.Worker.Commands;

/// <summary>The arguments and options of <c>solve</c>.</summary>
internal sealed class SolveArguments
{
    public const string DimacsFormat = "dimacs";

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
        new("SCENARIO") { Description = "The scenario: JSON, a workbook, or a DIMACS .dat file." };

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
            Description = "The plan's format: json, or dimacs for that challenge's solution file [json].",
        }.AcceptOnlyFromAmong("json", DimacsFormat);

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
            _halfParcels,
            _exactWaiting,
            _maxCallWait,
            _maxVoyageWait,
            _maxIdle,
        ];
        Array.ForEach(others, command.Add);
        return Tables.AddWithForecastTo(command);
    }

    /// <summary>The scenario with the errors that the options give its demand.</summary>
    /// <exception cref="BadInputException">It cannot be hedged or charged for churn as they ask.</exception>
    public Scenario Steered(ParseResult parsed, Scenario scenario)
    {
        bool hedged = parsed.GetValue(_hedged),
            churn = parsed.GetValue(_search.ChurnCost) > 0;
        double? error = parsed.GetValue(_search.ForecastError);
        return !hedged && !churn && error is null ? scenario
            : Lens.Of(scenario.Kind) is not InventoryModel lens
                ? throw new BadInputException(
                    $"A {scenario.Kind} scenario has no stock to hedge and no cost of churn. Leave those options out."
                )
            : churn && parsed.GetValue(WarmStart) is null
                ? throw new BadInputException(
                    "--churn-cost: It is the price of changing a plan. Name that plan with --warm-start."
                )
            : error is double fraction ? lens.WithForecastError(scenario, fraction)
            : hedged && lens.SitesOf(scenario).All(site => site.StdDev is null)
                ? throw new BadInputException("--hedged: No demand has a stdDev. Add one, or give --forecast-error.")
            : scenario;
    }

    public SolveOptions Options(ParseResult parsed, Scenario scenario) =>
        _search.Read(parsed, scenario) with
        {
            Rolling = parsed.GetValue(_rolling),
            Hedged = parsed.GetValue(_hedged) || parsed.GetValue(_search.ForecastError) is not null,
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
        SearchOptions.Number(
            name,
            "HOURS",
            $"With --method continuous or discrete: generate no route on which a ship must {limited} [no limit].",
            value => value >= 0,
            "a number of hours, 0 or more"
        );
}
