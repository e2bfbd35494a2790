using System.Reflection;
using System.Runtime.CompilerServices;

namespace Optimizer.Solvers;

/// <summary>Compiles a solver's hot loops on a spare core, while a new process is still building its model.</summary>
/// <remarks>
/// Methods marked for aggressive optimisation are never compiled ahead of time. Left to their first calls, they take longer
/// than a small network's first plan.
/// </remarks>
internal sealed class EarlyCompilation(params string[] namespaces)
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;

    private int _started;

    /// <summary>Returns at once. Only the first call in a process does anything, and none where a solve has one thread.</summary>
    public void Start(SolveOptions options)
    {
        if (Budget.ThreadsFor(options) > 1 && Interlocked.Exchange(ref _started, 1) == 0)
        {
            _ = Task.Run(Compile);
        }
    }

    private void Compile()
    {
        Type[] types = typeof(EarlyCompilation).Assembly.GetTypes();
        foreach (string space in namespaces)
        {
            foreach (Type type in types.Where(type => type.Namespace == space && !type.ContainsGenericParameters))
            {
                foreach (MethodBase method in type.GetMembers(Declared).OfType<MethodBase>())
                {
                    if (
                        method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization)
                        && !method.IsGenericMethod
                    )
                    {
                        RuntimeHelpers.PrepareMethod(method.MethodHandle);
                    }
                }
            }
        }
    }
}
