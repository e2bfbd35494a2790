using Optimizer.Lagrangian;

namespace Optimizer.Road.Bound;

/// <summary>
/// The Lagrangian dual that prices what customers share, and leaves one lot-sizing problem for each. Its value is a
/// true bound.
/// </summary>
/// <remarks>
/// There are three multipliers for each period: on the number of vehicles, on the depot's stock, and on the fewest
/// whole tours that can have carried what is needed by then.
/// </remarks>
internal sealed class RoadDual
{
    private const int ColdIterations = 240;
    private const int WarmIterations = 120;
    private const double ColdStep = 0.05;
    private const double WarmStep = 0.015;
    private const double LastStep = 0.001;

    private static readonly string[] Constraints = ["vehicle", "depot-stock", "fewest-tours"];

    private readonly RoadModel _model;
    private readonly LotSizing _lotSizing;
    private readonly TourCostAllocation _shares;
    private readonly DualAscent _ascent;
    private readonly int _periods;
    private readonly double[] _fewestTours;
    private readonly double[] _slopes;
    private double[] _best;
    private bool _atTheTop;

    /// <param name="model">The model.</param>
    /// <param name="earlier">Multipliers to start from, where they fit.</param>
    /// <param name="firstPeriod">The absolute period of the model's first.</param>
    public RoadDual(RoadModel model, Multipliers earlier, int firstPeriod)
    {
        (_model, _periods, _lotSizing) = (model, model.Periods, new LotSizing(model));
        _slopes = new double[Constraints.Length * _periods];
        _fewestTours =
        [
            .. Enumerable
                .Range(0, _periods)
                .Select(period =>
                    Math.Ceiling(
                        (
                            Enumerable
                                .Range(0, model.Customers)
                                .Sum(customer => model.MinDelivered[(customer * _periods) + period]) / model.Capacity
                        ) - 1e-9
                    )
                ),
        ];
        _best = new double[_slopes.Length];
        (Bound, _shares) = TourCostAllocation
            .Candidates(model)
            .Select(candidate => (Value: Evaluate(_best, candidate), Shares: candidate))
            .MaxBy(tried => tried.Value);
        double[]? carried = Read(earlier, firstPeriod);
        WarmStarted = carried is not null;
        if (carried is not null)
        {
            Try(carried);
        }

        double load =
            model.TourCost.Average()
            + _shares.Reach.Average()
            + (model.Capacity * model.UnitCost.Average(Math.Abs) / _periods);
        _ascent = new DualAscent(
            _best,
            [
                .. Enumerable
                    .Range(0, _slopes.Length)
                    .Select(index => index / _periods == 1 ? load / model.Capacity : load),
            ]
        );
    }

    public double Bound { get; private set; }

    public int Iterations { get; private set; }

    public bool WarmStarted { get; }

    public bool Finished => _atTheTop || Iterations >= (WarmStarted ? WarmIterations : ColdIterations);

    /// <summary>What one more vehicle is worth in each period.</summary>
    public double[] VehiclePrices => _best[.._periods];

    public void Step()
    {
        double[] point = _ascent.Point;
        Try(point);
        _atTheTop = point.Zip(_slopes).All(price => price.Second == 0 || (price.First == 0 && price.Second < 0));
        double first = WarmStarted ? WarmStep : ColdStep,
            progress = (double)Iterations++ / (WarmStarted ? WarmIterations : ColdIterations);
        _ascent.Step(_slopes, first * Math.Pow(LastStep / first, progress), meanWeight: 0.1);
        for (int index = 0; index < point.Length; index++)
        {
            point[index] = Math.Max(0, point[index]);
        }

        if (Iterations % 8 == 0)
        {
            Try(_ascent.Mean);
        }
    }

    public Multipliers ToMultipliers(int firstPeriod) =>
        new([
            .. Constraints.Select(
                (constraint, row) =>
                    new MultiplierSeries(
                        constraint,
                        null,
                        null,
                        firstPeriod,
                        [.. _best.Skip(row * _periods).Take(_periods).Select(price => price * StepsPerUnit(row))]
                    )
            ),
        ]);

    private double StepsPerUnit(int row) => row == 1 ? _model.Grid.StepsPerUnit : 1;

    private double[]? Read(Multipliers earlier, int firstPeriod)
    {
        MultiplierSeries?[] found =
        [
            .. Constraints.Select(constraint =>
                earlier.Series.FirstOrDefault(series =>
                    series.Constraint == constraint
                    && series.Values.Count > 0
                    && series.Values.All(price => price is >= 0 and < 1e18)
                    && series.FirstPeriod < (long)firstPeriod + _periods
                    && firstPeriod <= (long)series.FirstPeriod + series.Values.Count
                )
            ),
        ];
        return found.Contains(null)
            ? null
            :
            [
                .. found.SelectMany(
                    (series, row) =>
                        Enumerable
                            .Range(firstPeriod, _periods)
                            .Select(period =>
                                row == 1 && _model.Supply is null ? 0 : series!.At(period) / StepsPerUnit(row)
                            )
                ),
            ];
    }

    private void Try(double[] point)
    {
        double value = Evaluate(point, _shares);
        (Bound, _best) = value > Bound ? (value, [.. point]) : (Bound, _best);
    }

    // With n tours in a period, deliveries ≤ capacity · n is priced at κ = max(0, a tour's cost + vehicle −
    // fewest-tours) / capacity.
    // That leaves n to be chosen alone in [0, fleet], at a cost that is never positive.
    private double Evaluate(double[] point, TourCostAllocation shares)
    {
        double nearest = shares.Reach.Min(),
            value = _model.Constant,
            laterStock = 0,
            laterTours = 0;
        double[] common = new double[_periods],
            prices = new double[_periods],
            delivered = new double[_periods];
        bool[] roomIsFree = new bool[_periods];
        for (int period = _periods - 1; period >= 0; period--)
        {
            laterStock += point[_periods + period];
            laterTours += point[(2 * _periods) + period];
            double tour = _model.TourCost[period] + nearest - laterTours,
                room = Math.Max(0, tour + point[period]);
            (common[period], roomIsFree[period]) = ((room / _model.Capacity) + laterStock, tour + point[period] < 0);
            value +=
                (_model.Fleet[period] * Math.Min(0, tour - room))
                + (point[(2 * _periods) + period] * _fewestTours[period])
                - (point[_periods + period] * (_model.Supply?[period] ?? 0));
        }

        for (int customer = 0; customer < _model.Customers; customer++)
        {
            double own = shares.Carriage[customer] + ((shares.Reach[customer] - nearest) / _model.Capacity);
            for (int period = 0; period < _periods; period++)
            {
                prices[period] = common[period] + own;
            }

            value += _lotSizing.Solve(customer, shares.Visit[customer], prices, delivered);
        }

        double sent = 0,
            driven = 0;
        for (int period = 0; period < _periods; period++)
        {
            double tours = roomIsFree[period] ? _model.Fleet[period] : delivered[period] / _model.Capacity;
            _slopes[period] = tours - _model.Fleet[period];
            _slopes[_periods + period] = (sent += delivered[period]) - _model.Supply?[period] ?? 0;
            _slopes[(2 * _periods) + period] = _fewestTours[period] - (driven += tours);
        }

        return value;
    }
}
