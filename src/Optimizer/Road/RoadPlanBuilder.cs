using Optimizer.Road.Checking;
using Optimizer.Road.Insight;
using Optimizer.Solvers;

namespace Optimizer.Road;

/// <summary>Turns a method's tours into the plan that it reports.</summary>
internal static class RoadPlanBuilder
{
    /// <param name="job">The solve.</param>
    /// <param name="best">Its best tours.</param>
    /// <param name="objectiveBound">A proven bound on what was minimised.</param>
    /// <param name="costBound">A proven bound for the scenario without terminal values, hedge or churn cost.</param>
    /// <param name="warmStarted">Whether the earlier plan's multipliers were used.</param>
    public static RoadPlan Build(
        RoadJob job,
        RoadEvaluation best,
        double? objectiveBound,
        double? costBound,
        bool warmStarted
    )
    {
        if (job.Options.SelfChecking)
        {
            Check("the objective", job, job.Model, best, best.Objective, objectiveBound);
            Check("the cost", job, job.CostModel, best, best.Cost, costBound);
        }

        bool violated = best.Violations.Count > 0;
        List<string> warnings = job.WarmStart is null || warmStarted ? [] : [Bounds.ColdStart];
        double? lowerBound = violated ? null : Bounds.Reportable(costBound, best.Cost, warnings);
        var causes = new RoadViolationCauses(job, best);
        Violation WithCause((int Place, Violation Violation) found) =>
            found.Violation with
            {
                Cause = causes.Of(found.Place, found.Violation),
            };

        return new RoadPlan
        {
            Tours = [.. best.Tours.OrderBy(tour => tour.Period).Select(tour => ToTour(job, tour))],
            Cost = best.Cost,
            CostBreakdown = best.Breakdown,
            LowerBound = lowerBound,
            Objective = job.ObjectiveDiffersFromCost ? best.Objective : null,
            ObjectiveBound =
                job.ObjectiveDiffersFromCost && !violated
                    ? Bounds.Reportable(objectiveBound, best.Objective, warnings)
                    : null,
            Status = Bounds.StatusOf(violated, best.Cost, lowerBound),
            Violations = [.. best.Violations.Select(WithCause)],
            Warnings = warnings,
            WarmStarted = warmStarted,
            Work = job.Budget.Work,
            Seconds = job.Budget.Seconds,
            Method = job.Options.Method,
        };
    }

    private static Tour ToTour(RoadJob job, ModelTour tour)
    {
        Delivery ToDelivery((int Customer, double Steps) stop) =>
            new(
                job.Pins.RealId(job.Model.Geography.Customers[stop.Customer].Id),
                stop.Steps / job.Model.Grid.StepsPerUnit
            );

        return new Tour(tour.Period + 1, [.. tour.Stops.Select(ToDelivery)]);
    }

    /// <summary>
    /// Checks that the model values the tours as the scenario does, and a bound before it is clamped or dropped.
    /// </summary>
    /// <remarks>
    /// A model's floors are cut to what can be reached, so its bound holds for some plans that report a violation too.
    /// </remarks>
    private static void Check(
        string what,
        RoadJob job,
        RoadModel model,
        RoadEvaluation best,
        double value,
        double? bound
    )
    {
        // The tours are in the steps of the job's model, which a safety stock can make finer than this one's.
        double finer = job.Model.Grid.StepsPerUnit / model.Grid.StepsPerUnit;
        ModelTour InSteps(ModelTour tour) =>
            new(tour.Period, [.. tour.Stops.Select(stop => (stop.Customer, stop.Quantity / finer))]);

        var recomputed = new RecomputedTours(model, [.. best.Tours.Select(InSteps)]);
        double inModel = model.Constant + recomputed.Cost;
        double scale = Math.Abs(model.Constant) + recomputed.Scale;
        bool violated = best.Violations.Count > 0;
        if (!violated)
        {
            SelfCheck.Equal(what, inModel, value, scale);
        }

        if (bound is double proven && (!violated || recomputed.Shortage == 0))
        {
            SelfCheck.Bounds(what, proven, violated ? inModel : value, scale);
        }
    }
}
