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

    // At [harbour * periods + period]: a tank's balance, or a supply harbour's limit.
    private readonly int[] _balance;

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
        _balance = new int[network.Harbours.Length * _periods];
        _pumped = new int[network.Pipes.Length * _periods];
        for (int harbour = 0; harbour < network.Harbours.Length; harbour++)
        {
            if (network.IsSupply(harbour))
            {
                AddSupply(harbour);
            }
            else
            {
                AddTank(harbour, elastic);
            }
        }

        for (int cell = 0; cell < _pumped.Length; cell++)
        {
            (Pipe pipe, int period) = (network.Pipes[cell / _periods], cell % _periods);
            _pumped[cell] = model.AddColumn(pipe.Toll, 0, pipe.Capacity(period));
            Move(_pumped[cell], pipe.From, pipe.To, period, pipe.Lead, 1);
        }
    }

    /// <summary>The columns of stock above a tank's top.</summary>
    public List<(int Harbour, int Column)> AboveTop { get; } = [];

    /// <summary>The columns of stock missing below a floor.</summary>
    public List<(int Harbour, int Column)> BelowFloor { get; } = [];

    /// <summary>The columns of distance from an ending stock, one for each side.</summary>
    public List<(int Harbour, int Column)> OffEnding { get; } = [];

    /// <summary>A solver's value without its noise, well within the checker's tolerance.</summary>
    public static double Tidy(double quantity, double most) => Math.Clamp(Math.Round(quantity, 8), 0, most) + 0.0;

    /// <summary>Makes each unit of a column carry so much oil along a laden lane.</summary>
    public void AddCargo(int column, Lane lane, int period, double quantity) =>
        Move(column, lane.From, lane.To, period, lane.Lead, quantity);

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

    private void AddSupply(int harbour)
    {
        for (int period = 0; period < _periods; period++)
        {
            double limit = _network.SupplyLimit(harbour, period);
            _balance[(harbour * _periods) + period] = double.IsFinite(limit)
                ? _model.AddRow(double.NegativeInfinity, limit)
                : None;
        }
    }

    // stock(t) - stock(t-1) + out - in = given(t), where stock = held - owed
    private void AddTank(int index, bool elastic)
    {
        Harbour harbour = _network.Harbours[index];
        int heldBefore = None,
            owedBefore = None;
        for (int period = 0; period < _periods; period++)
        {
            bool last = period == _periods - 1;
            double? ending = last ? harbour.EndingStock : null;
            (double least, double most) = elastic
                ? (double.NegativeInfinity, double.PositiveInfinity)
                : (ending ?? harbour.MinStock, ending ?? harbour.MaxStock);
            StockCurve? expected = _network.Hedge.Curve(index, period);
            double backlog = harbour.BacklogCost + (last ? _network.Terminal.OfBacklog(index) : 0),
                holding = harbour.HoldingCost;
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
            if (elastic)
            {
                (int above, int below) = (Slack(AboveTop, index), Slack(BelowFloor, index));
                _model.AddRow(harbour.MinStock, harbour.MaxStock, (held, 1), (owed, -1), (above, -1), (below, 1));
            }

            if (elastic && ending is double target)
            {
                (int above, int below) = (Slack(OffEnding, index), Slack(OffEnding, index));
                _model.AddRow(target, target, (held, 1), (owed, -1), (above, -1), (below, 1));
            }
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

    private int Slack(List<(int Harbour, int Column)> group, int harbour)
    {
        group.Add((harbour, _model.AddColumn(0)));
        return group[^1].Column;
    }
}
