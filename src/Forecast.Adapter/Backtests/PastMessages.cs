using System.Text.Json;
using System.Text.Json.Nodes;
using Forecast.Adapter.Drops;
using Forecast.Adapter.Tables;
using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;

namespace Forecast.Adapter.Backtests;

/// <summary>Reads the forecasts, prices and disruptions of the past, each with the period in which it became known.</summary>
internal sealed class PastMessages
{
    private readonly Scenario _scenario;
    private readonly int _cycles;
    private readonly TableOptions _options;
    private readonly ScheduledNetwork _network;
    private readonly ICollection<string> _notes;

    /// <param name="scenario">The network as period 1 opened.</param>
    /// <param name="calendar">Its calendar, or the one that stands in where it has none.</param>
    /// <param name="cycles">How many periods are gone through.</param>
    /// <param name="options">What a person says of the tables of demand.</param>
    /// <param name="notes">Told of all that is passed over or assumed, after the file's name.</param>
    public PastMessages(
        Scenario scenario,
        CalendarDefinition calendar,
        int cycles,
        TableOptions options,
        ICollection<string> notes
    )
    {
        (_scenario, _cycles, _options, _notes) = (scenario, cycles, options, notes);
        _network = new ScheduledNetwork(
            new NetworkSettings { File = "", MaxIssuedAhead = TimeSpan.MaxValue },
            new NetworkDefinition(scenario with { Calendar = calendar }, "", [])
        );
    }

    /// <summary>A table of demand with the column <c>issuedAt</c>. Each issue is one forecast.</summary>
    /// <exception cref="BadInputException">It has faults, or lacks that column.</exception>
    public List<PastMessage> Forecasts(string path) => Read(path, notes =>
        {
            TableRequest request = ScenarioTables.RequestFor(path, _scenario, _cycles, _options);
            List<TableIssue> issues = SiteTable.ReadIssues(
                SheetFile.Read(path),
                request with
                {
                    ByIssue = true,
                },
                notes
            );
            return issues is [{ At: null }]
                ? throw BadInputException.In(
                    path,
                    "There is no column for issuedAt, so it is not known which plan had which figure.",
                    "Add one, or map a heading with --column issuedAt=HEADING. One forecast for the whole time belongs in the scenario's demand."
                )
                : issues.Select(issue =>
                    Checked(
                        new DemandForecast(IdOf("forecast", issue.At!), InstantOf(issue.At!), issue.Points),
                        true,
                        (path, "")
                    )
                );
        });

    /// <summary>A table of prices. Without <c>issuedAt</c>, each becomes known as its period opens.</summary>
    /// <exception cref="BadInputException">It has faults, or the network takes no prices.</exception>
    public List<PastMessage> Prices(string path) => Read(path, notes =>
        {
            PriceTable table = PriceTable.For(_scenario)
                ?? throw BadInputException.In(
                    path,
                    $"A {_scenario.Kind} network takes no prices.",
                    "Leave --prices out."
                );
            TableRequest request = ScenarioTables.RequestFor(path, _scenario, _cycles, _options.ForPrices());
            List<(Moment? At, List<PriceQuote> Quotes)> issues = table.ReadIssues(
                SheetFile.Read(path),
                request with
                {
                    ByIssue = true,
                },
                notes
            );
            if (issues is [(null, List<PriceQuote> all)])
            {
                // How long a price will hold is not known either.
                issues =
                [
                    .. all.GroupBy(quote => quote.Period!.Value)
                        .Select(quotes =>
                            (
                                (Moment?)new Moment(quotes.Key),
                                quotes.Select(quote => quote with { Until = null }).ToList()
                            )
                        ),
                ];
            }

            return issues.Select(issue =>
                Decoded(
                    MessageJson.Write(
                        new PricesMessage
                        {
                            Id = IdOf("prices", issue.At!),
                            Network = _scenario.Name,
                            IssuedAt = InstantOf(issue.At!),
                            Prices = issue.Quotes,
                        }
                    ),
                    (path, "")
                )
            );
        });

