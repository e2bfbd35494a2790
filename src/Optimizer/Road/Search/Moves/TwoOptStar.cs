namespace Optimizer.Road.Search.Moves;

/// <summary>2-opt*: cuts two tours and swaps their tails, so that A·B and C·D become A·D and C·B.</summary>
internal readonly struct TwoOptStar(SearchTour one, int cutOne, SearchTour other, int cutOther) : ITourMove
{
    public bool Reverses => false;

    public double AddedDistance(TourEditor editor) =>
        editor.Distance(one, cutOne - 1, other, cutOther)
        + editor.Distance(other, cutOther - 1, one, cutOne)
        - editor.Leg(one, cutOne)
        - editor.Leg(other, cutOther);

    public bool IsValid(TourEditor editor) => editor.CanExchange(one, cutOne.., other, cutOther..);

    public void Apply(TourEditor editor)
    {
        editor.First.Clear().Add(one.StopsInUse[..cutOne]).Add(other.StopsInUse[cutOther..]);
        editor.Second.Clear().Add(other.StopsInUse[..cutOther]).Add(one.StopsInUse[cutOne..]);
        editor.Exchange(one, cutOne.., other, cutOther..);
    }
}
