using System.Runtime.CompilerServices;

namespace Optimizer.Tankers.Bound;

/// <summary>
/// What a laden sailing pays at the multipliers, beside its tanker: for each unit aboard, and for its use of each
/// shared limit.
/// </summary>
/// <remarks>
/// Every lane from one source in one period meets the same limits, so their prices are summed once for each evaluation.
/// </remarks>
internal sealed class CargoPrices
{
    private readonly Network _network;
    private readonly PriceLayout _layout;
    private readonly int[] _sources;
    private readonly int _periods;

    // At [store * periods + period].
    private readonly double[] _perUnit;

    // By store, where its prices for a tanker begin. They lie at [that + (place of the load in LoadsFrom) * periods +
    // period].
    private readonly int[] _firstOfStore;
    private readonly double[] _perTanker;

    public CargoPrices(Sailings sailings, PriceLayout layout)
    {
        (_network, _layout, _sources, _periods) = (
            sailings.Network,
            layout,
            sailings.Sources,
            sailings.Network.Periods
        );
        _perUnit = new double[_network.Stores.Length * _periods];
        _firstOfStore = new int[_network.Stores.Length];
        int count = 0;
        foreach (int source in _sources)
        {
            _firstOfStore[source] = count;
            count += _network.LoadsFrom[source].Length * _periods;
        }

        _perTanker = new double[count];
    }

    /// <summary>At <see cref="FirstPerUnit"/> + period: the contract's price, ν, and the limits on quantity.</summary>
    public double[] PerUnit => _perUnit;

    /// <summary>At <see cref="FirstPerTanker"/> + period: σ, and the limits that count tankers as they leave.</summary>
    public double[] PerTanker => _perTanker;

    public int FirstPerUnit(Lane lane) => lane.Source * _periods;

    public int FirstPerTanker(Lane lane) =>
        _firstOfStore[lane.Source] + (Array.IndexOf(_network.LoadsFrom[lane.Source], lane.Load) * _periods);

    public double Berth(double[] prices, int harbour, int period) =>
        _network.Limits.OfArrival(harbour, period) is { } berths ? prices[_layout.Of(berths)] : 0;

    /// <summary>
    /// All that one full tanker pays for its oil and the shared limits, at the prices of the last update.
    /// </summary>
    public double OfFullLoad(double[] prices, Lane lane, int period) =>
        _perTanker[FirstPerTanker(lane) + period]
        + ((_perUnit[FirstPerUnit(lane) + period] + lane.QualityCost) * lane.Load)
        + Berth(prices, lane.To, period + lane.Lead);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(double[] prices)
    {
        Array.Clear(_perTanker);
        foreach (int source in _sources)
        {
            (OilStore store, double[] loads, int oil) = (
                _network.Stores[source],
                _network.LoadsFrom[source],
                _layout.Oil(source)
            );
            if (_layout.PricesLoads(source))
            {
                Array.Copy(prices, _layout.Load(source, 0), _perTanker, _firstOfStore[source], loads.Length * _periods);
            }

            for (int period = 0; period < _periods; period++)
            {
                double unit = oil == PriceLayout.None ? store.Price(period) : prices[oil + period];
                foreach (SharedLimit limit in _network.Limits.OfLift(source, period))
                {
                    double price = prices[_layout.Of(limit)];
                    unit +=
                        limit.Measure != Measure.Quantity ? 0
                        : limit.IsMinimum ? -price
                        : price;
                    for (int size = 0; size < loads.Length && price > 0; size++)
                    {
                        _perTanker[_firstOfStore[source] + (size * _periods) + period] +=
                            price * limit.PerTanker(loads[size]);
                    }
                }

                _perUnit[(source * _periods) + period] = unit;
            }
        }
    }

    /// <summary>Adds what some tankers and their oil use to the subgradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddUse(Lane lane, int period, double tankers, double quantity, double[] subgradient)
    {
        if (_layout.Oil(lane.Source) is not PriceLayout.None and int oil)
        {
            subgradient[oil + period] += quantity;
        }

        if (_layout.PricesLoads(lane.Source))
        {
            subgradient[
                _layout.Load(lane.Source, Array.IndexOf(_network.LoadsFrom[lane.Source], lane.Load)) + period
            ] += tankers;
        }

        foreach (SharedLimit limit in _network.Limits.OfLift(lane.Source, period))
        {
            subgradient[_layout.Of(limit)] += (limit.IsMinimum ? -1 : 1) * limit.Use(lane.Load, tankers, quantity);
        }

        if (_network.Limits.OfArrival(lane.To, period + lane.Lead) is { } berths)
        {
            subgradient[_layout.Of(berths)] += tankers;
        }
    }
}
