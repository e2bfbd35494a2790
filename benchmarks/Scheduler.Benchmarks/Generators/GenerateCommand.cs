using System.CommandLine;
using Optimizer.Files;

namespace Scheduler.Benchmarks.Generators;

/// <summary>Writes one generated scenario, so that another solver can be given it.</summary>
internal static class GenerateCommand
{
    public static Command NewCommand()
    {
        var family = new Argument<string>("FAMILY") { Description = "paper, ocean, tight, refiner, road or voyage." };
        var seed = new Argument<int>("SEED");
        var options = new Argument<string[]>("NAME=VALUE") { Description = "Options, such as customers=40." };
        var command = new Command("generate", "Writes a scenario to standard output.") { family, seed, options };
        command.SetAction(parsed =>
        {
            string recipe = string.Join(' ', [parsed.GetRequiredValue(family), .. parsed.GetValue(options) ?? []]);
            Console.WriteLine(
                ScenarioFile.Write(new Recipe(recipe, parsed.GetRequiredValue(seed)).Generate().Scenario)
            );
        });
        return command;
    }
}
