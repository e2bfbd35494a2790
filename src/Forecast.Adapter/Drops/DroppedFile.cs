using Forecast.Adapter.Tables;
using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;

namespace Forecast.Adapter.Drops;

/// <summary>A file for the daemon, which stands for some messages.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Name">What faults call it. It may begin with its network's name, and say what it holds.</param>
/// <param name="Id">What the ids of its messages begin with.</param>
/// <param name="IssuedAt">When it was handed in.</param>
internal sealed record DroppedFile(string Path, string Name, string Id, DateTimeOffset IssuedAt)
{
    public const string Forecast = "forecast";
    public const string Actuals = "actuals";
    public const string Readings = "readings";
    public const string Prices = "prices";

    public static IReadOnlyList<string> Sorts => UploadedFile.Sorts;

    /// <summary>The network that it is said to be for.</summary>
    public string? Network { get; init; }

    /// <summary>One of <see cref="Sorts"/>, if it is said to be.</summary>
    public string? Sort { get; init; }

    /// <summary>Changes the options that the network's settings give its tables.</summary>
    public Func<TableOptions, TableOptions> Options { get; init; } = options => options;

    /// <summary>What a table holds, by its columns or else by its name.</summary>
    public static string SortOf(List<Sheet> sheets, string name, TableOptions options)
    {
        bool Has(string column) =>
            sheets.Exists(sheet =>
                sheet
                    .Rows.Take(TableLimits.RowsBeforeHeading)
                    .Any(row =>
                        row.Filled.Count() > 1
                        && new Headings(row, options).Find(column, orOtherWords: false) is not null
                    )
            );
        bool Says(string word) => System.IO.Path.GetFileName(name).Contains(word, StringComparison.OrdinalIgnoreCase);
        return Has(TableRequest.Stock) && !Has(TableRequest.Quantity) ? Readings
            : Says(Forecast) ? Forecast
            : Says("actual") || Has("actual") || Has(Actuals) ? Actuals
            : !Has(TableRequest.Quantity) && (Says("stock") || Says("reading") || Has("level")) ? Readings
            : Forecast;
    }

    /// <summary>The file's messages, each of which the daemon's own reading has passed.</summary>
    /// <param name="catalog">The networks.</param>
    /// <param name="clock">Says which times lie too far ahead.</param>
    /// <param name="notes">Told of all that is passed over, assumed or doubtful.</param>
    /// <exception cref="BadInputException">The file has faults.</exception>
    public List<ReadMessage> ToCheckedMessages(NetworkCatalog catalog, TimeProvider clock, ICollection<string> notes)
    {
        List<ReadMessage> read = [];
        List<Envelope> messages = ToMessages(catalog, notes);
        (var decoder, var faults) = (new MessageDecoder(catalog, clock), new FaultList(Name));
        foreach ((int index, Envelope message) in messages.Index())
        {
            try
            {
                read.Add(new ReadMessage(message, decoder.Read(message.Exchange, message.Body)));
            }
            catch (RejectedMessageException rejection)
            {
                faults.Add(PlaceOf(index, messages.Count), null, rejection.Message, "");
            }
        }

        faults.ThrowIfAny();
        foreach (Input input in read.SelectMany(message => message.Inputs.Take(1), (_, each) => each.Input))
        {
            (input.Warnings ?? []).Except(notes).ToList().ForEach(doubt => notes.Add($"Message {input.Id}: {doubt}"));
        }

        return read;
    }

    /// <summary>Passes the file's messages through a check that throws <see cref="RefusalException"/>.</summary>
    /// <exception cref="BadInputException">Some of it cannot be true.</exception>
    public async Task CheckDecisionsAsync(List<ReadMessage> read, Func<ScheduledNetwork, Input, Task> check)
    {
        var faults = new FaultList(Name);
        foreach ((int index, ReadMessage message) in read.Index())
        {
            try
            {
                foreach ((ScheduledNetwork network, Input input) in message.Inputs)
                {
                    await check(network, input);
                }
            }
            catch (RefusalException refusal)
            {
                faults.Add(PlaceOf(index, read.Count), null, refusal.Message, "");
            }
        }

        faults.ThrowIfAny();
    }

