using Optimizer.Solvers;

namespace Optimizer.Tankers.Paper;

/// <summary>
/// Walks the periods in order, adding full tankers where a stock is too low and taking them away where it is too high.
/// </summary>
/// <remarks>
/// Where no tanker can put a pipeline's end right, the pumping changes. Berths and supply limits are always kept. In
/// the paper's model each harbour is one store, with the same index.
/// </remarks>
internal sealed class StockRepair
{
    private const double Tolerance = TankerRules.Tolerance / 10;

    private readonly Network _network;
    private readonly Departure[] _laden;
    private readonly int[] _most;
    private readonly int _periods;
    private readonly ILookup<int, int> _into;
    private readonly ILookup<int, int> _outOf;

    // At [harbour][period]: closing stock, or at a supply harbour what it can still load.
    private readonly double[][] _oil;
    private readonly int[][] _berthsLeft;

    /// <param name="network">The network.</param>
    /// <param name="laden">Its laden departures.</param>
    /// <param name="tankers">For each of them, within the berths.</param>
    /// <param name="pumped">As in <see cref="Decisions.Pumped"/>.</param>
    /// <param name="most">The most tankers that each departure may have.</param>
    public StockRepair(Network network, Departure[] laden, int[] tankers, double[] pumped, int[] most)
    {
        (_network, _laden, _most, _periods) = (network, laden, most, network.Periods);
        _into = Enumerable.Range(0, laden.Length).ToLookup(at => laden[at].Lane.To);
        _outOf = Enumerable.Range(0, laden.Length).ToLookup(at => laden[at].Lane.From);
        _oil = [.. network.Harbours.Select((_, harbour) => OilWithNoDecisions(harbour))];
        int[] periods = [.. Enumerable.Range(0, _periods)];
        _berthsLeft =
        [
            .. network.Harbours.Select((_, to) => Array.ConvertAll(periods, at => network.BerthsLeft(to, at))),
        ];
        (Tankers, Pumped) = (new int[tankers.Length], new double[pumped.Length]);
        for (int at = 0; at < tankers.Length; at++)
        {
            int from = laden[at].Lane.From;
            Send(
                at,
                network.IsSupply(from) ? Math.Min(tankers[at], Loads(Spare(from, laden[at].Period), at)) : tankers[at]
            );
        }

        for (int cell = 0; cell < pumped.Length; cell++)
        {
            Pump(cell, pumped[cell]);
        }
    }

    public int[] Tankers { get; }

    public double[] Pumped { get; }

