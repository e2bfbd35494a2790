namespace Optimizer.Solvers;

/// <summary>
/// <see cref="Workers"/> that each own one reusable object, such as an annealer. It is made at its first use, and kept
/// from one call to the next.
/// </summary>
internal sealed class EquippedWorkers<TTool>(int threads, Func<TTool> makeTool)
    where TTool : class
{
    private TTool?[] _tools = [];

    /// <summary>As <see cref="Workers.All"/>, with the worker's tool in place of its number.</summary>
    public bool All(int items, Func<int, TTool, bool> body)
    {
        Array.Resize(ref _tools, Math.Max(_tools.Length, Math.Min(items, threads)));
        return Workers.All(items, threads, (item, worker) => body(item, _tools[worker] ??= makeTool()));
    }
}
