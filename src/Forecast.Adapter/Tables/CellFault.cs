namespace Forecast.Adapter.Tables;

/// <summary>What is wrong with a cell, and what to do about it.</summary>
internal sealed record CellFault(string Problem, string Fix);