    /// <returns>Whether every stock is now within its limits.</returns>
    public bool Run(int mostPasses)
    {
        for (int pass = 0; pass < mostPasses; pass++)
        {
            bool clean = true;
            for (int period = 0; period < _periods; period++)
            {
                foreach (int harbour in Enumerable.Range(0, _oil.Length).Where(harbour => !_network.IsSupply(harbour)))
                {
                    clean &= Surplus(harbour, period) <= Tolerance && Shortage(harbour, period) <= Tolerance;
                    Lower(harbour, period);
                    Raise(harbour, period);
                }
            }

            if (clean)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The self-check: the stocks that were updated change by change are those that the decisions give.
    /// </summary>
    public void CheckStocks()
    {
        var decisions = new Decisions(_network);
        Pumped.CopyTo(decisions.Pumped, 0);
        foreach ((int at, Departure departure) in _laden.Index())
        {
            decisions.Tankers[departure.Cell] = Tankers[at];
            decisions.Quantity[departure.Cell] = Tankers[at] * departure.Capacity;
        }

        double[][] stock = new Pricing(_network, decisions).Stock;
        for (int harbour = 0; harbour < _oil.Length; harbour++)
        {
            for (int period = 0; period < _periods; period++)
            {
                double supply = _network.IsSupply(harbour) ? _network.Stores[harbour].SupplyLimit(period) : 0;
                SelfCheck.Equal("a repaired stock", _oil[harbour][period], supply + stock[harbour][period]);
            }
        }
    }

    private void Raise(int harbour, int period)
    {
        while (
            Shortage(harbour, period) is > Tolerance and double missing
            && CheapestToAdd(harbour, period, missing) is int at
        )
        {
            Send(at, Math.Min(Covering(missing, at), Addable(at, period)));
        }

        foreach (int cell in PumpingInto(harbour, period))
        {
            Pipe pipe = _network.Pipes[cell / _periods];
            double possible = Math.Min(
                pipe.Capacity(cell % _periods) - Pumped[cell],
                Spare(pipe.From, cell % _periods)
            );
            Pump(cell, Math.Max(0, Math.Min(Shortage(harbour, period), possible)));
        }

        foreach (int cell in PumpingOutOf(harbour, period))
        {
            Pump(cell, -Math.Clamp(Shortage(harbour, period), 0, Pumped[cell]));
        }

        Cancel(_outOf[harbour], at => _laden[at].Period, period, () => Shortage(harbour, period));
    }

    private void Lower(int harbour, int period)
    {
        foreach (int cell in PumpingOutOf(harbour, period))
        {
            Pipe pipe = _network.Pipes[cell / _periods];
            double possible = Math.Min(
                pipe.Capacity(cell % _periods) - Pumped[cell],
                Room(pipe.To, (cell % _periods) + pipe.Lead, _periods - 1)
            );
            Pump(cell, Math.Max(0, Math.Min(Surplus(harbour, period), possible)));
        }

        foreach (int cell in PumpingInto(harbour, period))
        {
            Pump(cell, -Math.Clamp(Surplus(harbour, period), 0, Pumped[cell]));
        }

        Cancel(_into[harbour], at => _laden[at].Arrival, period, () => Surplus(harbour, period));
    }

    // The latest sailings go first, and among them the smallest tankers.
    private void Cancel(IEnumerable<int> departures, Func<int, int> periodOf, int period, Func<double> excess)
    {
        if (excess() <= Tolerance)
        {
            return;
        }

        IEnumerable<int> inTime = departures.Where(at => Tankers[at] > 0 && periodOf(at) <= period);
        foreach (int at in inTime.OrderBy(at => (-periodOf(at), _laden[at].Capacity)))
        {
            Send(at, -Math.Min(Tankers[at], Covering(excess(), at)));
        }
    }

    private int? CheapestToAdd(int harbour, int period, double missing)
    {
        double UnitCost(Departure departure)
        {
            double rental = _network.Types[departure.Lane.Type].RentalCost,
                sailing = _network.SailingObjective(departure.Lane, departure.Period) + rental,
                holding = _network.Harbours[harbour].HoldingCost * (period - departure.Arrival);
            return (sailing / Math.Min(departure.Capacity, missing)) + holding;
        }

        IEnumerable<int> possible = _into[harbour].Where(at => _laden[at].Arrival <= period && Addable(at, period) > 0);
        return possible.Cast<int?>().MinBy(at => UnitCost(_laden[at!.Value]));
    }

    /// <summary>How many more tankers a departure can take without breaking a limit up to a period.</summary>
    private int Addable(int at, int period)
    {
        Departure departure = _laden[at];
        double oil = Math.Min(
            Spare(departure.Lane.From, departure.Period),
            Room(departure.Lane.To, departure.Arrival, period)
        );
        return Math.Min(
            Loads(oil, at),
            Math.Min(_most[at] - Tankers[at], _berthsLeft[departure.Lane.To][departure.Arrival])
        );
    }

    private int Loads(double oil, int at) =>
        (int)Math.Clamp(Math.Floor((oil + Tolerance) / _laden[at].Capacity), 0, int.MaxValue);

    private int Covering(double oil, int at) =>
        (int)Math.Clamp(Math.Ceiling((oil - Tolerance) / _laden[at].Capacity), 0, int.MaxValue);

    private double Shortage(int harbour, int period) =>
        (Ending(harbour, period) ?? _network.Stores[harbour].Floor(period)) - _oil[harbour][period];

    private double Surplus(int harbour, int period) =>
        _oil[harbour][period] - (Ending(harbour, period) ?? _network.Stores[harbour].Top(period));

    private double? Ending(int harbour, int period) =>
        period == _periods - 1 ? _network.Harbours[harbour].EndingStock : null;

    /// <summary>What can be taken from a harbour in a period without leaving it short then or later.</summary>
    private double Spare(int harbour, int period) =>
        _network.IsSupply(harbour)
            ? _oil[harbour][period]
            : Enumerable.Range(period, _periods - period).Min(later => -Shortage(harbour, later));

    private double Room(int harbour, int first, int last) =>
        first > last
            ? double.PositiveInfinity
            : Enumerable.Range(first, last - first + 1).Min(period => -Surplus(harbour, period));

    private IEnumerable<int> PumpingInto(int harbour, int period) =>
        Pumping(pipe => pipe.To == harbour ? period - pipe.Lead : -1);

    private IEnumerable<int> PumpingOutOf(int harbour, int period) =>
        Pumping(pipe => pipe.From == harbour ? period : -1);

    // The cells of each pipeline from a last period back to the first.
    private IEnumerable<int> Pumping(Func<Pipe, int> lastOf) =>
        _network.Pipes.SelectMany(
            (pipe, index) => Enumerable.Range(index * _periods, Math.Max(0, lastOf(pipe) + 1)).Reverse()
        );

    private void Send(int at, int tankers)
    {
        Departure departure = _laden[at];
        Tankers[at] += tankers;
        Move(departure.Lane.From, departure.Lane.To, departure.Period, departure.Arrival, tankers * departure.Capacity);
        if (departure.Arrival < _periods)
        {
            _berthsLeft[departure.Lane.To][departure.Arrival] -= tankers;
        }
    }

    private void Pump(int cell, double quantity)
    {
        Pipe pipe = _network.Pipes[cell / _periods];
        Pumped[cell] += quantity;
        Move(pipe.From, pipe.To, cell % _periods, (cell % _periods) + pipe.Lead, quantity);
    }

    private void Move(int from, int to, int leaves, int arrives, double quantity)
    {
        for (int period = leaves; period < _periods && quantity != 0; period++)
        {
            _oil[from][period] -= period == leaves || !_network.IsSupply(from) ? quantity : 0;
            _oil[to][period] += period >= arrives ? quantity : 0;
        }
    }

    private double[] OilWithNoDecisions(int harbour)
    {
        double[] oil = new double[_periods];
        for (int period = 0; period < _periods; period++)
        {
            oil[period] = _network.IsSupply(harbour)
                ? _network.Stores[harbour].SupplyLimit(period)
                : (period > 0 ? oil[period - 1] : 0) + _network.OilGiven[harbour][period];
        }

        return oil;
    }
}
