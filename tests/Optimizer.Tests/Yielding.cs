using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Optimizer.Tests;

/// <summary>
/// These tests only compute, and the daemon's tests beside them mostly wait. At a lower priority these fill those waits
/// instead of lengthening the work between them.
/// </summary>
internal static class Yielding
{
    // On Linux a thread takes its priority from the one that starts it, so this must come first.
    [ModuleInitializer]
    internal static void LowerPriority() =>
        Process.GetCurrentProcess().PriorityClass = ProcessPriorityClass.BelowNormal;
}
