using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Pins;

namespace Optimizer.Kinds;

/// <summary>One kind of problem, as shared code sees it: its files, solver, checker and decisions.</summary>
/// <remarks>
/// Scenarios and plans passed in are of that kind. A kind derives from <see cref="ProblemKind{TScenario, TPlan}"/>.
/// </remarks>
internal abstract class ProblemKind
{
    /// <summary>The value of <c>kind</c> in files.</summary>
    public abstract string Name { get; }

    public abstract Type ScenarioType { get; }

    public abstract Type PlanType { get; }

    /// <summary>Its methods, the default first.</summary>
    public abstract IReadOnlyList<string> Methods { get; }

    /// <summary>Top-level fields that only a scenario of this kind has.</summary>
    public abstract IReadOnlyList<string> ScenarioMarks { get; }

    /// <summary>The top-level lists that hold a plan's decisions.</summary>
    public abstract IReadOnlyList<string> DecisionLists { get; }

    public abstract PinFormat Pins { get; }

    /// <summary>Its tanks and their demand by period; null for a kind that has none.</summary>
    public virtual InventoryModel? Inventory => null;

    /// <summary>Its list of named orders; null for a kind whose only demand is by site and period.</summary>
    public virtual OrderList? Orders => null;

    /// <summary>Other programs' files that hold its scenarios and plans.</summary>
    public virtual IReadOnlyList<ForeignFormat> ForeignFormats => [];

    /// <summary>
    /// The stretch of time that <see cref="FirstSteps"/> covers, as it reads after "in"; null for period 1.
    /// </summary>
    public virtual string? StepsSpan => null;

    /// <summary>What a plan's objective is, to be shown beside it; null where <see cref="OtherFigures"/> has it.</summary>
    public virtual string? ObjectiveMeaning => "with any terminal values, hedge and churn cost";

    /// <summary>The length of a period as an ISO 8601 duration, for a scenario that is rolled and has no calendar.</summary>
    public virtual string StepWithoutCalendar(Scenario scenario) => "P30D";

    /// <summary>Reads the fields that follow those of every <see cref="Scenario"/>.</summary>
    public abstract Scenario ReadScenario(
        JsonFields fields,
        string name,
        CalendarDefinition? calendar,
        FaultList faults
    );

    /// <summary>Adjusts how the serializer writes one of its types, where the file differs from the record.</summary>
    public virtual void ShapeScenarioJson(JsonTypeInfo contract) { }

    /// <summary>What a valid scenario allows but its author may not have meant.</summary>
    public abstract IEnumerable<string> WarningsOf(Scenario scenario);

    /// <summary>The ids of the rows and columns of the scenario's table of distances, if it can have one.</summary>
    public abstract IEnumerable<string> PlacesOf(Scenario scenario);

    public abstract Plan ReadDecisions(JsonFields fields);

    public abstract void WriteDecisions(Utf8JsonWriter writer, Plan plan);

    public abstract Plan Solve(
        Scenario scenario,
        SolveOptions options,
        Plan? warmStart,
        ISolveObserver<Plan>? observer,
        CancellationToken cancellation
    );

    /// <summary>Solves, and keeps in the plan how cost and bound converged.</summary>
    public Plan SolveWithProgress(
        Scenario scenario,
        SolveOptions options,
        Plan? warmStart,
        ISolveObserver<Plan>? observer,
        CancellationToken cancellation
    ) => ProgressLog.Of(observer, log => Solve(scenario, options, warmStart, log, cancellation));

    /// <summary>A valid plan with little search and no native code.</summary>
    /// <remarks>
    /// A kind whose fallback can take long keeps to the options' time and work limits and to the cancellation. A work
    /// limit of the plan's <see cref="Plan.Work"/> then gives the same plan again.
    /// </remarks>
    public abstract Plan Fallback(
        Scenario scenario,
        SolveOptions options,
        Plan? warmStart,
        CancellationToken cancellation
    );

    public abstract CheckReport Check(Scenario scenario, Plan plan);

    public abstract bool HaveSameDecisions(Plan one, Plan other);

    /// <summary>A plan's decisions. The same one may come more than once, and its amounts then add up.</summary>
    public abstract IEnumerable<(Subject Subject, Amount Amount)> DecisionsOf(Plan plan);

    /// <summary>Whether a change in the count of this type of decision is churn.</summary>
    public abstract bool IsChurn(string decisionType);

    /// <summary>Whether each horizon's plan states this type of decision again, even where it is unchanged.</summary>
    public virtual bool IsRestated(string decisionType) => false;

    /// <summary>
    /// An earlier plan without what has been committed since, for a kind whose periods do not show that.
    /// </summary>
    public abstract Plan StillOpen(Plan earlier, Scenario horizon);

    /// <summary>The scenario's extent as a count and a noun in the singular, such as 12 and "period".</summary>
    public abstract (int Count, string Noun) ExtentOf(Scenario scenario);

    /// <summary>What is to be done first, a line for each decision.</summary>
    public abstract IEnumerable<string> FirstSteps(Scenario scenario, Plan plan);

    /// <summary>Figures that only this kind's plans report, to be shown beside cost and bound.</summary>
    public abstract IEnumerable<(string Label, double Value, string Meaning)> OtherFigures(Plan plan);

    /// <summary>The figures by which two plans are to be compared, beside their costs.</summary>
    public virtual IEnumerable<(string Label, double? Before, double? After)> FiguresOfBoth(Plan before, Plan after) =>
        [];

    /// <summary>About how long it takes to check and write out a plan, which a time limit must leave over.</summary>
    public abstract double ClosingSeconds(Scenario scenario);

    /// <summary>
    /// Why a method of another kind, or one that needs what the scenario lacks, cannot be used; or null.
    /// </summary>
    public abstract string? FaultOfMethod(string method, Scenario scenario);

    /// <summary>Why the chosen method would ignore an option that only this kind has; or null.</summary>
    public virtual string? FaultOfOptions(SolveOptions options) => null;
}
