namespace Optimizer.Road.Search;

/// <summary>
/// How an insertion values room on vehicles. It only steers the choice: the trial is judged by its true cost.
/// </summary>
/// <param name="Overload">
/// The price of each step beyond a route's free room, which other stops would have to give up; infinite to forbid it.
/// </param>
/// <param name="Sharing">
/// From 0 to 1: how far later insertions are expected to pay for the room that a new tour leaves.
/// </param>
/// <param name="PriceWeight">The share of the flow's price of a route's room that is charged.</param>
/// <param name="Blink">The chance of overlooking a route, for variety.</param>
internal readonly record struct InsertionWeights(double Overload, double Sharing, double PriceWeight, double Blink)
{
    public bool Strict => double.IsPositiveInfinity(Overload);
}
