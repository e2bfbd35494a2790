using Optimizer.Solvers;

namespace Optimizer.Voyages.Bound;

/// <summary>Raises L(π) = Σ π · needed + Σ over ships of min (cost − π · served), by column generation.</summary>
/// <remarks>
/// L(π) is a lower bound at any π, for the routes that the pricer cuts. The master's prices are kept in a box around
/// the best ones so far, because they swing wildly while it has few columns; that is also what lets good first prices
/// save work.
/// </remarks>
internal sealed class BoxstepColumnGeneration : IDisposable
{
    private const double Accuracy = 1e-6;
    private const double FirstBox = 0.05;

    private readonly VoyageModel _model;
    private readonly CargoConstraints _constraints;
    private readonly IRoutePricer _pricer;
    private readonly Budget _budget;
    private readonly NativeSolver _master;
    private readonly double _idleCosts;
    private double[] _trial;
    private double[]? _blockPrices;
    private double _promised = double.PositiveInfinity;
    private double _box = FirstBox;

    /// <param name="model">The scenario.</param>
    /// <param name="constraints">What is priced.</param>
    /// <param name="pricer">The ships' side.</param>
    /// <param name="start">Prices by row to begin with, or null for a guess.</param>
    /// <param name="budget">Its time applies.</param>
    public BoxstepColumnGeneration(
        VoyageModel model,
        CargoConstraints constraints,
        IRoutePricer pricer,
        double[]? start,
        Budget budget
    )
    {
        (_model, _constraints, _pricer, _budget) = (model, constraints, pricer, budget);
        _idleCosts = model.Ships.Sum(model.IdleCost);
        Prices = _trial = [
            .. Enumerable
                .Range(0, constraints.Rows)
                .Select(row => Clamp(row, start is null ? Guess(row) : start.ElementAtOrDefault(row))),
        ];
        LinearModel master = constraints.NewRows();
        for (int row = 0; row < constraints.Rows; row++)
        {
            master.Set(row, master.AddColumn(0), 1);
            master.Set(row, master.AddColumn(0), -1);
        }

        foreach (double limit in pricer.BlockLimits)
        {
            master.AddRow(double.NegativeInfinity, limit);
        }

        _master = new NativeSolver(master, Backend.Glop, budget);
    }

    /// <summary>The best prices so far, by row.</summary>
    public double[] Prices { get; private set; }

    /// <summary>L at those prices; minus infinity before the first step.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    public bool Converged { get; private set; }

    /// <summary>
    /// Prices the ships once and solves the master. Returns false, with prices and bound as they were, if time ran out.
    /// </summary>
    public bool Step()
    {
        List<PricedRoute> columns = [];
        double value =
            _idleCosts
            + _pricer.Price(_trial, columns, _budget)
            + _trial.Select((price, row) => price * _constraints.Needed(row)).Sum();
        double[] centre = value > Bound ? _trial : Prices;
        double bound = Math.Max(value, Bound);
        _box *= _blockPrices is not null && value - Bound > 0.7 * (_promised - Bound) ? 1.5 : 1;
        columns.ForEach(Add);
        Solution solution = SolveAround(centre);
        if (_budget.OutOfTime)
        {
            return false;
        }

        (Prices, Bound, _promised) = (centre, bound, solution.Objective + _idleCosts);
        Converged =
            solution.Outcome != Outcome.Solved
            || _promised - Bound <= Accuracy * Math.Max(_model.TypicalVoyageCost, Math.Abs(Bound));
        if (!Converged)
        {
            double[] duals = _master.Duals();
            _trial =
            [
                .. Enumerable
                    .Range(0, _constraints.Rows)
                    .Select(row => Clamp(row, duals[row] / _constraints.ScaleOf(row))),
            ];
            _blockPrices = duals[_constraints.Rows..];
        }

        return true;
    }

    public void Dispose() => _master.Dispose();

    private bool IsCargo(int row) => row < _constraints.Tonnes.Length;

    private double Guess(int row) => IsCargo(row) ? _model.TypicalTonneCost / 2 : 0;

    // A cut is an inequality, so a negative price for it would make the bound false.
    private double Clamp(int row, double price) =>
        row >= _pricer.PricedRows
            ? 0
            : Math.Clamp(price, IsCargo(row) ? -_constraints.Penalty(row) : 0, _constraints.Penalty(row));

    private void Add(PricedRoute column)
    {
        if (
            _blockPrices is null
            || column.Cost - column.Entries.Sum(entry => entry.Amount * _trial[entry.Row])
                < _blockPrices[column.Block] - 1e-6
        )
        {
            _master.AddColumn(
                column.Cost,
                [
                    .. column
                        .Entries.GroupBy(entry => entry.Row)
                        .Select(row => (row.Key, row.Sum(entry => entry.Amount) / _constraints.ScaleOf(row.Key))),
                    (_constraints.Rows + column.Block, 1),
                ]
            );
        }
    }

    // The costs of a row's two slack columns are the walls of its price's box.
    private Solution SolveAround(double[] centre)
    {
        for (int row = 0; row < _constraints.Rows; row++)
        {
            double reach = _box * (IsCargo(row) ? _model.TypicalTonneCost : _model.TypicalVoyageCost);
            _master.Change(
                2 * row,
                Clamp(row, centre[row] + reach) * _constraints.ScaleOf(row),
                0,
                double.PositiveInfinity
            );
            _master.Change(
                (2 * row) + 1,
                -Clamp(row, centre[row] - reach) * _constraints.ScaleOf(row),
                0,
                double.PositiveInfinity
            );
        }

        return _master.Solve(new SolverLimits(Presolve: false));
    }
}
