using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;
using Scheduler.Replanning.Cycles;

namespace Scheduler.Worker.Solving;

/// <summary>The solver's side of its process: it solves one request after another until the daemon is gone.</summary>
internal static class SolverChild
{
    public static int Serve()
    {
        // Ctrl-C and systemd signal the whole group. Dying of it would look like a crash to a daemon that is still
        // stopping.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = true);
        using var replies = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), bufferSize: 1 << 16)
        {
            AutoFlush = true,
        };
        using var requests = new BlockingCollection<string>();
        new Thread(() => Listen(requests)) { IsBackground = true }.Start();

        // Compiling the solver takes longer than a short solve, so it is done before the first period is waiting.
        Solve(
            new SolveRequest(
                Examples.Read(Examples.NetworkFile),
                new SolveOptions
                {
                    WorkLimit = 100,
                    Rolling = true,
                    Threads = 1,
                },
                null
            ),
            onInterim: null
        );
        while (true)
        {
            SolveOutcome outcome = Solve(SolverProtocol.ReadRequest(requests.Take()), interim =>
                replies.WriteLine(SolverProtocol.Write(new SolverReply(Last: false, interim)))
            );
            replies.WriteLine(SolverProtocol.Write(new SolverReply(Last: true, outcome)));
        }
    }

    /// <summary>Runs one solve in this process. What it throws becomes the outcome's failure.</summary>
    public static SolveOutcome Solve(
        SolveRequest request,
        Action<SolveOutcome>? onInterim,
        CancellationToken cancellation = default
    )
    {
        var observer = new Observer(onInterim);
        try
        {
            Scenario scenario = ScenarioFile.Parse(request.Scenario, "the horizon").Scenario;
            Plan? warmStart = request.WarmStart is null ? null : PlanFile.Parse(request.WarmStart, "the warm start");
            Plan plan = ProblemKinds
                .Of(scenario)
                .SolveWithProgress(scenario, request.Options, warmStart, observer, cancellation);
            return new SolveOutcome(PlanFile.Write(plan), null, observer.Finish(plan.Seconds));
        }
        catch (Exception error)
        {
            return new SolveOutcome(
                null,
                $"The solver threw {error.GetType().Name}: {error.Message} {error.StackTrace?.Split('\n')[0].Trim()}",
                []
            );
        }
    }

    // Its input closes when the daemon dies, however that happens. A solve in progress must not outlive it.
    private static void Listen(BlockingCollection<string> requests)
    {
        using var input = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8, false, bufferSize: 1 << 16);
        while (input.ReadLine() is string line)
        {
            requests.Add(line);
        }

        Process.GetCurrentProcess().Kill();
    }

    private sealed class Observer(Action<SolveOutcome>? onInterim) : ISolveObserver<Plan>
    {
        private static readonly TimeSpan LeastPause = TimeSpan.FromMilliseconds(250);

        private readonly Dictionary<SolvePhase, PhaseTime> _phases = [];
        private readonly Stopwatch _clock = Stopwatch.StartNew();
        private TimeSpan _nextReport = LeastPause;
        private SolveProgress? _last;

        public void OnProgress(SolveProgress progress)
        {
            CloseStretch(progress.Seconds);
            _last = progress;
        }

        // Writing a plan takes time from the search, so the pause grows to keep that under a twentieth of the whole.
        public void OnImproved(Func<Plan> plan)
        {
            TimeSpan now = _clock.Elapsed;
            if (onInterim is not null && now >= _nextReport)
            {
                onInterim(new SolveOutcome(PlanFile.Write(plan()), null, [.. _phases.Values]));
                _nextReport = _clock.Elapsed + LeastPause + (20 * (_clock.Elapsed - now));
            }
        }

        public PhaseTime[] Finish(double seconds)
        {
            CloseStretch(seconds);
            return [.. _phases.Values];
        }

        private void CloseStretch(double end)
        {
            if (_last is SolveProgress since)
            {
                PhaseTime known = _phases.GetValueOrDefault(since.Phase)
                    ?? new PhaseTime(since.Phase, since.Seconds, since.Seconds, 0);
                _phases[since.Phase] = known with
                {
                    End = Math.Max(end, known.End),
                    Busy = known.Busy + Math.Max(0, end - since.Seconds),
                };
            }
        }
    }
}
