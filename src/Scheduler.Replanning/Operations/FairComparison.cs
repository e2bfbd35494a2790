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

        // A churn cost is that of leaving the plan that a solve starts from, which must stay the last draft.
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
            OnProgress?.Invoke(++searches / 4.0);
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

        // Of two plans that are as good, the edits have changed nothing.
        bool stillStands =
            !Beats(standing.Best, supposed.Best)
            && !Beats(supposed.Best, standing.Best)
            && ProblemKinds.Of(edited).Check(edited, standing.Best).AsDeclared;
        return (standing.Best, stillStands ? supposed.WithBounds(standing.Best) : supposed.Best);
    }

    /// <summary>Whether a plan breaks no rule by more than another, and one by less or else has the lower objective.</summary>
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

    private Task<bool> OfferAsync(Side side, Side other) =>
        ImproveAsync(side, other.Best, options.ToTakeOver(), keepsPrices: true);

    private async Task<bool> ImproveAsync(Side side, Plan? start, SolveOptions effort, bool keepsPrices = false)
    {
        CheckedPlan solved = await new CheckedSolve(side.Problem with { WarmStart = start }, effort).RunAsync(
            solver,
            Timeout.InfiniteTimeSpan,
            cancellation
        );
        _failures.AddRange(solved.Failure is null ? [] : [solved.Failure]);
        return side.Take(keepsPrices ? solved.Plan with { Multipliers = side.Best.Multipliers } : solved.Plan);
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
