using Optimizer.Lagrangian;
using Optimizer.Road.Checking;
using Optimizer.Solvers;

namespace Optimizer.Road.Bound;

/// <summary>
/// The Lagrangian dual that prices what customers share, and leaves one lot-sizing problem for each. Its value is a
/// true bound.
/// </summary>
/// <remarks>
/// <para>
/// Routing is relaxed first: <see cref="TourCostAllocation"/> replaces the tours' costs by charges v, R and c on each
/// customer i, which never add up to more. What remains of a period t is its number of tours n[t], each at the cost
/// f[t] + min R, and its total delivery D[t]. With Q the capacity, these rows are then priced:
/// </para>
/// <code>
/// μ[t] ≥ 0   vehicle        n[t] ≤ Fleet[t]
/// σ[t] ≥ 0   depot-stock    Σ(s ≤ t) D[s] ≤ Supply[t]
/// ν[t] ≥ 0   fewest-tours   Σ(s ≤ t) n[s] ≥ M[t] = ⌈Σ(i) MinDelivered[i,t] / Q⌉
/// κ[t] ≥ 0                  D[t] ≤ Q · n[t], where κ[t] is not searched for but set to max(0, a[t]) / Q
///
/// a[t]   = f[t] + min R + μ[t] − Σ(s ≥ t) ν[s]
/// p[i,t] = κ[t] + Σ(s ≥ t) σ[s] + c[i] + (R[i] − min R) / Q
/// L(λ)   = Constant + Σ(i) LotSizing(i, v[i], p[i])
///          + Σ(t) (Fleet[t] · (min(0, a[t]) − μ[t]) − σ[t] · Supply[t] + ν[t] · M[t])
/// </code>
/// <para>
/// The term Fleet[t] · min(0, a[t]) is the best n[t] in [0, Fleet[t]], and <see cref="LotSizing"/> is exact. Every plan
/// with no shortage keeps the priced rows, so L(λ) is at most its objective for any λ = (μ, σ, ν) ≥ 0.
/// </para>
/// </remarks>
internal sealed class RoadDual
{
    // Multipliers and subgradients are at [row × periods + period].
    private const int VehicleRow = 0;
    private const int StockRow = 1;
    private const int FewestToursRow = 2;

    // Keeps rounding from lifting a whole number of loads to the next.
    private const double LoadTolerance = 1e-9;

    // An earlier multiplier as large as this is taken for corrupt.
    private const double MaxMultiplier = 1e18;

    private static readonly string[] Constraints = ["vehicle", "depot-stock", "fewest-tours"];

    private readonly RoadDualTuning _tuning = RoadDualTuning.Default;
    private readonly RoadModel _model;
    private readonly bool _selfChecking;
    private readonly LotSizing _lotSizing;
    private readonly TourCostAllocation _allocation;
    private readonly DualAscent _ascent;
    private readonly int _periods;
    private readonly double[] _fewestTours;

    // At the point last evaluated.
    private readonly double[] _subgradient;
    private double[] _best;
    private bool _optimal;

    /// <param name="model">The model.</param>
    /// <param name="earlier">Multipliers to start from, where they fit.</param>
    /// <param name="firstPeriod">The absolute period of the model's first.</param>
    /// <param name="selfChecking">Whether to recompute each value from the subproblems' solutions.</param>
    public RoadDual(RoadModel model, Multipliers earlier, int firstPeriod, bool selfChecking = false)
    {
        (_model, _periods, _selfChecking) = (model, model.Periods, selfChecking);
        _lotSizing = new LotSizing(model);
        _fewestTours = [.. Enumerable.Range(0, _periods).Select(FewestToursBy)];
        _subgradient = new double[Constraints.Length * _periods];
        _best = new double[_subgradient.Length];

        // The allocation that is best at λ = 0 is kept throughout.
        (Bound, _allocation) = TourCostAllocation
            .Candidates(model, _tuning.RadialWeights)
            .Select(candidate => (Value: Evaluate(_best, candidate), Allocation: candidate))
            .MaxBy(tried => tried.Value);
        if (Read(earlier, firstPeriod) is double[] carried)
        {
            WarmStarted = true;
            KeepIfBetter(carried);
        }

        _ascent = new DualAscent(_best, MultiplierScales());
    }

