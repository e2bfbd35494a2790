using Optimizer.Lagrangian;
using Optimizer.Voyages.Prices;

namespace Optimizer.Voyages;

/// <summary>Writes a solve's best schedule out as a plan, with its cost, bounds and causes.</summary>
internal static class VoyagePlanBuilder
{
    public static VoyagePlan Build(VoyageJob job)
    {
        (VoyageModel model, Schedule schedule) = (job.Model, job.Best.Copy());
        Itinerary[] used = [.. schedule.Routes.Where(route => route.Voyages.Length > 0)];
        List<Violation> violations = schedule.Unserved > 0 ? new UnservedCauses(model, job.Distances).Of(schedule) : [];
        OrderedDictionary<string, double> breakdown = Breakdown(model, used);
        double cost = breakdown.Values.Sum(),
            objective = cost + schedule.Routes.Except(used).Sum(route => route.Cost),
            owed = model.Ships.Sum(model.IdleCost);

        // Only rounding is trimmed off a bound, so that the checker would see a false one.
        double? bound =
            violations.Count > 0 ? null
            : !model.HasWork || (job.Bound > objective && job.Bound <= objective * (1 + 1e-6)) ? objective
            : job.Bound;

        // The objective exceeds the cost by at most the returns that are owed.
        double? lowerBound = bound is null ? null : Math.Max(0, bound.Value - owed);
        return new VoyagePlan
        {
            Routes =
            [
                .. used.Select(route => new ShipRoute(
                    route.Ship.Id,
                    [.. route.Calls(model).Select(call => Written(model, call.Stop, call.Start))]
                )),
            ],
            Cost = cost,
            CostBreakdown = breakdown,
            LowerBound = lowerBound,
            RestrictedBound =
                violations.Count == 0 && job.RestrictedBound is double restricted
                    ? Math.Clamp(restricted - owed, 0, cost)
                    : null,
            RoutesGenerated = job.RoutesGenerated,
            Objective = owed > 0 ? objective : null,
            ObjectiveBound = owed > 0 ? bound : null,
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
    private static PortCall Written(VoyageModel model, Stop stop, double start) =>
        new(model.Cargoes[stop.Cargo].Id, Math.Max(1, Math.Round(stop.Quantity, 6)), start);

    private static OrderedDictionary<string, double> Breakdown(VoyageModel model, Itinerary[] routes)
    {
        (double laden, double ballast, double tolls, double fees, double handling, double waiting) = (0, 0, 0, 0, 0, 0);
        foreach (Itinerary route in routes)
        {
            Vessel ship = route.Ship;
            (Requirement? before, double freeAt) = (null, ship.AvailableAt);
            foreach ((Stop stop, double start) in route.Calls(model))
            {
                Requirement cargo = model.Cargoes[stop.Cargo];
                Passage passage = model.Between(before?.Port ?? ship.StartPort, cargo.Port);
                bool empty = cargo.IsPickup && before?.IsPickup != true;
                ballast += empty ? passage.Miles * ship.BallastCostPerMile : 0;
                laden += empty ? 0 : passage.Miles * ship.LadenCostPerMile;
                tolls += passage.Toll;
                fees += before is null ? cargo.Fee : passage.Fee;
                handling += stop.Quantity * cargo.HandlingCost;
                waiting +=
                    Math.Max(
                        0,
                        start - freeAt - (passage.Miles * (empty ? ship.BallastHoursPerMile : ship.LadenHoursPerMile))
                    ) * ship.WaitingCostPerHour;
                (before, freeAt) = (cargo, start + (stop.Quantity * cargo.HoursPerTonne));
            }

            Passage homeward = model.Between(before!.Port, ship.ReturnPort ?? before.Port);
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
