using System.CommandLine;
using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Reporting;
using Scheduler.Web.Words;
using Scheduler.Worker.Hosting;
using Scheduler.Worker.Solving;

namespace Scheduler.Worker.Commands.Questions;

/// <summary>
/// <c>scheduler what-if</c>: the next cycle, or a scenario, with and without some edits. It saves and publishes
/// nothing.
/// </summary>
internal sealed class WhatIfCommand
{
    private const int MostListed = 40;

    private readonly Argument<string> _network = new("NETWORK")
    {
        Description = "The name of a network of the daemon, or a scenario's file.",
    };
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "FILE",
        Description = "Also writes the edited plan as a self-contained page.",
    };
    private readonly Option<bool> _json = new("--json") { Description = "Writes JSON." };
    private readonly EditOptions _edits = new();
    private readonly SearchOptions _search = new(
        "each of the two solves; with no limit given, the network's own limits apply"
    );

    public static Command Create()
    {
        var self = new WhatIfCommand();
        var command = new Command(
            "what-if",
            "Solves a network's live state, or a scenario, with edits, publishes nothing, and shows the difference."
        )
        {
            self._network,
        };
        self._edits.AddTo(command);
        command.Add(self._out);
        command.Add(self._json);
        self._search.AddLimitsTo(command);
        command.SetAction((parsed, _) => self.RunAsync(parsed));
        return command;
    }

    private delegate Task<PosedWhatIf> Pose(WhatIfQuestion question, SearchSettings search);

    private async Task<int> RunAsync(ParseResult parsed)
    {
        string subject = parsed.GetRequiredValue(_network);

        // A network's name has no dots.
        if (
            !subject.Contains('.', StringComparison.Ordinal)
            || !(File.Exists(subject) || Path.GetExtension(subject) is ".json" or ".xlsx")
        )
        {
            return await StoreCommand.RunAsync(
                (workspace, cancellation) =>
                {
                    ScheduledNetwork network = workspace.Catalog.Find(subject);
                    return AnswerAsync(
                        parsed,
                        network.Definition.Scenario,
                        network.Settings.File,
                        (question, search) => workspace.WhatIf.PoseAsync(network, question, search, cancellation),
                        cancellation
                    );
                }
            );
        }

        using var stop = new StopSignal();
        Scenario scenario = InputFiles.Read(subject, planPath: null).Scenario;
        try
        {
            return await AnswerAsync(
                parsed,
                scenario,
                subject,
                (question, search) => Task.FromResult(WhatIf.Pose(scenario, question, search)),
                stop.Token
            );
        }
        catch (OperationCanceledException) when (stop.Token.IsCancellationRequested)
        {
            throw new IOException("Interrupted.");
        }
    }

    private async Task<int> AnswerAsync(
        ParseResult parsed,
        Scenario network,
        string file,
        Pose pose,
        CancellationToken cancellation
    )
    {
        WhatIfQuestion.RefuseIfNotEditable(network);
        var calendar = PeriodCalendar.Of(network.Calendar);
        WhatIfQuestion question = _edits.Read(parsed, calendar);
        SearchSettings search = _search.Read(parsed);
        OutputFile? page = parsed.GetValue(_out) is string path ? OutputFile.Prepare(path, "--out", file) : null;
        PosedWhatIf posed = await pose(question, search);
        await Console.Error.WriteLineAsync(
            Printable.Line(
                $"Solving {network.Name} from period {Figures.Period(posed.Period, calendar)}, as it stands and with the edits."
            )
        );
        using var solver = new LocalSolver(search.Threads);
        WhatIfAnswer answer = await posed.AnswerAsync(solver, onProgress: null, cancellation);

        PlanSummary.WriteWarnings(Console.Error, answer.Warnings);
        var text = new DifferenceText(
            answer.Standing.Plan,
            answer.Edited.Plan,
            answer.Difference,
            answer.Edited.FirstPeriod,
            calendar
        );
        Console.Write(
            parsed.GetValue(_json)
                ? Terminal.Json(text.Fields(answer.Proven))
                : $"{text.Lines("As it stands", "What if", MostListed)}\n{Figures.Of(answer.Proven)}\nNothing was saved or published.\n"
        );
        page?.Write(Reports.OfWhatIf(_edits.Describe(parsed), answer));
        return answer.Edited.Plan.Status == PlanStatus.Violated ? ExitCodes.Violations : ExitCodes.Done;
    }
}
