namespace Optimizer.Insight;

/// <summary>What a decision is about.</summary>
/// <param name="Period">Its period; null where the kind has none.</param>
/// <param name="Type">Such as <c>sailing</c> or <c>delivery</c>.</param>
/// <param name="Place">Where it happens, or what it serves.</param>
/// <param name="Carrier">What carries it, where that is a choice.</param>
internal readonly record struct Subject(int? Period, string Type, string Place, string? Carrier = null);

/// <summary>How much is decided. What a type of decision does not have is null.</summary>
/// <param name="Count">How many carriers or visits.</param>
/// <param name="Quantity">What is moved.</param>
/// <param name="Hour">When it begins.</param>
internal sealed record Amount(double? Count, double? Quantity = null, double? Hour = null);
