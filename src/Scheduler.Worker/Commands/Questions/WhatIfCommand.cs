using System.CommandLine;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Worker.Hosting;
using Scheduler.Worker.Pages;
using Scheduler.Worker.Solving;

namespace Scheduler.Worker.Commands.Questions;

/// <summary>
/// <c>scheduler what-if</c>: the next cycle with and without some edits. It saves and publishes nothing.
/// </summary>
internal sealed class WhatIfCommand
{
    private const int MostListed = 40;

    private readonly Argument<string> _network = new("NETWORK") { Description = "The network's name." };
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "FILE",
        Description = "Also writes the edited plan as a self-contained page.",
    };
    private readonly Option<bool> _json = new("--json") { Description = "Writes JSON." };
    private readonly EditOptions _edits = new();
    private readonly SearchOptions _search = new("each of the two solves; with no limit given, the network's own hold");

    public static Command Create()
    {
        var self = new WhatIfCommand();
        var command = new Command(
            "what-if",
            "Solves a copy of a network's live state with edits, publishes nothing, and shows the difference."
        )
        {
            self._network,
        };
        self._edits.AddTo(command);
        command.Add(self._out);
        command.Add(self._json);
        self._search.AddLimitsTo(command);
        return command.WithStore(self.RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, Workspace workspace, CancellationToken cancellation)
    {
        ScheduledNetwork network = workspace.Catalog.Find(parsed.GetRequiredValue(_network));
        (int period, Horizon horizon) = await Outlook.OfAsync(
            workspace.Store,
            network,
            workspace.Clock.GetUtcNow(),
            cancellation
        );
        Scenario edited = _edits.Apply(parsed, horizon.Scenario, period);
        OutputFile? page = parsed.GetValue(_out) is string path
            ? OutputFile.Prepare(path, "--out", network.Settings.File)
            : null;
        SolveOptions options = _search.Read(parsed, edited, network.Settings.OptionsFor(period));
        using var solver = new LocalSolver(options.Threads);
        async Task<Plan> SolveAsync(Horizon problem)
        {
            CheckedPlan solved = await new CheckedSolve(problem, options).RunAsync(
                solver,
                Timeout.InfiniteTimeSpan,
                cancellation
            );
            PlanSummary.WriteWarnings(
                Console.Error,
                solved.Failure is null ? [] : [$"A plan is degraded. {solved.Failure}"]
            );
            return solved.Plan;
        }

        await Console.Error.WriteLineAsync(
            Printable.Line($"Solving {network.Key} from period {period}, as it stands and with the edits.")
        );
        Plan before = await SolveAsync(horizon.Under(network.Settings.Policy));

        // Starting from the first plan keeps what the edits do not touch. A churn cost must stay that of leaving the
        // last draft.
        Plan after = await SolveAsync(
            horizon with
            {
                Scenario = edited,
                WarmStart = options.ChurnCost > 0 ? horizon.WarmStart : before,
            }
        );
        var difference = PlanDifference.Between(before, after);
        var text = new DifferenceText(before, after, difference, period);
        Console.Write(
            parsed.GetValue(_json)
                ? Terminal.Json(text.Fields())
                : $"{text.Lines("As it stands", "What if", MostListed)}\nNothing was saved or published.\n"
        );
        page?.Write(
            new PlanPage(new PlanView(edited, after, period, network.Calendar))
            {
                Heading = Layout.Badge($"what if: {_edits.Describe(parsed)}", Tone.Warn),
                Difference = difference,
                DifferenceTitle = "What the edits change",
                Tiles =
                [
                    Layout.Tile(
                        "Against the plan as it stands",
                        Figures.Signed(after.Cost - before.Cost ?? 0),
                        Figures.Above(after.Cost ?? 0, before.Cost ?? 0)
                    ),
                ],
            }.Write(network.Name)
        );
        return after.Status == PlanStatus.Violated ? ExitCodes.Violations : ExitCodes.Done;
    }
}
