using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Scheduler.Drills.Harness;

/// <summary>How a program ended.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Error);

/// <summary>Ports, programs and signals.</summary>
internal static class Machine
{
    /// <summary>
    /// A free loopback port below the range that outgoing connections use, so that it stays free while its server
    /// restarts.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            try
            {
                using var probe = new TcpListener(IPAddress.Loopback, Random.Shared.Next(15_000, 32_000));
                probe.Start();
                return ((IPEndPoint)probe.LocalEndpoint).Port;
            }
            catch (SocketException)
            {
                // Taken; try another.
            }
        }
    }

    public static async Task<Outcome> RunAsync(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            error = process.StandardError.ReadToEndAsync();
        try
        {
            await process.WaitForExitAsync().WaitAsync(Wait.Patience);
            return new Outcome(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill();
        }
    }

    public static Task SignalAsync(int process, string signal) =>
        RunAsync(
            new ProcessStartInfo(
                "/bin/sh",
                ["-c", "kill -s \"$0\" \"$1\"", signal, process.ToString(CultureInfo.InvariantCulture)]
            )
        );

    /// <summary>A field of a process's status in /proc, or null if the process is gone.</summary>
    public static string? StatusOf(int process, string field)
    {
        try
        {
            return File.ReadLines($"/proc/{process}/status")
                .FirstOrDefault(line => line.StartsWith($"{field}:", StringComparison.Ordinal))
                ?[(field.Length + 1)..].Trim();
        }
        catch (IOException)
        {
            return null;
        }
    }

    public static bool IsRunning(int process) => StatusOf(process, "State") is string state && !state.StartsWith('Z');

    public static double ResidentMegabytes(int process) =>
        double.Parse(StatusOf(process, "VmRSS")!.Split(' ')[0], CultureInfo.InvariantCulture) / 1024;

    public static double PeakMegabytes(int process) =>
        double.Parse(StatusOf(process, "VmHWM")!.Split(' ')[0], CultureInfo.InvariantCulture) / 1024;

    public static int[] ChildrenOf(int parent) =>
        [
            .. Directory
                .EnumerateDirectories("/proc")
                .Select(path => int.TryParse(Path.GetFileName(path), out int id) ? id : 0)
                .Where(id =>
                    id > 0 && StatusOf(id, "PPid") == parent.ToString(CultureInfo.InvariantCulture) && IsRunning(id)
                ),
        ];
}
