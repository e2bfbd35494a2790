using Optimizer.Solvers;
using Optimizer.Voyages.Prices;

namespace Optimizer.Voyages.Routes;

/// <summary>
/// Keeps each ship's calls, and chooses quantities and times afresh at exact cost by one linear programme.
/// </summary>
internal static class Reoptimisation
{
    private const double Imbalance = 1e-4;

    public static Schedule? Of(VoyageModel model, Demands demands, Schedule schedule, Budget budget) =>
        Of(
            model,
            demands,
            schedule.Routes.Where(route => route.Voyages.Length > 0).Select(route => (route.Ship, route.Voyages)),
            budget
        );

    /// <summary>Null if the calls admit no quantities at all, or time runs out.</summary>
    /// <param name="model">The scenario.</param>
    /// <param name="demands">All cargo as written.</param>
    /// <param name="calls">Each ship's voyages, which meet their windows with the quantities that they have.</param>
    /// <param name="budget">Its time applies.</param>
    public static Schedule? Of(
        VoyageModel model,
        Demands demands,
        IEnumerable<(Vessel Ship, Voyage[] Voyages)> calls,
        Budget budget
    )
    {
        List<CandidateRoute> routes = [];
        foreach ((Vessel ship, Voyage[] voyages) in calls)
        {
            Candidate[] free =
            [
                .. voyages
                    .Select(voyage =>
                        (VoyageTiming.Of(model, ship, voyage.Stops), Stowage.Of(model, ship, voyage))
                            is (VoyageTiming timing, Stowage stowage)
                            ? new Candidate(voyage, timing, stowage)
                            : null
                    )
                    .OfType<Candidate>(),
            ];
            if (free.Length < voyages.Length)
            {
                return null;
            }

            routes.Add(new CandidateRoute(ship, free, 0));
        }

        var choice = RouteProgramme.PathFlow(model, demands, routes, exactWaiting: true);
        choice.ChooseAll();
        if (NativeSolver.Solve(choice.Programme, Backend.Glop, budget).Values is not double[] values)
        {
            return null;
        }

        Itinerary?[] loaded =
        [
            .. routes.Select(route =>
                Loaded(model, route, cargo => values[choice.Quantities[(route.Ship.Index, cargo)]] * demands.Unit)
            ),
        ];
        return loaded.Contains(null) ? null
            : new Schedule(model, loaded.OfType<Itinerary>()) is Schedule result
            && result.Open.All(open => open >= -VoyageModel.Crumb)
                ? result
            : null;
    }

    // The solver's numbers are held to the rules again, because its tolerances are not ours.
    private static Itinerary? Loaded(VoyageModel model, CandidateRoute route, Func<int, double> tonnesOf)
    {
        Voyage[] voyages =
        [
            .. route.Voyages.Select(candidate => new Voyage(
                model,
                [
                    .. candidate.Voyage.Stops.Select(stop =>
                        stop with
                        {
                            Quantity = Math.Max(model.Cargoes[stop.Cargo].Least, Math.Round(tonnesOf(stop.Cargo), 7)),
                        }
                    ),
                ]
            )),
        ];
        bool balanced = voyages.All(voyage =>
            voyage
                .Stops.GroupBy(stop => model.Cargoes[stop.Cargo].Product)
                .All(grade => Math.Abs(grade.Sum(stop => model.Cargoes[stop.Cargo].Sign * stop.Quantity)) <= Imbalance)
        );
        return balanced ? Itinerary.Of(model, route.Ship, voyages, out _) : null;
    }
}
