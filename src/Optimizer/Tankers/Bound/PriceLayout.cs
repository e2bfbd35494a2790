using Optimizer.Lagrangian;

namespace Optimizer.Tankers.Bound;

/// <summary>Where each multiplier lies in the price vector, its range and scale, and its name in a plan.</summary>
/// <remarks>
/// A tanker has two prices: one for taking it at a source, and one for each period in which it is in the fleet. A
/// single price per harbour would be the running sum of the second, and every step would have to move all later periods
/// together.
/// </remarks>
internal sealed class PriceLayout
{
    /// <summary>The place of a multiplier that the network has no need of.</summary>
    public const int None = -1;

    // An earlier multiplier this large, or NaN, makes its series unusable.
    private const double LargestWarmPrice = 1e30;

    private readonly BoundTuning _tuning;
    private readonly PriceRanges _ranges;
    private readonly int _periods;
    private readonly int[] _firstOil;
    private readonly int[] _firstLoad;
    private readonly int[] _firstTanker;
    private readonly int[] _firstMinHire;
    private readonly List<PriceSeries> _series = [];

    // How many series come before those of whole loads. A warm start must find half of these, and can do without the
    // rest.
    private readonly int _essentialSeries;

    // After the series: those of the shared limits, and then those of the waiting cargoes.
    private readonly List<SinglePrice> _singles = [];
    private readonly int _limits;

    public PriceLayout(Sailings sailings, BoundTuning tuning)
    {
        Network network = sailings.Network;
        (_tuning, _periods, _ranges) = (tuning, network.Periods, new PriceRanges(sailings, tuning));
        _firstOil = [.. network.Stores.Select(_ => None)];
        _firstLoad = [.. _firstOil];
        _firstTanker = new int[network.Harbours.Length];
        _firstMinHire = [.. network.Types.Select(_ => None)];
        foreach ((int index, TankerType type) in network.Types.Index())
        {
            Add(new PriceSeries("hire", null, type.Id, period => _ranges.OfHire(index, period)));
        }

        foreach (int port in sailings.LoadPorts)
        {
            AddLoadPort(network, port);
        }

        foreach ((int index, TankerType type) in network.Types.Index())
        {
            if (type is not { MinHire: 1, Committed: [] })
            {
                _firstMinHire[index] = Add(new PriceSeries("min-hire", null, type.Id, _ => _ranges.OfMinHire(index)));
            }
        }

        _essentialSeries = _series.Count;
        foreach (OilStore tank in network.Stores.Where(store => SourceTankSubproblem.Suits(network, store, tuning)))
        {
            AddLoads(network, tank);
        }

        _limits = network.Limits.All.Count;
        AddSingles(network);
        Scale = Spread(range => range.Scale);
        Least = Spread(range => range.Least);
        Most = Spread(range => range.Most);
    }

    public int Count => Scale.Length;

    /// <summary>By multiplier: its natural size, of which a step is a share.</summary>
    public double[] Scale { get; }

    public double[] Least { get; }

    public double[] Most { get; }

    /// <summary>
    /// The first of a type's prices η for keeping a tanker through a period: its hire, plus the value of the fleet's
    /// limit.
    /// </summary>
    public int Hire(int type) => type * _periods;

    /// <summary>By type: an η below this would pay for renting without end.</summary>
    public double[] LeastHire => _ranges.LeastHire;

    /// <summary>The first of a type's prices for keeping to the minimum hire, or <see cref="None"/>.</summary>
    public int MinHire(int type) => _firstMinHire[type];

    /// <summary>
    /// The first of a source's prices for a unit of oil. A contract has <see cref="None"/>: its limits are priced.
    /// </summary>
    public int Oil(int source) => _firstOil[source];

    /// <summary>Whether a source has a <see cref="SourceTankSubproblem"/>.</summary>
    public bool PricesLoads(int source) => _firstLoad[source] != None;

    /// <summary>The first of such a source's prices for one of its <see cref="Network.LoadsFrom"/>, beside the oil's.</summary>
    public int Load(int source, int size) => _firstLoad[source] + (size * _periods);

    /// <summary>The first of a load port's prices for a tanker.</summary>
    public int Tanker(int port, int type) => _firstTanker[port] + (type * _periods);

    public int Of(SharedLimit limit) => (_series.Count * _periods) + limit.Index;

    /// <summary>κ: the price of the rule that a waiting cargo discharges exactly once.</summary>
    public int WaitingCargo(int index) => (_series.Count * _periods) + _limits + index;

    public double[] ColdStart() => Spread(row => row.Start);

