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

    // The same, where tankers at anchor may be more than the berths: the row that then allows no planned arrival.
    private readonly Dictionary<int, int> _planned = [];

    /// <param name="model">The model to add to.</param>
    /// <param name="network">The network.</param>
    /// <param name="elastic">Whether hire that opens above its limit may stay so for a while, and tankers at sea be
    /// more than the berths.</param>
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
            AddBerths(harbour, elastic);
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

    /// <summary>The columns of tankers at sea for which there is no berth.</summary>
    public List<int> ExcessAtBerths { get; } = [];

    /// <summary>Makes each unit of a column move so many tankers along a lane.</summary>
    public void AddSailing(int column, Lane lane, int period, double tankers)
    {
        _model.Set(lane.Chartered ? None : _balance[Cell(lane.From, lane.Type, period)], column, tankers);
        if (period + lane.Lead < _periods)
        {
            _model.Set(
                lane.Chartered ? None : _balance[Cell(lane.To, lane.Type, period + lane.Lead)],
                column,
                -tankers
            );
            _model.Set(lane.Laden ? _berths[(lane.To * _periods) + period + lane.Lead] : None, column, tankers);
            _model.Set(
                lane.Laden ? _planned.GetValueOrDefault((lane.To * _periods) + period + lane.Lead, None) : None,
                column,
                tankers
            );
        }
    }

    /// <summary>
    /// Makes a column of 0 or 1 move the discharge of tankers at sea from their arrival to the end of a wait.
    /// </summary>
    public void AddWait(int column, WaitingCargo waiting, int wait)
    {
        foreach (
            (int period, int sign) in (ReadOnlySpan<(int, int)>)[(waiting.Arrival, -1), (waiting.Arrival + wait, 1)]
        )
        {
            if (period < _periods)
            {
                _model.Set(_balance[Cell(waiting.Harbour, waiting.Type, period)], column, -sign * waiting.FleetTankers);
                _model.Set(_berths[(waiting.Harbour * _periods) + period], column, sign * waiting.Leg.Tankers);
            }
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

    private int Cell(int harbour, int type, int period) => _network.FleetCell(harbour, type, period);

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
    }

    private void AddBerths(int harbour, bool elastic)
    {
        int atAnchor = _network.WaitingCargoes.Sum(waiting => waiting.Harbour == harbour ? waiting.Leg.Tankers : 0);
        for (int period = 0, cell = harbour * _periods; period < _periods; period++, cell++)
        {
            if (_network.Berths(harbour, period) is not int berths || _network.IsLoadPort(harbour))
            {
                _berths[cell] = None;
                continue;
            }

            int taken = _network.BerthsTaken[harbour][period];
            _berths[cell] = _model.AddRow(
                double.NegativeInfinity,
                atAnchor > 0 ? berths - taken : _network.BerthsLeft(harbour, period)
            );
            if (atAnchor > 0 && elastic)
            {
                // excess <= (all at sea) · overfull, and planned <= berths · (1 - overfull)
                int excess = _model.AddColumn(0),
                    overfull = _model.AddColumn(0, 0, 1, integer: true);
                _model.Set(_berths[cell], excess, -1);
                _model.AddRow(double.NegativeInfinity, 0, (excess, 1), (overfull, -(taken + atAnchor)));
                _planned[cell] = _model.AddRow(double.NegativeInfinity, berths, (overfull, berths));
                ExcessAtBerths.Add(excess);
            }
        }
    }

    // hire(t) - hire(t-1) - rented + returned = 0, and returned <= hire(t-1) - those within their minimum or committed
    private void AddHire(int type, bool elastic)
    {
        TankerType tanker = _network.Types[type];
        int[] supplies = _network.SupplyHarbours;
        int opening = _network.OpeningHire[type];
        bool mayExceed = elastic && opening > tanker.MaxRented;
        int before = _model.AddColumn(0, opening, opening);
        for (int period = 0; period < _periods; period++)
        {
            double most = mayExceed ? opening : tanker.MaxRented ?? double.PositiveInfinity;
            int hire = OnHire[type][period] = _model.AddColumn(_weight * _network.HireCost(type, period), 0, most);
            int change = _model.AddRow(0, 0, (hire, 1), (before, -1)),
                returns = _model.AddRow(double.NegativeInfinity, -_network.Committed(type, period), (before, -1));
            for (int rented = Math.Max(0, period - tanker.MinHire + 1); rented < period; rented++)
            {
                Array.ForEach(supplies, supply => _model.Set(returns, _rented[Cell(supply, type, rented)], 1));
            }

            foreach (int supply in supplies)
            {
                int cell = Cell(supply, type, period);
                _rented[cell] = _model.AddColumn(_weight * tanker.RentalCost, integer: true);
                _returned[cell] = _model.AddColumn(0, 0, _network.MostReturned(supply, type, period), integer: true);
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
