using System.CommandLine;
using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Pages;
using Scheduler.Worker.Hosting;
using Scheduler.Worker.Solving;

namespace Scheduler.Worker.Commands.Questions;

/// <summary>
/// <c>scheduler what-if</c>: the next cycle with and without some edits. It saves and publishes nothing.
/// </summary>
internal sealed class WhatIfCommand
{
    private const int MostListed = 40;

    private readonly Argument<string> _network = StoreCommand.NetworkArgument();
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
        WhatIfQuestion.RefuseIfNotEditable(network.Definition.Scenario);
        WhatIfQuestion question = _edits.Read(parsed);
        SearchSettings search = _search.Read(parsed);
        OutputFile? page = parsed.GetValue(_out) is string path
            ? OutputFile.Prepare(path, "--out", network.Settings.File)
            : null;
        void Announce(int period) =>
            Console.Error.WriteLine(
                Printable.Line($"Solving {network.Key} from period {period}, as it stands and with the edits.")
            );

        using var solver = new LocalSolver(search.Threads);
        WhatIfAnswer answer = await workspace.WhatIf.AskAsync(
            network,
            question,
            search,
            solver,
            Announce,
            cancellation
        );

        PlanSummary.WriteWarnings(Console.Error, answer.Warnings);
        var text = new DifferenceText(
            answer.AsItStands,
            answer.Edited.Plan,
            answer.Difference,
            answer.Edited.FirstPeriod
        );
        Console.Write(
            parsed.GetValue(_json)
                ? Terminal.Json(text.Fields())
                : $"{text.Lines("As it stands", "What if", MostListed)}\nNothing was saved or published.\n"
        );
        page?.Write(WhatIfPage.Write(network.Name, _edits.Describe(parsed), answer));
        return answer.Edited.Plan.Status == PlanStatus.Violated ? ExitCodes.Violations : ExitCodes.Done;
    }
}
