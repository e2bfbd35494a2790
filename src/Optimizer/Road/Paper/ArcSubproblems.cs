using Optimizer.Solvers;

namespace Optimizer.Road.Paper;

/// <summary>
/// The two halves into which both relaxations fall: quantities and stocks, and the movement of vehicles.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="arcs">Its arcs.</param>
/// <param name="singleUse">Whether an arc takes one vehicle at most, or the whole fleet.</param>
internal sealed class ArcSubproblems(RoadModel model, RoadArcs arcs, bool singleUse)
{
    private readonly double _everything = Enumerable
        .Range(1, model.Customers)
        .Sum(customer => model.MaxDelivered[(customer * model.Periods) - 1] + model.MinDrop);

    /// <summary>
    /// The inventory programme. Its rows are those of a network, so it is solved as a flow. Null where stocks cannot be
    /// kept.
    /// </summary>
    /// <param name="surcharge">On each step of quantity, by cell of the arcs.</param>
    /// <returns>The load on each arc, and the least cost with the model's constant.</returns>
    public (double[] Loads, double Value)? Inventory(Func<int, double> surcharge)
    {
        int places = model.Customers + 1,
            periods = model.Periods,
            tanks = places * periods,
            stores = tanks + (model.Customers * periods),
            outside = stores + periods;
        var flow = new NativeFlow(outside + 1);
        double Carried(int period) =>
            Math.Min(model.Capacity * model.Fleet[period], _everything + (model.MinDrop * model.Fleet[period]));
        for (int cell = 0; cell < arcs.Cells; cell++)
        {
            (int period, int arc) = Math.DivRem(cell, arcs.Count);
            flow.Add(
                (period * places) + arcs.All[arc].From,
                (period * places) + arcs.All[arc].To,
                0,
                singleUse ? Math.Min(model.Capacity, Carried(period)) : Carried(period),
                (model.LoadRate * arcs.Lengths[arc]) + surcharge(cell)
            );
        }

        // Both chains carry cumulative quantities: backwards in time out of the depot, and forwards through each tank.
        for (int period = 0; period < periods; period++)
        {
            flow.Add(
                period + 1 == periods ? outside : stores + period + 1,
                stores + period,
                0,
                Math.Min(model.Supply?[period] ?? _everything, _everything),
                0
            );
            flow.Add(stores + period, (period * places) + model.Customers, 0, Carried(period), 0);
        }

        double constant = model.Constant;
        for (int cell = 0; cell < model.MinDelivered.Length; cell++)
        {
            (int customer, int period) = Math.DivRem(cell, periods);
            int next = period + 1 == periods ? outside : tanks + cell + 1;
            double soft = Math.Min(model.Target[cell], model.MaxDelivered[cell]);
            flow.Add(
                (period * places) + customer,
                tanks + cell,
                0,
                model.Closed[cell] ? 0 : Math.Min(model.MaxDelivered[cell], model.Split ? _everything : model.Capacity),
                model.UnitCost[cell]
            );
            flow.Add(tanks + cell, next, Math.Min(model.MinDelivered[cell], soft), soft, -model.BelowTargetCost[cell]);
            flow.Add(
                tanks + cell,
                next,
                Math.Max(0, model.MinDelivered[cell] - soft),
                model.MaxDelivered[cell] - soft,
                0
            );
            constant += model.BelowTargetCost[cell] * model.Target[cell];
        }

        return flow.Solve() is (double[] flows, double value) ? (flows[..arcs.Cells], constant + value) : null;
    }

    /// <summary>
    /// The routing problem: in each period, a minimum-cost flow of vehicles from the depot back to a copy of it.
    /// </summary>
    /// <param name="surcharge">On each vehicle, by cell of the arcs.</param>
    /// <returns>The vehicles on each arc, and the least cost.</returns>
    public (double[] Vehicles, double Value) Routing(Func<int, double> surcharge)
    {
        (double[] vehicles, double total) = (new double[arcs.Cells], 0);
        int depot = model.Customers,
            home = depot + 1;
        for (int period = 0; period < model.Periods; period++)
        {
            var flow = new NativeFlow(home + 1);
            double fleet = model.Fleet[period];
            for (int arc = 0; arc < arcs.Count; arc++)
            {
                flow.Add(
                    arcs.All[arc].From,
                    arcs.All[arc].To,
                    0,
                    singleUse ? 1 : fleet,
                    (model.DistanceRate * arcs.Lengths[arc]) + surcharge((period * arcs.Count) + arc)
                );
            }

            for (int customer = 0; customer < depot; customer++)
            {
                flow.Add(customer, home, 0, fleet, model.ReturnCost[customer]);
            }

            flow.Add(home, depot, 0, fleet, model.TourCost[period]);
            (double[] flows, double value) = flow.Solve()
                ?? throw new InvalidOperationException(
                    "The flow of vehicles has no solution, though driving nowhere is one."
                );
            flows.AsSpan(0, arcs.Count).CopyTo(vehicles.AsSpan(period * arcs.Count));
            total += value;
        }

        return (vehicles, total);
    }
}
