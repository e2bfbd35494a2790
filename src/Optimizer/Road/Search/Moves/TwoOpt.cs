namespace Optimizer.Road.Search.Moves;

/// <summary>2-opt: reverses the stops of a tour from a start up to, but not including, an end.</summary>
internal readonly struct TwoOpt(SearchTour tour, int start, int end) : ITourMove
{
    public bool Reverses => true;

    public double AddedDistance(TourEditor editor) =>
        editor.Distance(tour, start - 1, tour, end - 1)
        + editor.Distance(tour, start, tour, end)
        - editor.Leg(tour, start)
        - editor.Leg(tour, end);

    public bool IsValid(TourEditor editor) => end - start >= 2;

    public void Apply(TourEditor editor)
    {
        Span<int> stops = tour.StopsInUse;
        editor.First.Clear().Add(stops[..start]).Add(stops[start..end], reversed: true).Add(stops[end..]);
        editor.Reorder(tour, editor.First);
    }
}
