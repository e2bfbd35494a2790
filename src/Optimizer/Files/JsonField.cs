using System.Globalization;
using System.Text.Json;

namespace Optimizer.Files;

/// <summary>
/// One value of an input, with its place. A read that fails records a fault and gives null, so that reading goes on.
/// </summary>
/// <param name="Element">The value; undefined where the field is absent or null.</param>
/// <param name="Path">Its path from the top of the file.</param>
/// <param name="Owner">The id of the nearest object that has one, by which people find the place.</param>
/// <param name="Faults">Where faults go.</param>
internal readonly record struct JsonField(JsonElement Element, string Path, string? Owner, FaultList Faults)
{
    private const int LongestValueShown = 60;

    public bool IsPresent => Element.ValueKind != JsonValueKind.Undefined;

    public void Fault(string problem, string fix)
    {
        string? value = IsPresent
            ? string.Join(' ', Element.GetRawText().Split('\n', 20, StringSplitOptions.TrimEntries))
            : null;
        Faults.Add(
            Owner is null ? Path : $"{Path} ({Owner})",
            value?.Length > LongestValueShown ? $"{value[..LongestValueShown]}..." : value,
            problem,
            fix
        );
    }

    public string? Text() =>
        Is(JsonValueKind.String, "This must be text.", "Put it in double quotes.") ? Element.GetString() : null;

    public string? Id()
    {
        string? id = Text();
        if (id is not null && (string.IsNullOrWhiteSpace(id) || id.Length > InputLimits.IdLength))
        {
            Fault("This is not a usable name.", $"Use 1 to {InputLimits.IdLength} characters, not all of them spaces.");
            return null;
        }

        return id;
    }

    /// <summary>Text that must be one of the known names.</summary>
    public string? OneOf(IReadOnlyCollection<string> known, string what)
    {
        string? text = Text();
        if (text is not null && !known.Contains(text))
        {
            Fault($"There is no such {what}.", Spelling.Advice(text, known));
            return null;
        }

        return text;
    }

    public bool? Flag() =>
        Element.ValueKind == JsonValueKind.True ? true
        : Is(JsonValueKind.False, "This must be true or false.", "Write one of those words, without quotes.") ? false
        : null;

    public double? Number(NumberRange range)
    {
        if (!IsPresent)
        {
            return null;
        }

        if (Element.ValueKind != JsonValueKind.Number)
        {
            bool quoted = double.TryParse(
                Element.ToString(),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double meant
            );
            Fault(
                quoted && !double.IsFinite(meant) ? "This is not a finite number." : "This must be a number.",
                quoted && double.IsFinite(meant)
                    ? "Remove the quotes."
                    : "Write one such as 1250.5, with no quotes, unit or thousands separator."
            );
            return null;
        }

        if (!Element.TryGetDouble(out double number) || !double.IsFinite(number))
        {
            Fault("This is not a finite number.", "Write a smaller one.");
            return null;
        }

        if (number < range.Least || number > range.Most)
        {
            Fault(
                number > range.Most ? "This is above the limit."
                    : number < 0 && range.Least >= 0 ? "This cannot be negative."
                    : "This is too small.",
                range.Fix(number)
            );
            return null;
        }

        return number;
    }

    public int? Whole(int least, int most) => (int?)Whole(new NumberRange(least, most));

    public long? Whole(NumberRange range)
    {
        double? number = Number(range);
        if (number is double value && !double.IsInteger(value))
        {
            Fault("This must be a whole number.", "Round it.");
            return null;
        }

        return number is not null && Element.TryGetInt64(out long exact) ? exact : (long?)number;
    }

    public Series? Series(NumberRange range)
    {
        if (Element.ValueKind != JsonValueKind.Array)
        {
            return Number(range) is double constant ? Optimizer.Series.Constant(constant) : null;
        }

        if (Element.GetArrayLength() == 0)
        {
            Fault("The list is empty.", "Give a value for each period from the first, or one number for all.");
        }

        double[] values = Numbers(range);
        return values.Length > 0 ? Optimizer.Series.Of(values) : null;
    }

    public double[] Numbers(NumberRange range) =>
        [.. Items(InputLimits.ListLength).Select(item => item.Number(range) ?? 0)];

    /// <summary>The entries of a list; none where it is absent.</summary>
    public IEnumerable<JsonField> Items(int most)
    {
        if (!Is(JsonValueKind.Array, "This must be a list.", "Put it in square brackets."))
        {
            yield break;
        }

        if (Element.GetArrayLength() > most)
        {
            // Reading on without the list would report every reference to it as well.
            Faults.Add(
                Path,
                null,
                $"The list has {Element.GetArrayLength()} entries, and the limit is {most}.",
                "Shorten it, or split the network."
            );
            Faults.ThrowIfAny();
        }

        int index = 0;
        foreach (JsonElement item in Element.EnumerateArray())
        {
            yield return this with
            {
                Element = item,
                Path = $"{Path}[{index++}]",
            };
        }
    }

    /// <summary>The members of an object, by default but for those that are null. A name that comes twice is a fault.</summary>
    public OrderedDictionary<string, JsonField> Members(bool withNulls = false)
    {
        var members = new OrderedDictionary<string, JsonField>(StringComparer.Ordinal);
        if (Is(JsonValueKind.Object, "This must be an object.", "Write it as {\"name\": value, ...}."))
        {
            foreach (
                JsonProperty property in Element
                    .EnumerateObject()
                    .Where(property => withNulls || property.Value.ValueKind != JsonValueKind.Null)
            )
            {
                JsonField member = Child(property.Name) with { Element = property.Value };
                if (!members.TryAdd(property.Name, member))
                {
                    member.Fault("This name comes twice in one object.", "Keep one of them.");
                }
            }
        }

        return members;
    }

    /// <summary>The place of a member, with no value.</summary>
    public JsonField Child(string name) =>
        this with
        {
            Element = default,
            Path = Path.Length == 0 ? name : $"{Path}.{name}",
        };

    /// <summary>Reads each object of a list, and then reports its unknown fields.</summary>
    public List<T> Objects<T>(int most, Func<JsonFields, T> read, bool allowExtras = false)
        where T : class => [.. Items(most).Select(item => item.Object(read, allowExtras)).OfType<T>()];

    /// <summary>Reads an object, and then reports its unknown fields.</summary>
    public T? Object<T>(Func<JsonFields, T?> read, bool allowExtras = false)
        where T : class
    {
        if (!Is(JsonValueKind.Object, "This must be an object.", "Write it as {\"name\": value, ...}."))
        {
            return null;
        }

        var fields = new JsonFields(this);
        T? result = read(fields);
        fields.ReportStrays(allowExtras);
        return result;
    }

    private bool Is(JsonValueKind kind, string problem, string fix)
    {
        if (IsPresent && Element.ValueKind != kind)
        {
            Fault(problem, fix);
        }

        return Element.ValueKind == kind;
    }
}
