using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Scheduler.Replanning.Cycles;
using static System.FormattableString;

namespace Scheduler.Worker.Solving;

/// <summary>The daemon's side of one solver process.</summary>
internal sealed class SolverProcess : IDisposable
{
    // A process keeps what its largest solve needed, so a large one is replaced.
    private const long MostIdleBytes = 1L << 30;

    private readonly Process _process;
    private readonly Lock _looking = new();
    private volatile string? _endedBecause;
    private bool _failed;

    public SolverProcess()
    {
        ProcessStartInfo start = StartInfo(SolverProtocol.CommandName);
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        start.StandardInputEncoding = start.StandardOutputEncoding = new UTF8Encoding(false);
        _process = Process.Start(start)!;
    }

    public bool IsReusable => !_failed && _endedBecause is null && ResidentBytes is > 0 and < MostIdleBytes;

    /// <summary>0 once it has ended.</summary>
    public long ResidentBytes
    {
        get
        {
            lock (_looking)
            {
                try
                {
                    _process.Refresh();
                    return _process.HasExited ? 0 : _process.WorkingSet64;
                }
                catch (InvalidOperationException)
                {
                    // It ended between the two questions, or has been disposed.
                    return 0;
                }
            }
        }
    }

    /// <summary>How to start this program again, whether it runs as <c>scheduler</c> or under <c>dotnet</c>.</summary>
    public static ProcessStartInfo StartInfo(params IEnumerable<string> arguments)
    {
        if (Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "scheduler")
        {
            return new ProcessStartInfo(Environment.ProcessPath!, arguments);
        }

        string dotnet = Path.Combine(
            RuntimeEnvironment.GetRuntimeDirectory(),
            "..",
            "..",
            "..",
            OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"
        );
        return new ProcessStartInfo(Path.GetFullPath(dotnet), [typeof(SolverProcess).Assembly.Location, .. arguments]);
    }

    public async Task<SolveOutcome> SolveAsync(
        SolveRequest request,
        TimeSpan giveUpAfter,
        CancellationToken cancellation
    )
    {
        var best = new SolveOutcome(null, null, []);
        async Task<SolveOutcome?> ConverseAsync()
        {
            await _process.StandardInput.WriteLineAsync(SolverProtocol.Write(request));
            while (await _process.StandardOutput.ReadLineAsync(CancellationToken.None) is string line)
            {
                switch (SolverProtocol.ReadReply(line))
                {
                    case { Last: true } last:
                        return last.Outcome.Failure is null
                            ? last.Outcome
                            : best with
                            {
                                Failure = last.Outcome.Failure,
                            };
                    case SolverReply interim:
                        best = interim.Outcome;
                        break;
                }
            }

            return null;
        }

        _failed = true;
        try
        {
            // Reading from a frozen process may ignore cancellation, so only the wait for it is given up. The read ends
            // when the process is disposed.
            if (
                await Task.Run(ConverseAsync, CancellationToken.None).WaitAsync(giveUpAfter, cancellation)
                is SolveOutcome outcome
            )
            {
                _failed = outcome.Failure is not null;
                return outcome;
            }
        }
        catch (TimeoutException)
        {
            return best with
            {
                Failure = Invariant($"The solver overran, and was stopped after {giveUpAfter.TotalSeconds:0.#} s."),
            };
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            // The pipe broke, or a line was cut short: both mean that the process has died.
        }

        string code = _process.WaitForExit(TimeSpan.FromMilliseconds(200))
            ? $" with exit code {_process.ExitCode}"
            : "";
        return best with { Failure = _endedBecause ?? $"The solver's process ended{code}." };
    }

    /// <summary>Kills it. A solve in progress ends with the given failure, and the best plan so far.</summary>
    public void End(string failure)
    {
        lock (_looking)
        {
            if (ResidentBytes > 0)
            {
                _endedBecause = failure;
                _process.Kill();

                // Its memory must be free before the next look, or another solver would be ended for it.
                _process.WaitForExit(TimeSpan.FromSeconds(2));
            }
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit(TimeSpan.FromMilliseconds(200));
        _process.StandardInput.BaseStream.Dispose();
        _process.StandardOutput.Dispose();
        lock (_looking)
        {
            _process.Dispose();
        }
    }
}
