using System.Runtime.CompilerServices;
using Optimizer.Flows;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>
/// The prices at which a site is reoptimised: multiplier + weight · clamp(marginal cost − multiplier, ±reach).
/// </summary>
/// <remarks>
/// A multiplier estimates what a tanker or oil is worth in a good plan. The flows' marginal cost is what it costs in
/// this schedule, but holds only for small changes.
/// </remarks>
internal sealed class BlendedPrices(SearchSpace space, LadenSchedule schedule)
{
    private readonly MarginalCosts[] _margins =
    [
        .. space.Fleets.Select(fleet => new MarginalCosts(fleet.Graph, fleet.HireNodes)),
    ];

    // By tanker type: the changes since its marginal costs were computed, and how many are tolerated.
    private readonly int[] _changes = new int[space.Fleets.Length];
    private readonly int _tolerated = space.StockCosts.Length / space.Tuning.CellsPerStaleChange;
    private readonly double _mostAbovePotential = space.Tuning.MostAbovePotential;
    private DualPrices _dualPrices = space.FirstPrices;
    private readonly bool _partial = space.Network.Partial;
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
            if (
                change.Sailing < space.Sailings.Count
                && space.Lanes[change.Sailing / space.Periods] is { Chartered: false } lane
            )
            {
                _changes[lane.Type]++;
            }
        }
    }

    /// <summary>Sets the prices for one reoptimisation.</summary>
    /// <param name="weight">The weight of this schedule's marginal costs, from 0 to 1.</param>
    /// <param name="reach">How far they may differ from the multipliers, in typical costs of a trip.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(double weight, double reach)
    {
        (_weight, _reach) = (weight, reach);
        for (int type = 0; type < _margins.Length; type++)
        {
            if (_changes[type] > _tolerated)
            {
                _margins[type].Update(schedule.Fleet(type), _mostAbovePotential * space.Sailings.TripCost[type]);
                _changes[type] = 0;
            }
        }
    }

    /// <summary>The price of one more tanker on an open sailing, without its oil.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Adding(in LadenLane lane, int departure)
    {
        double penalties = TargetCostChange(lane.First + departure, 1) + LimitsCostChange(lane, departure, 1);
        if (lane.Chartered)
        {
            return space.Sailings.Objective[lane.First + departure] + penalties;
        }

        FleetGraph graph = space.Fleets[lane.Type];
        MarginalCosts margins = _margins[lane.Type];
        double fleetCost =
            margins.Taking[graph.Node(lane.From, departure)]
            + margins.Giving[graph.Node(lane.To, departure + lane.Lead)];
        return Tanker(lane, departure, fleetCost) + penalties;
    }

    /// <summary>What one tanker less on a sailing saves, without its oil.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dropping(in LadenLane lane, int departure)
    {
        double penalties = TargetCostChange(lane.First + departure, -1) + LimitsCostChange(lane, departure, -1);
        if (lane.Chartered)
        {
            return space.Sailings.Objective[lane.First + departure] - penalties;
        }

        FleetGraph graph = space.Fleets[lane.Type];
        MarginalCosts margins = _margins[lane.Type];
        double fleetSaving =
            -margins.Giving[graph.Node(lane.From, departure)]
            - margins.Taking[graph.Node(lane.To, departure + lane.Lead)];
        return Tanker(lane, departure, fleetSaving) - penalties;
    }

    /// <summary>The price of each unit aboard a sailing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Oil(in LadenLane lane, int departure)
    {
        if (!_partial || space.Oil.Limits.Gate(lane.Source, departure) is not int gate)
        {
            return space.OilCost(lane, departure) + Oil(lane.Source, departure);
        }

        double multiplier = _dualPrices.Oil(lane.Source, departure);
        foreach (SharedLimit limit in space.Network.Limits.OfLift(lane.Source, departure))
        {
            multiplier += limit.Measure != Measure.Quantity ? 0 : (limit.IsMinimum ? -1 : 1) * _dualPrices.Of(limit);
        }

        return space.OilCost(lane, departure)
            + Blend(multiplier, -schedule.Oil.Potential(gate), space.Sailings.OilScale);
    }

    /// <summary>The price of a unit of oil at a source; nothing after the horizon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Oil(int source, int period) =>
        space.Oil.Node(source, period) is not FlowGraph.Root and int node
            ? Blend(_dualPrices.Oil(source, period), -schedule.Oil.Potential(node), space.Sailings.OilScale)
            : 0;

    /// <summary>What one tanker more or less adds to the cost of the shared limits that it draws on.</summary>
    /// <remarks>
    /// A load is large beside such a limit, so no price for a unit would tell whether it fits. The cost is exact.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LimitsCostChange(in LadenLane lane, int departure, int change)
    {
        double cost = 0;
        foreach (SharedLimit limit in space.Oil.Limits.DrawnOn(lane.Source, departure))
        {
            cost += space.Oil.Limits.CostOfDrawing(
                schedule.Oil,
                limit,
                limit.Use(lane.Capacity, change, change * lane.Capacity)
            );
        }

        return cost;
    }

    /// <summary>What a change in a sailing's count adds to the cost of missing its target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TargetCostChange(int sailing, int change) =>
        space.Targets is { } targets
            ? targets[sailing].CostAt(schedule.Tankers(sailing) + change)
                - targets[sailing].CostAt(schedule.Tankers(sailing))
            : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Tanker(in LadenLane lane, int departure, double fleetCost) =>
        Blend(
            _dualPrices.Sailing(lane.First + departure),
            space.Sailings.Objective[lane.First + departure] + fleetCost,
            space.Sailings.TripCost[lane.Type]
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Blend(double multiplier, double marginal, double scale) =>
        multiplier
        + (_weight * double.MinNative(_reach * scale, double.MaxNative(-_reach * scale, marginal - multiplier)));
}