    /// <summary>The greatest L(λ) so far.</summary>
    public double Bound { get; private set; }

    public int Iterations { get; private set; }

    public bool WarmStarted { get; }

    public bool Finished => _optimal || Iterations >= Schedule.Iterations;

    /// <summary>What one more vehicle is worth in each period: the best μ.</summary>
    public double[] VehiclePrices => _best[.._periods];

    private (int Iterations, double FirstStep) Schedule => WarmStarted ? _tuning.WarmStart : _tuning.ColdStart;

    /// <summary>One projected subgradient step.</summary>
    public void Step()
    {
        double[] point = _ascent.Point;
        KeepIfBetter(point);

        // The point is optimal if its subgradient projects to 0.
        _optimal = point.Zip(_subgradient).All(row => row.Second == 0 || (row.First == 0 && row.Second < 0));
        (int iterations, double firstStep) = Schedule;
        double step = firstStep * Math.Pow(_tuning.LastStep / firstStep, (double)Iterations / iterations);
        _ascent.Step(_subgradient, step, _tuning.MeanWeight);
        for (int index = 0; index < point.Length; index++)
        {
            point[index] = Math.Max(0, point[index]);
        }

        Iterations++;
        if (Iterations % _tuning.IterationsPerMean == 0)
        {
            KeepIfBetter(_ascent.Mean);
        }
    }

    /// <summary>The best multipliers, in the scenario's units.</summary>
    public Multipliers ToMultipliers(int firstPeriod)
    {
        MultiplierSeries SeriesOf(string constraint, int row)
        {
            double[] prices = [.. _best.Skip(At(row, 0)).Take(_periods).Select(price => price * StepsPerUnit(row))];
            return new MultiplierSeries(constraint, null, null, firstPeriod, prices);
        }

        return new Multipliers([.. Constraints.Select(SeriesOf)]);
    }

    private int At(int row, int period) => (row * _periods) + period;

    private double StepsPerUnit(int row) => row == StockRow ? _model.Grid.StepsPerUnit : 1;

    private double FewestToursBy(int period)
    {
        double required = Enumerable
            .Range(0, _model.Customers)
            .Sum(customer => _model.MinDelivered[(customer * _periods) + period]);
        return Math.Ceiling((required / _model.Capacity) - LoadTolerance);
    }

    /// <summary>
    /// A tour's multipliers are on the scale of a full load's cost, and the depot's on that of one step.
    /// </summary>
    private double[] MultiplierScales()
    {
        double holding = _model.Capacity * _model.UnitCost.Average(Math.Abs) / _periods;
        double fullLoad = _model.TourCost.Average() + _allocation.RadialCharge.Average() + holding;
        double[] scales = [.. Enumerable.Repeat(fullLoad, _subgradient.Length)];
        scales.AsSpan(At(StockRow, 0), _periods).Fill(fullLoad / _model.Capacity);
        return scales;
    }

    /// <summary>Null unless every row has a sound series that overlaps the horizon or ends just before it.</summary>
    private double[]? Read(Multipliers earlier, int firstPeriod)
    {
        bool Fits(MultiplierSeries series) =>
            series.Values.Count > 0
            && series.Values.All(price => price is >= 0 and < MaxMultiplier)
            && series.FirstPeriod < (long)firstPeriod + _periods
            && firstPeriod <= (long)series.FirstPeriod + series.Values.Count;

        double[] point = new double[_subgradient.Length];
        foreach ((int row, string constraint) in Constraints.Index())
        {
            if (earlier.Series.FirstOrDefault(each => each.Constraint == constraint && Fits(each)) is not { } series)
            {
                return null;
            }

            // A row that the model lacks must have no price.
            bool absent = row == StockRow && _model.Supply is null;
            for (int period = 0; period < _periods; period++)
            {
                point[At(row, period)] = absent ? 0 : series.At(firstPeriod + period) / StepsPerUnit(row);
            }
        }

        return point;
    }

