using System.Globalization;
using Optimizer.Files;

namespace Optimizer.Tankers.Files;

/// <summary>
/// What each id of a network stands for, while it is being read. A value is null where its own field is faulty, so that
/// nothing is checked against it.
/// </summary>
internal sealed class KnownIds
{
    private readonly Dictionary<string, string> _places = [];

    public Dictionary<string, bool> Grades { get; } = [];

    public Dictionary<string, double?> Capacities { get; } = [];

    public Dictionary<string, HarbourRole?> Roles { get; } = [];

    public Dictionary<string, bool?> LadenRoutes { get; } = [];

    public Dictionary<string, bool> Pipelines { get; } = [];

    /// <summary>Whether every count of moored tankers and of those at sea could be read.</summary>
    public bool FleetIsKnown { get; set; } = true;

    public static string Show(double number) => number.ToString("#,0.####", CultureInfo.InvariantCulture);

    /// <summary>Reads the id of a harbour, a tank or a contract. They share one set of names.</summary>
    public string DefinePlace(JsonField field, string what)
    {
        string? id = field.Id();
        if (id is not null && !_places.TryAdd(id, what))
        {
            field.Fault(
                _places[id] == what && what != "tank"
                    ? "An earlier entry of this list has the same id."
                    : $"A {_places[id]} has the same id.",
                "Give each its own."
            );
        }

        return id ?? "";
    }

    public string? Grade(JsonField field) => field.Text() is string grade && IsGrade(grade, field) ? grade : null;

    public bool IsGrade(string grade, JsonField place)
    {
        if (!Grades.ContainsKey(grade))
        {
            place.Fault(
                "There is no such grade.",
                Grades.Count == 0 ? "List the network's grades under \"grades\"." : Spelling.Advice(grade, Grades.Keys)
            );
        }

        return Grades.ContainsKey(grade);
    }

    public Dictionary<string, T> ByType<T>(JsonField map, Func<JsonField, T> read)
    {
        var values = new Dictionary<string, T>(StringComparer.Ordinal);
        foreach ((string type, JsonField value) in map.Members())
        {
            if (Capacities.Count > 0 && !Capacities.ContainsKey(type))
            {
                value.Fault("There is no such tanker type.", Spelling.Advice(type, Capacities.Keys));
            }

            values[type] = read(value);
        }

        return values;
    }

    /// <summary>Reads the id of a harbour that must have a role.</summary>
    public string HarbourAs(JsonField field, HarbourRole wanted, string rule)
    {
        string harbour = ListFields.Refer(field, Roles, "harbour");
        if (Roles.GetValueOrDefault(harbour) is HarbourRole role && role != wanted)
        {
            field.Fault(
                $"{rule}, and this harbour's role is {HarbourReader.RoleNames[(int)role]}.",
                wanted == HarbourRole.Supply
                    ? "Name a supply harbour."
                    : $"Name an {HarbourReader.RoleNames[(int)wanted]}."
            );
        }

        return harbour;
    }
}
