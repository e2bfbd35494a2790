using Optimizer.Solvers;
using Optimizer.Voyages.Bound;
using Optimizer.Voyages.Paper;
using Optimizer.Voyages.Search;
using static System.FormattableString;

namespace Optimizer.Voyages;

/// <summary>What the voyage solvers verify with <see cref="SolveOptions.SelfChecking"/> on.</summary>
/// <remarks>It has no state and draws no random numbers, so it changes no plan and threads can share it.</remarks>
internal sealed class VoyageSelfCheck(VoyageModel model)
{
    /// <summary>A schedule's route costs and unserved tonnes must equal the sums over its calls.</summary>
    public void Schedule(VoyageSchedule schedule)
    {
        double[] served = new double[model.Cargoes.Length];
        foreach (TimedRoute route in schedule.Routes)
        {
            SameCost("a route's cost", route.Cost, CostByCalls(route.Ship, route.Voyages));
            foreach (Voyage voyage in route.Voyages)
            {
                foreach (CargoCall call in voyage.Calls)
                {
                    served[call.Cargo] += call.Quantity;
                }
            }
        }

        for (int cargo = 0; cargo < served.Length; cargo++)
        {
            double quantity = model.Cargoes[cargo].Quantity;
            SelfCheck.Equal(
                "a cargo's unserved tonnes",
                schedule.Unserved[cargo],
                quantity - served[cargo],
                Math.Max(1, quantity)
            );
        }
    }

    /// <summary>Two figures for one cost must agree.</summary>
    public void SameCost(string what, double held, double recomputed) =>
        SelfCheck.Equal(what, held, recomputed, model.TypicalVoyageCost);

    /// <summary>
    /// An insertion must be feasible up to its most tonnes and not beyond, and must change the route's cost as
    /// predicted.
    /// </summary>
    public void Insertion(in CargoInsertion insertion, in InsertionEvaluation evaluation, double tonnes)
    {
        IndexedCargo pickup = model.Cargoes[insertion.Pickup];
        IndexedCargo delivery = model.Cargoes[insertion.Delivery];
        var buffer = new CargoCall[insertion.Voyage.Calls.Length + 2];

        // At the limit itself rounding decides, so both sides of it are tried at a distance that no tolerance covers.
        double within = Math.Min(tonnes, evaluation.MaxTonnes - VoyageModel.NegligibleTonnes);
        double beyond =
            evaluation.MaxTonnes
            + 1
            + (2 * VoyageModel.Epsilon / Math.Min(pickup.HoursPerTonne, delivery.HoursPerTonne));
        if (
            insertion.Apply(model, buffer, within) is not TimedRoute after
            || insertion.Apply(model, buffer, beyond) is not null
        )
        {
            throw new SelfCheckException(
                Invariant(
                    $"The search holds that {insertion.Route.Ship.Id} can take up to {evaluation.MaxTonnes} t more from {pickup.Id} to {delivery.Id}, but that is not its limit."
                )
            );
        }

        double predicted = evaluation.CostOf(
            within * pickup.HoursPerTonne,
            within * delivery.HoursPerTonne,
            after.Ship.WaitingCostPerHour
        );
        SameCost("the cost after an insertion", insertion.Route.Cost + predicted, after.Cost);
    }

    /// <summary>The costs that were built up along a route tree must equal the sums over the routes' calls.</summary>
    public void RouteCosts(IEnumerable<CandidateRoute> routes)
    {
        foreach (CandidateRoute route in routes)
        {
            SameCost(
                "a generated route's cost",
                route.Cost + model.IdleCost(route.Ship),
                CostByCalls(route.Ship, route.Sailed())
            );
        }
    }

    /// <summary>The old quantities are feasible in the linear programme, so its optimum must be no worse.</summary>
    public void Reoptimisation(CargoConstraints constraints, VoyageSchedule before, VoyageSchedule after)
    {
        IEnumerable<int> cargoes = Enumerable.Range(0, model.Cargoes.Length);
        double Penalised(VoyageSchedule schedule) =>
            schedule.Objective
            + cargoes.Sum(cargo => constraints.Penalty(cargo) * Math.Max(0, schedule.Unserved[cargo]));

        SelfCheck.Bounds(
            "a re-optimised schedule",
            Penalised(after),
            Penalised(before),
            cargoes.Sum(constraints.Penalty)
        );
    }

    /// <summary>
    /// L(λ) ≤ objective(x) + λ · (b − A·x) must hold for every schedule x, even one that leaves cargo unserved. So this
    /// also checks the values of L that are not recorded as bounds.
    /// </summary>
    public void DualValue(CargoConstraints constraints, double[] prices, double value, VoyageSchedule schedule)
    {
        double[] shortfall = [.. Enumerable.Range(0, constraints.Rows).Select(constraints.Needed)];
        double scale = model.TypicalVoyageCost + prices.Select((price, row) => Math.Abs(price) * shortfall[row]).Sum();
        foreach (TimedRoute route in schedule.Routes)
        {
            foreach (CargoCall[] calls in route.Voyages.Select(voyage => voyage.Calls))
            {
                (ulong cuts, double loadingHour) = (constraints.CutsOf(calls), LoadingInterval.HourOf(model, calls));
                foreach ((int row, double amount) in constraints.EntriesOf(route.Ship, calls, cuts, loadingHour))
                {
                    shortfall[row] -= amount;
                }
            }
        }

        double lagrangian = schedule.Objective + prices.Select((price, row) => price * shortfall[row]).Sum();
        SelfCheck.Bounds("the Lagrangian", value, lagrangian, scale);
    }

    /// <summary>The proven bound, before it is trimmed, must not exceed a schedule that serves all cargo.</summary>
    public void ProvenBound(double? bound, VoyageSchedule schedule) =>
        BoundsIfAllServed("the objective", bound, schedule);

    /// <summary>
    /// The bound on the paper's programme over all routes must not exceed a choice that serves all cargo.
    /// </summary>
    public void ChoiceBound(double bound, double value) =>
        SelfCheck.Bounds("the choice of routes", bound, value, model.TypicalVoyageCost);

    /// <summary>
    /// The restricted bound, before it is clamped, must not exceed such a schedule of generated routes.
    /// </summary>
    public void RestrictedBound(double? bound, VoyageSchedule? schedule) =>
        BoundsIfAllServed("the generated routes", bound, schedule);

    private void BoundsIfAllServed(string what, double? bound, VoyageSchedule? schedule)
    {
        if (bound is double value && schedule is { TotalUnserved: 0 })
        {
            SelfCheck.Bounds(what, value, schedule.Objective, model.TypicalVoyageCost);
        }
    }

    private double CostByCalls(IndexedShip ship, Voyage[] voyages)
    {
        if (voyages.Length == 0)
        {
            return model.IdleCost(ship);
        }

        var costs = new VoyageCosts(model);
        costs.Add(ship, voyages);
        return costs.WithoutHandling;
    }
}
