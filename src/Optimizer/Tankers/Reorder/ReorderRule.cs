using Optimizer.Hedging;

namespace Optimizer.Tankers.Reorder;

/// <summary>
/// Plans as a spreadsheet does: each period, every tank orders up to its safety stock by its cheapest route.
/// </summary>
/// <remarks>
/// It is the yardstick of a backtest. It does not search, proves no bound, and follows only those pins that forbid a
/// sailing.
/// </remarks>
internal sealed class ReorderRule
{
    private readonly Network _network;
    private readonly Dispatcher _dispatcher;
    private readonly SupplyChains _chains;

    private ReorderRule(Network network)
    {
        _network = network;
        _chains = new SupplyChains(network);
        _dispatcher = new Dispatcher(network, _chains);
    }

    public static TankerPlan Solve(TankerJob job)
    {
        var rule = new ReorderRule(job.Network);
        for (int period = 0; period < job.Network.Periods; period++)
        {
            rule.Plan(period);
        }

        if (job.Options.SelfChecking)
        {
            rule._dispatcher.CheckStocks();
        }

        return PlanBuilder.Build(job, rule._dispatcher.Decisions, null);
    }

    private void Plan(int period)
    {
        _dispatcher.Open(period);
        _dispatcher.Pump(period);

        // Where tankers or oil are scarce, the tank with the least cover is served first.
        int[] tanks =
        [
            .. Enumerable
                .Range(0, _network.Harbours.Length)
                .Where(harbour => _chains.LanesTo[harbour].Length > 0)
                .OrderBy(harbour => (_network.Harbours[harbour].Role != HarbourRole.Customer, Cover(harbour, period))),
        ];
        foreach (int tank in tanks)
        {
            Order(tank, period);
        }

        _dispatcher.Close(period);
    }

    private double Cover(int tank, int period) =>
        (_dispatcher.Stock[tank][period] - EmptyLevel(tank))
        / Math.Max(TankerRules.Tolerance, _network.Harbours[tank].Demand?[period + 1] ?? 0);

    private double EmptyLevel(int tank) => Math.Max(0, _network.Harbours[tank].MinStock);

    private void Order(int tank, int period)
    {
        Lane[] lanes = [.. _chains.LanesTo[tank].Where(lane => lane.Open[period])];
        if (lanes.Length == 0)
        {
            return;
        }

        // What would run out before the usual route can deliver is rushed by the cheapest one that is quick enough.
        int usual = lanes[0].Lead;
        if (_network.Harbours[tank].Role == HarbourRole.Customer)
        {
            foreach (Lane quicker in lanes.Where(lane => lane.Lead < usual).OrderBy(lane => lane.Lead))
            {
                TopUp(quicker, period, quicker.Lead, EmptyLevel(tank));
            }
        }

        foreach (Lane lane in lanes)
        {
            int lead = Math.Max(usual, lane.Lead);
            double level =
                _network.Harbours[tank].Role == HarbourRole.Inlet
                    ? _chains.Throughput[tank] * (lead + 1)
                    : ForecastErrors.SafetyFactor
                        * ForecastErrors.OfStock(_network.Harbours[tank].StdDev, period + 1 + lead, lead);
            if (TopUp(lane, period, lead, EmptyLevel(tank) + level))
            {
                break;
            }
        }
    }

    /// <summary>
    /// Sends what brings the stock, so many periods on, up to a level. True if no other route need be tried.
    /// </summary>
    private bool TopUp(Lane lane, int period, int lead, double level)
    {
        if (lead >= _network.Periods - period)
        {
            return true;
        }

        double[] stock = _dispatcher.Stock[lane.To];
        if (period + lead == _network.Periods - 1 && _network.Harbours[lane.To].EndingStock is double ending)
        {
            level = ending;
        }

        _dispatcher.Send(lane, period, level - stock[period + lead]);
        return stock[period + lead] >= level - TankerRules.Tolerance;
    }
}
