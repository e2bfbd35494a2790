namespace Optimizer.Insight;

/// <summary>What one more unit of a scarce resource would save.</summary>
/// <param name="Type">Such as <c>tanker</c> or <c>pipeline</c>.</param>
/// <param name="Id">The id of the resource.</param>
/// <param name="Description">What there is one more of, in words.</param>
/// <param name="ByPeriod">The saving in each period; index 0 is period 1.</param>
/// <param name="Step">How much more to try when solving again: enough to show through whole loads.</param>
/// <param name="WithStep">Makes the scenario that has so much more.</param>
internal sealed record ShadowPrice(
    string Type,
    string Id,
    string Description,
    double[] ByPeriod,
    double Step,
    Func<Scenario> WithStep
)
{
    public double Total => ByPeriod.Sum();
}
