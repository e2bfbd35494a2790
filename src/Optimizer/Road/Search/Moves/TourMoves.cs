using Optimizer.Solvers;

namespace Optimizer.Road.Search.Moves;

/// <summary>Draws a move that makes a stop adjacent to a near one of its period, and tries it.</summary>
/// <remarks>
/// The moves are <see cref="OrOpt"/>, <see cref="TwoOpt"/>, <see cref="TwoOptStar"/> and
/// <see cref="ReverseTwoOptStar"/>. Stops keep their quantities. The caller accepts or rejects a move that was made.
/// </remarks>
internal sealed class TourMoves(RoadWorkingSolution working, SplitMix random, RoadSearchTuning tuning)
{
    private readonly RoadModel _model = working.Model;
    private readonly TourEditor _editor = new(working);
    private readonly int _neighbours = tuning.MoveNeighbours;
    private readonly int _maxOrOptStops = tuning.MaxOrOptStops;
    private readonly double _orOptChance = tuning.OrOptChance;
    private readonly double _tailSwapChance = tuning.TailSwapChance;

    /// <summary>True if a move was made.</summary>
    /// <param name="maxAdded">The most distance that it may add.</param>
    public bool TryRandomMove(double maxAdded)
    {
        working.Effort += SearchEffort.DrawMove;
        int customer = random.Next(_model.Customers);
        Span<TourVisit> visits = working.Current.Customers[customer].Visits;
        int[] neighbours = _model.Geography.Neighbours[customer];
        if (visits.IsEmpty || neighbours.Length == 0)
        {
            return false;
        }

        SearchTour tour = working.Current.Tours[visits[random.Next(visits.Length)].TourId];
        int neighbour = neighbours[random.Next(Math.Min(_neighbours, neighbours.Length))];

        // The neighbour's first visit in the same period, looking from a random one on.
        Span<TourVisit> near = working.Current.Customers[neighbour].Visits;
        int index = random.Next(near.Length);
        for (int tried = 0; tried < near.Length; tried++)
        {
            if (near[index].Period == tour.Period)
            {
                SearchTour other = working.Current.Tours[near[index].TourId];
                return TryToJoin(tour, tour.PositionOf(customer), other, other.PositionOf(neighbour), maxAdded);
            }

            index = (index + 1) % near.Length;
        }

        return false;
    }

    private bool TryToJoin(SearchTour tour, int here, SearchTour other, int there, double maxAdded)
    {
        // Added to a stop's position, 0 cuts the leg before it and 1 the leg after it.
        int side = random.Next(2);
        if (random.Chance(_orOptChance))
        {
            int end = Math.Min(tour.Count, here + 1 + random.Next(_maxOrOptStops));
            return Try(new OrOpt(tour, here, end, other, there + side, reversed: side == 0), maxAdded);
        }

        if (tour == other)
        {
            return Try(new TwoOpt(tour, Math.Min(here, there) + side, Math.Max(here, there) + side), maxAdded);
        }

        if (random.Chance(_tailSwapChance))
        {
            return Try(new TwoOptStar(tour, here + side, other, there + 1 - side), maxAdded);
        }

        return Try(new ReverseTwoOptStar(tour, here + side, other, there + side), maxAdded);
    }

    private bool Try<TMove>(TMove move, double maxAdded)
        where TMove : struct, ITourMove
    {
        double added = move.AddedDistance(_editor);
        if (added > maxAdded || !move.IsValid(_editor))
        {
            return false;
        }

        working.Check?.BeforeMove(working.Current);
        move.Apply(_editor);
        working.Check?.AfterMove(working.Current, typeof(TMove).Name, added, move.Reverses);
        return true;
    }
}
