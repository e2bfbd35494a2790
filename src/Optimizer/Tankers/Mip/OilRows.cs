using Optimizer.Hedging;
using Optimizer.Solvers;
using static Optimizer.Solvers.LinearModel;

namespace Optimizer.Tankers.Mip;

/// <summary>The oil's half of the model: tanks, pipelines and supply limits. Cargoes are added to it.</summary>
internal sealed class OilRows
{
    private readonly LinearModel _model;
    private readonly Network _network;
    private readonly int _periods;

    // At [store * periods + period]: a tank's balance, or a supply harbour's limit; and the column of its spot trade.
    private readonly int[] _balance;
    private readonly int[] _spot;

    // By shared limit. The berths for arrivals belong to the fleet, and implied limits are left out.
    private readonly int[] _limits;

    // At [pipe * periods + period].
    private readonly int[] _pumped;

    /// <param name="model">The model to add to.</param>
    /// <param name="network">The network.</param>
    /// <param name="elastic">
    /// Whether the limits on stock may give way. The columns that measure it cost nothing until the caller prices them.
    /// </param>
    public OilRows(LinearModel model, Network network, bool elastic)
    {
        (_model, _network, _periods) = (model, network, network.Periods);
        _balance = new int[network.Stores.Length * _periods];
        _spot = [.. _balance.Select(_ => None)];
        _pumped = new int[network.Pipes.Length * _periods];
        foreach (OilStore store in network.Stores)
        {
            if (store.HasStock)
            {
                AddTank(store, elastic);
            }
            else
            {
                AddSupply(store);
            }
        }

        _limits = [.. network.Limits.All.Select(AddLimit)];

        for (int cell = 0; cell < _pumped.Length; cell++)
        {
            (Pipe pipe, int period) = (network.Pipes[cell / _periods], cell % _periods);
            _pumped[cell] = model.AddColumn(pipe.Toll, 0, pipe.Capacity(period));
            Move(_pumped[cell], pipe.From, pipe.To, period, pipe.Lead, 1);
            model.Set(
                network.Limits.OfPumping(cell / _periods, period) is { } shared ? _limits[shared.Index] : None,
                _pumped[cell],
                1
            );
        }
    }

    /// <summary>The columns of stock above a tank's top.</summary>
    public List<(int Store, int Column)> AboveTop { get; } = [];

    /// <summary>The columns of stock missing below a floor.</summary>
    public List<(int Store, int Column)> BelowFloor { get; } = [];

    /// <summary>The columns of distance from an ending stock, one for each side.</summary>
    public List<(int Store, int Column)> OffEnding { get; } = [];

    /// <summary>A solver's value without its noise, well within the checker's tolerance.</summary>
    public static double Tidy(double quantity, double most) => Math.Clamp(Math.Round(quantity, 8), 0, most) + 0.0;

    /// <summary>
    /// Makes each unit of a column carry so much oil along a laden lane, and count as so many tankers at its source.
    /// </summary>
    public void AddCargo(int column, Lane lane, int period, double quantity, double tankers = 0)
    {
        if (quantity != 0)
        {
            Move(column, lane.Source, lane.Tank, period, lane.Lead, quantity);
        }

        foreach (SharedLimit limit in _network.Limits.OfLift(lane.Source, period))
        {
            if (limit.Use(lane.Load, tankers, quantity) is not 0 and double use)
            {
                _model.Set(_limits[limit.Index], column, use);
            }
        }
    }

    /// <summary>Makes a column of 0 or 1 hold a cargo at sea back for a wait.</summary>
    public void AddWait(int column, WaitingCargo waiting, int wait) =>
        Move(column, waiting.Tank, waiting.Tank, waiting.Arrival, wait, waiting.Leg.Quantity);

    /// <summary>What a solution trades, as in <see cref="Decisions.Spot"/>.</summary>
    public double[] Trading(double[] values) =>
        [
            .. _spot.Select(
                (column, cell) =>
                    column == None
                        ? 0
                        : Tidy(values[column], _network.Stores[cell / _periods].SpotLimit(cell % _periods))
            ),
        ];

    /// <summary>The column of a cell of <see cref="Decisions.Pumped"/>.</summary>
    public int Pumped(int cell) => _pumped[cell];

    /// <summary>What a solution pumps, as in <see cref="Decisions.Pumped"/>.</summary>
    public double[] Pumping(double[] values) =>
        [
            .. _pumped.Select(
                (column, cell) => Tidy(values[column], _network.Pipes[cell / _periods].Capacity(cell % _periods))
            ),
        ];

    private void Move(int column, int from, int to, int period, int lead, double quantity)
    {
        _model.Set(_balance[(from * _periods) + period], column, quantity);
        _model.Set(period + lead < _periods ? _balance[(to * _periods) + period + lead] : None, column, -quantity);
    }

