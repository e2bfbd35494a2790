using Optimizer.Solvers;

namespace Optimizer.Tankers.Mip;

/// <summary>
/// A network as one mixed-integer programme, whose objective includes committed costs, terminal values, the hedge and
/// the churn cost.
/// </summary>
internal sealed class WholeModel
{
    private readonly Network _network;
    private readonly FleetRows _fleet;
    private readonly OilRows _oil;
    private readonly List<(Departure Departure, int Tankers, int Cargo)> _sailings = [];
    private readonly List<int> _offPin = [];

    // By waiting cargo: the column of each wait, from a wait of 1.
    private readonly int[][] _waits;

    /// <param name="network">The network.</param>
    /// <param name="elastic">Whether the limits that may give way are measured, and not enforced.</param>
    public WholeModel(Network network, bool elastic)
    {
        _network = network;
        Model = new LinearModel { Offset = network.CommittedCost };
        _fleet = new FleetRows(Model, network, elastic);
        _oil = new OilRows(Model, network, elastic);
        foreach (Departure departure in Departure.All(network))
        {
            AddSailing(departure);
        }

        Dictionary<int, int> targeted = _sailings
            .Where(sailing =>
                network.Targets.Sailings.ContainsKey(sailing.Departure.Cell)
                || network.Targets.IsInLanesPin(sailing.Departure.Cell)
            )
            .ToDictionary(sailing => sailing.Departure.Cell, sailing => sailing.Tankers);
        AddTargets(network.Targets.Sailings, cell => targeted.GetValueOrDefault(cell, LinearModel.None), elastic);
        AddTargets(network.Targets.Rented, _fleet.Rented, elastic);
        AddTargets(network.Targets.Returned, _fleet.Returned, elastic);
        AddTargets(network.Targets.Pumped, _oil.Pumped, elastic);
        network.Targets.LanesPins.ForEach(pin => AddLanesPin(pin, targeted, elastic));
        _waits = [.. network.WaitingCargoes.Select(AddWaits)];
    }

    public LinearModel Model { get; }

    /// <summary>The columns that measure each kind of violation, the most serious kind first.</summary>
    public IEnumerable<int[]> Violations =>
        [
            [.. _fleet.ExcessAtBerths],
            [.. _fleet.ExcessHire],
            [.. _oil.AboveTop.Select(slack => slack.Column)],
            [.. _offPin],
            [.. _oil.BelowFloor.Select(slack => slack.Column)],
            [.. _oil.OffEnding.Select(slack => slack.Column)],
        ];

    /// <summary>
    /// The optimum of the linear relaxation; null where that is infeasible or its share of the time ran out.
    /// </summary>
    public static double? LinearBound(Network network, Budget budget, double timeShare) =>
        budget.OutOfTime
            ? null
            : NativeSolver
                .Solve(new WholeModel(network, elastic: false).Model, Backend.Glop, budget, new SolverLimits(timeShare))
                .Bound;

    /// <summary>
    /// The same values with whole numbers made exact and the quantities solved for again; null where none then fit.
    /// </summary>
    /// <remarks>
    /// A count that is whole only to one part in a million can be a barrel short, which the checker would not pass.
    /// </remarks>
    public static double[]? Polish(LinearModel model, double[] values, Budget budget)
    {
        LinearModel rest = model.Copy();
        foreach ((int column, _) in model.Columns.Index().Where(column => column.Item.Integer))
        {
            rest.SetBounds(column, Math.Round(values[column]), Math.Round(values[column]));
        }

        return NativeSolver.Solve(rest, Backend.Glop, budget).Values;
    }

    /// <summary>An earlier plan's sailings, up to the last period that it covers, for the solver to complete.</summary>
    public List<(int Column, double Value)> Hint(Decisions earlier)
    {
        int last = _sailings
            .Where(sailing => earlier.Tankers[sailing.Departure.Cell] > 0)
            .Select(sailing => sailing.Departure.Period)
            .DefaultIfEmpty(-1)
            .Max();
        return
        [
            .. _sailings
                .Where(sailing => sailing.Departure.Period <= last)
                .Select(sailing => (sailing.Tankers, (double)earlier.Tankers[sailing.Departure.Cell])),
        ];
    }

