using Optimizer.Road.Checking;
using Optimizer.Solvers;

namespace Optimizer.Road.Paper;

/// <summary>The two subproblems of both relaxations: loads and stocks, and the movement of vehicles.</summary>
/// <param name="model">The model.</param>
/// <param name="arcs">Its arcs.</param>
/// <param name="singleUse">Whether an arc takes one vehicle at most, or the whole fleet.</param>
internal sealed class ArcSubproblems(RoadModel model, RoadArcs arcs, bool singleUse)
{
    // At least what all customers can take over the horizon. The native flow needs finite capacities.
    private readonly double _maxTotal = Enumerable
        .Range(1, model.Customers)
        .Sum(customer => model.MaxDelivered[(customer * model.Periods) - 1] + model.MinDrop);

    /// <summary>
    /// The inventory problem (31). Its rows are those of a network, so it is solved as a flow. Null where stocks cannot
    /// be kept.
    /// </summary>
    /// <param name="price">On each step of load, by cell of the arcs.</param>
    /// <returns>The load on each arc, and the least cost with the model's constant.</returns>
    public (double[] Loads, double Value)? SolveInventory(Func<int, double> price)
    {
        // The nodes are each place in each period, then each customer's tank by cell, then the depot's stock by period.
        (int places, int periods) = (model.Customers + 1, model.Periods);
        int firstTank = places * periods;
        int firstStock = firstTank + model.Cells;
        int outside = firstStock + periods;
        var flow = new NativeFlow(outside + 1);
        int NodeOf(int place, int period) => (period * places) + place;
        double MaxCarried(int period) =>
            Math.Min(model.Capacity * model.Fleet[period], _maxTotal + (model.MinDrop * model.Fleet[period]));
        for (int cell = 0; cell < arcs.Cells; cell++)
        {
            (int period, int arc) = Math.DivRem(cell, arcs.Count);
            double most = singleUse ? Math.Min(model.Capacity, MaxCarried(period)) : MaxCarried(period);
            double cost = (model.LoadRate * arcs.Lengths[arc]) + price(cell);
            flow.Add(NodeOf(arcs.All[arc].From, period), NodeOf(arcs.All[arc].To, period), 0, most, cost);
        }

        // Both chains carry cumulative quantities: backwards in time out of the depot, and forwards through each tank.
        for (int period = 0; period < periods; period++)
        {
            int later = period + 1 == periods ? outside : firstStock + period + 1;
            flow.Add(later, firstStock + period, 0, Math.Min(model.Supply?[period] ?? _maxTotal, _maxTotal), 0);
            flow.Add(firstStock + period, NodeOf(model.Depot, period), 0, MaxCarried(period), 0);
        }

        double constant = model.Constant;
        for (int cell = 0; cell < model.Cells; cell++)
        {
            (int customer, int period) = Math.DivRem(cell, periods);
            int tank = firstTank + cell;
            int later = period + 1 == periods ? outside : tank + 1;
            (double min, double max) = (model.MinDelivered[cell], model.MaxDelivered[cell]);
            double maxDelivery = model.Closed[cell] ? 0 : Math.Min(max, model.Split ? _maxTotal : model.Capacity);
            flow.Add(NodeOf(customer, period), tank, 0, maxDelivery, model.UnitCost[cell]);

            // The whole target is charged as missed, and each step up to it earns that back.
            double target = Math.Min(model.TargetDelivered[cell], max);
            constant += model.BelowTargetCost[cell] * model.TargetDelivered[cell];
            flow.Add(tank, later, Math.Min(min, target), target, -model.BelowTargetCost[cell]);
            flow.Add(tank, later, Math.Max(0, min - target), max - target, 0);
        }

        return flow.Solve() is (double[] flows, double value) ? (flows[..arcs.Cells], constant + value) : null;
    }

    /// <summary>
    /// The routing problem (35): in each period, a minimum-cost flow of vehicles from the depot back to a copy of it.
    /// </summary>
    /// <param name="price">On each vehicle, by cell of the arcs.</param>
    /// <returns>The vehicles on each arc, and the least cost.</returns>
    public (double[] Vehicles, double Value) SolveRouting(Func<int, double> price)
    {
        (double[] vehicles, double total) = (new double[arcs.Cells], 0);
        int depotCopy = model.Depot + 1;
        for (int period = 0; period < model.Periods; period++)
        {
            var flow = new NativeFlow(depotCopy + 1);
            double fleet = model.Fleet[period];
            for (int arc = 0; arc < arcs.Count; arc++)
            {
                double cost = (model.DistanceRate * arcs.Lengths[arc]) + price(arcs.Cell(period, arc));
                flow.Add(arcs.All[arc].From, arcs.All[arc].To, 0, singleUse ? 1 : fleet, cost);
            }

            for (int customer = 0; customer < model.Customers; customer++)
            {
                flow.Add(customer, depotCopy, 0, fleet, model.ReturnCost[customer]);
            }

            flow.Add(depotCopy, model.Depot, 0, fleet, model.TourCost[period]);
            (double[] flows, double value) = flow.Solve()
                ?? throw new InvalidOperationException(
                    "The flow of vehicles has no solution, though driving nowhere is one."
                );
            flows.AsSpan(0, arcs.Count).CopyTo(vehicles.AsSpan(arcs.Cell(period, 0)));
            total += value;
        }

        return (vehicles, total);
    }

    /// <summary>
    /// For the checking mode: a relaxation's value must be Z(q, x) + λ · g(q, x) at the subproblems' solutions.
    /// </summary>
    public void CheckValue(
        double value,
        double[] loads,
        double[] vehicles,
        double[][] multipliers,
        double[][] subgradient
    )
    {
        // A customer gets the load that stays with it, and the vehicles that go no further return from it.
        List<double> terms = [model.Constant];
        double[] quantities = new double[model.Cells];
        for (int cell = 0; cell < arcs.Cells; cell++)
        {
            (int period, int arc) = Math.DivRem(cell, arcs.Count);
            (int from, int to, _) = arcs.All[arc];
            double leaving = from == model.Depot ? model.TourCost[period] : -model.ReturnCost[from];
            terms.Add(vehicles[cell] * (leaving + (model.DistanceRate * arcs.Lengths[arc]) + model.ReturnCost[to]));
            terms.Add(loads[cell] * model.LoadRate * arcs.Lengths[arc]);
            terms.AddRange(multipliers.Zip(subgradient, (prices, slopes) => prices[cell] * slopes[cell]));
            quantities[(to * model.Periods) + period] += loads[cell];
            if (from != model.Depot)
            {
                quantities[(from * model.Periods) + period] -= loads[cell];
            }
        }

        for (int customer = 0; customer < model.Customers; customer++)
        {
            terms.Add(RecomputedTours.StockCost(model, customer, quantities.AsSpan(customer * model.Periods)));
        }

        SelfCheck.Equal("the relaxation's value", value, terms.Sum(), 1 + terms.Sum(Math.Abs));
    }
}