    /// <summary>The prices to start from, or null where the multipliers say too little about this network.</summary>
    public double[]? WarmStart(Multipliers multipliers, int firstPeriod)
    {
        bool IsUsable(MultiplierSeries series) =>
            series.Values.Count > 0
            && series.Values.All(value => Math.Abs(value) < LargestWarmPrice)
            && series.FirstPeriod < (long)firstPeriod + _periods
            && (long)series.FirstPeriod + series.Values.Count >= firstPeriod;
        ILookup<(string, string?, string?), MultiplierSeries> known = multipliers
            .Series.Where(IsUsable)
            .ToLookup(series => (series.Constraint, series.Place, series.TankerType));
        double[] prices = ColdStart();
        int found = 0,
            tail = (int)(_tuning.WarmTailShare * _periods);
        foreach ((int index, PriceSeries row) in _series.Index())
        {
            if (known[(row.Constraint, row.Place, row.Type)].FirstOrDefault() is { } series)
            {
                found += index < _essentialSeries ? 1 : 0;
                int shift = Math.Max(0, firstPeriod - series.FirstPeriod);
                for (int period = 0; period < _periods; period++)
                {
                    // Prices near the horizon's end are shaped by that end, so they move with it. The others keep their
                    // absolute period.
                    bool movesWithEnd = period >= _periods - tail && shift <= tail;
                    prices[(index * _periods) + period] = series.At(firstPeriod + period - (movesWithEnd ? shift : 0));
                }
            }
        }

        foreach ((int index, SinglePrice single) in _singles.Index())
        {
            if (known[(single.Constraint, single.Place, null)].FirstOrDefault() is { } series)
            {
                bool movesWithEnd = single.First >= _periods - tail && single.First == single.Last;
                prices[(_series.Count * _periods) + index] = series.At(
                    firstPeriod + single.First - (movesWithEnd ? Math.Max(0, firstPeriod - series.FirstPeriod) : 0)
                );
            }
        }

        return 2 * found >= _essentialSeries ? prices : null;
    }

    public Multipliers ToMultipliers(double[] prices, int firstPeriod)
    {
        MultiplierSeries Named(PriceSeries row, double[] values) =>
            new(row.Constraint, row.Place, row.Type, firstPeriod, values);
        // A price of several periods is given in each of them.
        MultiplierSeries Gathered(IGrouping<(string Constraint, string Place), (int Index, SinglePrice Item)> singles)
        {
            double[] values = new double[_periods];
            foreach ((int index, SinglePrice single) in singles)
            {
                Array.Fill(
                    values,
                    prices[(_series.Count * _periods) + index],
                    single.First,
                    single.Last - single.First + 1
                );
            }

            return new MultiplierSeries(singles.Key.Constraint, singles.Key.Place, null, firstPeriod, values);
        }

        return new Multipliers([
            .. _series.Zip(prices.Chunk(_periods), Named),
            .. _singles.Index().GroupBy(single => (single.Item.Constraint, single.Item.Place)).Select(Gathered),
        ]);
    }

    private int Add(PriceSeries series)
    {
        _series.Add(series);
        return (_series.Count - 1) * _periods;
    }

    private void AddLoadPort(Network network, int port)
    {
        IEnumerable<OilStore> stores = network.StoresAt[port].Select(store => network.Stores[store]);
        foreach (OilStore store in stores.Where(store => store.Contract is null))
        {
            string constraint = store.HasStock ? "oil" : "supply";
            _firstOil[store.Index] = Add(
                new PriceSeries(constraint, store.Id, null, period => _ranges.OfOil(store, period))
            );
        }

        _firstTanker[port] = _series.Count * _periods;
        foreach ((int index, TankerType type) in network.Types.Index())
        {
            Add(new PriceSeries("tanker", network.Harbours[port].Id, type.Id, _ => _ranges.OfTanker(port, index)));
        }
    }

    private void AddLoads(Network network, OilStore tank)
    {
        _firstLoad[tank.Index] = _series.Count * _periods;
        foreach (double load in network.LoadsFrom[tank.Index])
        {
            string constraint = FormattableString.Invariant($"load of {load}");
            Add(new PriceSeries(constraint, tank.Id, null, _ => _ranges.OfLoad(load)));
        }
    }

    private void AddSingles(Network network)
    {
        foreach (SharedLimit limit in network.Limits.All)
        {
            _singles.Add(
                new SinglePrice(limit.PriceName, limit.Place, limit.First, limit.Last, _ranges.OfLimit(limit))
            );
        }

        foreach (WaitingCargo cargo in network.WaitingCargoes)
        {
            _singles.Add(new SinglePrice("anchoring", cargo.Leg.Id!, 0, _periods - 1, _ranges.OfWaitingCargo(cargo)));
        }
    }

    private double[] Spread(Func<PriceRange, double> value) =>
        [
            .. _series
                .SelectMany(row => Enumerable.Range(0, _periods).Select(row.In))
                .Concat(_singles.Select(single => single.Range))
                .Select(value),
        ];

    /// <summary>One constraint's multipliers, one for each period.</summary>
    private sealed record PriceSeries(string Constraint, string? Place, string? Type, Func<int, PriceRange> In);

    /// <summary>One multiplier that holds from a first period to a last.</summary>
    private sealed record SinglePrice(string Constraint, string Place, int First, int Last, PriceRange Range);
}