    public Decisions Read(double[] values)
    {
        var decisions = new Decisions(_network);
        foreach ((Departure departure, int tankers, int cargo) in _sailings)
        {
            int count = decisions.Tankers[departure.Cell] = (int)Math.Round(values[tankers]);
            double room = departure.Lane.Laden ? count * departure.Capacity : 0;
            decisions.Quantity[departure.Cell] = cargo == LinearModel.None ? room : OilRows.Tidy(values[cargo], room);
        }

        _fleet.ReadRentals(values, decisions);
        _oil.Pumping(values).CopyTo(decisions.Pumped, 0);
        _oil.Trading(values).CopyTo(decisions.Spot, 0);
        foreach ((int index, int[] columns) in _waits.Index())
        {
            decisions.Waits[index] = 1 + Array.FindIndex(columns, column => values[column] > 0.5);
        }

        return decisions;
    }

    private void AddSailing(Departure departure)
    {
        (_, Lane lane, int period, double capacity) = departure;
        double oil = lane.Laden ? _network.OilCost(lane, period) : 0;
        int tankers = Model.AddColumn(
                _network.SailingObjective(lane, period) + (_network.Partial ? 0 : oil * capacity),
                integer: true
            ),
            cargo = LinearModel.None;
        _fleet.AddSailing(tankers, lane, period, 1);
        if (lane.Laden && _network.Partial)
        {
            cargo = Model.AddColumn(oil);
            Model.AddRow(double.NegativeInfinity, 0, (cargo, 1), (tankers, -capacity));
            _oil.AddCargo(cargo, lane, period, 1);
            _oil.AddCargo(tankers, lane, period, 0, tankers: 1);
        }
        else if (lane.Laden)
        {
            _oil.AddCargo(tankers, lane, period, capacity, tankers: 1);
        }

        _sailings.Add((departure, tankers, cargo));
    }

    private int[] AddWaits(WaitingCargo waiting)
    {
        int[] columns =
        [
            .. Enumerable
                .Range(1, waiting.MostWait)
                .Select(wait => Model.AddColumn(_network.WaitingObjective(waiting, wait), 0, 1, integer: true)),
        ];
        Model.AddRow(0, 1, [.. columns.Select(column => (column, 1.0))]);
        foreach ((int index, int column) in columns.Index())
        {
            _fleet.AddWait(column, waiting, index + 1);
            _oil.AddWait(column, waiting, index + 1);
        }

        return columns;
    }

    private void AddLanesPin(LanesPin pin, Dictionary<int, int> columns, bool elastic)
    {
        double most = elastic ? double.PositiveInfinity : 0;
        int over = Model.AddColumn(0, 0, most),
            under = Model.AddColumn(0, 0, most);
        IEnumerable<(int, double)> sailed = pin.Lanes.Select(lane =>
            (columns.GetValueOrDefault((lane.Index * _network.Periods) + pin.Period, LinearModel.None), 1.0)
        );
        Model.AddRow(
            pin.Tankers,
            pin.OrMore ? double.PositiveInfinity : pin.Tankers,
            [.. sailed, (over, -1), (under, 1)]
        );
        _offPin.AddRange([over, under]);
    }

    // amount - over + under = target
    private void AddTargets(SortedDictionary<int, DecisionTarget> targets, Func<int, int> columnOf, bool elastic)
    {
        foreach ((int cell, DecisionTarget target) in targets)
        {
            double most = target.Pinned && !elastic ? 0 : double.PositiveInfinity;
            int over = Model.AddColumn(target.Weight, 0, most),
                under = Model.AddColumn(target.Weight, 0, most);
            Model.AddRow(
                target.Amount,
                target.OrMore ? double.PositiveInfinity : target.Amount,
                (columnOf(cell), 1),
                (over, -1),
                (under, 1)
            );
            _offPin.AddRange(target.Pinned ? [over, under] : []);
        }
    }
}
