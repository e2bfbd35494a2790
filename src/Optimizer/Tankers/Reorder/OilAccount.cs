using Optimizer.Solvers;

namespace Optimizer.Tankers.Reorder;

/// <summary>
/// The oil's side of the reorder rule: it tracks the stocks and the use of the shared limits, and pumps and trades to
/// keep the tanks within their limits.
/// </summary>
internal sealed class OilAccount(Network network, SupplyChains chains)
{
    private readonly int _periods = network.Periods;

    // By shared limit.
    private readonly double[] _used = new double[network.Limits.All.Count];

    public Decisions Decisions { get; } = new(network);

    /// <summary>As <see cref="Pricing.Stock"/>, for the decisions so far.</summary>
    public double[][] Stock { get; } = new Pricing(network, new Decisions(network)).Stock;

    /// <summary>
    /// Pumps what gives each outlet a load and its throughput for the pipeline's lead time and one period more, and
    /// what would overflow an inlet.
    /// </summary>
    public void Pump(int period)
    {
        foreach ((int index, Pipe pipe) in network.Pipes.Index().Where(pipe => pipe.Item.Lead < _periods - period))
        {
            int arrival = period + pipe.Lead;
            IEnumerable<Lane> onward = network
                .LanesFrom[network.Stores[pipe.To].Harbour]
                .Select(lane => network.Lanes[lane]);
            double load = onward.Select(lane => network.Types[lane.Type].Capacity).DefaultIfEmpty(0).Max();
            double level =
                network.Stores[pipe.To].Floor(arrival)
                + (chains.Throughput[pipe.To] > 0 ? (chains.Throughput[pipe.To] * (pipe.Lead + 1)) + load : 0);
            double wanted = Math.Max(level - Stock[pipe.To][arrival], -Room(pipe.From, period));
            SharedLimit? shared = network.Limits.OfPumping(index, period);
            double possible = Math.Min(
                pipe.Capacity(period) - (shared is null ? 0 : _used[shared.Index]),
                Math.Min(Spare(pipe.From, period), Room(pipe.To, arrival))
            );
            double quantity = Math.Max(0, Math.Min(wanted, possible));
            Decisions.Pumped[(index * _periods) + period] = quantity;
            if (shared is not null)
            {
                _used[shared.Index] += quantity;
            }

            Add(pipe.From, period, -quantity);
            Add(pipe.To, arrival, quantity);
        }
    }

    /// <summary>
    /// Buys what a tank would close below its floor, and sells what a producing one would close above its top.
    /// </summary>
    public void Trade(int period)
    {
        foreach (OilStore tank in network.Stores.Where(store => store.SpotSign != 0))
        {
            double stock = Stock[tank.Index][period];
            double traded = Math.Clamp(
                tank.SpotSign > 0 ? tank.Floor(period) - stock : stock - tank.Top(period),
                0,
                tank.SpotLimit(period)
            );
            Decisions.Spot[(tank.Index * _periods) + period] = traded;
            Add(tank.Index, period, tank.SpotSign * traded);
        }
    }

    /// <summary>The most that a lane's source can still load in a period.</summary>
    public double Loadable(Lane lane, int period)
    {
        OilStore source = network.Stores[lane.Source];
        return Math.Min(
            source.HasStock ? Spare(lane.Source, period) : source.SupplyLimit(period) + Stock[lane.Source][period],
            LeftOf(lane, period, Measure.Quantity)
        );
    }

    /// <summary>What the tightest of a lane's limits of one measure still allows.</summary>
    public double LeftOf(Lane lane, int period, Measure measure) =>
        network
            .Limits.OfLift(lane.Source, period)
            .Where(limit => limit.Measure == measure && !limit.IsMinimum)
            .Min(limit => (double?)limit.Bound - _used[limit.Index])
        ?? double.PositiveInfinity;

    /// <summary>What a unit on a lane would save in shortfall.</summary>
    public double ShortfallSaved(Lane lane, int period) =>
        network
            .Limits.OfLift(lane.Source, period)
            .Sum(limit => _used[limit.Index] < limit.Bound ? limit.ShortfallCost ?? 0 : 0);

    public void Lift(Lane lane, int period, int tankers, double quantity)
    {
        Decisions.Quantity[(lane.Index * _periods) + period] += quantity;
        Array.ForEach(network.Limits.OfLift(lane.Source, period), limit =>
            _used[limit.Index] += limit.Use(lane.Load, tankers, quantity)
        );
        if (network.Stores[lane.Source].HasStock)
        {
            Add(lane.Source, period, -quantity);
        }
        else
        {
            Stock[lane.Source][period] -= quantity;
        }

        Add(lane.Tank, period + lane.Lead, quantity);
    }

    /// <summary>Makes a cargo that is due in a period come in the next.</summary>
    public void HoldBack(WaitingCargo waiting, int period) => Stock[waiting.Tank][period] -= waiting.Leg.Quantity;

    public double Room(int tank, int from) =>
        Enumerable.Range(from, _periods - from).Min(period => network.Stores[tank].Top(period) - Stock[tank][period]);

    /// <summary>
    /// The self-check: the tanks' stocks that were updated order by order are those that the decisions give.
    /// </summary>
    public void CheckStocks()
    {
        foreach ((double[] kept, double[] recomputed) in Stock.Zip(new Pricing(network, Decisions).Stock))
        {
            for (int period = 0; period < _periods; period++)
            {
                SelfCheck.Equal("a stock", kept[period], recomputed[period]);
            }
        }
    }

    private double Spare(int tank, int from) =>
        Enumerable.Range(from, _periods - from).Min(period => Stock[tank][period] - network.Stores[tank].Floor(period));

    private void Add(int tank, int from, double quantity)
    {
        for (int period = from; period < _periods; period++)
        {
            Stock[tank][period] += quantity;
        }
    }
}
