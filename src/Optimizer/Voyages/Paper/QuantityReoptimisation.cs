using Optimizer.Solvers;
using Optimizer.Voyages.Bound;

namespace Optimizer.Voyages.Paper;

/// <summary>
/// Keeps each ship's calls, and chooses quantities and times afresh at exact cost. It is the continuous model with
/// every route fixed, which is a linear programme.
/// </summary>
internal static class QuantityReoptimisation
{
    /// <summary>The tonnes by which a voyage's pickups and deliveries of a grade may differ.</summary>
    private const double BalanceTolerance = 1e-4;

    /// <summary>
    /// The solver's quantities are rounded to this many decimals, which is below the model's epsilon.
    /// </summary>
    private const int QuantityDigits = 7;

    public static VoyageSchedule? Of(
        VoyageModel model,
        CargoConstraints constraints,
        VoyageSchedule schedule,
        Budget budget
    )
    {
        IEnumerable<TimedRoute> used = schedule.Routes.Where(route => route.Voyages.Length > 0);
        return Of(model, constraints, used.Select(route => (route.Ship, route.Voyages)), budget);
    }

    /// <summary>Null if the calls admit no quantities at all, or time runs out.</summary>
    /// <param name="model">The scenario.</param>
    /// <param name="constraints">All cargo as written.</param>
    /// <param name="calls">Each ship's voyages, which meet their windows with the quantities that they have.</param>
    /// <param name="budget">Its time applies.</param>
    public static VoyageSchedule? Of(
        VoyageModel model,
        CargoConstraints constraints,
        IEnumerable<(IndexedShip Ship, Voyage[] Voyages)> calls,
        Budget budget
    )
    {
        List<CandidateRoute> routes = [];
        foreach ((IndexedShip ship, Voyage[] voyages) in calls)
        {
            CandidateVoyage[] freed =
            [
                .. voyages.Select(voyage => Freed(model, ship, voyage)).OfType<CandidateVoyage>(),
            ];
            if (freed.Length < voyages.Length)
            {
                return null;
            }

            // With the routes fixed, their cost is a constant.
            routes.Add(new CandidateRoute(ship, freed, Cost: 0));
        }

        var choice = RouteProgramme.Continuous(model, constraints, routes, exactWaiting: true);
        choice.ChooseAll();
        if (NativeSolver.Solve(choice.Programme, Backend.Glop, budget).Values is not double[] values)
        {
            return null;
        }

        var schedule = new VoyageSchedule(model);
        foreach (CandidateRoute route in routes)
        {
            double TonnesOf(int cargo) => values[choice.Quantities[(route.Ship.Index, cargo)]] * constraints.Unit;
            if (Loaded(model, route, TonnesOf) is not TimedRoute loaded)
            {
                return null;
            }

            schedule.Put(loaded);
        }

        return schedule.Overserves ? null : schedule;
    }

    /// <summary>A voyage with its quantities set free, but timed at those that it has.</summary>
    private static CandidateVoyage? Freed(VoyageModel model, IndexedShip ship, Voyage voyage) =>
        VoyageTiming.Of(model, ship, voyage.Calls) is VoyageTiming timing
        && LoadLimits.Of(model, ship, voyage) is LoadLimits limits
            ? new CandidateVoyage(voyage, timing, limits)
            : null;

    /// <summary>
    /// The route with the solver's quantities; null if its looser tolerances have let them break a rule.
    /// </summary>
    private static TimedRoute? Loaded(VoyageModel model, CandidateRoute route, Func<int, double> tonnesOf)
    {
        CargoCall Reloaded(CargoCall call)
        {
            double tonnes = Math.Round(tonnesOf(call.Cargo), QuantityDigits);
            return new CargoCall(call.Cargo, Math.Max(model.Cargoes[call.Cargo].MinQuantity, tonnes));
        }

        Voyage[] voyages =
        [
            .. route.Voyages.Select(candidate => new Voyage(model, [.. candidate.Voyage.Calls.Select(Reloaded)])),
        ];
        return voyages.All(voyage => IsBalanced(model, voyage))
            ? TimedRoute.Of(model, route.Ship, voyages, out _)
            : null;
    }

    private static bool IsBalanced(VoyageModel model, Voyage voyage) =>
        voyage
            .Calls.GroupBy(call => model.Cargoes[call.Cargo].Product)
            .Select(grade => grade.Sum(call => model.Cargoes[call.Cargo].Sign * call.Quantity))
            .All(surplus => Math.Abs(surplus) <= BalanceTolerance);
}
