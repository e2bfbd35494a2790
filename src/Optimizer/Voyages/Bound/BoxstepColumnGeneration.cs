using Optimizer.Solvers;

namespace Optimizer.Voyages.Bound;

/// <summary>
/// Maximises the L(λ) of <see cref="VoyageBound"/> by column generation, stabilised by the boxstep method.
/// </summary>
/// <remarks>
/// L(λ) is a lower bound at any λ, for the routes that the pricer covers. The master's duals oscillate while it has few
/// columns, so they are confined to a box around the best prices so far. That also lets good first prices save steps.
/// The master's rows are the constraints and then a convexity row for each block. Its columns 2·row and 2·row + 1 are
/// the slacks of a constraint, and the routes follow.
/// </remarks>
internal sealed class BoxstepColumnGeneration : IDisposable
{
    /// <summary>The relative gap between the master and L(λ) at which the prices count as optimal.</summary>
    private const double GapTolerance = 1e-6;

    private const double ReducedCostTolerance = 1e-6;

    private readonly VoyageBoundTuning _tuning;
    private readonly VoyageModel _model;
    private readonly CargoConstraints _constraints;
    private readonly IRoutePricer _pricer;
    private readonly Budget _budget;
    private readonly double _idleCosts;

    /// <summary>The routes in the master, in the order of their columns.</summary>
    private readonly List<PricedRoute> _routes = [];

    /// <summary>The master's last solution, by column; null if there is none.</summary>
    private double[]? _values;

    /// <summary>The prices at which the next step evaluates L.</summary>
    private double[] _trialPrices;

    /// <summary>The duals of the convexity rows; null until the master has been solved.</summary>
    private double[]? _blockDuals;

    /// <summary>The master's last optimum, which no L(λ) within the box exceeds.</summary>
    private double _masterValue = double.PositiveInfinity;
    private double _box;
    private NativeSolver _master;

    /// <param name="model">The scenario.</param>
    /// <param name="constraints">The relaxed constraints.</param>
    /// <param name="pricer">The ships' subproblems.</param>
    /// <param name="start">Prices by row to begin with, or null for a guess.</param>
    /// <param name="budget">Its time applies.</param>
    /// <param name="tuning">Null for the default.</param>
    public BoxstepColumnGeneration(
        VoyageModel model,
        CargoConstraints constraints,
        IRoutePricer pricer,
        double[]? start,
        Budget budget,
        VoyageBoundTuning? tuning = null
    )
    {
        (_model, _constraints, _pricer, _budget) = (model, constraints, pricer, budget);
        _tuning = tuning ?? VoyageBoundTuning.Default;
        _box = _tuning.InitialBox;
        _idleCosts = model.Ships.Sum(model.IdleCost);
        Prices = _trialPrices = ClampedPrices(row => start is null ? Guess(row) : start.ElementAtOrDefault(row));
        _master = NewMaster();
    }

    /// <summary>The best prices so far, by row.</summary>
    public double[] Prices { get; private set; }

    /// <summary>L at those prices; minus infinity before the first step.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether the prices are optimal, or the master could not be solved.</summary>
    public bool Converged { get; private set; }

    /// <summary>The most by which prices within the box can raise the bound.</summary>
    public double Headroom => _masterValue - Bound;

    /// <summary>The routes that the master has.</summary>
    public IReadOnlyList<PricedRoute> Routes => _routes;

    /// <summary>The routes that the master's last solution uses, each with its share of a whole one.</summary>
    public IEnumerable<(PricedRoute Route, double Share)> Mix =>
        _routes.Zip(_values?.Skip(2 * _constraints.Rows) ?? []).Where(used => used.Second > 0);

