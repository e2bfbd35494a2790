using Optimizer.Solvers;
using Optimizer.Tankers.Mip;

namespace Optimizer.Tankers.Paper;

/// <summary>Programme (35) and (36): the cheapest partial loads and pumping for the tankers that sail.</summary>
internal sealed class LoadingProblem : LinearSubproblem
{
    // In loads: less than this is the solver's rounding, and needs no tanker.
    private const double LoadTolerance = 1e-9;

    private readonly Network _network;
    private readonly Departure[] _laden;
    private readonly OilRows _oil;
    private readonly (int Aboard, int Extra)[] _cargo;

    public LoadingProblem(Network network, Departure[] laden, Budget budget)
        : base(budget)
    {
        (_network, _laden) = (network, laden);
        _oil = new OilRows(Model, network, elastic: false);
        _cargo = [.. laden.Select(departure => (Cargo(departure), Cargo(departure)))];
    }

    /// <returns>Null where these tankers cannot keep the stocks within their limits.</returns>
    public OilSchedule? Load(int[] tankers)
    {
        if (Solve(tankers, _ => (0, 0)) is not double[] values)
        {
            return null;
        }

        double Aboard(int at) => OilRows.Tidy(values[_cargo[at].Aboard], tankers[at] * _laden[at].Capacity);
        return new OilSchedule(
            [.. Enumerable.Range(0, _laden.Length).Select(Aboard)],
            _oil.Pumping(values),
            TrueCost(values)
        );
    }

    /// <summary>
    /// Adds the fewest tankers with which the programme has a solution. A limit on backlog can leave it with none.
    /// </summary>
    /// <param name="tankers">For each laden departure.</param>
    /// <param name="most">The most that each departure may have.</param>
    /// <param name="dearestTanker">More than any tanker costs.</param>
    public int[]? Reinforce(int[] tankers, int[] most, double dearestTanker)
    {
        double perUnit = dearestTanker / _network.Types.Min(type => type.Capacity);
        int[] arriving = new int[_network.Harbours.Length * _network.Periods];
        foreach ((int at, Departure departure) in _laden.Index().Where(entry => entry.Item.Arrival < _network.Periods))
        {
            arriving[(departure.Lane.To * _network.Periods) + departure.Arrival] += tankers[at];
        }

        (double, double) Extra(int at)
        {
            (_, Lane lane, int period, double capacity) = _laden[at];
            int arrival = _laden[at].Arrival;
            int berths =
                arrival < _network.Periods
                    ? _network.BerthsLeft(lane.To, arrival) - arriving[(lane.To * _network.Periods) + arrival]
                    : 0;
            return (
                perUnit + (_network.SailingObjective(lane, period) / capacity),
                capacity * Math.Max(0, Math.Min(berths, most[at] - tankers[at]))
            );
        }

        if (Solve(tankers, Extra) is not double[] values)
        {
            return null;
        }

        int Added(int at) => (int)Math.Ceiling((values[_cargo[at].Extra] / _laden[at].Capacity) - LoadTolerance);
        return [.. tankers.Select((count, at) => count + Added(at))];
    }

    private double[]? Solve(int[] tankers, Func<int, (double Price, double Most)> extra)
    {
        for (int at = 0; at < _laden.Length; at++)
        {
            (double price, double most) = extra(at);
            Change(_cargo[at].Aboard, 0, tankers[at] * _laden[at].Capacity);
            Change(_cargo[at].Extra, price, most);
        }

        return Optimise();
    }

    private int Cargo(Departure departure)
    {
        int column = Model.AddColumn(0);
        _oil.AddCargo(column, departure.Lane, departure.Period, 1);
        return column;
    }
}
