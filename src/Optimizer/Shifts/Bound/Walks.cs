namespace Optimizer.Shifts.Bound;

/// <summary>
/// The two cheapest walks from a source to each destination, for each number of lots delivered on the way.
/// </summary>
/// <remarks>
/// The two arrive from different places, so one of them can always go on to any neighbour without turning straight
/// back.
/// </remarks>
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
    private readonly (WalkLabel Best, WalkLabel Other)[] _arriving,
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
        (_arriving, _leaving) = (new (WalkLabel, WalkLabel)[lots * _count], new (WalkLabel, WalkLabel)[lots * _count]);
        _beforeBase = new int[lots];
    }

    public (WalkLabel Best, WalkLabel Other) To(int destination, int lots) => _arriving[(lots * _count) + destination];

    /// <summary>Finds every walk, given what each lot earns at each destination.</summary>
    public void Extend(double[] prizes)
    {
        for (int destination = 0; destination < _count; destination++)
        {
            _arriving[destination] = (
                new WalkLabel(_fromSource[destination], WalkLabel.SourceOrBase, 0),
                WalkLabel.None
            );
        }

        for (int lots = 1; lots < _lots; lots++)
        {
            Leave(lots, prizes);
            Arrive(lots);
        }
    }

    /// <summary>
    /// The drops, in lots, that the best or the second-best walk makes before it arrives at a destination; the last
    /// first.
    /// </summary>
    public IEnumerable<(int Destination, int Lots)> Before(int destination, int lots, bool other)
    {
        for (WalkLabel label = other ? To(destination, lots).Other : To(destination, lots).Best; lots > 0; )
        {
            int from = label.From == WalkLabel.SourceOrBase ? _beforeBase[lots] : label.From;
            (WalkLabel best, WalkLabel second) = _leaving[(lots * _count) + from];
            WalkLabel left = label.From != WalkLabel.SourceOrBase && best.From == destination ? second : best;
            yield return (from, left.Lots);
            (destination, lots) = (from, lots - left.Lots);
            label =
                To(destination, lots).Best.From == left.From ? To(destination, lots).Best : To(destination, lots).Other;
        }
    }

    /// <summary>Keeps the two cheapest labels that come from different places.</summary>
    private static void Offer(ref (WalkLabel Best, WalkLabel Other) labels, WalkLabel label)
    {
        if (label.Cost < labels.Best.Cost)
        {
            labels = (label, label.From == labels.Best.From ? labels.Other : labels.Best);
        }
        else if (label.Cost < labels.Other.Cost && label.From != labels.Best.From)
        {
            labels.Other = label;
        }
    }

    /// <summary>Labels the walks that leave each destination with so many lots delivered, there and before.</summary>
    private void Leave(int lots, double[] prizes)
    {
        double toBase = double.PositiveInfinity;
        for (int at = 0; at < _count; at++)
        {
            (WalkLabel Best, WalkLabel Other) labels = (WalkLabel.None, WalkLabel.None);
            for (int given = 1; given <= Math.Min(lots, _mostAtOnce[at]); given++)
            {
                (WalkLabel best, WalkLabel other) = To(at, lots - given);
                Offer(ref labels, new WalkLabel(best.Cost - (prizes[at] * given), best.From, given));
                Offer(ref labels, new WalkLabel(other.Cost - (prizes[at] * given), other.From, given));
            }

            _leaving[(lots * _count) + at] = labels;
            if (labels.Best.Cost + _toBase[at] < toBase)
            {
                (toBase, _beforeBase[lots]) = (labels.Best.Cost + _toBase[at], at);
            }
        }
    }

    /// <summary>Extends those by one leg, directly or by way of the base.</summary>
    private void Arrive(int lots)
    {
        ReadOnlySpan<(WalkLabel Best, WalkLabel Other)> leaving = _leaving.AsSpan(lots * _count, _count);
        double atBase = leaving[_beforeBase[lots]].Best.Cost + _toBase[_beforeBase[lots]];
        for (int to = 0; to < _count; to++)
        {
            (WalkLabel Best, WalkLabel Other) labels = (
                new WalkLabel(atBase + _fromBase[to], WalkLabel.SourceOrBase, 0),
                WalkLabel.None
            );
            ReadOnlySpan<double> legs = _legs.AsSpan(to * _count, _count);
            for (int from = 0; from < legs.Length; from++)
            {
                double cost =
                    legs[from] + (leaving[from].Best.From == to ? leaving[from].Other.Cost : leaving[from].Best.Cost);
                if (cost < labels.Other.Cost)
                {
                    Offer(ref labels, new WalkLabel(cost, from, 0));
                }
            }

            _arriving[(lots * _count) + to] = labels;
        }
    }
}

/// <summary>
/// A walk's reduced cost, the destination before its last one, and the lots that it delivered at its last one.
/// </summary>
internal readonly record struct WalkLabel(double Cost, int From, int Lots)
{
    /// <summary>In place of a destination, for a walk that comes from a source or from the base.</summary>
    public const int SourceOrBase = -1;

    public static WalkLabel None => new(double.PositiveInfinity, -2, 0);
}
