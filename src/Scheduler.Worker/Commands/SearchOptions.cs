using System.CommandLine;
using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using static Scheduler.Worker.Commands.OptionValues;

namespace Scheduler.Worker.Commands;

/// <summary>The options of every command that solves.</summary>
/// <param name="timed">What the time limit is for.</param>
internal sealed class SearchOptions(string timed)
{
    private const double MostSeconds = 1_000_000;
    private const long MostWork = 1_000_000_000_000_000;

    private readonly Option<double?> _timeLimit = Number(
        "--time-limit",
        "S",
        $"The most seconds for {timed} [10, where no other limit is set].",
        value => value is > 0 and <= MostSeconds,
        "a number of seconds above 0, up to 1000000"
    );

    private readonly Option<double?> _gap = Number(
        "--gap",
        "PERCENT",
        "Stop once the plan is proven to cost at most this much more than the best.",
        value => value >= 0,
        "a percentage of 0 or more, without the sign"
    );

    private readonly Option<double?> _workLimit = Whole(
        "--work-limit",
        "N",
        "The most steps of the method. Unlike time, it gives the same plan on every machine.",
        0,
        MostWork
    );

    private readonly Option<double?> _seed = Whole("--seed", "N", "The seed of every random choice [0].", int.MinValue);

    private readonly Option<double?> _threads = Whole("--threads", "N", "The most threads [all cores].", 1, 1024);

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

    public Option<double?> ForecastError { get; } =
        Number(
            "--forecast-error",
            "F",
            "The standard deviation of demand as a fraction of it, where none is stated.",
            value => value is >= 0 and <= 1,
            "a fraction from 0 to 1, such as 0.15 for 15%"
        );

    public Option<ChurnPrice?> ChurnCost { get; } =
        new("--churn-cost")
        {
            HelpName = "C",
            Description =
                "The price of each sailing, rental, return or visit that changes in the last plan: money, or a share of a typical one such as 10% [0].",
            CustomParser = result =>
            {
                ChurnPrice? price = ChurnPrice.Parse(result.Tokens[0].Value);
                if (price is null)
                {
                    result.AddError($"--churn-cost {result.Tokens[0].Value}: Give {ChurnPrice.Wanted}.");
                }

                return price;
            },
        };

    public Option<double?> FirmPeriods { get; } =
        Whole(
            "--firm-periods",
            "N",
            "How many periods from the first keep the last plan's decisions, unless that brings a violation [0].",
            0,
            InputLimits.Periods
        );

    public void AddLimitsTo(Command command) =>
        Array.ForEach<Option>([_timeLimit, _gap, _workLimit, _method, _seed, _threads], command.Add);

    public SearchSettings Read(ParseResult parsed) =>
        new()
        {
            TimeLimit = parsed.GetValue(_timeLimit) is double seconds ? TimeSpan.FromSeconds(seconds) : null,
            Gap = parsed.GetValue(_gap),
            WorkLimit = (long?)parsed.GetValue(_workLimit),
            Method = parsed.GetValue(_method),
            Seed = (int?)parsed.GetValue(_seed),
            Threads = (int?)parsed.GetValue(_threads),
            ChurnCost = parsed.GetValue(ChurnCost),
            FirmPeriods = (int?)parsed.GetValue(FirmPeriods),
        };
}
