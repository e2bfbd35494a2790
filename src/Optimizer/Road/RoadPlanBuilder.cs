using Optimizer.Road.Insight;

namespace Optimizer.Road;

/// <summary>Turns a method's tours into the plan that it reports.</summary>
internal static class RoadPlanBuilder
{
    /// <param name="job">The solve.</param>
    /// <param name="evaluation">Its best tours.</param>
    /// <param name="objectiveBound">A proven bound on what was minimised.</param>
    /// <param name="costBound">A proven bound for the scenario without ending values, hedge or churn cost.</param>
    /// <param name="warmStarted">Whether the earlier plan's multipliers were used.</param>
    public static RoadPlan Build(
        RoadJob job,
        RoadEvaluation evaluation,
        double? objectiveBound,
        double? costBound,
        bool warmStarted
    )
    {
        bool apart = job.HasObjective,
            violated = evaluation.Violations.Count > 0;
        List<string> warnings = job.WarmStart is null || warmStarted ? [] : [Bounds.ColdStart];
        double? onCost = violated ? null : Bounds.Believed(costBound, evaluation.Cost, warnings);
        var causes = new RoadViolationCauses(job, evaluation);
        return new RoadPlan
        {
            Tours =
            [
                .. evaluation
                    .Tours.OrderBy(tour => tour.Period)
                    .Select(tour => new Tour(
                        tour.Period + 1,
                        [
                            .. tour.Stops.Select(stop => new Delivery(
                                job.Pins.RealId(job.Model.Geography.Customers[stop.Customer].Id),
                                stop.Quantity / job.Model.Grid.StepsPerUnit
                            )),
                        ]
                    )),
            ],
            Cost = evaluation.Cost,
            CostBreakdown = evaluation.Breakdown,
            LowerBound = onCost,
            Objective = apart ? evaluation.Objective : null,
            ObjectiveBound =
                apart && !violated ? Bounds.Believed(objectiveBound, evaluation.Objective, warnings) : null,
            Status = Bounds.StatusOf(violated, evaluation.Cost, onCost),
            Violations =
            [
                .. evaluation.Violations.Select(breach =>
                    breach.Violation with
                    {
                        Cause = causes.Of(breach.Place, breach.Violation),
                    }
                ),
            ],
            Warnings = warnings,
            WarmStarted = warmStarted,
            Work = job.Budget.Work,
            Seconds = job.Budget.Seconds,
            Method = job.Options.Method,
        };
    }
}
