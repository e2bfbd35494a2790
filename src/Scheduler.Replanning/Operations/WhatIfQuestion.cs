using System.Text.Json;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Optimizer.Pins;
using Scheduler.Replanning.Calendars;

namespace Scheduler.Replanning.Operations;

/// <summary>What a planner supposes about a network's next horizon. Periods are absolute.</summary>
internal sealed record WhatIfQuestion
{
    /// <summary>The edits that some kind of network has, beside demand and pins.</summary>
    public static IReadOnlyList<EditType> EditTypes { get; } =
    [.. ProblemKinds.All.SelectMany(kind => kind.Inventory?.EditTypes ?? []).Distinct()];

    /// <summary>The first period in which demand and the network change; null for the next.</summary>
    public int? From { get; init; }

    /// <summary>The last such period, included; null for the horizon's.</summary>
    public int? To { get; init; }

    public double? DemandPercent { get; init; }

    /// <summary>Whose demand changes; everyone's if there are none.</summary>
    public IReadOnlyList<string> Sites { get; init; } = [];

    /// <summary>Edits of <see cref="EditTypes"/>.</summary>
    public IReadOnlyList<NetworkEdit> NetworkEdits { get; init; } = [];

    /// <summary>Further pins, each as a scenario writes it in JSON.</summary>
    public IReadOnlyList<string> Pins { get; init; } = [];

    /// <summary>Refuses a network of which no question can be asked, so that nobody has to word one first.</summary>
    public static void RefuseIfNotEditable(Scenario network) => _ = InventoryOf(network);

    /// <summary>Whether demand can change by so many per cent.</summary>
    public static bool IsUsable(double percent) => percent is >= -100 and <= 10_000;

    /// <summary>The edits, in the words of the command's options.</summary>
    public string InWords(PeriodCalendar calendar)
    {
        string?[] parts =
        [
            DemandPercent is double percent
                ? FormattableString.Invariant(
                    $"demand {percent:+0.##;-0.##;0}%{(Sites.Count > 0 ? $" at {string.Join(", ", Sites)}" : "")}"
                )
                : null,
            .. NetworkEdits.Select(edit =>
                FormattableString.Invariant($"{edit.Type.Name} {edit.Id}{edit.Count}").TrimEnd()
            ),
            .. Pins.Select(pin => $"pin {pin}"),
            From is int from ? $"from {calendar.Day(from)}" : null,
            To is int to ? $"to {calendar.LastDay(to)}" : null,
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    /// <summary>The horizon as it would then be.</summary>
    /// <param name="horizon">The horizon as it stands.</param>
    /// <param name="first">The absolute period with which it begins.</param>
    /// <param name="calendar">By which the dates of pins are read.</param>
    /// <exception cref="RefusalException">An edit does not fit it.</exception>
    /// <exception cref="BadInputException">The result is beyond what a scenario may hold.</exception>
    public Scenario ApplyTo(Scenario horizon, int first, CalendarDefinition? calendar = null)
    {
        InventoryModel inventory = InventoryOf(horizon);
        int last = first + inventory.PeriodsOf(horizon) - 1;
        (int from, int to) = (Math.Max(first, From ?? first), Math.Min(last, To ?? last));
        if (from > to)
        {
            throw new RefusalException(terms =>
                $"{terms.Input("from")} and {terms.Input("to")} leave no period to edit. "
                + $"The next horizon runs from period {first} to {last}."
            );
        }

        var edits = new Edits
        {
            From = from - first + 1,
            To = to - first + 1,
            DemandPercent = DemandPercent,
            Sites = Sites,
            OfNetwork = NetworkEdits,
            Pins = PinsWithin(horizon with { Calendar = calendar }, first, last),
        };

        // Read back, so that an edit beyond what a scenario may hold is refused here and not by the solver.
        return ScenarioFile.Parse(ScenarioFile.Write(edits.ApplyTo(horizon, inventory)), "the edited network").Scenario;
    }

    private static InventoryModel InventoryOf(Scenario network) =>
        ProblemKinds.Of(network).Inventory
        ?? throw new RefusalException(terms =>
            $"what-if cannot edit a {network.Kind} network. "
            + $"Solve an edited copy of its file, and compare with \"{terms.Action("diff")}\"."
        );

    private List<Pin> PinsWithin(Scenario horizon, int first, int last)
    {
        PinFormat format = ProblemKinds.Of(horizon).Pins;
        List<Pin> pins = ReadPins(format, horizon);
        if (pins.Exists(pin => pin.Last < first || pin.Period > last))
        {
            throw new RefusalException(terms =>
                $"{terms.Input("pin")}: Its periods lie outside the next horizon, "
                + $"which runs from period {first} to {last}."
            );
        }

        return format.Resolve(pins, horizon, first, last - first + 1, []);
    }

    private List<Pin> ReadPins(PinFormat format, Scenario horizon)
    {
        const string Source = "pin";
        try
        {
            using JsonDocument list = JsonText.Parse($"[{string.Join(',', Pins)}]", Source, InputLimits.ScenarioBytes);
            var faults = new FaultList(Source);
            List<Pin> pins = format.ReadList(new JsonField(list.RootElement, "", null, faults), horizon);
            faults.ThrowIfAny();
            return pins;
        }
        catch (BadInputException error)
        {
            throw new RefusalException(Source, error.Faults);
        }
    }
}
