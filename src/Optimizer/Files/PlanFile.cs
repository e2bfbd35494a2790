using System.Text.Json;
using Optimizer.Kinds;

namespace Optimizer.Files;

/// <summary>
/// Reads and writes plans as JSON. Whether a plan keeps its scenario's rules is for a checker to say.
/// </summary>
public static class PlanFile
{
    /// <summary>Reads a file in UTF-8 or UTF-16: JSON, or a solution in the DIMACS challenge's format.</summary>
    /// <exception cref="BadInputException">The file cannot be read, or has faults. It lists them all.</exception>
    public static Plan Read(string path)
    {
        string text = JsonText.ReadFile(path, InputLimits.PlanBytes);
        return ProblemKinds.TextFormats.FirstOrDefault(format => format.BeginsPlan(text))?.ParsePlan(text, path)
            ?? Parse(text, path);
    }

    /// <summary>
    /// Reads a plan from any program. Only its decisions are needed, and fields of that program's own are passed over.
    /// </summary>
    /// <param name="json">The plan.</param>
    /// <param name="sourceName">What faults call the text, such as its file's name.</param>
    /// <exception cref="BadInputException">The plan has faults. It lists them all.</exception>
    public static Plan Parse(string json, string sourceName)
    {
        ArgumentNullException.ThrowIfNull(json);
        using JsonDocument document = JsonText.Parse(json, sourceName, InputLimits.PlanBytes);
        var faults = new FaultList(sourceName);
        Plan? plan = new JsonField(document.RootElement, "", null, faults).Object(
            fields => ReadAnyKind(fields, faults),
            allowExtras: true
        );
        faults.ThrowIfAny();

        // Any object at all would otherwise pass as the plan of doing nothing.
        IReadOnlyList<string> lists = ProblemKinds.Of(plan!).DecisionLists;
        if (!lists.Any(list => document.RootElement.TryGetProperty(list, out _)))
        {
            faults.Add(
                "",
                null,
                "This holds no decisions.",
                $"A plan has at least one of: {string.Join(", ", lists)}."
            );
            faults.ThrowIfAny();
        }

        return plan!;
    }

    /// <summary>JSON from which <see cref="Parse"/> gives the same plan, to the last bit of every number.</summary>
    public static string Write(Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        return JsonText.Write(writer =>
        {
            PlanReportJson.WriteSummary(writer, plan);
            ProblemKinds.Of(plan).WriteDecisions(writer, plan);
            PlanReportJson.WriteSearchState(writer, plan);
        });
    }

    private static Plan ReadAnyKind(JsonFields fields, FaultList faults)
    {
        if (ProblemKinds.All.Any(kind => fields.HasAny(kind.ScenarioMarks) && !fields.HasAny(kind.DecisionLists)))
        {
            faults.Add(
                "",
                null,
                "This is a scenario, not a plan.",
                "Name a file that \"scheduler solve --out\" wrote."
            );
            faults.ThrowIfAny();
        }

        if (ProblemKinds.JsonFormats.FirstOrDefault(format => format.IsUnreadableSolution(fields)) is { } foreign)
        {
            faults.Add(
                "",
                null,
                $"This is a {foreign.Name} solution, which is not read as a plan.",
                "Solve again without --format."
            );
            faults.ThrowIfAny();
        }

        ProblemKind kind = fields.Optional("kind").OneOf(ProblemKinds.Names, "kind of plan") is string name
            ? ProblemKinds.Named(name)
            : ProblemKinds.All.FirstOrDefault(candidate => fields.HasAny(candidate.DecisionLists))
                ?? ProblemKinds.All[0];
        fields.Optional("gap");
        Plan plan = kind.ReadDecisions(fields) with
        {
            Cost = fields.Optional("cost").Number(NumberRange.Any),
            LowerBound = fields.Optional("lowerBound").Number(NumberRange.Any),
        };
        return PlanReportJson.Read(fields, plan);
    }
}
