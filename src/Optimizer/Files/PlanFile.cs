using System.Text.Json;
using Optimizer.Kinds;
using Optimizer.Lagrangian;

namespace Optimizer.Files;

/// <summary>
/// Reads and writes plans as JSON. Whether a plan keeps its scenario's rules is for a checker to say.
/// </summary>
public static class PlanFile
{
    private static readonly string[] StatusNames = ["feasible", "optimal", "violated"];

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
            WriteReport(writer, plan);
            ProblemKinds.Of(plan).WriteDecisions(writer, plan);
            writer.WriteObjects("multipliers", plan.Multipliers.Series, series =>
            {
                writer.WriteString("constraint", series.Constraint);
                writer.WriteIfSet("place", series.Place);
                writer.WriteIfSet("tankerType", series.TankerType);
                writer.WriteNumber("firstPeriod", series.FirstPeriod);
                writer.WriteList("values", series.Values, writer.WriteNumberValue);
            });
            if (plan.Progress.Count > 0)
            {
                writer.WriteObjects("progress", plan.Progress, point =>
                {
                    writer.WriteNumber("seconds", point.Seconds);
                    writer.WriteIfSet("objective", point.Objective);
                    writer.WriteIfSet("bound", point.Bound);
                });
            }
        });
    }

    private static void WriteReport(Utf8JsonWriter writer, Plan plan)
    {
        writer.WriteString("kind", plan.Kind);
        var calendar = PeriodCalendar.Of(plan.Calendar);
        if (plan.Calendar is (string start, string step, string zone))
        {
            writer.WriteStartObject("calendar");
            writer.WriteString("start", start);
            writer.WriteString("step", step);
            writer.WriteString("timeZone", zone);
            writer.WriteEndObject();
        }

        writer.WriteString("status", StatusNames[(int)plan.Status]);
        writer.WriteNumberOrNull("cost", plan.Cost);
        writer.WriteNumberOrNull("lowerBound", plan.LowerBound);
        writer.WriteNumberOrNull("gap", plan.Gap);
        if (plan.Objective is not null || plan.ObjectiveBound is not null)
        {
            writer.WriteNumberOrNull("objective", plan.Objective);
            writer.WriteNumberOrNull("objectiveBound", plan.ObjectiveBound);
        }

        writer.WriteMap("costBreakdown", plan.CostBreakdown, writer.WriteNumber);
        writer.WriteObjects("violations", plan.Violations, violation =>
        {
            writer.WriteString("rule", violation.Rule);
            writer.WriteString("place", violation.Place);
            writer.WriteNumber("period", violation.Period);
            writer.WriteIfSet("date", calendar?.DateIfDated(violation.Period));

            writer.WriteNumber("amount", violation.Amount);
            writer.WriteString("cause", violation.Cause);
        });
        writer.WriteList("warnings", plan.Warnings, writer.WriteStringValue);
        writer.WriteIfSet("method", plan.Method);
        writer.WriteBoolean("warmStarted", plan.WarmStarted);
        writer.WriteBoolean("degraded", plan.Degraded);
        writer.WriteNumber("iterations", plan.Iterations);
        writer.WriteNumber("work", plan.Work);
        writer.WriteNumber("seconds", plan.Seconds);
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
        return ReadRemarks(fields, plan);
    }

    // Other programs use these names in their own ways, and a plan can be checked without any of them.
    private static Plan ReadRemarks(JsonFields fields, Plan plan)
    {
        List<string> passedOver = [];
        T Remark<T>(string name, Func<JsonField, T> read, T otherwise)
        {
            JsonField field = fields.Optional(name);
            var faults = new FaultList(field.Faults.Source);
            try
            {
                T value = read(field with { Faults = faults });
                faults.ThrowIfAny();
                return value;
            }
            catch (BadInputException error)
            {
                passedOver.Add($"\"{name}\" was not used. {error.Faults[0]}");
                return otherwise;
            }
        }

        return plan with
        {
            Status = Remark(
                "status",
                field => (PlanStatus)Array.IndexOf(StatusNames, field.OneOf(StatusNames, "status") ?? StatusNames[0]),
                PlanStatus.Feasible
            ),
            Objective = Remark("objective", field => field.Number(NumberRange.Any), null),
            ObjectiveBound = Remark("objectiveBound", field => field.Number(NumberRange.Any), null),
            CostBreakdown = Remark(
                "costBreakdown",
                field =>
                    field.Members().ToDictionary(cause => cause.Key, cause => cause.Value.Number(NumberRange.Any) ?? 0),
                []
            ),
            Violations = Remark(
                "violations",
                field => field.Objects(int.MaxValue, ReadViolation, allowExtras: true),
                []
            ),
            Multipliers = Remark("multipliers", ReadMultipliers, Multipliers.None),
            Progress = Remark("progress", field => field.Objects(int.MaxValue, ReadProgress, allowExtras: true), []),
            Iterations = Remark("iterations", field => field.Whole(0, int.MaxValue), 0) ?? 0,
            Work = Remark("work", field => field.Whole(new NumberRange(0, long.MaxValue)), 0) ?? 0,
            Seconds = Remark("seconds", field => field.Number(NumberRange.Any), 0) ?? 0,
            Calendar = Remark("calendar", field => field.Object(CalendarReader.Read), null),
            Method = Remark("method", field => field.Text(), null),
            WarmStarted = Remark("warmStarted", field => field.Flag(), false) ?? false,
            Degraded = Remark("degraded", field => field.Flag(), false) ?? false,
            Warnings =
            [
                .. Remark(
                    "warnings",
                    field => field.Items(int.MaxValue).Select(item => item.Text() ?? "").ToList(),
                    []
                ),
                .. passedOver,
            ],
        };
    }

    private static Violation ReadViolation(JsonFields fields) =>
        new(
            fields.Required("rule").Text() ?? "",
            fields.Required("place").Text() ?? "",
            fields.Required("period").Whole(int.MinValue, int.MaxValue) ?? 0,
            fields.Required("amount").Number(NumberRange.Any) ?? 0,
            fields.Optional("cause").Text() ?? ""
        );

    private static ProgressPoint ReadProgress(JsonFields fields) =>
        new(
            fields.Required("seconds").Number(NumberRange.Quantity) ?? 0,
            fields.Optional("objective").Number(NumberRange.Any),
            fields.Optional("bound").Number(NumberRange.Any)
        );

    private static Multipliers ReadMultipliers(JsonField field)
    {
        List<MultiplierSeries> series = field.Objects(
            int.MaxValue,
            fields => new MultiplierSeries(
                fields.Required("constraint").Text() ?? "",
                fields.Optional("place").Text(),
                fields.Optional("tankerType").Text(),
                fields.Required("firstPeriod").Whole(int.MinValue, int.MaxValue) ?? 0,
                fields.Required("values").Series(NumberRange.Any)?.Values ?? []
            ),
            allowExtras: true
        );
        return series.Count > 0 ? new Multipliers(series) : Multipliers.None;
    }
}
