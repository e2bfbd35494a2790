using System.CommandLine;
using Forecast.Adapter;
using Scheduler.Replanning.Networks;
using Scheduler.Worker.Settings;

namespace Scheduler.Worker.Commands;

/// <summary><c>scheduler validate</c>: every fault of some files, with no solve and no store.</summary>
internal sealed class ValidateCommand
{
    private readonly Argument<string[]> _files = new("FILE")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "Scenarios, tables, plans, messages or appsettings.json, in any mix.",
    };
    private readonly TableArguments _tables = new();

    public static Command Create()
    {
        var self = new ValidateCommand();
        var command = new Command("validate", "Reports every fault of some files, without solving.") { self._files };
        command.SetAction(self.Run);
        return self._tables.AddTo(command);
    }

    private int Run(ParseResult parsed)
    {
        string[] paths = parsed.GetRequiredValue(_files);
        var validator = new FileValidator(
            Examples.SettingsFile,
            settings => NetworkCatalog.Load(DaemonSettings.Load(settings).Networks, []),
            otherwise => _tables.Read(parsed, otherwise)
        );
        int faults = 0;
        foreach ((string path, FileFinding finding) in paths.Zip(validator.Validate(paths)))
        {
            faults += finding.Faults.Count;
            foreach (string fault in finding.Faults)
            {
                Console.WriteLine(fault);
            }

            if (finding.Faults.Count == 0)
            {
                Terminal.Say($"{path}: valid, as {finding.What}.");
                PlanSummary.WriteList(Console.Out, finding.Notes);
            }
        }

        if (faults > 0)
        {
            Console.Error.WriteLine($"{faults} fault(s).");
        }

        return faults > 0 ? ExitCodes.BadInput : ExitCodes.Done;
    }
}