    /// <summary>A JSON list of messages as the daemon takes them. They may leave out <c>id</c> and <c>network</c>.</summary>
    /// <exception cref="BadInputException">It has faults.</exception>
    public List<PastMessage> Disruptions(string path) => Read(path, _ =>
        {
            using JsonDocument document = JsonText.Parse(
                JsonText.ReadFile(path, InputLimits.ScenarioBytes),
                path,
                InputLimits.ScenarioBytes
            );
            return Envelope
                .ListedIn(document)
                .Select(
                    (message, index) =>
                        Decoded(Completed(message, index + 1, path).ToJsonString(), (path, $"message {index + 1}"))
                )
                .ToList();
        });

    private static BadInputException Refusal((string File, string Within) place, IEnumerable<string> problems) =>
        new([.. problems.Select(problem => new InputFault(place.File, place.Within, null, problem, ""))]);

    private JsonObject Completed(JsonElement message, int number, string path)
    {
        if (
            message.ValueKind != JsonValueKind.Object
            || Envelope.ExchangeOf(message)
                is not (Exchanges.Disruptions or Exchanges.Prices or Exchanges.Forecasts or Exchanges.Orders)
        )
        {
            throw Refusal(
                (path, $"message {number}"),
                ["This is no disruption, prices, orders or forecast. Give it a \"type\", such as \"route-closed\"."]
            );
        }

        JsonObject fields = [];
        foreach (
            JsonProperty field in message.EnumerateObject().Where(field => field.Value.ValueKind != JsonValueKind.Null)
        )
        {
            fields[field.Name] = JsonSerializer.SerializeToNode(field.Value);
        }

        fields["id"] ??= $"message-{number}";
        return (fields["network"] ??= _scenario.Name).ToString() == _scenario.Name
            ? fields
            : throw Refusal(
                (path, $"message {number}"),
                [$"It is for the network {fields["network"]}, not {_scenario.Name}."]
            );
    }

    private List<PastMessage> Read(string path, Func<List<string>, IEnumerable<PastMessage>> read)
    {
        List<string> notes = [];
        List<PastMessage> messages = [.. read(notes)];
        if (messages.Count(message => message.KnownFrom > _cycles) is > 0 and int late)
        {
            notes.Add(
                $"{late:N0} of its {messages.Count:N0} issue(s) came after period {_cycles} opened, so no plan had them."
            );
        }

        notes.Distinct().ToList().ForEach(note => _notes.Add($"{path}: {note}"));
        return messages;
    }

    private PastMessage Decoded(string json, (string File, string Within) place)
    {
        var message = JsonElement.Parse(json);
        var faults = new FaultList(place.File);
        var reader = new MessageReader(_network, _network.Calendar.EndOf(_cycles));
        Input? input = new JsonField(message, place.Within, null, faults).Object(
            fields => reader.Read(Envelope.ExchangeOf(message), fields),
            allowExtras: true
        );
        faults.ThrowIfAny();
        return Checked(input!, message.TryGetProperty("issuedAt", out _), place);
    }

    private PastMessage Checked(Input input, bool dated, (string File, string Within) place)
    {
        if (_network.Kind.FaultsOf(input, _scenario).Take(InputLimits.Faults).ToArray() is [_, ..] faults)
        {
            throw Refusal(place, faults);
        }

        // A period's plan is made as it opens, so it has what was issued up to that instant.
        int period = _network.Calendar.PeriodAt(input.IssuedAt);
        int known = _network.Calendar.StartIfDated(period) == input.IssuedAt ? period : period + 1;
        return new PastMessage(input, dated ? known : null, place);
    }

    private DateTimeOffset InstantOf(Moment issue) =>
        issue.Date is null ? _network.Calendar.StartOf(issue.Period) : issue.At;

    private string IdOf(string sort, Moment issue) => $"{sort} of {InstantOf(issue):O}";
}
