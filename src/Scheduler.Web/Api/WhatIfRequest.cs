using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using Optimizer.Files;
using Optimizer.Insight;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;

namespace Scheduler.Web.Api;

[Description("What is supposed about the next horizon. It needs at least one edit.")]
internal sealed record WhatIfRequest
{
    [Description("Changes demand by so many per cent, from -100 to 10000.")]
    public double? DemandPercent { get; init; }

    [Description("Whose demand changes; everyone's if there are none.")]
    public IReadOnlyList<string> Sites { get; init; } = [];

    [Description("The first period of the changes, as a number or a date; the next if absent.")]
    public JsonElement? From { get; init; }

    [Description("Their last period, included, as a number or a date; the horizon's if absent.")]
    public JsonElement? To { get; init; }

    public IReadOnlyList<EditRequest> Edits { get; init; } = [];

    [Description("Further pins, each as a scenario writes it.")]
    public IReadOnlyList<JsonElement> Pins { get; init; } = [];

    [Description("For each side, up to 600. With no limit given, the network's own hold.")]
    public double? TimeLimitSeconds { get; init; }

    [Description("For each side. It makes the answer the same on any machine.")]
    public long? WorkLimit { get; init; }

    /// <exception cref="BadInputException">It is malformed, or does not fit the network.</exception>
    /// <exception cref="QueueFullException">Too many wait.</exception>
    public async Task AskAsync(WhatIfQueue queue, ScheduledNetwork network, Request request)
    {
        try
        {
            WhatIfQuestion.RefuseIfNotEditable(network.Definition.Scenario);
            await queue.AskAsync(network, request, QuestionFor(network), Search());
        }
        catch (RefusalException misfit)
        {
            throw new BadInputException(misfit.In(Terms.Plain));
        }
    }

    private static BadInputException Fault(string line) => new(Printable.Line(line));

    private static int? PeriodOf(string name, JsonElement? given, PeriodCalendar calendar) =>
        given is not { ValueKind: not JsonValueKind.Null } value ? null
        : int.TryParse(value.ToString(), CultureInfo.InvariantCulture, out int number) ? number
        : calendar.PeriodOf(value.ToString())
            ?? throw Fault(
                $"{name} {value}: Give a period's number, or a date within one period, such as {calendar.DateOf(1)}."
            );

    private static NetworkEdit EditOf(EditRequest? edit, IReadOnlyList<EditType> types) =>
        (types.FirstOrDefault(type => type.Name == edit?.Type), edit) switch
        {
            (SwitchEdit type, { Id: null, Count: null }) => type.Made,
            (IdEdit type, { Id: string id, Count: null }) => type.Of(id),
            (CountEdit type, { Id: null, Count: int count }) => type.By(count),
            (null, _) => throw Fault(
                $"edits {edit?.Type}: This network has no such edit. Use one of: {string.Join(", ", types.Select(type => type.Name))}."
            ),
            (var type, _) => throw Fault(
                $"edits {type.Name}: It takes {(type is IdEdit ? "an id" : type is CountEdit ? "a count" : "no id and no count")}. {type.Description}"
            ),
        };

    private WhatIfQuestion QuestionFor(ScheduledNetwork network)
    {
        if (DemandPercent is null && (Sites.Count > 0 || Edits.Count + Pins.Count == 0))
        {
            throw Fault(
                Sites.Count > 0
                    ? "A site needs a change in demand."
                    : "Name an edit: a change in demand or in the network, or a pin."
            );
        }

        return new WhatIfQuestion
        {
            From = PeriodOf("from", From, network.Calendar),
            To = PeriodOf("to", To, network.Calendar),
            DemandPercent =
                DemandPercent is double percent && !WhatIfQuestion.IsUsable(percent)
                    ? throw Fault(
                        FormattableString.Invariant($"demand {percent}: Give a change in per cent from -100 to 10000.")
                    )
                    : DemandPercent,
            Sites = [.. Sites.Select(site => site ?? "")],
            NetworkEdits = [.. Edits.Select(edit => EditOf(edit, network.Problem.Inventory!.EditTypes))],
            Pins = [.. Pins.Select(pin => pin.GetRawText())],
        };
    }

    private SearchSettings Search() =>
        TimeLimitSeconds is <= 0 or > WhatIfQueue.MostSeconds
            ? throw Fault($"The time limit must be above 0, and at most {WhatIfQueue.MostSeconds} seconds.")
        : WorkLimit < 1 ? throw Fault("The work limit must be at least 1.")
        : new SearchSettings
        {
            TimeLimit = TimeLimitSeconds is double seconds ? TimeSpan.FromSeconds(seconds) : null,
            WorkLimit = WorkLimit,
        };
}

[Description("An edit of the network, named as an option of \"scheduler what-if\".")]
internal sealed record EditRequest(
    [property: Description("Such as close, close-harbour, price or vehicles.")] string Type
)
{
    [Description("What it names. For price, freight and supply it is ID=CHANGE.")]
    public string? Id { get; init; }

    [Description("For an edit that adds so many, or takes them away.")]
    public int? Count { get; init; }
}
