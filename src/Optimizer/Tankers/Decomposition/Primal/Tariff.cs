using System.Runtime.CompilerServices;
using Optimizer.Flows;
using Optimizer.Tankers.Decomposition.Dual;

namespace Optimizer.Tankers.Decomposition.Primal;

/// <summary>The prices that one site is replanned at: the multipliers, drawn towards the flows' potentials.</summary>
/// <remarks>The multipliers know what a tanker is worth in a good plan, and the potentials what it costs in this one.</remarks>
internal sealed class Tariff(SearchSpace space, Schedule schedule)
{
    private Guide _guide = null!;
    private double _weight;
    private double _reach;

    /// <summary>Sets the prices for arrivals at a site from one period up to another.</summary>
    /// <param name="guide">The multipliers.</param>
    /// <param name="window">The site and periods.</param>
    /// <param name="weight">The potentials' share.</param>
    /// <param name="reach">How far a potential may differ from its multiplier, in typical costs of a trip.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(Guide guide, Window window, double weight, double reach)
    {
        (_guide, _weight, _reach) = (guide, weight, reach);
        int type = -1;
        foreach (ref readonly LadenLane lane in space.Inbound[window.Site].AsSpan())
        {
            for (int period = Math.Min(window.End, space.Periods - 1); period >= window.Start && lane.Type != type; period--)
            {
                schedule.Fleet(lane.Type).Tighten(space.Fleets[lane.Type].Node(window.Site, period));
            }

            type = lane.Type;
        }
    }

    /// <summary>The price of one more tanker on an open sailing, without its oil.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Tanker(in LadenLane lane, int departure)
    {
        IncrementalFlow fleet = schedule.Fleet(lane.Type);
        FleetGraph graph = space.Fleets[lane.Type];
        double here = space.Sailings.Objective[lane.First + departure]
            + fleet.Potential(graph.Node(lane.To, departure + lane.Lead)) - fleet.Potential(graph.Node(lane.From, departure));
        return Blend(_guide.Sailing(lane.First + departure), here, space.Sailings.TripCost[lane.Type]);
    }

    /// <summary>The price of a unit of oil at a source; nothing after the horizon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Oil(int source, int period) => space.Oil.Node(source, period) is not FlowGraph.Root and int node
        ? Blend(_guide.Oil(source, period), -schedule.Oil.Potential(node), space.Sailings.UnitCost)
        : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Blend(double multiplier, double potential, double scale) =>
        multiplier + (_weight * double.MinNative(_reach * scale, double.MaxNative(-_reach * scale, potential - multiplier)));
}

/// <summary>The arrivals at one site from period <paramref name="Start"/> up to, but not including, <paramref name="End"/>.</summary>
internal readonly record struct Window(int Site, int Start, int End);
