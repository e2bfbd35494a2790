using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Optimizer.Files;

namespace Scheduler.Replanning.Documents;

/// <summary>The JSON of one sort of document in the store, through all its versions.</summary>
/// <remarks>
/// The property names of <typeparamref name="T"/> and of all that it holds are the format. A new optional property
/// needs no new version. Any other change adds an upgrade, which raises the version by one. A document without
/// <c>documentVersion</c> is of version 1.
/// </remarks>
internal sealed class DocumentFormat<T>
{
    private readonly string _name;
    private readonly Action<JsonObject>[] _upgrades;
    private readonly JsonSerializerOptions _options;

    /// <param name="name">What a fault calls such a document.</param>
    /// <param name="upgrades">The first turns version 1 into version 2, and so on.</param>
    public DocumentFormat(string name, params Action<JsonObject>[] upgrades)
    {
        (_name, _upgrades) = (name, upgrades);
        _options = new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { AddVersion } },
        };
    }

    public int Version => _upgrades.Length + 1;

    public string Write(T document) => JsonSerializer.Serialize(document, _options);

    /// <exception cref="BadInputException">A newer release wrote it. Reading on would drop what that release
    /// added.</exception>
    /// <exception cref="JsonException">It is damaged.</exception>
    public T Read(string json)
    {
        int version = JsonSerializer.Deserialize<Stamp>(json, _options)?.DocumentVersion ?? 1;
        if (version > Version)
        {
            throw new BadInputException(
                $"A newer release has stored {_name} in version {version}, and this one reads up to version {Version}. "
                    + "Run that release, or restore a backup from before the upgrade."
            );
        }

        T? document =
            version == Version
                ? JsonSerializer.Deserialize<T>(json, _options)
                : Upgraded(json, version).Deserialize<T>(_options);
        return document ?? throw new JsonException($"The store has null for {_name}.");
    }

    private JsonObject Upgraded(string json, int version)
    {
        JsonObject document = (version >= 1 ? JsonNode.Parse(json) as JsonObject : null)
            ?? throw new JsonException($"The store has no known version of {_name}.");
        foreach (Action<JsonObject> upgrade in _upgrades.Skip(version - 1))
        {
            upgrade(document);
        }

        return document;
    }

    private void AddVersion(JsonTypeInfo contract)
    {
        if (contract.Type.IsAssignableTo(typeof(T)))
        {
            JsonPropertyInfo version = contract.CreateJsonPropertyInfo(typeof(int), "documentVersion");
            version.Get = _ => Version;
            contract.Properties.Add(version);
        }
    }

    private sealed record Stamp(int? DocumentVersion);
}
