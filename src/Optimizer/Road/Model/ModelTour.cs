namespace Optimizer.Road;

/// <summary>
/// A tour in a model's terms: its period from 0, and for each stop the customer's number and the steps delivered.
/// </summary>
internal sealed record ModelTour(int Period, (int Customer, double Quantity)[] Stops);
