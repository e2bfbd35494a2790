namespace Optimizer.Files;

/// <summary>A moment after its period has opened. The store keeps it in this form.</summary>
/// <param name="At">The moment.</param>
/// <param name="Elapsed">The share of the period that has passed by then, between 0 and 1.</param>
internal sealed record MidPeriod(DateTimeOffset At, double Elapsed);
