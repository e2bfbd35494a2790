using System.Text.Json;
using Optimizer.Files;

namespace Optimizer;

/// <summary>
/// One kind of problem: its files, solver and checker. Scenarios and plans passed in are of that kind.
/// </summary>
internal abstract class ProblemKind
{
    /// <summary>The value of <c>kind</c> in files.</summary>
    public abstract string Name { get; }

    /// <summary>Its methods, the default first.</summary>
    public abstract IReadOnlyList<string> Methods { get; }

    /// <summary>Top-level fields that only a scenario of this kind has.</summary>
    public abstract IReadOnlyList<string> ScenarioMarks { get; }

    /// <summary>The top-level lists that hold a plan's decisions.</summary>
    public abstract IReadOnlyList<string> DecisionLists { get; }

    /// <summary>Reads the fields that follow those of every <see cref="Scenario"/>.</summary>
    public abstract Scenario ReadScenario(
        JsonFields fields,
        string name,
        CalendarDefinition? calendar,
        FaultList faults
    );

    /// <summary>What a valid scenario allows but its author may not have meant.</summary>
    public abstract IEnumerable<string> WarningsOf(Scenario scenario);

    public abstract void WriteScenario(Utf8JsonWriter writer, Scenario scenario);

    public abstract Plan ReadDecisions(JsonFields fields);

    public abstract void WriteDecisions(Utf8JsonWriter writer, Plan plan);

    public abstract Plan Solve(
        Scenario scenario,
        SolveOptions options,
        Plan? warmStart,
        ISolveObserver<Plan>? observer,
        CancellationToken cancellation
    );

    /// <summary>A valid plan at once, with no search and no native code.</summary>
    public abstract Plan Fallback(Scenario scenario, SolveOptions options, Plan? warmStart);

    public abstract CheckReport Check(Scenario scenario, Plan plan);

    public abstract bool HaveSameDecisions(Plan one, Plan other);

    /// <summary>The scenario's extent as a count and a noun in the singular, such as 12 and "period".</summary>
    public abstract (int Count, string Noun) ExtentOf(Scenario scenario);

    /// <summary>The stretch of time that <see cref="FirstSteps"/> covers, as it reads after "in".</summary>
    public virtual string StepsSpan => "period 1";

    /// <summary>What is to be done first, a line for each decision.</summary>
    public abstract IEnumerable<string> FirstSteps(Scenario scenario, Plan plan);

    /// <summary>About how long it takes to check and write out a plan, which a time limit must leave over.</summary>
    public abstract double ClosingSeconds(Scenario scenario);

    /// <summary>
    /// Why a method of another kind, or one that needs what the scenario lacks, cannot be used; or null.
    /// </summary>
    public virtual string? FaultOfMethod(string method, Scenario scenario) =>
        SolveMethods.All.Contains(method) && !Methods.Contains(method)
            ? $"A {Name} scenario has no such method. Use one of: {string.Join(", ", Methods)}."
            : null;
}
