using Optimizer.Solvers;
using Optimizer.Tankers.Mip;

namespace Optimizer.Tankers.Paper;

/// <summary>The tankers' decisions.</summary>
/// <param name="Laden">y, for each laden departure.</param>
/// <param name="Decisions">Every sailing and rental, with no oil yet.</param>
/// <param name="Cost">Sailing, mooring, rental and hire.</param>
internal sealed record FleetSchedule(int[] Laden, Decisions Decisions, double Cost);

/// <summary>Subproblem NF: the flow of tankers of least cost and penalty, given the cargoes.</summary>
/// <remarks>
/// Rows (31) and (32) charge λ·CA for each tanker short of ⌊q/CA⌋ or beyond ⌈q/CA⌉. Here they are three parallel arcs
/// with whole capacities, so the flow is whole unless tanker types compete for a berth.
/// </remarks>
internal sealed class TankerFlowProblem : LinearSubproblem
{
    private const double WholeTolerance = 1e-6;

    private readonly Network _network;
    private readonly Departure[] _laden;
    private readonly FleetRows _fleet;
    private readonly (int Needed, int Rounding, int Spare)[] _arcs;
    private readonly (int Cell, int Column)[] _empty;

    public TankerFlowProblem(Network network, Departure[] laden, Budget budget)
        : base(budget)
    {
        (_network, _laden) = (network, laden);
        _fleet = new FleetRows(Model, network, elastic: false);
        _arcs = [.. laden.Select(departure => (Arc(departure), Arc(departure), Arc(departure)))];
        IEnumerable<Departure> empty = Departure.All(network).Where(departure => !departure.Lane.Laden);
        _empty = [.. empty.Select(departure => (departure.Cell, Arc(departure)))];
        double dearestPeriod = Model.Columns.Max(column => column.Cost) + network.Types.Max(type => type.HireCost);
        DearestTanker = 1 + (2 * (network.Periods + 1) * dearestPeriod);
    }

    /// <summary>More than one tanker can cost over the whole horizon.</summary>
    public double DearestTanker { get; }

    /// <param name="prices">λ, for each laden departure.</param>
    /// <param name="cargo">q, for each laden departure.</param>
    public FleetSchedule? Solve(double[] prices, double[] cargo)
    {
        for (int at = 0; at < _laden.Length; at++)
        {
            double loads = cargo[at] / _laden[at].Capacity,
                penalty = prices[at] * _laden[at].Capacity,
                needed = Math.Floor(loads + WholeTolerance);
            Change(_arcs[at].Needed, -penalty, needed);
            Change(_arcs[at].Rounding, 0, Math.Max(0, Math.Ceiling(loads - WholeTolerance) - needed));
            Change(_arcs[at].Spare, _network.Partial ? 0 : penalty, double.PositiveInfinity);
        }

        return Optimise() is double[] values ? Read(values) ?? Sail(RoundedDown(values)) : null;
    }

    /// <summary>
    /// As many of these laden sailings as tankers and berths allow, and no others, with the cheapest empty legs and
    /// rentals.
    /// </summary>
    public FleetSchedule? Sail(int[] wanted)
    {
        if (Attempt(wanted) is not double[] values)
        {
            return null;
        }

        return Read(values) ?? (Attempt(RoundedDown(values)) is double[] rounded ? Read(rounded) : null);
    }

    private double[]? Attempt(int[] wanted)
    {
        for (int at = 0; at < _laden.Length; at++)
        {
            Change(_arcs[at].Needed, -DearestTanker, wanted[at]);
            Change(_arcs[at].Rounding, 0, 0);
            Change(_arcs[at].Spare, 0, 0);
        }

        return Optimise();
    }

    private int Arc(Departure departure)
    {
        int column = Model.AddColumn(_network.SailingObjective(departure.Lane, departure.Period));
        _fleet.AddSailing(column, departure.Lane, departure.Period, 1);
        return column;
    }

    // Counts within the berths make the berth rows idle, and what remains is a pure network with a whole optimum.
    private int[] RoundedDown(double[] values) =>
        [
            .. _arcs.Select(arcs =>
                (int)Math.Floor(values[arcs.Needed] + values[arcs.Rounding] + values[arcs.Spare] + WholeTolerance)
            ),
        ];

    /// <summary>Null where the flow is fractional.</summary>
    private FleetSchedule? Read(double[] values)
    {
        if (values.Any(value => Math.Abs(value - Math.Round(value)) > WholeTolerance))
        {
            return null;
        }

        var decisions = new Decisions(_network);
        int[] laden = RoundedDown(values);
        for (int at = 0; at < laden.Length; at++)
        {
            decisions.Tankers[_laden[at].Cell] = laden[at];
        }

        foreach ((int cell, int column) in _empty)
        {
            decisions.Tankers[cell] = (int)Math.Round(values[column]);
        }

        _fleet.ReadRentals(values, decisions);
        return new FleetSchedule(laden, decisions, TrueCost(values));
    }
}
