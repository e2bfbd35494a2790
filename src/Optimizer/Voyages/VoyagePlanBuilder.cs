using Optimizer.Lagrangian;
using Optimizer.Voyages.Bound;
using Optimizer.Voyages.Insight;

namespace Optimizer.Voyages;

/// <summary>Writes a solve's best schedule out as a plan, with its cost, bounds and causes.</summary>
internal static class VoyagePlanBuilder
{
    public static VoyagePlan Build(VoyageJob job)
    {
        (VoyageModel model, VoyageSchedule schedule) = (job.Model, job.Best.Copy());
        TimedRoute[] used = [.. schedule.Routes.Where(route => route.Voyages.Length > 0)];
        List<Violation> violations =
            schedule.TotalUnserved > 0 ? new UnservedCauses(model, job.Distances).Of(schedule) : [];
        OrderedDictionary<string, double> breakdown = Breakdown(model, used);
        double cost = breakdown.Values.Sum(),
            objective = cost + schedule.Routes.Except(used).Sum(route => route.Cost),
            idleCosts = model.Ships.Sum(model.IdleCost);

        // Only rounding is trimmed off a bound, so that the checker would see a false one.
        double? bound =
            violations.Count > 0 ? null
            : !model.HasServableCargo || (job.Bound > objective && job.Bound <= objective * (1 + 1e-6)) ? objective
            : job.Bound;

        // The objective exceeds the cost by at most the returns that are idleCosts.
        double? lowerBound = bound is null ? null : Math.Max(0, bound.Value - idleCosts);
        return new VoyagePlan
        {
            Routes =
            [
                .. used.Select(route => new ShipRoute(
                    route.Ship.Id,
                    [.. route.TimedCalls(model).Select(call => Written(model, call.Call, call.Start))]
                )),
            ],
            Cost = cost,
            CostBreakdown = breakdown,
            LowerBound = lowerBound,
            RestrictedBound =
                violations.Count == 0 && job.RestrictedBound is double restricted
                    ? Math.Clamp(restricted - idleCosts, 0, cost)
                    : null,
            RoutesGenerated = job.RoutesGenerated,
            Objective = idleCosts > 0 ? objective : null,
            ObjectiveBound = idleCosts > 0 ? bound : null,
            Status = Bounds.StatusOf(violations.Count > 0, cost, lowerBound),
            Violations = violations,
            Multipliers = job.Prices is null
                ? Multipliers.None
                : CargoPrices.ToMultipliers(model, job.Prices, job.Options.FirstPeriod),
            Iterations = job.Iterations,
            Work = job.Budget.Work,
            Seconds = job.Budget.Seconds,
            Method = job.Options.Method,
            Warnings = [.. job.Warnings],
        };
    }

    // Sums of doubles leave digits such as 69999.99999999999, which no planner wants to read.
    private static PortCall Written(VoyageModel model, CargoCall call, double start) =>
        new(model.Cargoes[call.Cargo].Id, Math.Max(1, Math.Round(call.Quantity, 6)), start);

    private static OrderedDictionary<string, double> Breakdown(VoyageModel model, TimedRoute[] routes)
    {
        (double laden, double ballast, double tolls, double fees, double handling, double waiting) = (0, 0, 0, 0, 0, 0);
        foreach (TimedRoute route in routes)
        {
            IndexedShip ship = route.Ship;
            (IndexedCargo? before, double freeAt) = (null, ship.AvailableAt);
            foreach ((CargoCall call, double start) in route.TimedCalls(model))
            {
                IndexedCargo cargo = model.Cargoes[call.Cargo];
                SeaPassage passage = model.Between(before?.Port ?? ship.StartPort, cargo.Port);
                bool empty = cargo.IsPickup && before?.IsPickup != true;
                ballast += empty ? passage.Miles * ship.BallastCostPerMile : 0;
                laden += empty ? 0 : passage.Miles * ship.LadenCostPerMile;
                tolls += passage.Toll;
                fees += before is null ? cargo.Fee : passage.Fee;
                handling += call.Quantity * cargo.HandlingCost;
                waiting +=
                    Math.Max(
                        0,
                        start - freeAt - (passage.Miles * (empty ? ship.BallastHoursPerMile : ship.LadenHoursPerMile))
                    ) * ship.WaitingCostPerHour;
                (before, freeAt) = (cargo, start + (call.Quantity * cargo.HoursPerTonne));
            }

            SeaPassage homeward = model.Between(before!.Port, ship.ReturnPort ?? before.Port);
            ballast += homeward.Miles * ship.BallastCostPerMile;
            tolls += homeward.Toll;
        }

        return new()
        {
            ["laden"] = laden,
            ["ballast"] = ballast,
            ["tolls"] = tolls,
            ["portFees"] = fees,
            ["handling"] = handling,
            ["waiting"] = waiting,
        };
    }
}
