using System.Text.Json;

namespace Optimizer.Files;

/// <summary>
/// The fields of one object. It learns the known names from what is asked for, so no second list can fall out of step.
/// </summary>
internal sealed class JsonFields
{
    private readonly JsonField _object;
    private readonly OrderedDictionary<string, JsonField> _members;
    private readonly List<string> _known = [];
    private readonly OrderedDictionary<string, string> _missing = [];

    public JsonFields(JsonField value)
    {
        bool named = value.Element.TryGetProperty("id", out JsonElement id) && id.ValueKind == JsonValueKind.String;
        _object =
            named && id.GetString() is { Length: > 0 and <= InputLimits.IdLength } owner
                ? value with
                {
                    Owner = owner,
                }
                : value;
        _members = _object.Members();
    }

    public JsonField Optional(string name)
    {
        _known.Add(name);
        return Peek(name);
    }

    public JsonField Required(string name)
    {
        RequiredBecause(name, "This field is missing.");
        return Optional(name);
    }

    /// <summary>Makes an optional field required after all, given the values of others.</summary>
    public void RequiredBecause(string name, string reason)
    {
        if (!_members.ContainsKey(name))
        {
            _missing[name] = reason;
        }
    }

    /// <summary>A field that has been read before, for a fault that involves several.</summary>
    public JsonField Peek(string name) =>
        _members.TryGetValue(name, out JsonField member) ? member : _object.Child(name);

    public bool HasAny(IEnumerable<string> names) => names.Any(_members.ContainsKey);

    /// <summary>Whether a field is absent, and another looks like a slip for it.</summary>
    public bool IsMisspelt(string name) =>
        !_members.ContainsKey(name) && _members.Keys.Any(written => Spelling.Nearest(written, [name]) is not null);

    /// <summary>Reports unknown and missing fields. A misspelt required field is one fault, not two.</summary>
    /// <param name="allowExtras">Whether a field that resembles no absent one is passed over.</param>
    public void ReportStrays(bool allowExtras)
    {
        foreach ((string name, JsonField member) in _members.Where(member => !_known.Contains(member.Key)))
        {
            if (Spelling.Nearest(name, _known.Where(known => !_members.ContainsKey(known))) is string meant)
            {
                _missing.Remove(meant);
                member.Fault("There is no such field.", $"Did you mean \"{meant}\"?");
            }
            else if (!allowExtras)
            {
                member.Fault("There is no such field.", $"Remove it, or use one of: {string.Join(", ", _known)}.");
            }
        }

        foreach ((string name, string reason) in _missing)
        {
            _object.Child(name).Fault(reason, $"Add \"{name}\".");
        }
    }
}
