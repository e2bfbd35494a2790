using Optimizer.Solvers;
using Optimizer.Voyages.Bound;

namespace Optimizer.Voyages.Paper;

/// <summary>
/// A mixed-integer programme that picks at most one route for each ship, so that all cargo is served.
/// </summary>
internal sealed class RouteProgramme
{
    private readonly CargoConstraints _constraints;
    private readonly int[] _chosen;

    private RouteProgramme(VoyageModel model, CargoConstraints constraints, IReadOnlyList<CandidateRoute> routes)
    {
        (_constraints, Routes) = (constraints, routes);
        Programme = constraints.NewProgramme();
        Programme.Offset = model.Ships.Sum(model.IdleCost);
        int[] oneRoute = [.. model.Ships.Select(_ => Programme.AddRow(0, 1))];
        _chosen = [.. routes.Select(route => Programme.AddColumn(route.Cost, 0, 1, integer: true))];
        foreach ((int index, CandidateRoute route) in routes.Index())
        {
            Programme.Set(oneRoute[route.Ship.Index], _chosen[index], 1);
            foreach (
                (int row, int voyages) in route
                    .Voyages.SelectMany(voyage => constraints.RowsOf(constraints.CutsOf(voyage.Voyage.Calls)))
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
    public static RouteProgramme Partition(
        VoyageModel model,
        CargoConstraints constraints,
        IReadOnlyList<CandidateRoute> routes
    )
    {
        var choice = new RouteProgramme(model, constraints, routes);
        foreach ((int index, CandidateRoute route) in routes.Index())
        {
            CargoCall[] calls = [.. route.Voyages.SelectMany(voyage => voyage.Voyage.Calls)];
            choice.Programme.SetCost(
                choice._chosen[index],
                route.Cost + calls.Sum(call => call.Quantity * model.Cargoes[call.Cargo].HandlingCost)
            );
            Array.ForEach(calls, call =>
                choice.Programme.Set(call.Cargo, choice._chosen[index], call.Quantity / constraints.Unit)
            );
        }

        return choice;
    }

    /// <summary>
    /// The continuous model: routes give only the calls, and quantities, loads and times are variables.
    /// </summary>
    public static RouteProgramme PathFlow(
        VoyageModel model,
        CargoConstraints constraints,
        IReadOnlyList<CandidateRoute> routes,
        bool exactWaiting
    )
    {
        var choice = new RouteProgramme(model, constraints, routes);
        foreach (
            IGrouping<IndexedShip, (CandidateRoute Route, int Column)> ofShip in routes
                .Zip(choice._chosen)
                .GroupBy(entry => entry.First.Ship)
        )
        {
            foreach (
                (int cargo, int column) in new ShipFlowRows(model, ofShip.Key, choice.Programme, constraints.Unit).Add(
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

    public bool ServesAll(double[] values) => values.Take(_constraints.Tonnes.Length).All(unserved => unserved < 1e-4);
}
