namespace Optimizer.Road.Search;

/// <summary>
/// How an insertion prices vehicle capacity. This only guides its choice: the trial is judged by its true cost.
/// </summary>
/// <param name="OverloadPrice">
/// The price of each step beyond a tour's free capacity, which other stops would have to give up; infinite to forbid
/// it.
/// </param>
/// <param name="Sharing">
/// From 0 to 1: the part of a tour's cost that is charged by the capacity used, and not to the customer who opens it.
/// Later insertions are expected to pay for the rest.
/// </param>
/// <param name="ShadowPriceWeight">From 0 to 1: the part of the flow's shadow prices that is charged.</param>
/// <param name="BlinkChance">The chance of overlooking a tour.</param>
internal readonly record struct InsertionWeights(
    double OverloadPrice,
    double Sharing,
    double ShadowPriceWeight,
    double BlinkChance
)
{
    public bool ForbidsOverload => double.IsPositiveInfinity(OverloadPrice);
}
