using System.CommandLine;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;

namespace Scheduler.Worker.Commands.Questions;

/// <summary><c>scheduler diff</c>: the decisions and costs in which two plans differ.</summary>
internal static class DiffCommand
{
    public static Command Create()
    {
        var before = new Argument<string>("BEFORE") { Description = "A plan." };
        var after = new Argument<string>("AFTER") { Description = "Another plan of the same kind." };
        Option<double?> shift = OptionValues.Whole(
            "--shift",
            "N",
            "How many periods later the second plan begins [0].",
            0,
            1_000_000
        );
        var json = new Option<bool>("--json") { Description = "Writes JSON." };
        var command = new Command("diff", "Shows the decisions and costs in which two plans differ.")
        {
            before,
            after,
            shift,
            json,
        };
        command.SetAction(parsed =>
        {
            Plan first = PlanFile.Read(parsed.GetRequiredValue(before)),
                second = PlanFile.Read(parsed.GetRequiredValue(after));
            if (first.Kind != second.Kind)
            {
                throw new BadInputException([
                    new InputFault(
                        parsed.GetRequiredValue(after),
                        "",
                        null,
                        $"This is a {second.Kind} plan, but the first is a {first.Kind} one.",
                        "Name two plans of one kind."
                    ),
                ]);
            }

            var text = new DifferenceText(
                first,
                second,
                PlanDifference.Between(first, second, (int?)parsed.GetValue(shift) ?? 0),
                firstPeriod: 1,
                PeriodCalendar.Of(second.Calendar)
            );
            Console.Write(
                parsed.GetValue(json) ? Terminal.Json(text.Fields()) : text.Lines("Before", "After", int.MaxValue)
            );
            return ExitCodes.Done;
        });
        return command;
    }
}
