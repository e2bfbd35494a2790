using System.Runtime.InteropServices;

namespace Optimizer;

/// <summary>The processor that timings were taken on.</summary>
internal static class Processor
{
    /// <summary>Its model, or just its architecture where the system does not say.</summary>
    public static string Name =>
        (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo") : [])
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            ?.Split(':', 2)[1]
            .Trim()
        ?? RuntimeInformation.ProcessArchitecture.ToString();
}
