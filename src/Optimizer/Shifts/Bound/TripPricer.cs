namespace Optimizer.Shifts.Bound;

/// <summary>Finds for each destination the least reduced cost per unit of any trip through it.</summary>
/// <remarks>
/// <para>
/// A trip is relaxed to a walk from a source back to one, which may pass the base, over the cheapest ways between
/// places. A shift's drops at one destination are taken as one, so a walk never returns to where it just was unless it
/// has passed the base. This is the q-route bound of Christofides, Mingozzi and Toth.
/// </para>
/// <para>
/// Loads are counted in lots, which are equal parts of the largest load, with each limit rounded up. That keeps the
/// bound valid: a ratio of linear terms is least at a vertex of the feasible quantities, and every vertex is in whole
/// lots.
/// </para>
/// </remarks>
internal sealed class TripPricer
{
    private const int Lots = 40;

    private readonly int _count;
    private readonly double _lot;
    private readonly int[] _mostInAShift;
    private readonly int[] _mostInATrip;
    private readonly Walks _outward;
    private readonly Walks _homeward;

    /// <summary>
    /// By destination, the lots that its best walk delivers before it, at it and after it, and whether that walk takes
    /// the second-best way out or home.
    /// </summary>
    private readonly (int Before, int At, int After, bool OtherWayOut, bool OtherWayHome)[] _best;

    public TripPricer(ShiftModel model, DeliveryLimits[] limits)
    {
        var costs = new LeastCosts(model);
        _count = limits.Length;
        _lot = limits.Max(each => each.Load) / Lots;
        int LotsIn(double units) => (int)Math.Clamp(Math.Ceiling((units / _lot) - 1e-9), 1, Lots);
        _mostInAShift = [.. limits.Select(each => LotsIn(each.InAShift))];
        _mostInATrip = [.. limits.Select(each => LotsIn(each.Load))];
        int[] places = [.. model.Servable.Select(index => model.Destinations[index].Place)];
        _outward = new Walks(places, (from, to) => costs.Between(from, to), costs.FromALoad, _mostInAShift, Lots);
        _homeward = new Walks(places, (from, to) => costs.Between(to, from), costs.ToASource, _mostInAShift, Lots);
        _best = new (int, int, int, bool, bool)[_count];
        Credit = costs.Credit;
    }

    /// <summary>By how much trailers' first and last trips may cost less than walks from a source and back.</summary>
    public double Credit { get; }

    /// <summary>About the nanoseconds of one pricing.</summary>
    public static long EffortFor(int destinations) => 20_000 + (2L * Lots * destinations * (destinations + (2 * Lots)));

    public double[] ReducedCostsPerUnit(double[] prices)
    {
        double[] prizes = [.. prices.Select(price => price * _lot)];
        _outward.Extend(prizes);
        _homeward.Extend(prizes);
        return
        [
            .. Enumerable
                .Range(0, _count)
                .Select(destination => BestWalkThrough(destination, prizes[destination]) / _lot),
        ];
    }

    /// <summary>
    /// What each destination gets in all, if for each one its best walk is driven often enough to carry its total. A
    /// walk also delivers to the others on it.
    /// </summary>
    public double[] CarriedWith(double[] totals)
    {
        double[] carried = new double[_count];
        for (int destination = 0; destination < _count; destination++)
        {
            (int before, int at, int after, bool otherOut, bool otherHome) = _best[destination];
            double perLot = totals[destination] / (before + at + after);
            carried[destination] += perLot * at;
            foreach (
                (int other, int lots) in _outward
                    .Before(destination, before, otherOut)
                    .Concat(_homeward.Before(destination, after, otherHome))
            )
            {
                carried[other] += perLot * lots;
            }
        }

        return carried;
    }

    /// <summary>
    /// The least reduced cost per lot of any walk through a destination, which it records in <see cref="_best"/>.
    /// </summary>
    private double BestWalkThrough(int destination, double prize)
    {
        double least = double.PositiveInfinity;
        int most = _mostInATrip[destination];
        for (int before = 0; before < most; before++)
        {
            for (int after = 0; before + after < most; after++)
            {
                (WalkLabel there, WalkLabel otherThere) = _outward.To(destination, before);
                (WalkLabel back, WalkLabel otherBack) = _homeward.To(destination, after);

                // If both halves pass the same neighbour, the walk would turn straight back, so one takes its second
                // best.
                bool turnsBack = there.From == back.From && there.From != WalkLabel.SourceOrBase;
                bool otherOut = turnsBack && otherThere.Cost + back.Cost < there.Cost + otherBack.Cost,
                    otherHome = turnsBack && !otherOut;
                double cost = (otherOut ? otherThere : there).Cost + (otherHome ? otherBack : back).Cost;

                // The ratio is monotone in the lots delivered here, so only the fewest and the most are tried.
                foreach (int at in (ReadOnlySpan<int>)[1, Math.Min(_mostInAShift[destination], most - before - after)])
                {
                    double perLot = (cost - (prize * at)) / (before + at + after);
                    if (perLot < least)
                    {
                        (least, _best[destination]) = (perLot, (before, at, after, otherOut, otherHome));
                    }
                }
            }
        }

        return least;
    }
}
