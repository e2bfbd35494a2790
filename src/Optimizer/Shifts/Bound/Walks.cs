namespace Optimizer.Shifts.Bound;

/// <summary>The two cheapest walks from a source to each destination, by the lots that they have given out on the way.</summary>
/// <remarks>The two come from different places, so that a walk which must not turn straight back always has one.</remarks>
internal sealed class Walks
{
    private readonly int _count;
    private readonly int _lots;
    private readonly int[] _mostAtOnce;

    /// <summary>At [to × count + from].</summary>
    private readonly double[] _legs;
    private readonly double[] _fromSource,
        _toBase,
        _fromBase;

    /// <summary>At [lots × count + destination]: the walks that arrive there, and those that leave.</summary>
    private readonly (Way Best, Way Other)[] _arriving,
        _leaving;

    /// <summary>By lots, the destination from which the base is cheapest to reach.</summary>
    private readonly int[] _beforeBase;

    public Walks(int[] places, Func<int, int, double> between, Func<int, double> fromSource, int[] mostAtOnce, int lots)
    {
        (_count, _lots, _mostAtOnce) = (places.Length, lots, mostAtOnce);
        _legs =
        [
            .. places
                .Index()
                .SelectMany(
                    _ => places.Index(),
                    (to, from) => to.Index == from.Index ? double.PositiveInfinity : between(from.Item, to.Item)
                ),
        ];
        _fromSource = [.. places.Select(fromSource)];
        _toBase = [.. places.Select(place => between(place, Travel.Base))];
        _fromBase = [.. places.Select(place => between(Travel.Base, place))];
        (_arriving, _leaving) = (new (Way, Way)[lots * _count], new (Way, Way)[lots * _count]);
        _beforeBase = new int[lots];
    }

    public (Way Best, Way Other) To(int destination, int lots) => _arriving[(lots * _count) + destination];

    /// <summary>Finds every walk, given what each lot earns at each destination.</summary>
    public void Extend(double[] prizes)
    {
        for (int destination = 0; destination < _count; destination++)
        {
            _arriving[destination] = (new Way(_fromSource[destination], Way.Afresh, 0), Way.None);
        }

        for (int lots = 1; lots < _lots; lots++)
        {
            Leave(lots, prizes);
            Arrive(lots);
        }
    }

    /// <summary>The drops, in lots, of a walk before it arrives at a destination.</summary>
    public IEnumerable<(int Destination, int Lots)> Before(int destination, int lots, bool other)
    {
        for (Way way = other ? To(destination, lots).Other : To(destination, lots).Best; lots > 0; )
        {
            int from = way.From == Way.Afresh ? _beforeBase[lots] : way.From;
            (Way best, Way second) = _leaving[(lots * _count) + from];
            Way left = way.From != Way.Afresh && best.From == destination ? second : best;
            yield return (from, left.Lots);
            (destination, lots) = (from, lots - left.Lots);
            way =
                To(destination, lots).Best.From == left.From ? To(destination, lots).Best : To(destination, lots).Other;
        }
    }

    private static void Offer(ref (Way Best, Way Other) ways, Way way)
    {
        if (way.Cost < ways.Best.Cost)
        {
            ways = (way, way.From == ways.Best.From ? ways.Other : ways.Best);
        }
        else if (way.Cost < ways.Other.Cost && way.From != ways.Best.From)
        {
            ways.Other = way;
        }
    }

    private void Leave(int lots, double[] prizes)
    {
        double toBase = double.PositiveInfinity;
        for (int at = 0; at < _count; at++)
        {
            (Way Best, Way Other) ways = (Way.None, Way.None);
            for (int given = 1; given <= Math.Min(lots, _mostAtOnce[at]); given++)
            {
                (Way best, Way other) = To(at, lots - given);
                Offer(ref ways, new Way(best.Cost - (prizes[at] * given), best.From, given));
                Offer(ref ways, new Way(other.Cost - (prizes[at] * given), other.From, given));
            }

            _leaving[(lots * _count) + at] = ways;
            if (ways.Best.Cost + _toBase[at] < toBase)
            {
                (toBase, _beforeBase[lots]) = (ways.Best.Cost + _toBase[at], at);
            }
        }
    }

    private void Arrive(int lots)
    {
        ReadOnlySpan<(Way Best, Way Other)> leaving = _leaving.AsSpan(lots * _count, _count);
        double atBase = leaving[_beforeBase[lots]].Best.Cost + _toBase[_beforeBase[lots]];
        for (int to = 0; to < _count; to++)
        {
            (Way Best, Way Other) ways = (new Way(atBase + _fromBase[to], Way.Afresh, 0), Way.None);
            ReadOnlySpan<double> legs = _legs.AsSpan(to * _count, _count);
            for (int from = 0; from < legs.Length; from++)
            {
                double cost =
                    legs[from] + (leaving[from].Best.From == to ? leaving[from].Other.Cost : leaving[from].Best.Cost);
                if (cost < ways.Other.Cost)
                {
                    Offer(ref ways, new Way(cost, from, 0));
                }
            }

            _arriving[(lots * _count) + to] = ways;
        }
    }
}

/// <summary>A walk's reduced cost, the destination before its last, and the lots that it gave to its last.</summary>
internal readonly record struct Way(double Cost, int From, int Lots)
{
    /// <summary>In place of a destination, for a walk that comes from a source or from the base.</summary>
    public const int Afresh = -1;

    public static Way None => new(double.PositiveInfinity, -2, 0);
}
