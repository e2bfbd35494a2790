using System.CommandLine;
using Optimizer.Insight;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Words;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Worker.Commands.Questions;

/// <summary>
/// <c>scheduler explain</c>: what more would be worth, what limits each shortage, and when each tank runs low.
/// </summary>
internal sealed class ExplainCommand
{
    private const int MostListed = 30;

    private readonly Argument<string> _subject = new("SCENARIO")
    {
        Description = "The scenario. With no PLAN, the name of a network of the daemon, whose last plan is explained.",
    };
    private readonly Argument<string?> _plan = new("PLAN")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "A plan of that scenario.",
    };
    private readonly Option<bool> _verify = new("--verify")
    {
        Description = "Also solves again with more of each thing, and shows what that saves.",
    };
    private readonly Option<bool> _json = new("--json") { Description = "Writes JSON." };
    private readonly Option<bool> _held = StoredPlan.HeldOption();

    private readonly TableArguments _tables = new();
    private readonly SearchOptions _search = new("each solve of --verify");

    public static Command Create()
    {
        var self = new ExplainCommand();
        var command = new Command(
            "explain",
            "Tells what more tankers or pipeline would be worth, what limits each shortage, and when each tank runs low."
        )
        {
            self._subject,
            self._plan,
            self._verify,
            self._json,
            self._held,
        };
        self._search.AddLimitsTo(command);
        command.SetAction((parsed, _) => self.RunAsync(parsed));
        return self._tables.AddWithForecastTo(command);
    }

    private static object Fields(PlanView view, Explanation explanation, IReadOnlyList<double?> verified) =>
        new
        {
            Worth = explanation.ShadowPrices.Zip(verified, (price, resolved) => new
                {
                    price.Type,
                    price.Id,
                    price.Description,
                    price.Total,
                    view.FirstPeriod,
                    price.ByPeriod,
                    Resolved = resolved,
                    FirstDate = view.DateOf(1),
                }),
            Shortages = explanation.Shortages.Select(shortage => new
            {
                shortage.Site,
                From = view.Absolute(shortage.From),
                To = view.Absolute(shortage.To),
                shortage.Most,
                shortage.BreaksFloor,
                shortage.Limit,
                FromDate = view.DateOf(shortage.From),
                ToDate = view.DateOf(shortage.To),
            }),
            Tanks = explanation.Tanks.Select(tank => new
            {
                Site = tank.Id,
                LowMark = tank.LowMarkIn(tank.FirstLow ?? 1),
                FirstLow = tank.FirstLow + view.FirstPeriod - 1,
                Lowest = tank.LowestOfAll,
                ShortWithoutDeliveries = tank.LastsUntil + view.FirstPeriod - 1,
                FirstLowDate = view.DateOf(tank.FirstLow),
                ShortWithoutDeliveriesDate = view.DateOf(tank.LastsUntil),
            }),
        };

    private static void Print(PlanView view, Explanation explanation, IReadOnlyList<double?> verified, bool verify)
    {
        string Period(int? period) =>
            period is int known ? $"period {Figures.Period(view.Absolute(known), view.Calendar)}" : "never";
        Terminal.Say(
            $"What more would save over the horizon{PlanView.In(view.Money)}, estimated from the multipliers:"
        );
        if (explanation.ShadowPrices.Count == 0)
        {
            Console.WriteLine(view.WhyNoPrices);
        }
        else
        {
            Terminal.WriteTable(
                Console.Out,
                ["What", "#Saves", verify ? "#Solved again" : "", "In periods"],
                explanation.ShadowPrices.Zip(verified, (price, resolved) =>
                    new[] { price.Description, Number(price.Total), verify ? Number(resolved) : "", When(price, view) }
                )
            );
        }

        Console.WriteLine(explanation.Shortages.Count == 0 ? "\nNo tank falls short." : "\nWhat limits each shortage:");
        if (explanation.Shortages.Count > 0)
        {
            Terminal.WriteTable(
                Console.Out,
                ["Site", "#Periods", "#Most missing", "Why"],
                explanation.Shortages.Select(shortage =>
                    new[]
                    {
                        shortage.Site,
                        Span(view.Absolute(shortage.From), view.Absolute(shortage.To), view.Calendar),
                        Number(shortage.Most),
                        $"{(shortage.BreaksFloor ? "Below the floor. " : "")}{shortage.Limit}",
                    }
                ),
                MostListed
            );
        }

        Console.WriteLine("\nWhen each tank first runs low:");
        Terminal.WriteTable(
            Console.Out,
            ["Site", "#Low below", "First low", "#Lowest", "Short if nothing is sent"],
            explanation.Tanks.Select(tank =>
                new[]
                {
                    tank.Id,
                    Number(tank.LowMarkIn(tank.FirstLow ?? 1)),
                    Period(tank.FirstLow),
                    Number(tank.LowestOfAll),
                    Period(tank.LastsUntil),
                }
            ),
            MostListed
        );
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        string subject = parsed.GetRequiredValue(_subject);
        if (parsed.GetValue(_plan) is string plan)
        {
            using var stop = new StopSignal();
            return Explain(parsed, ReportCommand.View(subject, plan, _tables.Forecast(parsed)), stop.Token);
        }

        return await StoredPlan.WithAsync(subject, parsed.GetValue(_held), (stored, cancellation) =>
            Task.FromResult(Explain(parsed, stored.View, cancellation))
        );
    }

    private int Explain(ParseResult parsed, PlanView view, CancellationToken cancellation)
    {
        bool verify = parsed.GetValue(_verify);
        (_, Explanation explanation, IReadOnlyList<double?> verified) = ExplainedPlan.Of(
            view,
            verify ? _search.Read(parsed) : null,
            cancellation
        );
        if (parsed.GetValue(_json))
        {
            Console.Write(Terminal.Json(Fields(view, explanation, verified)));
        }
        else
        {
            Print(view, explanation, verified, verify);
        }

        return ExitCodes.Done;
    }
}
