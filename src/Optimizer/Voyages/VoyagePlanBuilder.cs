using Optimizer.Lagrangian;
using Optimizer.Voyages.Bound;
using Optimizer.Voyages.Insight;

namespace Optimizer.Voyages;

/// <summary>Writes a solve's best schedule out as a plan, with its cost, bounds and causes.</summary>
internal static class VoyagePlanBuilder
{
    /// <summary>The share by which rounding may take a bound above the objective.</summary>
    private const double BoundTolerance = 1e-6;

    /// <summary>Quantities are rounded to the gram, which removes digits such as those of 69999.99999999999.</summary>
    private const int QuantityDigits = 6;

    public static VoyagePlan Build(VoyageJob job)
    {
        (VoyageModel model, VoyageSchedule schedule) = (job.Model, job.Best.Copy());
        job.SelfCheck?.ProvenBound(job.Bound, schedule);
        TimedRoute[] used = [.. schedule.Routes.Where(route => route.Voyages.Length > 0)];
        List<Violation> violations =
            schedule.TotalUnserved > 0 ? new UnservedCauses(model, job.Distances).Of(schedule) : [];
        var costs = new VoyageCosts(model);
        Array.ForEach(used, route => costs.Add(route.Ship, route.Voyages));
        OrderedDictionary<string, double> breakdown = costs.Breakdown();
        double cost = breakdown.Values.Sum();
        double objective = cost + schedule.Routes.Except(used).Sum(route => route.Cost);

        // The objective exceeds the cost by at most the idle costs of all ships, so a bound on the objective, less
        // those, is a bound on the cost.
        double idleCosts = model.Ships.Sum(model.IdleCost);
        double? bound = violations.Count > 0 ? null : ObjectiveBound(job, objective);
        double? lowerBound = bound is null ? null : Math.Max(0, bound.Value - idleCosts);

        // A restricted bound can rightly exceed the cost: re-optimised quantities leave the grid of parcels, and the
        // quick search's routes need not be among those generated.
        double? restrictedBound =
            violations.Count == 0 && job.RestrictedBound is double restricted
                ? Math.Clamp(restricted - idleCosts, 0, cost)
                : null;
        return new VoyagePlan
        {
            Routes = [.. used.Select(route => ToShipRoute(model, route))],
            Cost = cost,
            CostBreakdown = breakdown,
            LowerBound = lowerBound,
            RestrictedBound = restrictedBound,
            RoutesGenerated = job.RoutesGenerated,
            Objective = idleCosts > 0 ? objective : null,
            ObjectiveBound = idleCosts > 0 ? bound : null,
            Status = Bounds.StatusOf(violations.Count > 0, cost, lowerBound),
            Violations = violations,
            Multipliers = job.Prices is null
                ? Multipliers.None
                : VoyageMultipliers.ToMultipliers(model, job.Prices, job.Options.FirstPeriod),
            Iterations = job.Iterations,
            Work = job.Budget.Work,
            Seconds = job.Budget.Seconds,
            Method = job.Options.Method,
            Warnings = [.. job.Warnings],
        };
    }

    /// <summary>The proven bound. Only rounding is trimmed off it, so that the checker would see a false one.</summary>
    private static double? ObjectiveBound(VoyageJob job, double objective)
    {
        bool isOnlyPlan = !job.Model.HasServableCargo;
        bool aboveByRounding = job.Bound > objective && job.Bound <= objective * (1 + BoundTolerance);
        return isOnlyPlan || aboveByRounding ? objective : job.Bound;
    }

    private static ShipRoute ToShipRoute(VoyageModel model, TimedRoute route)
    {
        List<PortCall> calls = [];
        foreach ((CargoCall call, double start) in TimedRoute.TimedCalls(model, route.Ship, route.Voyages))
        {
            double tonnes = Math.Max(1, Math.Round(call.Quantity, QuantityDigits));
            calls.Add(new PortCall(model.Cargoes[call.Cargo].Id, tonnes, start));
        }

        return new ShipRoute(route.Ship.Id, [.. calls]);
    }
}
