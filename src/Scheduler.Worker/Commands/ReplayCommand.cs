using System.CommandLine;
using Optimizer;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Runtime;
using Scheduler.Web.Words;
using static Scheduler.Worker.Commands.Terminal;

namespace Scheduler.Worker.Commands;

/// <summary><c>scheduler replay</c>: a stored plan beside the one that its stored inputs give now.</summary>
internal static class ReplayCommand
{
    public static Command Create()
    {
        Argument<string> name = StoreCommand.NetworkArgument();
        var number = new Argument<string>("PERIOD")
        {
            Description = "The period, as its events give it, or a date within it.",
        };
        Option<double?> revision = OptionValues.Whole("--revision", "N", "The revision [the newest].", 0);
        var command = new Command("replay", "Solves a stored cycle again, and compares the plans.")
        {
            name,
            number,
            revision,
        };
        return command.WithStore(
            async (parsed, workspace, cancellation) =>
            {
                ScheduledNetwork network = workspace.Catalog.Find(parsed.GetRequiredValue(name));
                int period = PeriodArgument.Read(number.Name, parsed.GetRequiredValue(number), network.Calendar);
                Replay replay = await workspace.Archive.ReplayAsync(
                    network,
                    period,
                    (int?)parsed.GetValue(revision),
                    cancellation
                );
                Say(
                    $"{network.Key}, period {network.Calendar.Name(period)}, revision {replay.Revision}{(replay.Degraded ? " (degraded)" : "")}"
                );
                Print(replay);
                return replay.Passed ? ExitCodes.Done : ExitCodes.Failed;
            }
        );
    }

    private static void Print(Replay replay)
    {
        Say($"  stored:   {Describe(replay.Stored)}");
        Say($"  replayed: {Describe(replay.Repeated)}");
        if (replay.ByAnotherVersion)
        {
            Say($"Version {replay.SolvedBy} solved this cycle. This is {Release.Current}, whose search may differ.");
        }

        if (!replay.StoredCheck.AsDeclared)
        {
            Say("The stored plan fails the check:");
            PlanSummary.WriteList(Console.Out, replay.StoredCheck.Discrepancies);
        }
        else if (replay.ByAnotherVersion)
        {
            Say("The stored plan passes the check.");
        }

        Say(replay.Same ? "The plans are identical." : $"The plans differ. {CompareCosts(replay)}");
    }

    private static string Describe(Plan plan) =>
        $"cost {plan.Cost:N2}, work {plan.Work}, {plan.Iterations} iterations, {plan.Seconds:0.00} s";

    private static string CompareCosts(Replay replay)
    {
        (double stored, double repeated) = (replay.StoredCheck.Cost, replay.Repeated.Cost ?? 0);
        return $"The replayed one changes the cost by {repeated - stored:+#,0.00;-#,0.00;0.00} ({Figures.Above(repeated, stored)}).";
    }
}
