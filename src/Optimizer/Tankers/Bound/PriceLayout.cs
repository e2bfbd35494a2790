using Optimizer.Lagrangian;

namespace Optimizer.Tankers.Bound;

/// <summary>Where each multiplier lies in the price vector, its range and scale, and its name in a plan.</summary>
/// <remarks>
/// A tanker has two prices: one for taking it at a source, and one for each period in which it exists. A single price
/// per harbour would be the running sum of the second, and every step would have to move all later periods together.
/// </remarks>
internal sealed class PriceLayout
{
    // An earlier multiplier this large, or NaN, makes its series unusable.
    private const double LargestWarmPrice = 1e30;

    private readonly BoundTuning _tuning;
    private readonly int _periods;
    private readonly int[] _firstOfSource;
    private readonly List<PriceSeries> _series = [];

    public PriceLayout(Sailings sailings, BoundTuning tuning)
    {
        _tuning = tuning;
        Network network = sailings.Network;
        _periods = network.Periods;
        _firstOfSource = new int[network.Harbours.Length];
        foreach ((int index, TankerType type) in network.Types.Index())
        {
            // With none owned the count can never fall short, and with no limit it can never be too high.
            double least = type.Owned > 0 ? -CheapestPeriodOfRental(network, index) : type.HireCost;
            double most = type.MaxRented is null ? type.HireCost : double.PositiveInfinity;
            double scale = sailings.PeriodCost[index] * tuning.HireScale;
            _series.Add(new PriceSeries("hire", null, type.Id, least, most, type.HireCost, scale));
        }

        foreach (int source in sailings.Sources)
        {
            _firstOfSource[source] = _series.Count * _periods;
            AddSource(sailings, source);
        }

        Scale = Spread(row => row.Scale);
        Least = Spread(row => row.Least);
        Most = Spread(row => row.Most);
    }

    public int Count => Scale.Length;

    /// <summary>By multiplier: its natural size, of which a step is a share.</summary>
    public double[] Scale { get; }

    public double[] Least { get; }

    public double[] Most { get; }

    /// <summary>
    /// The first of a type's prices for existing through a period: its hire, plus the value of the fleet's limit.
    /// </summary>
    public int Hire(int type) => type * _periods;

    /// <summary>The first of a source's prices for a unit of oil.</summary>
    public int Oil(int source) => _firstOfSource[source];

    /// <summary>The first of a source's prices for a tanker.</summary>
    public int Tanker(int source, int type) => _firstOfSource[source] + ((1 + type) * _periods);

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
        int found = 0;
        foreach ((int index, PriceSeries row) in _series.Index())
        {
            if (known[(row.Constraint, row.Place, row.Type)].FirstOrDefault() is { } series)
            {
                found++;
                int shift = Math.Max(0, firstPeriod - series.FirstPeriod),
                    tail = (int)(_tuning.WarmTailShare * _periods);
                for (int period = 0; period < _periods; period++)
                {
                    // Prices near the horizon's end are shaped by that end, so they move with it. The others keep their
                    // absolute period.
                    bool movesWithEnd = period >= _periods - tail && shift <= tail;
                    prices[(index * _periods) + period] = series.At(firstPeriod + period - (movesWithEnd ? shift : 0));
                }
            }
        }

        return 2 * found >= _series.Count ? prices : null;
    }

    public Multipliers ToMultipliers(double[] prices, int firstPeriod)
    {
        MultiplierSeries Named(PriceSeries row, double[] values) =>
            new(row.Constraint, row.Place, row.Type, firstPeriod, values);
        return new Multipliers([.. _series.Zip(prices.Chunk(_periods), Named)]);
    }

    /// <summary>
    /// The least that a rented tanker costs per period without carrying oil. A hire price below minus this would pay
    /// for renting without end.
    /// </summary>
    private static double CheapestPeriodOfRental(Network network, int type)
    {
        bool[] reached = [.. network.Harbours.Select(harbour => harbour.Role == HarbourRole.Supply)];
        var waiting = new Queue<int>(Enumerable.Range(0, reached.Length).Where(network.IsSupply));
        double least =
            network.Types[type].OperatingCost
            + network.Harbours.Max(harbour => harbour.Pierage.GetValueOrDefault(network.Types[type].Id));
        while (waiting.TryDequeue(out int harbour))
        {
            least = Math.Min(least, network.Pierage[harbour][type]);
            IEnumerable<Lane> outbound = network.LanesFrom[harbour].Select(lane => network.Lanes[lane]);
            foreach (Lane lane in outbound.Where(lane => lane.Type == type))
            {
                double feePerPeriod = (lane.Fee + lane.Toll) / Math.Min(lane.Lead, network.Periods);
                least = Math.Min(least, network.Types[type].OperatingCost + feePerPeriod);
                if (!reached[lane.To] && FleetSubproblem.NeedsNoSite(network, lane))
                {
                    reached[lane.To] = true;
                    waiting.Enqueue(lane.To);
                }
            }
        }

        return least;
    }

    private void AddSource(Sailings sailings, int source)
    {
        Network network = sailings.Network;
        Harbour harbour = network.Harbours[source];
        double infinity = double.PositiveInfinity,
            oilScale = sailings.UnitCost * _tuning.OilScale;
        _series.Add(
            network.IsSupply(source)
                ? new PriceSeries("supply", harbour.Id, null, 0, harbour.Supply is null ? 0 : infinity, 0, oilScale)
                : new PriceSeries("oil", harbour.Id, null, -infinity, infinity, sailings.UnitCost, oilScale)
        );
        foreach ((int index, TankerType type) in network.Types.Index())
        {
            double scale = _tuning.TankerScale * sailings.TripCost[index];
            var series = new PriceSeries(
                "tanker",
                harbour.Id,
                type.Id,
                -infinity,
                infinity,
                type.RentalCost / 2,
                scale
            );
            if (network.IsSupply(source))
            {
                // Here a tanker can always be returned for nothing, or rented.
                series = series with
                {
                    Least = 0,
                    Most = type.RentalCost,
                    Scale = Math.Min(scale, 2 * type.RentalCost),
                };
            }

            _series.Add(series);
        }
    }

    private double[] Spread(Func<PriceSeries, double> value) =>
        [.. _series.SelectMany(row => Enumerable.Repeat(value(row), _periods))];

    /// <summary>One constraint's multipliers over all periods, with their range, cold value and scale.</summary>
    private sealed record PriceSeries(
        string Constraint,
        string? Place,
        string? Type,
        double Least,
        double Most,
        double Start,
        double Scale
    );
}
