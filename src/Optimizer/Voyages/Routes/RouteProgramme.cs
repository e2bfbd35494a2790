using Optimizer.Solvers;
using Optimizer.Voyages.Prices;

namespace Optimizer.Voyages.Routes;

/// <summary>
/// A mixed-integer programme that picks at most one route for each ship, so that all cargo is served.
/// </summary>
internal sealed class RouteProgramme
{
    private readonly Demands _demands;
    private readonly int[] _chosen;

    private RouteProgramme(VoyageModel model, Demands demands, IReadOnlyList<CandidateRoute> routes)
    {
        (_demands, Routes) = (demands, routes);
        Programme = demands.NewProgramme();
        Programme.Offset = model.Ships.Sum(model.IdleCost);
        int[] oneRoute = [.. model.Ships.Select(_ => Programme.AddRow(0, 1))];
        _chosen = [.. routes.Select(route => Programme.AddColumn(route.Cost, 0, 1, integer: true))];
        foreach ((int index, CandidateRoute route) in routes.Index())
        {
            Programme.Set(oneRoute[route.Ship.Index], _chosen[index], 1);
            foreach (
                (int row, int voyages) in route
                    .Voyages.SelectMany(voyage => demands.RowsOf(demands.CoversOf(voyage.Voyage.Stops)))
                    .CountBy(row => row)
            )
            {
                Programme.Set(row, _chosen[index], voyages);
            }
        }
    }

    public LinearModel Programme { get; }

    public IReadOnlyList<CandidateRoute> Routes { get; }

    /// <summary>Where quantities are free, the column of each ship's quantity of each cargo.</summary>
    public Dictionary<(int Ship, int Cargo), int> Quantities { get; } = [];

    /// <summary>
    /// The discrete model, which is set partitioning: each route brings its quantities and its exact cost.
    /// </summary>
    public static RouteProgramme Partition(VoyageModel model, Demands demands, IReadOnlyList<CandidateRoute> routes)
    {
        var choice = new RouteProgramme(model, demands, routes);
        foreach ((int index, CandidateRoute route) in routes.Index())
        {
            Stop[] stops = [.. route.Voyages.SelectMany(voyage => voyage.Voyage.Stops)];
            choice.Programme.SetCost(
                choice._chosen[index],
                route.Cost + stops.Sum(stop => stop.Quantity * model.Cargoes[stop.Cargo].HandlingCost)
            );
            Array.ForEach(stops, stop =>
                choice.Programme.Set(stop.Cargo, choice._chosen[index], stop.Quantity / demands.Unit)
            );
        }

        return choice;
    }

    /// <summary>
    /// The continuous model: routes give only the calls, and quantities, loads and times are variables.
    /// </summary>
    public static RouteProgramme PathFlow(
        VoyageModel model,
        Demands demands,
        IReadOnlyList<CandidateRoute> routes,
        bool exactWaiting
    )
    {
        var choice = new RouteProgramme(model, demands, routes);
        foreach (
            IGrouping<Vessel, (CandidateRoute Route, int Column)> ofShip in routes
                .Zip(choice._chosen)
                .GroupBy(entry => entry.First.Ship)
        )
        {
            foreach (
                (int cargo, int column) in new ShipFlows(model, ofShip.Key, choice.Programme, demands.Unit).Add(
                    [.. ofShip],
                    exactWaiting
                )
            )
            {
                choice.Quantities[(ofShip.Key.Index, cargo)] = column;
            }
        }

        return choice;
    }

    /// <summary>Makes every route a chosen one, which leaves a linear programme.</summary>
    public void ChooseAll() => Array.ForEach(_chosen, column => Programme.SetBounds(column, 1, 1));

    /// <summary>The start in which the first routes are chosen and no others.</summary>
    public (int Column, double Value)[] Hint(int chosen) =>
        [.. _chosen.Select((column, index) => (column, index < chosen ? 1.0 : 0))];

    public List<CandidateRoute> ChosenIn(double[] values) =>
        [.. Routes.Where((_, index) => values[_chosen[index]] > 0.5)];

    public bool ServesAll(double[] values) => values.Take(_demands.Tonnes.Length).All(unserved => unserved < 1e-4);
}
