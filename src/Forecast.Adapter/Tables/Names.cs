using System.Text;
using System.Text.RegularExpressions;

namespace Forecast.Adapter.Tables;

/// <summary>
/// Finds the id that a person means, whatever they have done to its letter case, spaces and accents' encoding.
/// </summary>
internal sealed partial class Names
{
    private readonly Dictionary<string, string?> _byKey = [];
    private readonly Dictionary<string, string?> _found;

    public Names(IEnumerable<string> ids)
    {
        All = [.. ids];
        _found = All.Distinct().ToDictionary(id => id, string? (id) => id);
        foreach (string id in _found.Keys)
        {
            _byKey[Key(id)] = _byKey.ContainsKey(Key(id)) ? null : id;
        }
    }

    public IReadOnlyList<string> All { get; }

    /// <summary>Text in the form in which two spellings of one name are equal.</summary>
    public static string Key(string text) =>
        string.Concat(Plain(text).Where(mark => !char.IsWhiteSpace(mark) && mark is not ('_' or '-')))
            .ToLowerInvariant();

    /// <summary>Text with full-width letters, no-break spaces and the like made ordinary.</summary>
    public static string Plain(string text) =>
        Ascii.IsValid(text)
            ? text
            : string.Concat(text.EnumerateRunes().Where(rune => rune.Value != 0xFFFE))
                .Normalize(NormalizationForm.FormKC);

    /// <summary>A heading without the unit in brackets that may follow it.</summary>
    public static string WithoutUnit(string heading) => Unit().Replace(heading, "");

    /// <summary>Null where it matches no id, or two that differ only in such ways.</summary>
    public string? Find(string text) =>
        _found.TryGetValue(text, out string? id) ? id : _found[text] = _byKey.GetValueOrDefault(Key(text));

    public string? FindHeading(string heading) => Find(heading) ?? Find(WithoutUnit(heading));

    [GeneratedRegex(@"[(\[（][^()\[\]（）]{0,60}[)\]）]$")]
    private static partial Regex Unit();
}
