using Optimizer.Solvers;
using Optimizer.Voyages.Bound;

namespace Optimizer.Voyages.Paper;

/// <summary>
/// Keeps each ship's calls, and chooses quantities and times afresh at exact cost by one linear programme.
/// </summary>
internal static class QuantityReoptimisation
{
    private const double Imbalance = 1e-4;

    public static VoyageSchedule? Of(
        VoyageModel model,
        CargoConstraints constraints,
        VoyageSchedule schedule,
        Budget budget
    ) =>
        Of(
            model,
            constraints,
            schedule.Routes.Where(route => route.Voyages.Length > 0).Select(route => (route.Ship, route.Voyages)),
            budget
        );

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
            CandidateVoyage[] free =
            [
                .. voyages
                    .Select(voyage =>
                        (VoyageTiming.Of(model, ship, voyage.Calls), LoadLimits.Of(model, ship, voyage))
                            is (VoyageTiming timing, LoadLimits loadLimits)
                            ? new CandidateVoyage(voyage, timing, loadLimits)
                            : null
                    )
                    .OfType<CandidateVoyage>(),
            ];
            if (free.Length < voyages.Length)
            {
                return null;
            }

            routes.Add(new CandidateRoute(ship, free, 0));
        }

        var choice = RouteProgramme.PathFlow(model, constraints, routes, exactWaiting: true);
        choice.ChooseAll();
        if (NativeSolver.Solve(choice.Programme, Backend.Glop, budget).Values is not double[] values)
        {
            return null;
        }

        TimedRoute?[] loaded =
        [
            .. routes.Select(route =>
                Loaded(model, route, cargo => values[choice.Quantities[(route.Ship.Index, cargo)]] * constraints.Unit)
            ),
        ];
        return loaded.Contains(null) ? null
            : new VoyageSchedule(model, loaded.OfType<TimedRoute>()) is VoyageSchedule result
            && result.Unserved.All(open => open >= -VoyageModel.NegligibleTonnes)
                ? result
            : null;
    }

    // The solver's numbers are held to the rules again, because its tolerances are not ours.
    private static TimedRoute? Loaded(VoyageModel model, CandidateRoute route, Func<int, double> tonnesOf)
    {
        Voyage[] voyages =
        [
            .. route.Voyages.Select(candidate => new Voyage(
                model,
                [
                    .. candidate.Voyage.Calls.Select(call =>
                        call with
                        {
                            Quantity = Math.Max(
                                model.Cargoes[call.Cargo].MinQuantity,
                                Math.Round(tonnesOf(call.Cargo), 7)
                            ),
                        }
                    ),
                ]
            )),
        ];
        bool balanced = voyages.All(voyage =>
            voyage
                .Calls.GroupBy(call => model.Cargoes[call.Cargo].Product)
                .All(grade => Math.Abs(grade.Sum(call => model.Cargoes[call.Cargo].Sign * call.Quantity)) <= Imbalance)
        );
        return balanced ? TimedRoute.Of(model, route.Ship, voyages, out _) : null;
    }
}
