using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Optimizer.Files;
using Scheduler.Worker.Commands;
using Scheduler.Worker.Commands.Backtests;
using Scheduler.Worker.Commands.Questions;

namespace Scheduler.Worker;

internal static class Program
{
    private static async Task<int> Main(string[] arguments)
    {
        var clock = new ProcessClock();
        CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        var root = new RootCommand(
            "Plans the transport of crude oil and other bulk goods, once or period after period."
        )
        {
            SolveCommand.Create(clock),
            CheckCommand.Create(),
            ValidateCommand.Create(),
            ReportCommand.Create(),
            DiffCommand.Create(),
            ExplainCommand.Create(),
            BacktestCommand.Create(),
        };
        DaemonCommands.All().ToList().ForEach(root.Add);

        // An argument that begins with @ is a name, and not a file of further arguments.
        ParseResult parsed = root.Parse(
            arguments.Length > 0 ? arguments : ["--help"],
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            ReportUsage(parsed);
            return ExitCodes.BadInput;
        }

        try
        {
            // Each command answers Ctrl-C itself; the library would give it two seconds and then leave without it.
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
        }
        catch (BadInputException error)
        {
            await Console.Error.WriteLineAsync(error.Message);
            return ExitCodes.BadInput;
        }
        catch (RefusalException refusal)
        {
            await Console.Error.WriteLineAsync(refusal.In(Terminal.Terms));
            return ExitCodes.BadInput;
        }
        catch (Exception error)
        {
            // A full disk is the machine's fault and needs no trace. Anything else is ours, and the trace is the bug
            // report.
            await Console.Error.WriteLineAsync(
                error is IOException or UnauthorizedAccessException
                    ? Printable.Line(error.Message)
                    : $"Unexpected fault: {error}"
            );
            return ExitCodes.Failed;
        }
    }

    private static void ReportUsage(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        foreach (ParseError error in parsed.Errors)
        {
            Console.Error.WriteLine(Printable.Line(error.Message));
        }

        string[] names =
        [
            .. command.Options.Select(option => option.Name),
            .. command.Subcommands.Where(sub => !sub.Hidden).Select(sub => sub.Name),
        ];
        foreach (
            string meant in parsed.UnmatchedTokens.Select(token => Spelling.Nearest(token, names)).OfType<string>()
        )
        {
            Console.Error.WriteLine($"Did you mean \"{meant}\"?");
        }

        Console.Error.WriteLine($"See \"scheduler {(command is RootCommand ? "" : $"{command.Name} ")}--help\".");
    }
}
