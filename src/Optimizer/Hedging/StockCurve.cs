using Optimizer.Lagrangian;

namespace Optimizer.Hedging;

/// <summary>
/// The expected cost of a planned stock, where the actual stock differs by a normal error. It is convex and piecewise
/// linear.
/// </summary>
/// <remarks>
/// The error is taken at nine points, each the mean of a slice of the normal distribution. Every method then minimises
/// exactly the same function, so a bound from one holds for the plans of another.
/// </remarks>
internal sealed class StockCurve
{
    // A limit further away than this many deviations stands for "no limit".
    private const double NoLimitDeviations = 1e6;

    // The slices end at ±0.35, ±1, ±1.65 and ±2.3 deviations.
    private static readonly (double Deviations, double Weight)[] Errors =
    [
        (-2.643, 0.01072),
        (-1.9079, 0.03875),
        (-1.2795, 0.10919),
        (-0.6517, 0.20451),
        (0, 0.27366),
        (0.6517, 0.20451),
        (1.2795, 0.10919),
        (1.9079, 0.03875),
        (2.643, 0.01072),
    ];

    /// <summary>The curve at each knot.</summary>
    private readonly double[] _values;

    /// <param name="stdDev">The error's standard deviation; 0 where the stock is certain.</param>
    /// <param name="holding">For each unit above zero.</param>
    /// <param name="backlog">For each unit below zero.</param>
    /// <param name="floor">The least stock. The curve is exact from here to the top, and straight beyond.</param>
    /// <param name="top">The most stock.</param>
    /// <param name="breach">For each unit by which the error takes the stock past either.</param>
    /// <param name="target">A stock below which each unit has a price, and that price.</param>
    public StockCurve(
        double stdDev,
        double holding,
        double backlog,
        double floor,
        double top,
        double breach,
        (double Level, double Price) target = default
    )
    {
        // Each hinge costs Price · max(0, Side · (stock − At)).
        (double At, double Price, int Side)[] limits = [(floor, breach, -1), (top, breach, 1)];
        (double At, double Price, int Side)[] certain =
        [
            (0, holding, 1),
            (0, backlog, -1),
            .. limits.Where(limit => Math.Abs(limit.At) < NoLimitDeviations * stdDev),
            (target.Level, target.Price, -1),
        ];
        (double Deviations, double Weight)[] errors = stdDev > 0 ? Errors : [(0, 1)];
        (double At, double Price, int Side)[] hinges =
        [
            .. certain
                .Where(hinge => hinge.Price > 0)
                .SelectMany(hinge =>
                    errors.Select(error =>
                        (hinge.At + (error.Deviations * stdDev), hinge.Price * error.Weight, hinge.Side)
                    )
                ),
        ];
        Knots =
        [
            .. hinges
                .Select(hinge => hinge.At)
                .Where(at => at > floor && at < top)
                .Append(Math.Clamp(0, floor, top))
                .Distinct()
                .Order(),
        ];
        _values =
        [
            .. Knots.Select(knot => hinges.Sum(hinge => hinge.Price * Math.Max(0, hinge.Side * (knot - hinge.At)))),
        ];
        double SlopeWhere(Func<double, bool> isPassed) =>
            hinges.Sum(hinge => isPassed(hinge.At) == (hinge.Side > 0) ? hinge.Side * hinge.Price : 0);
        Slopes = [SlopeWhere(at => at < Knots[0]), .. Knots.Select(knot => SlopeWhere(at => at <= knot))];
        Cheapest = Minimiser(floor, top);
    }

    /// <summary>Where the slope changes, in rising order; never empty.</summary>
    public double[] Knots { get; }

    /// <summary>The slope before each knot, and then the one after the last.</summary>
    public double[] Slopes { get; }

    /// <summary>The best stock within the limits, which is the safety stock.</summary>
    public double Cheapest { get; }

    public double At(double stock) => OnPiece(PieceOf(stock), stock);

    /// <summary>The cost of one more unit.</summary>
    public double Slope(double stock) => Slopes[PieceOf(stock)];

    /// <summary>The value of one piece's line, which nowhere lies above the curve.</summary>
    public double OnPiece(int piece, double stock)
    {
        int knot = Math.Max(0, piece - 1);
        return _values[knot] + (Slopes[piece] * (stock - Knots[knot]));
    }

    /// <summary>costs[i] += the curve at first + i · step.</summary>
    public void AddTo(Span<double> costs, double first, double step)
    {
        for (int piece = PieceOf(first), done = 0; done < costs.Length; piece++)
        {
            int end =
                piece == Knots.Length
                    ? costs.Length
                    : (int)Math.Clamp(Math.Ceiling((Knots[piece] - first) / step), done, costs.Length);
            MinPlus.AddLine(costs[done..end], OnPiece(piece, first + (done * step)), Slopes[piece] * step);
            done = end;
        }
    }

    /// <summary>
    /// costs[i] += the least of the curve, within the limits, from first + i · step to one step further.
    /// </summary>
    public void AddLeastTo(Span<double> costs, double first, double step)
    {
        double cell = Math.Floor((Cheapest - first) / step);
        int below = (int)Math.Clamp(cell, 0, costs.Length),
            above = (int)Math.Clamp(cell + 1, 0, costs.Length);
        AddTo(costs[..below], first + step, step);
        AddTo(costs[below..above], Cheapest, step);
        AddTo(costs[above..], first + (above * step), step);
    }

    private double Minimiser(double floor, double top)
    {
        int rising = Array.FindIndex(Slopes, slope => slope >= 0);
        if (rising < 0)
        {
            return top;
        }

        return rising == 0 && Slopes[0] > 0 ? floor : Knots[Math.Max(0, rising - 1)];
    }

    private int PieceOf(double stock)
    {
        int piece = 0;
        while (piece < Knots.Length && Knots[piece] <= stock)
        {
            piece++;
        }

        return piece;
    }
}