    /// <exception cref="BadInputException">The file has faults, or its network is not clear.</exception>
    public List<Envelope> ToMessages(NetworkCatalog catalog, ICollection<string> notes)
    {
        if (System.IO.Path.GetExtension(Path).Equals(".json", StringComparison.OrdinalIgnoreCase))
        {
            return Envelope.InFile(Path, Name);
        }

        List<Sheet> sheets = SheetFile.Read(Path, Name);
        ScheduledNetwork network = NetworkIn(catalog);
        network.Refresh();
        (Scenario scenario, TableOptions options) = (network.Definition.Scenario, Options(network.Settings.Tables));
        var messages = new TableMessages(network, Id, IssuedAt);
        if (network.Kind.Orders is not null && OrderTable.IsFor(network.Problem, sheets, options))
        {
            var table = OrderTable.Read(sheets, Name, network.Problem, scenario, options, notes);
            notes.Add(
                FormattableString.Invariant(
                    $"It was read as {table.Entries.Count:N0} {network.Problem.Orders!.Noun} for {network.Name}."
                )
            );
            return [messages.OfOrders(table)];
        }

        int now = Math.Max(1, network.Timetable.Current(IssuedAt)),
            oldest = Math.Max(1, now - Input.LookBack);
        TableRequest request = ScenarioTables.RequestFor(Name, scenario, beyond: 0, options) with
        {
            Calendar = network.Calendar,
            First = now,
            Last = now + MessageLimits.PeriodsAhead,
        };

        // The network's own name may hold a word such as "stock", which would be taken to say what the table holds.
        string name = Name.Replace(network.Name, "", StringComparison.OrdinalIgnoreCase);
        var prices = PriceTable.For(scenario);
        string sort = Sort
            ?? (prices?.Fits(sheets, name, request.Sites!, options) == true ? Prices : SortOf(sheets, name, options));
        if (sort == Prices)
        {
            return messages.OfPrices(ReadPrices(prices, sheets, request, network, notes));
        }

        List<DemandPoint> points = SiteTable.Read(
            sheets,
            sort switch
            {
                Actuals => request with { First = oldest, Last = now },
                Readings => ScenarioTables.ForReadings(request, scenario) with { First = oldest },
                _ => request,
            },
            notes
        );
        notes.Add(
            FormattableString.Invariant(
                $"It was read as {sort} for {network.Name}: {points.Count:N0} figure(s) for periods {network.Calendar.Name(points[0].Period)} to {network.Calendar.Name(points[^1].Period)}."
            )
        );
        return sort == Readings ? messages.OfReadings(points, notes) : messages.OfDemand(points);
    }

    private static string PlaceOf(int index, int count) => count > 1 ? $"message {index + 1}" : "";

    private List<PriceQuote> ReadPrices(
        PriceTable? table,
        List<Sheet> sheets,
        TableRequest request,
        ScheduledNetwork network,
        ICollection<string> notes
    )
    {
        TableOptions options = Options(network.Settings.Tables.ForPrices());
        List<PriceQuote> quotes = table?.Read(sheets, request with { Options = options }, notes)
            ?? throw BadInputException.In(Name, $"{network.Name} takes no prices.", "Name another network.");
        notes.Add(
            FormattableString.Invariant(
                $"It was read as {Prices} for {network.Name}: {quotes.Count:N0} figure(s) from period {network.Calendar.Name(quotes[0].Period!.Value)} on."
            )
        );
        return quotes;
    }

    private ScheduledNetwork NetworkIn(NetworkCatalog catalog)
    {
        string[] names = [.. catalog.All.Select(network => network.Name).Distinct()];
        string file = System.IO.Path.GetFileName(Name);
        string? name = Network
            ?? (
                names is [string only]
                    ? only
                    : names
                        .Where(known =>
                            file.StartsWith(known, StringComparison.OrdinalIgnoreCase)
                            && !char.IsLetterOrDigit(file.ElementAtOrDefault(known.Length))
                        )
                        .MaxBy(known => known.Length)
            );
        return catalog.Find(
            name
                ?? throw BadInputException.In(
                    Name,
                    "It does not say which network it is for.",
                    $"Begin its name with one of: {Listing.FirstFew(names)}."
                )
        );
    }
}
