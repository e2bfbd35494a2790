using Optimizer.Files;

namespace Optimizer.Pins;

/// <summary>The pins of one kind of problem, as scenarios and messages write them.</summary>
internal abstract class PinFormat
{
    /// <summary>The name of the violation of a pin that is not kept.</summary>
    public const string Rule = "pin";

    private const int MostPins = 100_000;

    /// <summary>Whether its decisions have periods.</summary>
    public virtual bool HasPeriods => true;

    /// <summary>Reads all but the periods. Ids are not looked up.</summary>
    public abstract Pin ReadDecision(JsonFields fields);

    /// <summary>What does not fit the scenario, such as an id that it lacks.</summary>
    public abstract IEnumerable<PinFault> FaultsOf(Pin pin, Scenario scenario);

    /// <summary>
    /// The same for a pin that comes by message, which may name what only another message has brought.
    /// </summary>
    public abstract IEnumerable<PinFault> FaultsOfMessage(Pin pin, Scenario definition);

    /// <summary>
    /// The same pin as one for each decision that it settles, with words that name that decision and no other.
    /// </summary>
    public abstract IEnumerable<(string Decision, Pin Pin)> Split(Pin pin, Scenario scenario);

    /// <summary>Reads the <c>pins</c> of a scenario whose other fields have been read.</summary>
    public List<Pin> ReadList(JsonField list, Scenario scenario)
    {
        // Ids cannot be judged against a scenario that has faults of its own.
        bool valid = list.Faults.Faults.Count == 0;
        Dictionary<string, List<Pin>> earlier = [];
        return list.Objects(MostPins, fields =>
        {
            int before = list.Faults.Faults.Count;
            Pin pin = ReadDecision(fields);
            pin = HasPeriods
                ? WithPeriods(
                    pin,
                    (
                        fields.Optional("date").IsPresent && !fields.HasAny(["period"])
                            ? fields.Peek("date")
                            : fields.Required("period")
                    ).PeriodOrDate(scenario.Calendar, 1),
                    fields.Optional("until").PeriodOrDate(scenario.Calendar, 1),
                    fields
                )
                : pin;
            if (valid && list.Faults.Faults.Count == before && Fits(pin, scenario, fields))
            {
                CheckAgainst(earlier, pin, scenario, fields);
            }

            return pin;
        });
    }

    /// <summary>Gives a pin the periods that its fields name.</summary>
    public static Pin WithPeriods(Pin pin, int? period, int? until, JsonFields fields)
    {
        if (until < period)
        {
            fields
                .Peek("until")
                .Fault(
                    $"This is before the pin's first period, {period}.",
                    "Both ends are included; leave it out for one period."
                );
        }

        return pin with
        {
            Period = period ?? 1,
            Until = until,
        };
    }

    /// <summary>
    /// The pins of a horizon, counted from its first period. Where two settle the same decision, the later holds.
    /// </summary>
    /// <param name="pins">Pins that fit the scenario.</param>
    /// <param name="scenario">The network.</param>
    /// <param name="first">The period, as the pins count, with which the horizon begins.</param>
    /// <param name="periods">Its length.</param>
    /// <param name="warnings">Told of each pin that another overrules.</param>
    /// <param name="inFirst">Changes a pin of the first period, or drops it.</param>
    public List<Pin> Resolve(
        IEnumerable<Pin> pins,
        Scenario scenario,
        int first,
        int periods,
        ICollection<string> warnings,
        Func<Pin, Pin?>? inFirst = null
    )
    {
        OrderedDictionary<string, Pin?[]> byDecision = [];
        foreach ((string decision, Pin pin) in pins.SelectMany(pin => Split(pin, scenario)))
        {
            Pin?[] byPeriod = byDecision.TryGetValue(decision, out Pin?[]? known)
                ? known
                : byDecision[decision] = new Pin?[periods];
            for (
                int offset = HasPeriods ? Math.Max(0, pin.Period - first) : 0;
                offset < periods && (!HasPeriods || offset <= pin.Last - first);
                offset++
            )
            {
                if (byPeriod[offset] is Pin earlier && !Agree(earlier, pin))
                {
                    warnings.Add($"An earlier pin on {decision} is not kept, because a later one replaces it.");
                }

                byPeriod[offset] = pin;
            }
        }

        List<Pin> resolved = [];
        foreach (Pin?[] byPeriod in byDecision.Values)
        {
            byPeriod[0] = byPeriod[0] is Pin now && inFirst is not null ? inFirst(now) : byPeriod[0];
            for (int period = 1; period <= periods; period++)
            {
                if (
                    byPeriod[period - 1] is Pin pin
                    && period > 1
                    && byPeriod[period - 2] is Pin before
                    && Agree(before, pin)
                )
                {
                    resolved[^1] = resolved[^1] with { Until = period };
                }
                else if (byPeriod[period - 1] is Pin fresh)
                {
                    resolved.Add(fresh with { Period = period, Until = null });
                }
            }
        }

        return resolved;
    }

    protected static IEnumerable<PinFault> Unknown(string field, string? id, string what, IEnumerable<string> known) =>
        id is null || known.Contains(id)
            ? []
            : [new PinFault(field, $"There is no such {what}.", Spelling.Advice(id, [.. known]))];

    /// <summary>Whether two pins of one decision ask for the same.</summary>
    private static bool Agree(Pin one, Pin other) => one == other with { Period = one.Period, Until = one.Until };

    private bool Fits(Pin pin, Scenario scenario, JsonFields fields)
    {
        List<PinFault> faults = [.. FaultsOf(pin, scenario)];
        faults.ForEach(fault => fields.Peek(fault.Field).Fault(fault.Problem, fault.Fix));
        return faults.Count == 0;
    }

    private void CheckAgainst(Dictionary<string, List<Pin>> earlier, Pin pin, Scenario scenario, JsonFields fields)
    {
        foreach ((string decision, Pin part) in Split(pin, scenario))
        {
            List<Pin> rivals = earlier.TryGetValue(decision, out List<Pin>? known) ? known : earlier[decision] = [];
            if (rivals.Exists(rival => rival.Period <= part.Last && part.Period <= rival.Last && !Agree(rival, part)))
            {
                fields
                    .Peek(HasPeriods ? "period" : "quantity")
                    .Fault($"An earlier pin asks for something else for {decision}.", "Keep one of them.");
            }

            rivals.Add(part);
        }
    }
}

/// <summary>A field of a pin that does not fit its scenario.</summary>
internal sealed record PinFault(string Field, string Problem, string Fix);
