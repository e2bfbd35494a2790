using Spectre.Console;

namespace Scheduler.Worker.Commands.Backtests;

/// <summary>A bar for each policy on a terminal, and elsewhere a line for each quarter of its cycles.</summary>
internal static class BacktestProgress
{
    /// <param name="policies">They run in turn.</param>
    /// <param name="cycles">How many cycles each has.</param>
    /// <param name="run">Runs one, and tells how many of its cycles are done.</param>
    public static async Task ShowAsync(string[] policies, int cycles, Func<string, Action<int>, Task> run)
    {
        if (Console.IsErrorRedirected)
        {
            foreach (string policy in policies)
            {
                int quarters = 0;
                await run(policy, done =>
                {
                    if (4 * done / cycles > quarters)
                    {
                        Console.Error.WriteLine($"{policy}: {done} of {cycles} cycles");
                    }

                    quarters = 4 * done / cycles;
                });
            }

            return;
        }

        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes }
        );
        await console
            .Progress()
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new ElapsedTimeColumn()
            )
            .StartAsync(async progress =>
            {
                foreach (
                    (string policy, ProgressTask bar) in policies
                        .Select(policy => (policy, progress.AddTask(policy, autoStart: false, maxValue: cycles)))
                        .ToArray()
                )
                {
                    bar.StartTask();
                    await run(policy, done => bar.Value = done);
                    bar.StopTask();
                }
            });
    }
}
