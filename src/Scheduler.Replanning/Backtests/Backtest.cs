using Optimizer;
using Optimizer.Insight;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;

namespace Scheduler.Replanning.Backtests;

/// <summary>Runs the daemon's own cycle over a history, on a store that is thrown away.</summary>
/// <param name="history">The past.</param>
/// <param name="settings">The limits of each cycle. Its file and policy are not used.</param>
/// <param name="solvers">The pool that runs each solve.</param>
internal sealed class Backtest(History history, NetworkSettings settings, ISolverPool solvers)
{
    /// <summary>The settings of a network that solves each cycle with these options.</summary>
    public static NetworkSettings SettingsOf(SolveOptions options, double? forecastError) =>
        new()
        {
            File = "",
            TimeLimit = NetworkSettings.TimeLimitOf(options.TimeLimit, options.Gap, options.WorkLimit),
            Gap = options.Gap,
            WorkLimit = options.WorkLimit,
            Seed = options.Seed,
            Method = options.Method,
            ChurnCost = ChurnPrice.Of(options),
            FirmPeriods = options.FirmPeriods,
            ForecastError = forecastError,
            CommitWithin = TimeSpan.Zero,
        };

    /// <param name="policy">One of <see cref="Policies"/>.</param>
    /// <param name="onCycle">Told how many cycles are done.</param>
    /// <param name="cancellation">Ends it with no result.</param>
    public async Task<PolicyResult> RunAsync(string policy, Action<int> onCycle, CancellationToken cancellation)
    {
        if (policy == Policies.Hindsight)
        {
            PolicyResult result = await WithHindsightAsync(cancellation);
            onCycle(history.Cycles);
            return result;
        }

        DirectoryInfo folder = Directory.CreateTempSubdirectory("scheduler-backtest-");
        try
        {
            await using var run = new PolicyRun(history, settings with { Policy = policy }, folder.FullName, solvers);
            return await run.RunAsync(onCycle, cancellation);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // One solve over the whole history, with the time and the work of all the cycles of another policy together.
    private async Task<PolicyResult> WithHindsightAsync(CancellationToken cancellation)
    {
        var horizon = new Horizon(history.Foreseen, null, [], [], 0);
        SolveOptions options = (settings with { Policy = Policies.Cold }).OptionsFor(1) with
        {
            TimeLimit = settings.TimeLimit * history.Cycles,
            WorkLimit = settings.WorkLimit is long work ? (long)Math.Min(1e18, (double)work * history.Cycles) : null,
        };
        using ISolver? solver = await solvers.ReserveAsync(TimeSpan.FromMinutes(1), cancellation);
        CheckedPlan solved = await new CheckedSolve(horizon, options).RunAsync(
            solver,
            Timeout.InfiniteTimeSpan,
            cancellation
        );
        var solve = new SolveRecord(
            solved.Plan.Iterations,
            solved.Seconds,
            solved.Plan.ObjectiveGap,
            solved.Failure is not null,
            0,
            0
        );
        return new PolicyResult(
            Policies.Hindsight,
            history,
            history.Inventory.Join([
                new CommittedPart<Scenario, Plan>(horizon.Scenario, solved.Plan, 0, history.Cycles),
            ]),
            [solve]
        );
    }
}
