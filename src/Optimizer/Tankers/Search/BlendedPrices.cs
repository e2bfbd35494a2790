using System.Runtime.CompilerServices;
using Optimizer.Flows;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>
/// The prices that one site is replanned at: the multipliers, drawn towards the flows' marginal costs.
/// </summary>
/// <remarks>
/// The multipliers know what a tanker is worth in a good plan, and the flows what it costs in this one.
/// </remarks>
internal sealed class BlendedPrices(SearchSpace space, LadenSchedule schedule)
{
    // In typical costs of a trip.
    private const double MostAbovePotential = 0.4;

    private readonly MarginalCosts[] _margins =
    [
        .. space.Fleets.Select(fleet => new MarginalCosts(fleet.Graph, fleet.HireNodes)),
    ];
    private readonly int[] _changes = new int[space.Fleets.Length];

    // Marginal costs take a pass over the whole graph, so a larger one goes more changes without it.
    private readonly int _tolerated = space.StockCosts.Length / 200;
    private DualPrices _dualPrices = null!;
    private double _weight;
    private double _reach;

    /// <summary>Notes that the whole schedule is new.</summary>
    public void Restart(DualPrices dualPrices)
    {
        _dualPrices = dualPrices;
        Array.Fill(_changes, _tolerated + 1);
    }

    /// <summary>Notes changes that the schedule has taken.</summary>
    public void Note(List<SailingChange> changes)
    {
        foreach (SailingChange change in changes)
        {
            _changes[space.Lanes[change.Sailing / space.Periods].Type]++;
        }
    }

    /// <summary>Sets the prices for one replanning.</summary>
    /// <param name="weight">The share of this schedule's own costs.</param>
    /// <param name="reach">How far they may differ from the multipliers, in typical costs of a trip.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(double weight, double reach)
    {
        (_weight, _reach) = (weight, reach);
        for (int type = 0; type < _margins.Length; type++)
        {
            if (_changes[type] > _tolerated)
            {
                _margins[type].Update(schedule.Fleet(type), MostAbovePotential * space.Sailings.TripCost[type]);
                _changes[type] = 0;
            }
        }
    }

    /// <summary>The price of one more tanker on an open sailing, without its oil.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Adding(in LadenLane lane, int departure)
    {
        FleetGraph graph = space.Fleets[lane.Type];
        MarginalCosts margins = _margins[lane.Type];
        return Tanker(
                lane,
                departure,
                margins.Taking[graph.Node(lane.From, departure)]
                    + margins.Giving[graph.Node(lane.To, departure + lane.Lead)]
            ) + TargetCostChange(lane.First + departure, 1);
    }

    /// <summary>What one tanker less on a sailing saves, without its oil.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dropping(in LadenLane lane, int departure)
    {
        FleetGraph graph = space.Fleets[lane.Type];
        MarginalCosts margins = _margins[lane.Type];
        return Tanker(
                lane,
                departure,
                -margins.Giving[graph.Node(lane.From, departure)]
                    - margins.Taking[graph.Node(lane.To, departure + lane.Lead)]
            ) - TargetCostChange(lane.First + departure, -1);
    }

    /// <summary>The price of a unit of oil at a source; nothing after the horizon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Oil(int source, int period) =>
        space.Oil.Node(source, period) is not FlowGraph.Root and int node
            ? Blend(_dualPrices.Oil(source, period), -schedule.Oil.Potential(node), space.Sailings.UnitCost)
            : 0;

    /// <summary>What a change in a sailing's count adds to the cost of missing its aim.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TargetCostChange(int sailing, int change) =>
        space.Targets is { } aims
            ? aims[sailing].CostAt(schedule.Tankers(sailing) + change) - aims[sailing].CostAt(schedule.Tankers(sailing))
            : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Tanker(in LadenLane lane, int departure, double fleetCost) =>
        Blend(
            _dualPrices.Sailing(lane.First + departure),
            space.Sailings.Objective[lane.First + departure] + fleetCost,
            space.Sailings.TripCost[lane.Type]
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Blend(double multiplier, double potential, double scale) =>
        multiplier
        + (_weight * double.MinNative(_reach * scale, double.MaxNative(-_reach * scale, potential - multiplier)));
}

/// <summary>
/// The arrivals at one site from period <paramref name="Start"/> up to, but not including, <paramref name="End"/>.
/// </summary>
internal readonly record struct ArrivalWindow(int Site, int Start, int End);
