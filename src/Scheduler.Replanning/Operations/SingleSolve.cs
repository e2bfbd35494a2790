using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;

namespace Scheduler.Replanning.Operations;

/// <summary>Plans one horizon on its own, with no store and no daemon.</summary>
internal sealed class SingleSolve
{
    private readonly ProblemKind _kind;
    private readonly SolveOptions _options;
    private readonly Plan? _warmStart;

    /// <param name="scenario">The horizon.</param>
    /// <param name="options">How to solve it.</param>
    /// <param name="warmStart">An earlier plan to start from.</param>
    /// <param name="forecastError">The standard deviation of demand as a fraction of it, where none is stated. It
    /// implies hedging.</param>
    /// <exception cref="RefusalException">An option does not fit the scenario or the method.</exception>
    public SingleSolve(Scenario scenario, SolveOptions options, Plan? warmStart, double? forecastError)
    {
        _kind = ProblemKinds.Of(scenario);
        _options = options with { Hedged = options.Hedged || forecastError is not null };
        _warmStart = warmStart;
        Scenario = _options.Hedged || _options.PricesChurn ? WithCheckedHedging(scenario, forecastError) : scenario;
        if (ProblemKinds.FaultOf(options) is string unused)
        {
            throw new RefusalException(terms => $"{terms.Input("method")} {options.Method}: {unused}");
        }
    }

    /// <summary>What is solved: the scenario with the errors of its demand.</summary>
    public Scenario Scenario { get; }

    /// <summary>Solves and checks. An interrupted search gives its best plan, with a warning.</summary>
    /// <param name="overhead">The part of the time limit that the caller uses, before and after.</param>
    /// <param name="observer">Told of progress.</param>
    /// <param name="cancellation">Interrupts the search.</param>
    public (Plan Plan, CheckReport Report) Run(
        TimeSpan overhead,
        ISolveObserver<Plan>? observer,
        CancellationToken cancellation
    )
    {
        TimeSpan? left = _options.EffectiveTimeLimit - overhead - TimeSpan.FromSeconds(_kind.ClosingSeconds(Scenario));
        SolveOptions options = _options with { TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left };
        Plan plan = _kind.SolveWithProgress(Scenario, options, _warmStart, observer, cancellation) with
        {
            Calendar = Scenario.Calendar,
        };
        if (cancellation.IsCancellationRequested)
        {
            plan = plan with
            {
                Warnings = [.. plan.Warnings, "The search was interrupted; this is the best plan it had found."],
            };
        }

        return (plan, _kind.Check(Scenario, plan));
    }

    private Scenario WithCheckedHedging(Scenario scenario, double? forecastError)
    {
        InventoryModel inventory = _kind.Inventory
            ?? throw new RefusalException(
                $"A {scenario.Kind} scenario has no stock to hedge and no cost of churn. Leave those options out."
            );
        if (_options.PricesChurn && _warmStart is null)
        {
            throw new RefusalException(terms =>
                (
                    _options.FirmPeriods > 0
                        ? $"{terms.Input("firm-periods")}: They keep the decisions of a plan. "
                        : $"{terms.Input("churn-cost")}: It is the price of changing a plan. "
                ) + $"Name that plan with {terms.Input("warm-start")}."
            );
        }

        if (forecastError is double fraction)
        {
            return inventory.WithForecastError(scenario, fraction);
        }

        if (_options.Hedged && inventory.SitesOf(scenario).All(site => site.StdDev is null))
        {
            throw new RefusalException(terms =>
                $"{terms.Input("hedged")}: No demand has a stdDev. Add one, or give {terms.Input("forecast-error")}."
            );
        }

        return scenario;
    }
}
