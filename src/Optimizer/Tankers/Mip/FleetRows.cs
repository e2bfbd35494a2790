using Optimizer.Solvers;
using static Optimizer.Solvers.LinearModel;

namespace Optimizer.Tankers.Mip;

/// <summary>
/// The tankers' half of the model: their balance at each harbour, mooring, hire and berths. Sailings are added to it.
/// </summary>
internal sealed class FleetRows
{
    private readonly LinearModel _model;
    private readonly Network _network;
    private readonly double _weight;
    private readonly int _periods;

    // At [(harbour * types + type) * periods + period], as in Decisions.
    private readonly int[] _balance;
    private readonly int[] _rented;
    private readonly int[] _returned;

    // At [harbour * periods + period].
    private readonly int[] _berths;

    /// <param name="model">The model to add to.</param>
    /// <param name="network">The network.</param>
    /// <param name="elastic">Whether hire that opens above its limit may stay above it for a while.</param>
    /// <param name="priced">Whether the new columns carry their costs.</param>
    public FleetRows(LinearModel model, Network network, bool elastic, bool priced = true)
    {
        (_model, _network, _periods, _weight) = (model, network, network.Periods, priced ? 1 : 0);
        int cells = network.Harbours.Length * network.Types.Length * _periods;
        _balance = new int[cells];
        _rented = [.. Enumerable.Repeat(None, cells)];
        _returned = [.. _rented];
        _berths = new int[network.Harbours.Length * _periods];
        OnHire = [.. network.Types.Select(_ => new int[_periods])];
        for (int harbour = 0; harbour < network.Harbours.Length; harbour++)
        {
            AddHarbour(harbour);
        }

        for (int type = 0; type < network.Types.Length; type++)
        {
            AddHire(type, elastic);
        }
    }

    /// <summary>The column of tankers on hire as a period closes, at [type][period].</summary>
    public int[][] OnHire { get; }

    /// <summary>The columns of hire above its limit.</summary>
    public List<int> ExcessHire { get; } = [];

    /// <summary>Makes each unit of a column move so many tankers along a lane.</summary>
    public void AddSailing(int column, Lane lane, int period, double tankers)
    {
        _model.Set(_balance[Cell(lane.From, lane.Type, period)], column, tankers);
        if (period + lane.Lead < _periods)
        {
            _model.Set(_balance[Cell(lane.To, lane.Type, period + lane.Lead)], column, -tankers);
            _model.Set(lane.Laden ? _berths[(lane.To * _periods) + period + lane.Lead] : None, column, tankers);
        }
    }

    /// <summary>The column of a cell of <see cref="Decisions.Rented"/>.</summary>
    public int Rented(int cell) => _rented[cell];

    /// <summary>The column of a cell of <see cref="Decisions.Returned"/>.</summary>
    public int Returned(int cell) => _returned[cell];

    public void ReadRentals(double[] values, Decisions decisions)
    {
        for (int cell = 0; cell < _rented.Length; cell++)
        {
            if (_network.Targets.Rented.ContainsKey(cell) || _network.Targets.Returned.ContainsKey(cell))
            {
                decisions.Rented[cell] = (int)Math.Round(values[_rented[cell]]);
                decisions.Returned[cell] = (int)Math.Round(values[_returned[cell]]);
                continue;
            }

            // Renting and returning at one harbour in one period is never cheaper than doing only the difference.
            int net = _rented[cell] == None ? 0 : (int)Math.Round(values[_rented[cell]] - values[_returned[cell]]);
            (decisions.Rented[cell], decisions.Returned[cell]) = (Math.Max(net, 0), Math.Max(-net, 0));
        }
    }

    private int Cell(int harbour, int type, int period) =>
        (((harbour * _network.Types.Length) + type) * _periods) + period;

    // moored(t) - moored(t-1) + departures - arrivals - rented + returned = given(t)
    private void AddHarbour(int harbour)
    {
        for (int type = 0; type < _network.Types.Length; type++)
        {
            int before = None;
            for (int period = 0; period < _periods; period++)
            {
                int moored = _model.AddColumn(_weight * _network.MooringObjective(harbour, type, period)),
                    given = _network.TankersGiven[harbour][type][period];
                _balance[Cell(harbour, type, period)] = _model.AddRow(given, given, (moored, 1), (before, -1));
                before = moored;
            }
        }

        for (int period = 0; period < _periods; period++)
        {
            _berths[(harbour * _periods) + period] = _network.Harbours[harbour].Berths is null
                ? None
                : _model.AddRow(double.NegativeInfinity, _network.BerthsLeft(harbour, period));
        }
    }

    // hire(t) - hire(t-1) - rented + returned = 0, and returned <= hire(t-1)
    private void AddHire(int type, bool elastic)
    {
        TankerType tanker = _network.Types[type];
        int[] supplies = [.. Enumerable.Range(0, _network.Harbours.Length).Where(_network.IsSupply)];
        int opening = _network.OpeningHire[type];
        bool mayExceed = elastic && opening > tanker.MaxRented;
        int before = _model.AddColumn(0, opening, opening);
        for (int period = 0; period < _periods; period++)
        {
            double most = mayExceed ? opening : tanker.MaxRented ?? double.PositiveInfinity;
            int hire = OnHire[type][period] = _model.AddColumn(_weight * tanker.HireCost, 0, most);
            int change = _model.AddRow(0, 0, (hire, 1), (before, -1)),
                returns = _model.AddRow(double.NegativeInfinity, 0, (before, -1));
            foreach (int cell in supplies.Select(supply => Cell(supply, type, period)))
            {
                _rented[cell] = _model.AddColumn(_weight * tanker.RentalCost, integer: true);
                _returned[cell] = _model.AddColumn(0, integer: true);
                _model.Set(_balance[cell], _rented[cell], -1);
                _model.Set(_balance[cell], _returned[cell], 1);
                _model.Set(change, _rented[cell], -1);
                _model.Set(change, _returned[cell], 1);
                _model.Set(returns, _returned[cell], 1);
            }

            if (mayExceed)
            {
                AddExcess(hire, before, tanker.MaxRented!.Value, opening);
            }

            before = hire;
        }
    }

    // Hire may be above its limit only in a period in which it does not grow.
    private void AddExcess(int hire, int before, int limit, int opening)
    {
        int excess = _model.AddColumn(0),
            above = _model.AddColumn(0, 0, 1, integer: true);
        _model.AddRow(double.NegativeInfinity, limit, (hire, 1), (excess, -1));
        _model.AddRow(double.NegativeInfinity, 0, (excess, 1), (above, limit - opening));
        _model.AddRow(double.NegativeInfinity, limit, (hire, 1), (before, -1), (above, limit));
        ExcessHire.Add(excess);
    }
}
