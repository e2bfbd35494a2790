using System.CommandLine;
using System.Globalization;
using Optimizer;
using Optimizer.Files;
using Optimizer.Voyages;

namespace Scheduler.Worker.Commands;

/// <summary>The arguments and options of <c>solve</c>.</summary>
internal sealed class SolveArguments
{
    public const string DimacsFormat = "dimacs";

    private const double MostSeconds = 1_000_000;

    private readonly Option<double?> _timeLimit = Number(
        "--time-limit", "S", "The most seconds for the whole command [10, where no other limit is set].",
        value => value is > 0 and <= MostSeconds, "a number of seconds above 0, up to 1000000");

    private readonly Option<double?> _gap = Number(
        "--gap", "PERCENT", "Stop once the plan is proven to cost at most this much more than the best.", value => value >= 0, "a percentage of 0 or more, without the sign");

    private readonly Option<double?> _workLimit = Number(
        "--work-limit", "N", "The most steps of the method. Unlike time, it gives the same plan on every machine.",
        value => value is >= 0 and <= 1e15 && double.IsInteger(value), "a whole number of 0 or more");

    private readonly Option<double?> _seed = Number(
        "--seed", "N", "The seed of every random choice [0].", value => value is >= int.MinValue and <= int.MaxValue && double.IsInteger(value), "a whole number that fits 32 bits");

    private readonly Option<double?> _threads = Number(
        "--threads", "N", "The most threads [all cores].", value => value is >= 1 and <= 1024 && double.IsInteger(value), "a whole number from 1 to 1024");

    private readonly Option<string> _method = new("--method")
    {
        HelpName = "M",
        Description = $"One of {string.Join(", ", SolveMethods.All)} [{SolveMethods.Lagrangian}].",
        CustomParser = result =>
        {
            string name = result.Tokens[0].Value;
            if (!SolveMethods.All.Contains(name))
            {
                result.AddError($"--method {name}: There is no such method. {Spelling.Advice(name, SolveMethods.All)}");
            }

            return name;
        },
    };

    private readonly Option<bool> _rolling = new("--rolling") { Description = "Price empty tanks and stranded tankers at the horizon's end, as the daemon does." };

    private readonly Option<bool> _halfParcels = new("--half-parcels") { Description = "With --method discrete: half parcels, on voyages that are at least half full." };

    private readonly Option<bool> _exactWaiting = new("--exact-waiting") { Description = "With --method continuous: price waiting exactly while choosing routes." };

    private readonly Option<double?> _maxCallWait = Hours("--max-call-wait", "wait longer at one call after a voyage's first");

    private readonly Option<double?> _maxVoyageWait = Hours("--max-voyage-wait", "wait longer at a voyage's later calls together");

    private readonly Option<double?> _maxIdle = Hours("--max-idle", "lie idle for longer before a voyage");

    public Argument<string> Scenario { get; } = new("SCENARIO") { Description = "The scenario: JSON, or a DIMACS .dat file." };

    public Option<string> Out { get; } = new("--out") { HelpName = "PLAN", Description = "Where to write the plan [standard output, unless that is a terminal]." };

    public Option<string> Format { get; } =
        new Option<string>("--format") { Description = "The plan's format: json, or dimacs for that challenge's solution file [json]." }.AcceptOnlyFromAmong("json", DimacsFormat);

    public Option<string> WarmStart { get; } = new("--warm-start") { HelpName = "PLAN", Description = "An earlier plan whose multipliers and decisions the search starts from." };

    public Command NewCommand() =>
        new("solve", "Plans one horizon. It stops at the first limit reached, or when the plan is proven optimal.")
        {
            Scenario, Out, Format, _timeLimit, _gap, _workLimit, _method, _seed, _threads, WarmStart, _rolling,
            _halfParcels, _exactWaiting, _maxCallWait, _maxVoyageWait, _maxIdle,
        };

    public SolveOptions Options(ParseResult parsed) => new()
    {
        Method = parsed.GetValue(_method) ?? SolveMethods.Lagrangian,
        TimeLimit = parsed.GetValue(_timeLimit) is double seconds ? TimeSpan.FromSeconds(seconds) : null,
        Gap = parsed.GetValue(_gap),
        WorkLimit = (long?)parsed.GetValue(_workLimit),
        Seed = (int?)parsed.GetValue(_seed) ?? 0,
        Threads = (int?)parsed.GetValue(_threads),
        Rolling = parsed.GetValue(_rolling),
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
        Number(name, "HOURS", $"With --method continuous or discrete: generate no route on which a ship must {limited} [no limit].", value => value >= 0, "a number of hours, 0 or more");

    // The library's own parser would read 0,5 as 5.
    private static Option<double?> Number(string name, string helpName, string description, Func<double, bool> allowed, string wanted) => new(name)
    {
        HelpName = helpName,
        Description = description,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) && allowed(value))
            {
                return value;
            }

            result.AddError($"{name} {text}: Give {wanted}{(text.Contains(',', StringComparison.Ordinal) ? ", with no comma" : "")}.");
            return null;
        },
    };
}
