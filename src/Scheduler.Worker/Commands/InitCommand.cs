using System.CommandLine;
using System.Text;
using Forecast.Adapter.Tables;
using Forecast.Adapter.Workbooks;
using Optimizer.Files;
using Optimizer.Kinds;
using Scheduler.Replanning.Kinds;
using Scheduler.Web.Export;

namespace Scheduler.Worker.Commands;

/// <summary><c>scheduler init</c>: an example network and settings to start from.</summary>
internal static class InitCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "The folder to write to. It is made if it is missing.",
        };
        var xlsx = new Option<bool>("--xlsx")
        {
            Description = "Write the network as a workbook, with a sheet for each table.",
        };
        var kind = new Option<string>("--kind")
        {
            Description = $"The kind of network [{ProblemKinds.Names[0]}].",
        }.OneOf([.. ProblemKinds.Names]);
        var graded = new Option<bool>("--graded")
        {
            Description = "Write a refiner's network, with grades, contracts, charters and named ships.",
        };
        var command = new Command("init", "Writes an example network and an appsettings.json to start from.")
        {
            folder,
            xlsx,
            kind,
            graded,
        };
        command.SetAction(parsed =>
            Run(
                parsed.GetRequiredValue(folder),
                FilesOf(parsed.GetValue(kind) ?? ProblemKinds.Names[0], parsed.GetValue(xlsx), parsed.GetValue(graded))
            )
        );
        return command;
    }

    // The schema lies beside a JSON network, so that an editor completes its fields.
    private static List<(string Name, byte[] Content)> FilesOf(string kind, bool asWorkbook, bool graded)
    {
        PlanningKind planning = PlanningKinds.Of(ProblemKinds.Named(kind));
        string file = (graded ? planning.GradedExample : planning.Example)
            ?? throw new BadInputException(
                $"--graded: There is no such example of a {kind} network. Leave one of the two options out."
            );
        string example = planning.ExampleStart(DateOnly.FromDateTime(DateTime.UtcNow), graded) is DateOnly start
            ? Examples.ReadFrom(file, start)
            : Examples.Read(file);
        string name = asWorkbook ? Path.ChangeExtension(file, ".xlsx") : file;
        (string, byte[]) settings = (
            Examples.SettingsFile,
            Encoding.UTF8.GetBytes(Examples.SettingsFor(name, hasTanks: ProblemKinds.Named(kind).Inventory is not null))
        );
        return asWorkbook
            ? [(name, WorkbookFile.Write(NetworkSheets.Of(ScenarioFile.Parse(example, name).Scenario))), settings]
            :
            [
                (name, Encoding.UTF8.GetBytes(example.Replace("../schemas/", "./", StringComparison.Ordinal))),
                settings,
                (Shape.SchemaName(kind), Encoding.UTF8.GetBytes(Shape.SchemaText(kind))),
            ];
    }

    private static int Run(string directory, List<(string Name, byte[] Content)> files)
    {
        string? taken = files
            .Select(file => file.Name)
            .FirstOrDefault(name => Path.Exists(Path.Combine(directory, name)));
        if (directory.Length == 0 || File.Exists(directory) || taken is not null)
        {
            throw new BadInputException(
                Printable.Line(
                    $"'{directory}' {(taken is null ? "is not a folder" : $"already has {taken}")}. Nothing was written; name another."
                )
            );
        }

        Directory.CreateDirectory(directory);
        files.ForEach(file => File.WriteAllBytes(Path.Combine(directory, file.Name), file.Content));
        Terminal.Say($"Wrote {Path.Combine(directory, files[0].Name)} and {Path.Combine(directory, files[1].Name)}.");
        Console.WriteLine(
            "Run \"scheduler run\" in that folder. Until a broker is set, events go to data/decisions.jsonl."
        );
        return ExitCodes.Done;
    }
}
