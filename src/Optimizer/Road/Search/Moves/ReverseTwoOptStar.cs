namespace Optimizer.Road.Search.Moves;

/// <summary>
/// 2-opt* with reversal: cuts two tours and joins head to head and tail to tail, so that A·B and C·D become
/// A·reverse(C) and reverse(B)·D.
/// </summary>
internal readonly struct ReverseTwoOptStar(SearchTour one, int cutOne, SearchTour other, int cutOther) : ITourMove
{
    public bool Reverses => true;

    public double AddedDistance(TourEditor editor) =>
        editor.Distance(one, cutOne - 1, other, cutOther - 1)
        + editor.Distance(one, cutOne, other, cutOther)
        - editor.Leg(one, cutOne)
        - editor.Leg(other, cutOther);

    public bool IsValid(TourEditor editor) => editor.CanExchange(one, cutOne.., other, ..cutOther);

    public void Apply(TourEditor editor)
    {
        editor.First.Clear().Add(one.StopsInUse[..cutOne]).Add(other.StopsInUse[..cutOther], reversed: true);
        editor.Second.Clear().Add(one.StopsInUse[cutOne..], reversed: true).Add(other.StopsInUse[cutOther..]);
        editor.Exchange(one, cutOne.., other, ..cutOther);
    }
}
