using Optimizer.Shifts.Bound;
using Optimizer.Shifts.Search;
using Optimizer.Solvers;

namespace Optimizer.Shifts;

/// <summary>Everything that one solve is given.</summary>
internal sealed class ShiftJob(
    ShiftScenario scenario,
    SolveOptions options,
    ShiftPlan? warmStart,
    ISolveObserver<ShiftPlan>? observer,
    CancellationToken cancellation
)
{
    public Budget Budget { get; } = new(options, cancellation);

    public ShiftModel Model { get; } = new(scenario, options.Hedged);

    public ShiftScenario Scenario => scenario;

    public SolveOptions Options => options;

    public ShiftPlan? WarmStart => warmStart;

    public ISolveObserver<ShiftPlan>? Observer => observer;

    /// <summary>
    /// Whether the cost per unit is minimised. A rolling plan always does, since what is left in a tank as its horizon
    /// ends is worth what it would cost to bring.
    /// </summary>
    public bool PerUnit => scenario.Objective == ShiftObjective.CostPerUnit || options.Rolling;

    /// <summary>As <see cref="SearchPrices.Churn"/>.</summary>
    public double[]?[] ChurnPrices => field ??= PricesOfChurn();

    public void Report(SolvePhase phase, ShiftDual dual, ShiftIncumbent best)
    {
        double? value = best.Schedule.TotalViolation > 0 ? null : best.Score * (PerUnit ? Model.UnitsPerQuantity : 1);
        observer?.OnProgress(
            new SolveProgress(
                phase,
                Budget.Seconds,
                dual.Iterations,
                value,
                ShiftPlanBuilder.BoundIfClose(value, PerUnit ? dual.RateBound : dual.CostBound)
            )
        );
    }

    private double[]?[] PricesOfChurn()
    {
        if (warmStart is null || !options.PricesChurn || Model.Servable.Length == 0)
        {
            return new double[]?[Model.Destinations.Length];
        }

        Destination[] served = [.. Model.Servable.Select(index => Model.Destinations[index])];
        double load = Model.Trailers.Max(trailer => trailer.Capacity);

        // A typical visit costs a direct shift × the share of a trailer that its largest drop takes. One change saves
        // two shifts at most.
        var churn = Churn.Of(
            options,
            scenario.Periods,
            () => served.Average(destination => destination.DirectCost * destination.MaxDrop / load),
            () => 1 + (2 * served.Max(destination => destination.DirectCost))
        );
        HashSet<(string, int)> drafted =
        [
            .. from shift in warmStart.Shifts
            from stop in shift.Stops
            where stop.Quantity > 0 && stop.Arrival >= 0 && stop.Arrival < Model.Clock.End
            select (stop.Order ?? stop.Site, Model.Clock.PeriodAt(stop.Arrival)),
        ];
        double[] PricesOf(Destination destination) =>
            [
                .. Enumerable
                    .Range(0, churn.Periods)
                    .Select(period =>
                        (drafted.Contains((destination.Order?.Id ?? destination.Site.Id, period)) ? -1 : 1)
                        * churn.PriceIn(period)
                    ),
            ];
        return [.. Model.Destinations.Select(destination => destination.IsSource ? null : PricesOf(destination))];
    }
}