    private int AddLimit(SharedLimit limit) =>
        limit switch
        {
            { IsImplied: true } or { Constraint: SharedLimit.Berths, Sources: [] } => None,
            { ShortfallCost: double cost } => _model.AddRow(
                limit.Bound,
                double.PositiveInfinity,
                (_model.AddColumn(cost), 1)
            ),
            _ => _model.AddRow(double.NegativeInfinity, limit.Bound),
        };

    private void AddSupply(OilStore store)
    {
        for (int period = 0; period < _periods; period++)
        {
            double limit = store.SupplyLimit(period);
            _balance[(store.Index * _periods) + period] = double.IsFinite(limit)
                ? _model.AddRow(double.NegativeInfinity, limit)
                : None;
        }
    }

    // stock(t) - stock(t-1) + out - in = given(t), where stock = held - owed
    private void AddTank(OilStore tank, bool elastic)
    {
        int index = tank.Index;
        int heldBefore = None,
            owedBefore = None;
        for (int period = 0; period < _periods; period++)
        {
            double? ending = EndingIn(tank, period);
            (double least, double most) = elastic
                ? (double.NegativeInfinity, double.PositiveInfinity)
                : (ending ?? tank.Floor(period), ending ?? tank.Top(period));
            StockCurve? expected = _network.StockCurves.Curve(index, period);
            double backlog = _network.BacklogPrice(index, period),
                holding = tank.HoldingCost;
            int held = _model.AddColumn(expected is null ? holding : 0, Math.Max(least, 0), Math.Max(most, 0));
            int owed = least >= 0 ? None : _model.AddColumn(expected is null ? backlog : 0, Math.Max(-most, 0), -least);
            if (expected is not null)
            {
                AddExpectedCost(expected, held, owed);
            }

            double given = _network.OilGiven[index][period];
            int row = _model.AddRow(given, given, (held, 1), (owed, -1), (heldBefore, -1), (owedBefore, 1));
            _balance[(index * _periods) + period] = row;
            (heldBefore, owedBefore) = (held, owed);
            AddSpot(tank, period, row);

            if (_network.Terminal.ReserveOf(index, period) is { Price: > 0 } reserve)
            {
                _model.AddRow(
                    reserve.Level,
                    double.PositiveInfinity,
                    (held, 1),
                    (owed, -1),
                    (_model.AddColumn(reserve.Price), 1)
                );
            }

            AddViolations(tank, period, (held, owed), elastic);
        }
    }

    private double? EndingIn(OilStore tank, int period) => period == _periods - 1 ? tank.EndingStock : null;

    private void AddSpot(OilStore tank, int period, int row)
    {
        if (tank.SpotSign != 0)
        {
            int traded = _spot[(tank.Index * _periods) + period] = _model.AddColumn(
                tank.SpotCost(period),
                0,
                tank.TradesWithoutLimit(period) ? double.PositiveInfinity : tank.SpotLimit(period)
            );
            _model.Set(row, traded, -tank.SpotSign);
        }
    }

    // The columns that measure by how much a stock passes its limits. Unless the model is elastic they are 0, and are
    // needed only to make it infeasible where the ending stock lies outside the tank's limits.
    private void AddViolations(OilStore tank, int period, (int Held, int Owed) stock, bool elastic)
    {
        (int held, int owed) = stock;
        double? ending = EndingIn(tank, period);
        if (elastic || ending < tank.Floor(period) || ending > tank.Top(period))
        {
            double room = elastic ? double.PositiveInfinity : 0;
            (int above, int below) = (Slack(AboveTop, tank.Index, room), Slack(BelowFloor, tank.Index, room));
            _model.AddRow(tank.Floor(period), tank.Top(period), (held, 1), (owed, -1), (above, -1), (below, 1));
        }

        if (elastic && ending is double target)
        {
            (int above, int below) = (Slack(OffEnding, tank.Index), Slack(OffEnding, tank.Index));
            _model.AddRow(target, target, (held, 1), (owed, -1), (above, -1), (below, 1));
        }
    }

    // cost >= each piece's line at held - owed
    private void AddExpectedCost(StockCurve expected, int held, int owed)
    {
        int cost = _model.AddColumn(1);
        foreach ((int piece, double slope) in expected.Slopes.Index())
        {
            double intercept = expected.OnPiece(piece, 0);
            _model.AddRow(intercept, double.PositiveInfinity, (cost, 1), (held, -slope), (owed, slope));
        }
    }

    private int Slack(List<(int Store, int Column)> group, int store, double most = double.PositiveInfinity)
    {
        group.Add((store, _model.AddColumn(0, 0, most)));
        return group[^1].Column;
    }
}
