using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Scheduler.Benchmarks;

/// <summary>A program that has run to its end.</summary>
/// <param name="ExitCode">Its exit code.</param>
/// <param name="Output">Its standard output.</param>
/// <param name="Errors">Its standard error.</param>
/// <param name="Seconds">Wall-clock time from start to exit.</param>
/// <param name="PeakBytes">The kernel's high-water mark of resident memory, as last read before the exit.</param>
internal sealed record ChildProcess(int ExitCode, string Output, string Errors, double Seconds, long PeakBytes)
{
    private static readonly TimeSpan MemoryInterval = TimeSpan.FromMilliseconds(100);

    public static ChildProcess Run(string program, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PYTHONDONTWRITEBYTECODE"] = "1";
        long started = Stopwatch.GetTimestamp(),
            peak = 0;
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            errors = process.StandardError.ReadToEndAsync();
        while (!process.WaitForExit(MemoryInterval))
        {
            peak = Math.Max(peak, PeakOf(process));
        }

        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return new ChildProcess(process.ExitCode, output.Result, errors.Result, seconds, peak);
    }

    /// <exception cref="BenchmarkException">It failed.</exception>
    public string OutputOrThrow(string what) =>
        ExitCode == 0
            ? Output
            : throw new BenchmarkException($"{what} ended with exit code {ExitCode}:\n{Errors}{Output}");

    /// <summary>The number in a pattern's first group; null where the output does not match.</summary>
    public double? NumberIn(Regex pattern) =>
        pattern.Match(Output) is { Success: true } found
            ? double.Parse(found.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It exited a moment ago.
            return 0;
        }
    }
}
