using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// Solves a horizon and an edited copy so that they differ by the edits, and not by the luck of two searches.
/// </summary>
/// <remarks>
/// The sides search in turn, twice each at half the limits, and between turns each is offered the other's best plan. A plan
/// for a restricted network also fits the free one, so a restriction cannot come out ahead.
/// </remarks>
internal sealed class FairComparison(SolveOptions options, ISolver solver, CancellationToken cancellation)
{
    // Taking over a plan may improve it, which the other side is then offered. That ends in a round or two.
    private const int MostExchanges = 10;

    // Two for each side.
    private const int Searches = 4;

    // As a share of the objective. A smaller difference is rounding.
    private const double Tolerance = 1e-9;

    private readonly List<string> _failures = [];

    /// <summary>Told the share of the searching that is done.</summary>
    public Action<double>? OnProgress { get; init; }

    /// <summary>Why a solve was degraded, for each that was.</summary>
    public IEnumerable<string> Failures => _failures.Distinct();

    public async Task<(Plan AsItStands, Plan Edited)> SolveAsync(Horizon horizon, Scenario edited)
    {
        (Side standing, Side supposed) = (new Side(horizon), new Side(horizon with { Scenario = edited }));
        if (ScenarioFile.Write(edited) == ScenarioFile.Write(horizon.Scenario))
        {
            await ImproveAsync(standing, horizon.WarmStart, options);
            return (standing.Best, standing.Best);
        }

        // Churn is priced against the warm start, so both sides must start from the last draft and exchange no plans.
        // The reorder rule does not search, and has nothing to exchange.
        if (options.PricesChurn || options.Method == SolveMethods.Reorder)
        {
            await ImproveAsync(standing, horizon.WarmStart, options);
            OnProgress?.Invoke(0.5);
            await ImproveAsync(supposed, horizon.WarmStart, options);
            return (standing.Best, supposed.Best);
        }

        SolveOptions half = options with
        {
            TimeLimit = options.EffectiveTimeLimit / 2,
            WorkLimit = options.WorkLimit - (options.WorkLimit / 2),
        };
        int searches = 0;
        async Task SearchAsync(Side side, Plan? start)
        {
            await ImproveAsync(side, start, half);
            OnProgress?.Invoke(++searches / (double)Searches);
        }

        await SearchAsync(standing, horizon.WarmStart);
        await SearchAsync(supposed, standing.Best);
        foreach ((Side side, Side other) in ((Side, Side)[])[(standing, supposed), (supposed, standing)])
        {
            await OfferAsync(side, other);
            await SearchAsync(side, side.Best);
        }

        await OfferAsync(standing, supposed);
        for (int exchange = 0; exchange < MostExchanges && await OfferAsync(supposed, standing); exchange++)
        {
            await OfferAsync(standing, supposed);
        }

        // If the two plans tie and the standing one fits the edited network, it is given for both, so that no arbitrary
        // difference shows.
        bool stillStands =
            !Beats(standing.Best, supposed.Best)
            && !Beats(supposed.Best, standing.Best)
            && ProblemKinds.Of(edited).Check(edited, standing.Best).AsDeclared;
        return (standing.Best, stillStands ? supposed.WithBounds(standing.Best) : supposed.Best);
    }

    /// <summary>
    /// Whether a plan is better: no rule is broken by more, and either one is broken by less or the objective is lower.
    /// </summary>
    private static bool Beats(Plan plan, Plan other)
    {
        int[] byRule =
        [
            .. plan
                .Violations.Concat(other.Violations.Select(broken => broken with { Amount = -broken.Amount }))
                .GroupBy(
                    broken => broken.Rule,
                    (_, both) => Math.Sign(Math.Round(both.Sum(broken => broken.Amount), 4))
                ),
        ];
        return !byRule.Contains(1) && (byRule.Contains(-1) || plan.Minimised() < other.Minimised() * (1 - Tolerance));
    }

    /// <summary>Lets a side take over the other's best plan. True if that is better than its own.</summary>
    private Task<bool> OfferAsync(Side side, Side other) =>
        ImproveAsync(side, other.Best, options.ToTakeOver(), keepsMultipliers: true);

    private async Task<bool> ImproveAsync(Side side, Plan? start, SolveOptions effort, bool keepsMultipliers = false)
    {
        CheckedPlan solved = await new CheckedSolve(side.Problem with { WarmStart = start }, effort).RunAsync(
            solver,
            Timeout.InfiniteTimeSpan,
            cancellation
        );
        if (solved.Failure is not null)
        {
            _failures.Add(solved.Failure);
        }

        return side.Take(keepsMultipliers ? solved.Plan with { Multipliers = side.Best.Multipliers } : solved.Plan);
    }

    /// <summary>The best plan of one problem, with the best bounds of all its solves.</summary>
    private sealed class Side(Horizon problem)
    {
        private Plan? _best;
        private double? _costBound;
        private double? _objectiveBound;

        public Horizon Problem => problem;

        public Plan Best => WithBounds(_best ?? throw new InvalidOperationException("This side has not been solved."));

        public bool Take(Plan plan)
        {
            (_costBound, _objectiveBound) = (
                Enumerable.Max([_costBound, plan.LowerBound]),
                Enumerable.Max([_objectiveBound, plan.ObjectiveBound])
            );
            bool better = _best is null || Beats(plan, _best);
            _best = better ? plan : _best;
            return better;
        }

        public Plan WithBounds(Plan plan) =>
            plan.Status == PlanStatus.Violated
                ? plan
                : plan with
                {
                    LowerBound = _costBound,
                    ObjectiveBound = _objectiveBound,
                    Status = _best!.Status,
                };
    }
}
