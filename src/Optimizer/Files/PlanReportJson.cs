using System.Text.Json;
using Optimizer.Lagrangian;

namespace Optimizer.Files;

/// <summary>The fields of a plan's file that are not decisions: its status, costs, bounds and multipliers.</summary>
internal static class PlanReportJson
{
    private static readonly string[] StatusNames = ["feasible", "optimal", "violated"];

    public static void WriteSummary(Utf8JsonWriter writer, Plan plan)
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

    public static void WriteSearchState(Utf8JsonWriter writer, Plan plan)
    {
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
    }

    /// <summary>
    /// A field that cannot be read gives a warning and no fault. Other programs use these names in their own ways, and a
    /// plan can be checked without any of them.
    /// </summary>
    public static Plan Read(JsonFields fields, Plan plan)
    {
        List<string> passedOver = [];
        T IfUsable<T>(string name, Func<JsonField, T> read, T otherwise)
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
            Status = IfUsable(
                "status",
                field => (PlanStatus)Array.IndexOf(StatusNames, field.OneOf(StatusNames, "status") ?? StatusNames[0]),
                PlanStatus.Feasible
            ),
            Objective = IfUsable("objective", field => field.Number(NumberRange.Any), null),
            ObjectiveBound = IfUsable("objectiveBound", field => field.Number(NumberRange.Any), null),
            CostBreakdown = IfUsable(
                "costBreakdown",
                field =>
                    field.Members().ToDictionary(cause => cause.Key, cause => cause.Value.Number(NumberRange.Any) ?? 0),
                []
            ),
            Violations = IfUsable(
                "violations",
                field => field.Objects(int.MaxValue, ReadViolation, allowExtras: true),
                []
            ),
            Multipliers = IfUsable("multipliers", ReadMultipliers, Multipliers.None),
            Progress = IfUsable("progress", field => field.Objects(int.MaxValue, ReadProgress, allowExtras: true), []),
            Iterations = IfUsable("iterations", field => field.Whole(0, int.MaxValue), 0) ?? 0,
            Work = IfUsable("work", field => field.Whole(new NumberRange(0, long.MaxValue)), 0) ?? 0,
            Seconds = IfUsable("seconds", field => field.Number(NumberRange.Any), 0) ?? 0,
            Calendar = IfUsable("calendar", field => field.Object(CalendarReader.Read), null),
            Method = IfUsable("method", field => field.Text(), null),
            WarmStarted = IfUsable("warmStarted", field => field.Flag(), false) ?? false,
            Degraded = IfUsable("degraded", field => field.Flag(), false) ?? false,
            Warnings =
            [
                .. IfUsable(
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
