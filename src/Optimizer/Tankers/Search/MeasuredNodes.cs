using System.Runtime.CompilerServices;
using Optimizer.Flows;

namespace Optimizer.Tankers.Search;

/// <summary>
/// Charges the costs that no arc can carry, and that are therefore measured once the flows are balanced: hire beyond
/// its limit under a minimum hire, and the shortfall of a window outside its contract's tree.
/// </summary>
/// <remarks>
/// Each is a node that draws the measured amount from the root, so the flow prices it and keeps its surcharge.
/// </remarks>
internal sealed class MeasuredNodes(SearchSpace space, LadenSchedule schedule)
{
    private readonly int[] _types =
    [
        .. Enumerable.Range(0, space.Fleets.Length).Where(type => space.Fleets[type].Hire.IsMeasured),
    ];
    private readonly List<(int Node, int Arc, double Amount)> _amounts = [];

    /// <summary>An upper bound on what the nodes cost now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost()
    {
        double cost = space.Oil.Limits.IsMeasured ? space.Oil.Limits.MeasuredCost(schedule.Oil) : 0;
        for (
            int index = 0;
            index < _types.Length && schedule.HardViolation + schedule.SoftViolation > StockCost.Tolerance;
            index++
        )
        {
            cost += space.Fleets[_types[index]].Hire.MeasuredCost(schedule.Fleet(_types[index]));
        }

        return cost;
    }

    /// <summary>Measures the balanced flows again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        foreach (int type in _types)
        {
            space.Fleets[type].Hire.ListMeasured(schedule.Fleet(type), _amounts);
            Draw(schedule.Fleet(type));
        }

        if (space.Oil.Limits.IsMeasured)
        {
            space.Oil.Limits.ListMeasured(schedule.Oil, _amounts);
            Draw(schedule.Oil);
        }
    }

    private void Draw(IncrementalFlow flow)
    {
        foreach ((int node, int arc, double amount) in _amounts)
        {
            flow.AddExcess(node, flow.Flow(arc) - amount);
        }

        _amounts.Clear();
        flow.Balance(double.PositiveInfinity);
    }
}