    /// <summary>
    /// Evaluates L at the trial prices and solves the master for the next ones. Returns false, with prices and bound as
    /// they were, if time ran out.
    /// </summary>
    public bool Step()
    {
        List<PricedRoute> columns = [];
        double subproblems = _pricer.Price(_trialPrices, columns, _budget);
        double value =
            _idleCosts + subproblems + _trialPrices.Select((price, row) => price * _constraints.Needed(row)).Sum();
        double[] centre = value > Bound ? _trialPrices : Prices;
        if (_blockDuals is not null && value - Bound > _tuning.GoodStepShare * (_masterValue - Bound))
        {
            _box *= _tuning.BoxGrowth;
        }

        columns.ForEach(AddIfImproving);
        Solution solution = SolveAround(centre);
        if (solution.Outcome == Outcome.Failed && _tuning.RebuildsMaster)
        {
            _master.Dispose();
            _master = NewMaster();
            _routes.ForEach(AddToMaster);
            solution = SolveAround(centre);
        }

        if (_budget.OutOfTime)
        {
            return false;
        }

        (Prices, Bound, _masterValue) = (centre, Math.Max(value, Bound), solution.Objective + _idleCosts);
        _values = solution.Values;
        Converged =
            solution.Outcome != Outcome.Solved
            || Headroom <= GapTolerance * Math.Max(_model.TypicalVoyageCost, Math.Abs(Bound));
        if (!Converged)
        {
            double[] duals = _master.Duals();
            _trialPrices = ClampedPrices(row => duals[row] / _constraints.ScaleOf(row));
            _blockDuals = duals[_constraints.Rows..];
        }

        return true;
    }

    /// <summary>Gives the master some routes that are known already. Call it before the first step.</summary>
    public void Seed(List<PricedRoute> routes) => routes.ForEach(AddIfImproving);

    public void Dispose() => _master.Dispose();

    /// <summary>A master with its slacks and no routes.</summary>
    private NativeSolver NewMaster()
    {
        LinearModel master = _constraints.NewRows();
        for (int row = 0; row < _constraints.Rows; row++)
        {
            master.Set(row, master.AddColumn(0), 1);
            master.Set(row, master.AddColumn(0), -1);
        }

        foreach (double limit in _pricer.BlockLimits)
        {
            master.AddRow(double.NegativeInfinity, limit);
        }

        return new NativeSolver(master, Backend.Glop, _budget);
    }

    private double Guess(int row) =>
        _constraints.IsCargo(row) ? _model.TypicalTonneCost * _tuning.InitialCargoPrice : 0;

    private double[] ClampedPrices(Func<int, double> priceOf) =>
        [.. Enumerable.Range(0, _constraints.Rows).Select(row => Clamp(row, priceOf(row)))];

    /// <summary>The nearest price that the row may have.</summary>
    private double Clamp(int row, double price)
    {
        if (row >= _pricer.PricedRows)
        {
            return 0;
        }

        // A cut is an inequality, so a negative price for it would make the bound false.
        double penalty = _constraints.Penalty(row);
        return Math.Clamp(price, _constraints.IsCargo(row) ? -penalty : 0, penalty);
    }

    /// <summary>Adds a column to the master if its reduced cost is negative, or if there are no duals yet.</summary>
    private void AddIfImproving(PricedRoute column)
    {
        double netCost = column.NetCost(_trialPrices);
        if (_blockDuals is null || netCost < _blockDuals[column.Block] - ReducedCostTolerance)
        {
            _routes.Add(column);
            AddToMaster(column);
        }
    }

    private void AddToMaster(PricedRoute column)
    {
        IEnumerable<(int Row, double Value)> coefficients = column
            .Entries.GroupBy(entry => entry.Row)
            .Select(row => (row.Key, row.Sum(entry => entry.Amount) / _constraints.ScaleOf(row.Key)));
        _master.AddColumn(column.Cost, [.. coefficients, (_constraints.Rows + column.Block, 1)]);
    }

    /// <summary>
    /// Solves the master with its duals in the box. Slacks that cost upper and −lower hold a row's dual between those.
    /// </summary>
    private Solution SolveAround(double[] centre)
    {
        for (int row = 0; row < _constraints.Rows; row++)
        {
            double halfWidth = _box * (_constraints.IsCargo(row) ? _model.TypicalTonneCost : _model.TypicalVoyageCost);
            double upper = Clamp(row, centre[row] + halfWidth) * _constraints.ScaleOf(row);
            double lower = Clamp(row, centre[row] - halfWidth) * _constraints.ScaleOf(row);
            _master.Change(2 * row, upper, 0, double.PositiveInfinity);
            _master.Change((2 * row) + 1, -lower, 0, double.PositiveInfinity);
        }

        return _master.Solve(new SolverLimits(Presolve: false));
    }
}
