using System.Net.Mime;
using MassTransit;
using MassTransit.Serialization;

namespace Forecast.Adapter;

/// <summary>Stands for any delivery. Its bytes are read from the receive context.</summary>
public sealed record Delivery;

/// <summary>
/// Hands every delivery to the consumer unread, so that each bad one gets a reason of ours and none is skipped.
/// </summary>
internal sealed class AnyBodyDeserializer : IMessageDeserializer, ISerializerFactory
{
    private static readonly StringMessageBody Nothing = new("{}");

    private readonly SystemTextJsonRawMessageSerializer _raw = new(RawSerializerOptions.AnyMessageType);

    public ContentType ContentType => _raw.ContentType;

    public IMessageSerializer CreateSerializer() => _raw;

    public IMessageDeserializer CreateDeserializer() => this;

    public ConsumeContext Deserialize(ReceiveContext receiveContext) =>
        new BodyConsumeContext(
            receiveContext,
            Deserialize(Nothing, EmptyHeaders.Instance, receiveContext.InputAddress)
        );

    public SerializerContext Deserialize(MessageBody body, Headers headers, Uri? destinationAddress = null) =>
        _raw.Deserialize(body, headers, destinationAddress);

    public MessageBody GetMessageBody(string text) => new StringMessageBody(text);

    public void Probe(ProbeContext context) => context.CreateScope(nameof(AnyBodyDeserializer));
}
