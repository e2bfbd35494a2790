namespace Optimizer.Road.Search.Moves;

/// <summary>Or-opt: moves a few consecutive stops to another place, in their own tour or in another.</summary>
/// <param name="from">The tour that has them.</param>
/// <param name="start">The position of the first.</param>
/// <param name="end">The position after the last.</param>
/// <param name="to">The tour that gets them.</param>
/// <param name="cut">Where they go, as positions are before the move.</param>
/// <param name="reversed">Whether they go in backwards.</param>
internal readonly struct OrOpt(SearchTour from, int start, int end, SearchTour to, int cut, bool reversed) : ITourMove
{
    public bool Reverses => reversed;

    public double AddedDistance(TourEditor editor)
    {
        (int head, int tail) = reversed ? (end - 1, start) : (start, end - 1);
        return editor.Distance(from, start - 1, from, end)
            - editor.Leg(from, start)
            - editor.Leg(from, end)
            + editor.Distance(to, cut - 1, from, head)
            + editor.Distance(from, tail, to, cut)
            - editor.Leg(to, cut);
    }

    public bool IsValid(TourEditor editor) =>
        from == to ? cut < start || cut > end : editor.CanExchange(from, start..end, to, 0..0);

    public void Apply(TourEditor editor)
    {
        Span<int> source = from.StopsInUse;
        Span<int> target = to.StopsInUse;
        editor.Second.Clear().Add(target[..cut]).Add(source[start..end], reversed).Add(target[cut..]);
        if (from == to)
        {
            // A copy that went in before the stops has pushed them back by their own number.
            editor.Second.Remove(cut < start ? end : start, end - start);
            editor.Reorder(to, editor.Second);
            return;
        }

        editor.First.Clear().Add(source[..start]).Add(source[end..]);
        editor.Exchange(from, start..end, to, 0..0);
    }
}
