using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;
using static System.FormattableString;

namespace Scheduler.Replanning.Operations;

/// <summary>A message, for a person.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Kind">Such as <c>forecast</c> or <c>disruption</c>.</param>
/// <param name="ReceivedAt">When it was stored.</param>
/// <param name="Text">What it says, as a sentence.</param>
internal sealed record News(string Id, string Kind, DateTimeOffset ReceivedAt, string Text)
{
    public const string Disruption = InputKinds.Disruption;

    /// <summary>The event of the decision that it is about, where it names one that is stored.</summary>
    public SchedulerEvent? Decision { get; init; }

    /// <summary>The pin that it sets.</summary>
    public PinMessage? Pin { get; init; }
}

/// <summary>The latest of some messages, newest first.</summary>
/// <param name="Latest">At most <see cref="MostRead"/> of them. Disruptions are the last to be left out.</param>
/// <param name="Counts">How many there are of each kind.</param>
internal sealed record NewsList(IReadOnlyList<News> Latest, IReadOnlyDictionary<string, int> Counts)
{
    private const int MostRead = 40;
    private const int MostNamed = 3;

    public static NewsList None { get; } = new([], new Dictionary<string, int>());

    public int Count => Counts.Values.Sum();

    public static async Task<NewsList> ReadAsync(
        Store store,
        ScheduledNetwork network,
        IEnumerable<string> ids,
        CancellationToken cancellation
    )
    {
        List<KnownInput> known = await store.UsedInputs.WithIdsAsync(network.Key, ids, cancellation);
        List<News> latest = [];

        // The store has one word for all named orders, and each kind of network has its own.
        string NameOf(string kind) =>
            kind == InputKinds.Orders && network.Kind.Orders is { } orders ? orders.Exchange.Split('.')[^1] : kind;
        foreach (
            KnownInput stored in known
                .OrderBy(input => input.Kind != InputKinds.Disruption)
                .ThenByDescending(input => input.Number)
                .Take(MostRead)
                .OrderByDescending(input => input.Number)
        )
        {
            Input input = await store.UsedInputs.ReadAsync(stored, cancellation);
            SchedulerEvent? decision = input is DecisionReport report
                ? RecordedEvent
                    .From(await store.Outbox.WithIdsAsync(network.Key, [report.Decision], cancellation))
                    .FirstOrDefault()
                    ?.Content
                : null;
            string text = network.Kind.Describe(input, network.Calendar) ?? Describe(input, network.Calendar);
            latest.Add(
                new News(
                    input.Id,
                    NameOf(input.Kind),
                    DateTimeOffset.FromUnixTimeMilliseconds(stored.ReceivedAt),
                    input is DecisionReport about ? $"{SubjectOf(about, decision is not null)} {text}" : text
                )
                {
                    Decision = decision,
                    Pin = input is PinChange { Pin: not null } pin
                        ? PinBook.MessageOf(pin, network.Name, network.Problem.Pins.HasPeriods)
                        : null,
                }
            );
        }

        return new NewsList(latest, known.CountBy(input => NameOf(input.Kind)).ToDictionary());
    }

    /// <summary>The first few of some names, and how many more there are.</summary>
    public static string Some(IEnumerable<string> names) =>
        names.Distinct().ToArray() is var all && all.Length > MostNamed
            ? Invariant($"{string.Join(", ", all.Take(MostNamed))} and {all.Length - MostNamed:N0} more")
            : string.Join(", ", all);

    private static string SubjectOf(DecisionReport report, bool isKnown) =>
        report.Part?.Ship
        ?? report.Part?.Cargo
        ?? (
            report.Tankers is int count ? Invariant($"A part ({count}) of {(isKnown ? "this order" : report.Decision)}")
            : isKnown ? "This order"
            : report.Decision
        );

    private static string Describe(Input input, PeriodCalendar calendar) =>
        input switch
        {
            DemandForecast { Demand: var demand } => Invariant(
                $"Demand of {demand.Sum(point => point.Quantity):#,0.##} in all at {Some(demand.Select(point => point.Site))}, "
            ) + $"{calendar.Days(demand.Min(point => point.Period), demand.Max(point => point.Period))}.",
            StockReading reading => Invariant($"{reading.Site} held {reading.Stock:#,0.##} on ")
                + $"{calendar.Show(reading.Taken?.At ?? calendar.StartOf(reading.Period))}.",
            PinChange { Releases: string pin } => $"Pin {pin} is released.",
            PinChange => "A decision is pinned.",
            ArrivalDelay delay =>
                $"now arrives on {(delay.NotBefore is DateTimeOffset moment ? calendar.Show(moment) : calendar.Day(delay.Arrives))}.",
            Cancellation => "is cancelled.",
            _ => $"A message of the kind {input.Kind}.",
        };
}
