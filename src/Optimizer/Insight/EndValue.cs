namespace Optimizer.Insight;

/// <summary>What is left as a plan's last period closes, at prices that do not depend on the plan.</summary>
/// <param name="Stock">What it would cost to bring the goods in tanks and on their way. Backlog counts against it.</param>
/// <param name="Carriers">What it will cost to end the voyages under way, and to bring each ship to where it can load.</param>
internal readonly record struct EndValue(double Stock, double Carriers)
{
    public double Total => Stock - Carriers;
}
