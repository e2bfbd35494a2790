namespace Optimizer.Files;

/// <summary>
/// A table for people. A cell is text, a number, a truth value, a <see cref="DateTime"/> on the wall clock, or null.
/// </summary>
internal sealed record Table(string Name, string[] Headings, IReadOnlyList<object?[]> Rows);
