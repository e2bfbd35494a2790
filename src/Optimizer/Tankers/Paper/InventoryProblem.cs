using Optimizer.Solvers;
using Optimizer.Tankers.Mip;

namespace Optimizer.Tankers.Paper;

/// <summary>The oil's decisions.</summary>
/// <param name="Cargo">q, for each laden departure.</param>
/// <param name="Pumped">p, as in <see cref="Decisions.Pumped"/>.</param>
/// <param name="Cost">Tolls, holding and backlog.</param>
internal sealed record OilSchedule(double[] Cargo, double[] Pumped, double Cost);

/// <summary>Subproblem IR: the cargoes and pumping of least cost and penalty, given the tankers that sail.</summary>
/// <remarks>
/// A cargo is two columns, the part within the tankers' room CA·y and the part beyond it. Then λ·|q − CA·y| is
/// −λ on the first and +λ on the second, and an iteration changes only costs and bounds.
/// </remarks>
internal sealed class InventoryProblem : LinearSubproblem
{
    private readonly Network _network;
    private readonly Departure[] _laden;
    private readonly OilRows _oil;
    private readonly (int Within, int Beyond)[] _cargo;

    public InventoryProblem(Network network, Departure[] laden, Budget budget)
        : base(budget)
    {
        (_network, _laden) = (network, laden);
        _oil = new OilRows(Model, network, elastic: false);

        // Inequalities (22): no more room leaves a harbour than began there, came in or can be rented. Their slack is
        // the mooring column, and the rentals under the hire limit stand for the most that can be rented.
        var room = new FleetRows(Model, network, elastic: false, priced: false);
        int Cargo(Departure departure)
        {
            int column = Model.AddColumn(0);
            _oil.AddCargo(column, departure.Lane, departure.Period, 1);
            room.AddSailing(column, departure.Lane, departure.Period, 1 / departure.Capacity);
            return column;
        }

        _cargo = [.. laden.Select(departure => (Cargo(departure), Cargo(departure)))];

        // The virtual cargoes: room that sails empty. With partial loads a laden tanker has some too.
        foreach (
            Departure departure in Departure.All(network).Where(departure => network.Partial || !departure.Lane.Laden)
        )
        {
            room.AddSailing(Model.AddColumn(0), departure.Lane, departure.Period, 1);
        }
    }

    /// <param name="prices">λ, for each laden departure.</param>
    /// <param name="tankers">y, for each laden departure.</param>
    public OilSchedule? Solve(double[] prices, int[] tankers)
    {
        for (int at = 0; at < _laden.Length; at++)
        {
            Change(_cargo[at].Within, _network.Partial ? 0 : -prices[at], tankers[at] * _laden[at].Capacity);
            Change(_cargo[at].Beyond, prices[at], double.PositiveInfinity);
        }

        return Optimise() is double[] values
            ? new OilSchedule(
                [.. _cargo.Select(cargo => Math.Max(0, values[cargo.Within] + values[cargo.Beyond]))],
                _oil.Pumping(values),
                TrueCost(values)
            )
            : null;
    }
}
