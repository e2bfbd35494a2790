namespace Optimizer.Tankers;

/// <summary>A plan in a <see cref="Network"/>'s indices: what every method produces.</summary>
internal sealed class Decisions(Network network)
{
    /// <summary>Departures, at [lane * periods + period].</summary>
    public int[] Tankers { get; } = new int[network.Lanes.Length * network.Periods];

    /// <summary>What they carry together, at [lane * periods + period].</summary>
    public double[] Quantity { get; } = new double[network.Lanes.Length * network.Periods];

    /// <summary>At [(harbour * types + type) * periods + period].</summary>
    public int[] Rented { get; } = new int[network.Harbours.Length * network.Types.Length * network.Periods];

    /// <summary>At [(harbour * types + type) * periods + period].</summary>
    public int[] Returned { get; } = new int[network.Harbours.Length * network.Types.Length * network.Periods];

    /// <summary>At [pipe * periods + period].</summary>
    public double[] Pumped { get; } = new double[network.Pipes.Length * network.Periods];

    /// <summary>
    /// The decisions of a plan that still fit the network. Those on unknown ids or closed routes are left out.
    /// </summary>
    public static Decisions From(Network network, TankerPlan plan)
    {
        var decisions = new Decisions(network);
        int periods = network.Periods;
        Dictionary<(string, string), int> lanes = network
            .Lanes.Index()
            .ToDictionary(lane => (lane.Item.Route, network.Types[lane.Item.Type].Id), lane => lane.Index);
        foreach (Dispatch dispatch in plan.Dispatches.Where(d => d.Period >= 1 && d.Period <= periods && d.Tankers > 0))
        {
            if (
                lanes.TryGetValue((dispatch.Route, dispatch.TankerType), out int lane)
                && network.Lanes[lane].Open[dispatch.Period - 1]
            )
            {
                decisions.Tankers[(lane * periods) + dispatch.Period - 1] += dispatch.Tankers;
                decisions.Quantity[(lane * periods) + dispatch.Period - 1] += dispatch.Quantity;
            }
        }

        foreach (Rental rental in plan.Rentals.Where(r => r.Period >= 1 && r.Period <= periods))
        {
            if (
                network.HarbourIndex.TryGetValue(rental.Harbour, out int harbour)
                && network.TypeIndex.TryGetValue(rental.TankerType, out int type)
            )
            {
                int cell = (((harbour * network.Types.Length) + type) * periods) + rental.Period - 1;
                decisions.Rented[cell] += rental.Rented;
                decisions.Returned[cell] += rental.Returned;
            }
        }

        foreach (PipelineFlow flow in plan.PipelineFlows.Where(f => f.Period >= 1 && f.Period <= periods))
        {
            int pipe = Array.FindIndex(network.Pipes, candidate => candidate.Pipeline.Id == flow.Pipeline);
            if (pipe >= 0)
            {
                decisions.Pumped[(pipe * periods) + flow.Period - 1] += flow.Quantity;
            }
        }

        return decisions;
    }
}
