using System.CommandLine;
using System.Text;
using Forecast.Adapter;
using Forecast.Adapter.Drops;
using Optimizer.Files;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Runtime;
using Scheduler.Worker.Hosting;
using Scheduler.Worker.Settings;

namespace Scheduler.Worker.Commands;

/// <summary><c>scheduler send</c>: hands a table, or a file of messages, to the daemon.</summary>
internal sealed class SendCommand
{
    private const string IdPrefix = "sent-";

    // A running daemon takes a file in once it has lain still for two seconds.
    private const int LooksAtInbox = 25;
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(200);

    private readonly Argument<string> _file = new("FILE")
    {
        Description =
            "A forecast, actuals, stock readings, prices, cargoes or orders as CSV, TSV or xlsx; or messages as JSON.",
    };
    private readonly Option<string> _network = new("--network")
    {
        HelpName = "NAME",
        Description = "The network, where there are several and the file's name does not begin with it.",
    };
    private readonly Option<string> _sort = new Option<string>("--as")
    {
        Description = "What the table holds, where neither its columns nor its name say.",
    }.OneOf([.. DroppedFile.Sorts]);
    private readonly TableArguments _tables = new();

    public static Command Create()
    {
        var self = new SendCommand();
        var command = new Command(
            "send",
            "Checks a file and sends it to the bus, with appsettings.json from the working directory."
        )
        {
            self._file,
            self._network,
            self._sort,
        };
        command.SetAction((parsed, _) => self.RunAsync(parsed));
        return self._tables.AddTo(command);
    }

    // Only news of a decision needs the store, which a sender on another machine may not have.
    private static async Task<List<Envelope>> CheckAsync(
        DroppedFile file,
        DaemonSettings settings,
        List<string> notes,
        CancellationToken cancellation
    )
    {
        List<ReadMessage> read = file.ToCheckedMessages(
            NetworkCatalog.Load(settings.Networks, []),
            TimeProvider.System,
            notes
        );
        if (read.Exists(message => message.NeedsStore))
        {
            try
            {
                if (settings.MissingStore is null)
                {
                    await using Workspace workspace = await Workspace.OpenAsync(
                        settings,
                        TimeProvider.System,
                        cancellation
                    );
                    await file.CheckDecisionsAsync(read, (network, input) =>
                        workspace.Submissions.CheckDecisionAsync(
                            workspace.Catalog.Find(network.Key),
                            input,
                            cancellation
                        )
                    );
                }
                else if (settings.Broker is null)
                {
                    await file.CheckDecisionsAsync(read, (network, input) =>
                        Submissions.CheckAgainstFileAsync(network, input, file.IssuedAt)
                    );
                }
                else
                {
                    notes.Add("There is no store here, so the daemon will check its decisions.");
                }
            }
            catch (Exception error) when (Outage.Caused(error))
            {
                notes.Add($"The store cannot be read, so the daemon will check its decisions. {error.Message}");
            }
        }

        return read.ConvertAll(message => message.Envelope);
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        using var stop = new StopSignal();
        var settings = DaemonSettings.Load();
        string path = parsed.GetRequiredValue(_file),
            id = $"{IdPrefix}{Guid.CreateVersion7()}";
        var file = new DroppedFile(path, path, id, TimeProvider.System.GetUtcNow())
        {
            Network = parsed.GetValue(_network),
            Sort = parsed.GetValue(_sort),
            Options = otherwise => _tables.Read(parsed, otherwise),
        };
        List<string> notes = [];
        List<Envelope> messages = await CheckAsync(file, settings, notes, stop.Token);
        if (!Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase))
        {
            notes.Add($"The ids of its messages begin with {id}.");
        }

        PlanSummary.WriteList(Console.Error, notes, $"{Printable.Line(path)}: ");
        if (settings.Broker is BrokerAddress broker)
        {
            await BrokerPost.SendAsync(broker, messages, stop.Token);
            Terminal.Say($"{messages.Count} message(s) were sent to {broker.Host}.");
            return ExitCodes.Done;
        }

        string inbox = Directory.CreateDirectory(Inbox.PathIn(settings.DataDirectory)).FullName;
        OutputFile
            .Prepare(Path.Combine(inbox, $"{id}.json"), "Scheduler:DataDirectory", path)
            .Write($"[{string.Join(",\n", messages.Select(message => Encoding.UTF8.GetString(message.Body)))}]\n");
        Terminal.Say($"No broker is set, so {messages.Count} message(s) were put into {inbox}.");
        return ExitCodes.Done;
    }

    /// <summary>Lets a command that follows this one at once see what was put into the inbox.</summary>
    public static async Task AwaitIntakeAsync(Workspace workspace, CancellationToken cancellation)
    {
        for (int look = 0; Inbox.Holds(workspace.Settings.DataDirectory, $"{IdPrefix}*.json"); look++)
        {
            if (look == LooksAtInbox)
            {
                await Console.Error.WriteLineAsync(
                    "Warning: What was sent is still in the inbox, so this plan does not use it. Is the daemon running?"
                );
                return;
            }

            await Task.Delay(BetweenLooks, cancellation);
        }
    }
}
