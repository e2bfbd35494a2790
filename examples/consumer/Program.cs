// Handles each period of one network exactly once, although events arrive at least once.
// Here "handling" is writing a file. Yours might be a database transaction: it must record the sequence along with the
// work.
using System.Globalization;
using System.Text;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using Scheduler.Contracts;

if (args is not [string address, string network, string folder])
{
    Console.Error.WriteLine("Usage: Consumer AMQP-ADDRESS NETWORK FOLDER");
    return 2;
}

// Each file is named for the last event in it, so the folder itself says how far we have come.
long handled = Directory
    .CreateDirectory(folder)
    .EnumerateFiles("*.jsonl")
    .Select(file => long.Parse(Path.GetFileNameWithoutExtension(file.Name), CultureInfo.InvariantCulture))
    .DefaultIfEmpty()
    .Max();
SortedDictionary<long, string> waiting = [];

await using IConnection connection = await new ConnectionFactory { Uri = new Uri(address) }.CreateConnectionAsync();
await using IChannel channel = await connection.CreateChannelAsync();
string queue = $"orders.{network}";
await channel.ExchangeDeclareAsync(Exchanges.Decisions, ExchangeType.Topic, durable: true);
await channel.QueueDeclareAsync(queue, durable: true, exclusive: false, autoDelete: false);
await channel.QueueBindAsync(queue, Exchanges.Decisions, $"{network}.*");

var consumer = new AsyncEventingBasicConsumer(channel);
consumer.ReceivedAsync += async (_, delivery) =>
{
    string body = Encoding.UTF8.GetString(delivery.Body.Span);
    SchedulerEvent received = MessageJson.ReadEvent(body);
    if (received.Sequence > handled)
    {
        waiting[received.Sequence] = body;
    }

    // A plan's decisions wait for its last event. A withdrawal may have no plan behind it for a long time.
    if (
        received.Sequence > handled
        && (
            received is PlanCommittedEvent or PeriodMissedEvent
            || (received is DecisionWithdrawnEvent && waiting.Count == 1)
        )
    )
    {
        string draft = Path.Combine(folder, "draft.tmp");
        await File.WriteAllLinesAsync(draft, waiting.Values);
        File.Move(draft, Path.Combine(folder, $"{received.Sequence:D8}.jsonl"));
        Console.WriteLine($"period {received.Period}: {received.Type}, {waiting.Count} event(s)");
        handled = received.Sequence;
        waiting.Clear();
    }

    // Nothing is acknowledged before it is handled, so after a crash the broker sends the unfinished period again.
    if (waiting.Count == 0)
    {
        await channel.BasicAckAsync(delivery.DeliveryTag, multiple: true);
    }
};
await channel.BasicConsumeAsync(queue, autoAck: false, consumer);
Console.WriteLine($"Listening after event {handled}.");
await Task.Delay(Timeout.Infinite);
return 0;
