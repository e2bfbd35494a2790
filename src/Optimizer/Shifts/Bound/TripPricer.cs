namespace Optimizer.Shifts.Bound;

/// <summary>Finds for each destination the least reduced cost per unit of any trip through it.</summary>
/// <remarks>
/// <para>
/// A trip is relaxed to a walk from a source back to one, which may pass the base, over the cheapest ways between places.
/// A shift's drops at one destination are taken as one, so a walk never returns to where it just was unless it has passed
/// the base. This is the q-route bound of Christofides, Mingozzi and Toth.
/// </para>
/// <para>
/// Loads are counted in lots, with each limit rounded up. That loses no trip: a ratio of linear terms is least at a corner
/// of the quantities, and every corner is in whole lots.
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

    /// <summary>By destination, the lots that its best walk gives out before it, at it and after it.</summary>
    private readonly (int Before, int At, int After, bool OtherWayOut, bool OtherWayHome)[] _best;

    public TripPricer(ShiftModel model, Demand[] demands)
    {
        var costs = new LeastCosts(model);
        _count = demands.Length;
        _lot = demands.Max(demand => demand.Load) / Lots;
        int LotsIn(double units) => (int)Math.Clamp(Math.Ceiling((units / _lot) - 1e-9), 1, Lots);
        _mostInAShift = [.. demands.Select(demand => LotsIn(demand.InAShift))];
        _mostInATrip = [.. demands.Select(demand => LotsIn(demand.Load))];
        int[] places = [.. model.Served.Select(index => model.Destinations[index].Place)];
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
        return [.. Enumerable.Range(0, _count).Select(destination => Through(destination, prizes[destination]) / _lot)];
    }

    /// <summary>What each destination gets if each has its total brought by its own best walk.</summary>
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

    private double Through(int destination, double prize)
    {
        double least = double.PositiveInfinity;
        int most = _mostInATrip[destination];
        for (int before = 0; before < most; before++)
        {
            for (int after = 0; before + after < most; after++)
            {
                (Way there, Way otherThere) = _outward.To(destination, before);
                (Way back, Way otherBack) = _homeward.To(destination, after);
                bool returns = there.From == back.From && there.From != Way.Afresh;
                bool otherOut = returns && otherThere.Cost + back.Cost < there.Cost + otherBack.Cost,
                    otherHome = returns && !otherOut;
                double cost = (otherOut ? otherThere : there).Cost + (otherHome ? otherBack : back).Cost;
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
