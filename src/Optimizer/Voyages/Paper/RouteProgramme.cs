using Optimizer.Solvers;
using Optimizer.Voyages.Bound;

namespace Optimizer.Voyages.Paper;

/// <summary>
/// A mixed-integer programme that picks at most one route for each ship, so that all cargo is served.
/// </summary>
internal sealed class RouteProgramme
{
    /// <summary>A slack below this many of the constraints' units counts as 0.</summary>
    private const double SlackTolerance = 1e-4;

    private readonly CargoConstraints _constraints;

    /// <summary>By route, the binary column that chooses it.</summary>
    private readonly int[] _routeColumns;

    private RouteProgramme(VoyageModel model, CargoConstraints constraints, IReadOnlyList<CandidateRoute> routes)
    {
        (_constraints, Routes) = (constraints, routes);
        Programme = constraints.NewProgramme();
        Programme.Offset = model.Ships.Sum(model.IdleCost);
        int[] oneRoute = [.. model.Ships.Select(_ => Programme.AddRow(0, 1))];
        _routeColumns = [.. routes.Select(route => Programme.AddColumn(route.Cost, 0, 1, integer: true))];
        foreach ((int index, CandidateRoute route) in routes.Index())
        {
            Programme.Set(oneRoute[route.Ship.Index], _routeColumns[index], 1);
            IEnumerable<int> cutRows = route.Voyages.SelectMany(voyage =>
                constraints.RowsOf(constraints.CutsOf(voyage.Voyage.Calls))
            );
            foreach ((int row, int voyages) in cutRows.CountBy(row => row))
            {
                Programme.Set(row, _routeColumns[index], voyages);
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
    public static RouteProgramme SetPartitioning(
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
                choice._routeColumns[index],
                route.Cost + calls.Sum(call => call.Quantity * model.Cargoes[call.Cargo].HandlingCost)
            );
            Array.ForEach(calls, call =>
                choice.Programme.Set(call.Cargo, choice._routeColumns[index], call.Quantity / constraints.Unit)
            );
        }

        return choice;
    }

    /// <summary>
    /// The continuous model: routes give only the calls, and quantities, loads and times are variables.
    /// </summary>
    public static RouteProgramme Continuous(
        VoyageModel model,
        CargoConstraints constraints,
        IReadOnlyList<CandidateRoute> routes,
        bool exactWaiting
    )
    {
        var choice = new RouteProgramme(model, constraints, routes);
        foreach (var ofShip in routes.Zip(choice._routeColumns).GroupBy(entry => entry.First.Ship))
        {
            var rows = new ShipFlowRows(model, ofShip.Key, choice.Programme, constraints.Unit);
            foreach ((int cargo, int column) in rows.Add([.. ofShip], exactWaiting))
            {
                choice.Quantities[(ofShip.Key.Index, cargo)] = column;
            }
        }

        return choice;
    }

    /// <summary>Makes every route a chosen one, which leaves a linear programme.</summary>
    public void ChooseAll() => Array.ForEach(_routeColumns, column => Programme.SetBounds(column, 1, 1));

    /// <summary>The start in which the first routes are chosen and no others.</summary>
    public (int Column, double Value)[] Hint(int chosen) =>
        [.. _routeColumns.Select((column, index) => (column, index < chosen ? 1.0 : 0))];

    public List<CandidateRoute> ChosenIn(double[] values) =>
        [.. Routes.Where((_, index) => values[_routeColumns[index]] > 0.5)];

    /// <summary>The part of a solution's objective that is the penalty for unserved cargo.</summary>
    public double PenaltyIn(double[] values) =>
        Enumerable.Range(0, _constraints.Tonnes.Length).Sum(slack => Programme.Columns[slack].Cost * values[slack]);

    public bool ServesAll(double[] values) =>
        values.Take(_constraints.Tonnes.Length).All(unserved => unserved < SlackTolerance);
}
