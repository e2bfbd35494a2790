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

    /// <summary>What is bought or sold with no ship, at [store * periods + period].</summary>
    public double[] Spot { get; } = new double[network.Stores.Length * network.Periods];

    /// <summary>By <see cref="Network.WaitingCargoes"/>.</summary>
    public int[] Waits { get; } = new int[network.WaitingCargoes.Count];

    /// <summary>All that the search decides: the tankers, and then the waits.</summary>
    public int[] Schedule => [.. Tankers, .. Waits];

    /// <summary>
    /// The decisions of a plan that still fit the network. Those on unknown ids or closed routes are left out.
    /// </summary>
    public static Decisions From(Network network, TankerPlan plan)
    {
        var decisions = new Decisions(network);
        int periods = network.Periods;
        ILookup<(string, string), Lane> lanes = network.Lanes.ToLookup(lane =>
            (lane.Route, network.Types[lane.Type].Id)
        );

        // A cargo that names no source or tank takes the first that fits, so that a plan outlives the coming of grades.
        bool Fits(Lane lane, Dispatch dispatch) =>
            (lane.Chartered, lane.Wait) == (dispatch.Chartered, dispatch.Wait)
            && (
                !lane.Laden
                || (
                    (dispatch.Source ?? network.Stores[lane.Source].Id) == network.Stores[lane.Source].Id
                    && (dispatch.Tank ?? network.Stores[lane.Tank].Id) == network.Stores[lane.Tank].Id
                )
            );
        foreach (Dispatch dispatch in plan.Dispatches.Where(d => d.Period >= 1 && d.Period <= periods && d.Tankers > 0))
        {
            if (
                lanes[(dispatch.Route, dispatch.TankerType)].FirstOrDefault(each => Fits(each, dispatch))
                    is { Index: int lane }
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
                int cell = network.FleetCell(harbour, type, rental.Period - 1);
                decisions.Rented[cell] += rental.Rented;
                decisions.Returned[cell] += rental.Returned;
            }
        }

        foreach (PipelineFlow flow in plan.PipelineFlows.Where(f => f.Period >= 1 && f.Period <= periods))
        {
            int pipe = Array.FindIndex(network.Pipes, candidate =>
                candidate.Pipeline.Id == flow.Pipeline && candidate.Grade == flow.Grade
            );
            if (pipe >= 0)
            {
                decisions.Pumped[(pipe * periods) + flow.Period - 1] += flow.Quantity;
            }
        }

        foreach (SpotTrade trade in plan.Spot.Where(s => s.Period >= 1 && s.Period <= periods))
        {
            if (network.StoreIndex.TryGetValue(trade.Tank, out int store) && network.Stores[store].SpotSign != 0)
            {
                decisions.Spot[(store * periods) + trade.Period - 1] += trade.Quantity;
            }
        }

        ILookup<string, int> waits = plan.Anchorings.ToLookup(
            anchoring => anchoring.AtSea,
            anchoring => anchoring.Wait
        );
        foreach ((int index, WaitingCargo waiting) in network.WaitingCargoes.Index())
        {
            decisions.Waits[index] = Math.Clamp(waits[waiting.Leg.Id!].FirstOrDefault(), 0, waiting.MostWait);
        }

        return decisions;
    }
}
