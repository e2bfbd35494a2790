using System.Runtime.InteropServices;
using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>
/// Moves within one period that join a stop to a near one: reversing a stretch, moving a few stops, or swapping two
/// routes' ends.
/// </summary>
/// <remarks>
/// Each is priced in constant time from the legs that it cuts and joins, and is made only if that leaves it a chance.
/// </remarks>
internal sealed class TourMoves(RoadWorkingSolution trial, SplitMix random)
{
    private const int NeighboursTried = 12;
    private const int LongestStretch = 3;

    private readonly RoadModel _model = trial.Model;
    private readonly double[][] _distance = trial.Model.Geography.From;
    private readonly List<int> _first = [];
    private readonly List<int> _second = [];

    /// <summary>Tries one move at random. True if it was made.</summary>
    /// <param name="mostAdded">The most distance that it may add.</param>
    public bool Apply(double mostAdded)
    {
        trial.Effort += 15;
        int customer = random.Next(_model.Customers);
        Span<TourVisit> visits = trial.Current.Accounts[customer].Visits;
        int[] neighbours = _model.Geography.Neighbours[customer];
        if (visits.IsEmpty || neighbours.Length == 0)
        {
            return false;
        }

        SearchTour route = trial.Current.Routes[visits[random.Next(visits.Length)].TourId];
        int neighbour = neighbours[random.Next(Math.Min(NeighboursTried, neighbours.Length))];
        Span<TourVisit> near = trial.Current.Accounts[neighbour].Visits;
        for (
            int tried = 0, index = random.Next(near.Length);
            tried < near.Length;
            tried++, index = (index + 1) % near.Length
        )
        {
            if (near[index].Period == route.Period)
            {
                SearchTour other = trial.Current.Routes[near[index].TourId];
                int here = route.PositionOf(customer),
                    there = other.PositionOf(neighbour),
                    side = random.Next(2);
                return random.Chance(0.4)
                        ? MoveStretch(route, here, other, there + side, reversed: side == 0, mostAdded)
                    : route == other
                        ? Reverse(route, Math.Min(here, there) + side, Math.Max(here, there) + side, mostAdded)
                    : random.Chance(0.5) ? SwapEnds(route, here + side, other, there + 1 - side, mostAdded)
                    : JoinBeginnings(route, here + side, other, there + side, mostAdded);
            }
        }

        return false;
    }

    private static Span<int> StopsOf(SearchTour route) => route.Stops.AsSpan(0, route.Count);

    private static void Append(List<int> list, ReadOnlySpan<int> stops, bool reversed = false)
    {
        list.AddRange(stops);
        if (reversed)
        {
            list.Reverse(list.Count - stops.Length, stops.Length);
        }
    }

    private int At(SearchTour route, int position) =>
        (uint)position < (uint)route.Count ? route.Stops[position] : _model.Customers;

    /// <summary>The length of the leg that ends at a position.</summary>
    private double Cut(SearchTour route, int position) => _distance[At(route, position - 1)][At(route, position)];

    private bool Reverse(SearchTour route, int start, int end, double mostAdded)
    {
        if (
            end - start < 2
            || _distance[At(route, start - 1)][At(route, end - 1)]
                + _distance[At(route, start)][At(route, end)]
                - Cut(route, start)
                - Cut(route, end)
                > mostAdded
        )
        {
            return false;
        }

        _first.Clear();
        _first.AddRange(StopsOf(route));
        _first.Reverse(start, end - start);
        trial.Reorder(route, CollectionsMarshal.AsSpan(_first));
        return true;
    }

    private bool MoveStretch(SearchTour from, int start, SearchTour to, int position, bool reversed, double mostAdded)
    {
        int end = Math.Min(from.Count, start + 1 + random.Next(LongestStretch));
        (int head, int tail) = reversed
            ? (from.Stops[end - 1], from.Stops[start])
            : (from.Stops[start], from.Stops[end - 1]);
        double added =
            _distance[At(from, start - 1)][At(from, end)]
            - Cut(from, start)
            - Cut(from, end)
            + _distance[At(to, position - 1)][head]
            + _distance[tail][At(to, position)]
            - Cut(to, position);
        if (added > mostAdded || (from == to && position >= start && position <= end))
        {
            return false;
        }

        _second.Clear();
        Append(_second, StopsOf(to)[..position]);
        Append(_second, StopsOf(from)[start..end], reversed);
        Append(_second, StopsOf(to)[position..]);
        if (from == to)
        {
            _second.RemoveRange(position < start ? end : start, end - start);
            trial.Reorder(to, CollectionsMarshal.AsSpan(_second));
            return true;
        }

        _first.Clear();
        Append(_first, StopsOf(from)[..start]);
        Append(_first, StopsOf(from)[end..]);
        return Exchange(from, start..end, to, 0..0);
    }

    private bool SwapEnds(SearchTour one, int cutOne, SearchTour other, int cutOther, double mostAdded)
    {
        if (
            _distance[At(one, cutOne - 1)][At(other, cutOther)]
                + _distance[At(other, cutOther - 1)][At(one, cutOne)]
                - Cut(one, cutOne)
                - Cut(other, cutOther)
            > mostAdded
        )
        {
            return false;
        }

        _first.Clear();
        _second.Clear();
        Append(_first, StopsOf(one)[..cutOne]);
        Append(_first, StopsOf(other)[cutOther..]);
        Append(_second, StopsOf(other)[..cutOther]);
        Append(_second, StopsOf(one)[cutOne..]);
        return Exchange(one, cutOne.., other, cutOther..);
    }

    private bool JoinBeginnings(SearchTour one, int cutOne, SearchTour other, int cutOther, double mostAdded)
    {
        if (
            _distance[At(one, cutOne - 1)][At(other, cutOther - 1)]
                + _distance[At(one, cutOne)][At(other, cutOther)]
                - Cut(one, cutOne)
                - Cut(other, cutOther)
            > mostAdded
        )
        {
            return false;
        }

        _first.Clear();
        _second.Clear();
        Append(_first, StopsOf(one)[..cutOne]);
        Append(_first, StopsOf(other)[..cutOther], reversed: true);
        Append(_second, StopsOf(one)[cutOne..], reversed: true);
        Append(_second, StopsOf(other)[cutOther..]);
        return Exchange(one, cutOne.., other, ..cutOther);
    }

    /// <summary>Gives two routes the stops of the two lists, in which the given stretches have changed sides.</summary>
    private bool Exchange(SearchTour one, Range leavingOne, SearchTour other, Range leavingOther)
    {
        Span<int> toOther = StopsOf(one)[leavingOne],
            toOne = StopsOf(other)[leavingOther];
        trial.Effort += 3 * (toOther.Length + toOne.Length);
        if (
            Math.Max(_first.Count, _second.Count) * _model.MinDrop > _model.Capacity
            || IsOn(toOther, other)
            || IsOn(toOne, one)
        )
        {
            return false;
        }

        foreach (int customer in toOther)
        {
            trial.Hand(customer, one, other);
        }

        foreach (int customer in toOne)
        {
            trial.Hand(customer, other, one);
        }

        trial.Reorder(one, CollectionsMarshal.AsSpan(_first));
        trial.Reorder(other, CollectionsMarshal.AsSpan(_second));
        return true;
    }

    private bool IsOn(Span<int> customers, SearchTour route)
    {
        foreach (int customer in _model.Split ? customers : [])
        {
            if (trial.Current.Accounts[customer].IndexOf(route.Id) >= 0)
            {
                return true;
            }
        }

        return false;
    }
}
