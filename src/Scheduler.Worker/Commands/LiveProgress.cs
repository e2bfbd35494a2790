using System.Runtime.CompilerServices;
using Optimizer;
using Optimizer.Files;
using Spectre.Console;

namespace Scheduler.Worker.Commands;

/// <summary>One line on the terminal that follows a solve.</summary>
internal sealed class LiveProgress : ISolveObserver<Plan>
{
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);

    // Boxed, so that the drawing thread reads a whole report and the solver never waits for it.
    private volatile StrongBox<SolveProgress>? _latest;

    // Kept out of its caller, so that Spectre.Console is loaded only where there is a terminal.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static T Show<T>(string name, ProcessClock clock, Func<ISolveObserver<Plan>, T> solve)
    {
        var progress = new LiveProgress();
        Task<T> solving = Task.Factory.StartNew(
            () => solve(progress),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes }
        );
        if (console.Profile.Capabilities.Ansi)
        {
            string title = $"[bold]{Markup.Escape(Printable.Line(name))}[/]";
            console
                .Status()
                .AutoRefresh(false)
                .Start(title, status =>
                {
                    while (Task.WaitAny([solving], Refresh) < 0)
                    {
                        status
                            .Status($"{title}  {clock.Elapsed.TotalSeconds:0.0} s  {Describe(progress._latest?.Value)}")
                            .Refresh();
                    }
                });
        }

        return solving.GetAwaiter().GetResult();
    }

    public void OnProgress(SolveProgress progress) => _latest = new StrongBox<SolveProgress>(progress);

    public void OnImproved(Func<Plan> plan) { }

    private static string Describe(SolveProgress? progress) =>
        (progress?.Objective is double best ? $"best {Web.Words.Figures.Fine(best)}" : "searching")
        + (progress?.Bound is double bound ? $"  bound {Web.Words.Figures.Fine(bound)}" : "")
        + (Plan.GapBetween(progress?.Objective, progress?.Bound) is double gap ? $"  gap {gap:0.00}%" : "")
        + (progress?.Iterations > 0 ? $"  iteration {progress.Value.Iterations:N0}" : "");
}
