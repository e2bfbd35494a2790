using Optimizer.Hedging;

namespace Optimizer.Tankers.Reorder;

/// <summary>
/// Plans as a spreadsheet does: each period, every tank orders up to its safety stock by its cheapest route. Oil that a
/// contract's minimum still asks for counts as cheaper by its shortfall cost.
/// </summary>
/// <remarks>
/// It is the yardstick of a backtest, and stands in where a network is too large for its limits. It does not search,
/// proves no bound, and follows only those pins that forbid a sailing.
/// </remarks>
internal sealed class ReorderRule
{
    private readonly Network _network;
    private readonly OilAccount _tanks;
    private readonly Dispatcher _dispatcher;
    private readonly SupplyChains _chains;

    private ReorderRule(Network network)
    {
        _network = network;
        _chains = new SupplyChains(network);
        _tanks = new OilAccount(network, _chains);
        _dispatcher = new Dispatcher(network, _chains, _tanks);
    }

    public static TankerPlan Solve(TankerJob job) => PlanBuilder.Build(job, Decide(job), null);

    public static Decisions Decide(TankerJob job)
    {
        var rule = new ReorderRule(job.Network);
        for (int period = 0; period < job.Network.Periods; period++)
        {
            rule.Plan(period);
        }

        if (job.Options.SelfChecking)
        {
            rule._tanks.CheckStocks();
        }

        return rule._tanks.Decisions;
    }

    private void Plan(int period)
    {
        _dispatcher.Open(period);
        _tanks.Pump(period);

        // Where tankers or oil are scarce, the tank with the least cover is served first.
        int[] tanks =
        [
            .. Enumerable
                .Range(0, _network.Stores.Length)
                .Where(tank => _chains.LanesTo[tank].Length > 0)
                .OrderBy(tank => (_network.Stores[tank].Role != HarbourRole.Customer, Cover(tank, period))),
        ];
        foreach (int tank in tanks)
        {
            Order(tank, period);
        }

        _tanks.Trade(period);
        _dispatcher.Close(period);
    }

    private double Cover(int tank, int period) =>
        (_tanks.Stock[tank][period] - EmptyLevel(tank, period))
        / Math.Max(TankerRules.Tolerance, _network.Stores[tank].Demand(period));

    private double EmptyLevel(int tank, int period) => Math.Max(0, _network.Stores[tank].Floor(period));

    private void Order(int tank, int period)
    {
        Lane[] lanes =
        [
            .. _chains
                .LanesTo[tank]
                .Where(lane => lane.Open[period])
                .OrderBy(lane => _chains.Delivered(lane) - _tanks.ShortfallSaved(lane, period)),
        ];
        if (lanes.Length == 0)
        {
            return;
        }

        // What would run out before the usual route can deliver is rushed by the cheapest one that is quick enough.
        int usual = lanes[0].Lead;
        if (_network.Stores[tank].Role == HarbourRole.Customer)
        {
            foreach (Lane quicker in lanes.Where(lane => lane.Lead < usual).OrderBy(lane => lane.Lead))
            {
                TopUp(quicker, period, quicker.Lead, EmptyLevel(tank, period + quicker.Lead));
            }
        }

        foreach (Lane lane in lanes)
        {
            int lead = Math.Max(usual, lane.Lead);
            double level =
                _network.Stores[tank].Role == HarbourRole.Inlet
                    ? _chains.Throughput[tank] * (lead + 1)
                    : ForecastErrors.SafetyFactor
                        * ForecastErrors.OfStock(_network.Stores[tank].Tank!.StdDev, period + 1 + lead, lead);
            if (
                TopUp(
                    lane,
                    period,
                    lead,
                    Math.Max(EmptyLevel(tank, period + lead) + level, Target(tank, period + lead))
                )
            )
            {
                break;
            }
        }
    }

    private double Target(int tank, int period) =>
        period < _network.Periods && _network.Stores[tank] is { Tank.TargetStock: TargetStock target } store
            ? store.StockFor(
                target.Cover(store.Tank.Demand, _network.Periods, _network.Scenario.Calendar)[period],
                period
            )
            : double.NegativeInfinity;

    /// <summary>
    /// Sends what brings the stock, so many periods on, up to a level. True if no other route need be tried.
    /// </summary>
    private bool TopUp(Lane lane, int period, int lead, double level)
    {
        if (lead >= _network.Periods - period)
        {
            return true;
        }

        double[] stock = _tanks.Stock[lane.Tank];
        if (period + lead == _network.Periods - 1 && _network.Stores[lane.Tank].EndingStock is double ending)
        {
            level = ending;
        }

        _dispatcher.Send(lane, period, level - stock[period + lead]);
        return stock[period + lead] >= level - TankerRules.Tolerance;
    }
}