    private void KeepIfBetter(double[] point)
    {
        double value = Evaluate(point, _allocation);
        if (value > Bound)
        {
            (Bound, _best) = (value, [.. point]);
        }
    }

    /// <summary>Returns L(λ), and leaves a subgradient at λ in <see cref="_subgradient"/>.</summary>
    private double Evaluate(double[] point, TourCostAllocation allocation)
    {
        double minRadial = allocation.RadialCharge.Min();
        double value = _model.Constant;

        // κ[t] + Σ(s ≥ t) σ[s], and whether a[t] < 0.
        double[] commonPrice = new double[_periods];
        bool[] usesWholeFleet = new bool[_periods];
        (double laterStockPrices, double laterTourPrices) = (0, 0);
        for (int period = _periods - 1; period >= 0; period--)
        {
            double stockPrice = point[At(StockRow, period)];
            double tourPrice = point[At(FewestToursRow, period)];
            laterStockPrices += stockPrice;
            laterTourPrices += tourPrice;
            double tourCost = _model.TourCost[period] + minRadial - laterTourPrices;
            double reducedCost = tourCost + point[At(VehicleRow, period)];
            double fullLoadPrice = Math.Max(0, reducedCost);
            commonPrice[period] = (fullLoadPrice / _model.Capacity) + laterStockPrices;
            usesWholeFleet[period] = reducedCost < 0;

            // The first term is Fleet · (min(0, a) − μ).
            value +=
                (_model.Fleet[period] * Math.Min(0, tourCost - fullLoadPrice))
                + (tourPrice * _fewestTours[period])
                - (stockPrice * (_model.Supply?[period] ?? 0));
        }

        double[] prices = new double[_periods];
        double[] delivered = new double[_periods];
        double relaxedCost = _model.Constant;
        for (int customer = 0; customer < _model.Customers; customer++)
        {
            double ownPrice =
                allocation.UnitCharge[customer] + ((allocation.RadialCharge[customer] - minRadial) / _model.Capacity);
            for (int period = 0; period < _periods; period++)
            {
                prices[period] = commonPrice[period] + ownPrice;
            }

            value += _lotSizing.Solve(customer, allocation.VisitCharge[customer], prices, delivered);
            relaxedCost += _selfChecking
                ? RelaxedCostOf(customer, allocation.VisitCharge[customer], ownPrice, prices)
                : 0;
        }

        (double shipped, double driven) = (0, 0);
        for (int period = 0; period < _periods; period++)
        {
            double tours = usesWholeFleet[period] ? _model.Fleet[period] : delivered[period] / _model.Capacity;
            shipped += delivered[period];
            driven += tours;
            _subgradient[At(VehicleRow, period)] = tours - _model.Fleet[period];
            _subgradient[At(StockRow, period)] = _model.Supply is null ? 0 : shipped - _model.Supply[period];
            _subgradient[At(FewestToursRow, period)] = _fewestTours[period] - driven;
            relaxedCost += _selfChecking ? tours * (_model.TourCost[period] + minRadial) : 0;
        }

        if (_selfChecking)
        {
            double[] priced = [.. point.Zip(_subgradient, (price, slope) => price * slope)];
            double scale = 1 + Math.Abs(_model.Constant) + priced.Sum(Math.Abs);
            SelfCheck.Equal("L(λ)", value, relaxedCost + priced.Sum(), scale);
        }

        return value;
    }

    /// <summary>
    /// For the checking mode: what a customer's best deliveries at some prices cost without the multipliers.
    /// </summary>
    private double RelaxedCostOf(int customer, double visitCharge, double ownPrice, double[] prices)
    {
        double[] quantities = new double[_periods];
        _lotSizing.Solve(customer, visitCharge, prices, quantities);
        return RecomputedTours.StockCost(_model, customer, quantities)
            + quantities.Sum(quantity => quantity > 0 ? visitCharge + (ownPrice * quantity) : 0);
    }
}
