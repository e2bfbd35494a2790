namespace Optimizer.Tankers.Search;

/// <summary>
/// So many more tankers on a laden sailing; fewer where negative. A number past the last sailing stands for a waiting
/// cargo, which then waits so many periods longer.
/// </summary>
internal readonly record struct SailingChange(int Sailing, int Tankers);
