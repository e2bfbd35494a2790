using System.Reflection;

namespace Scheduler.Replanning.Runtime;

/// <summary>The versions of the program, as stored cycles name them.</summary>
internal static class Release
{
    /// <summary>The only version that stored its cycles without its name.</summary>
    public const string First = "0.1.0";

    /// <summary>
    /// This version. A build from a checkout ends in <c>+</c> and its commit, since any commit may change a solver.
    /// </summary>
    public static string Current { get; } =
        typeof(Optimizer.Plan)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;
}
