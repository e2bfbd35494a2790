namespace Optimizer;

/// <summary>A rule that a plan breaks.</summary>
/// <param name="Rule">The rule's name.</param>
/// <param name="Place">The id of what the rule is about, such as a harbour, a route or a customer.</param>
/// <param name="Period">The period, counted from the scenario's first.</param>
/// <param name="Amount">How far past the limit the plan goes; positive.</param>
/// <param name="Cause">Why, in words for a planner.</param>
public sealed record Violation(string Rule, string Place, int Period, double Amount, string Cause);
