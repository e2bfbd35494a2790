using System.Text.Json;
using Optimizer.Insight;

namespace Optimizer.Kinds;

/// <summary>What a kind derives from. It casts, so that the kind is written in its own types.</summary>
internal abstract class ProblemKind<TScenario, TPlan> : ProblemKind
    where TScenario : Scenario
    where TPlan : Plan
{
    public sealed override Type ScenarioType => typeof(TScenario);

    public sealed override Type PlanType => typeof(TPlan);

    public sealed override IEnumerable<string> WarningsOf(Scenario scenario) => WarningsOf((TScenario)scenario);

    public sealed override IEnumerable<string> PlacesOf(Scenario scenario) => PlacesOf((TScenario)scenario);

    public sealed override void WriteDecisions(Utf8JsonWriter writer, Plan plan) => WriteDecisions(writer, (TPlan)plan);

    public sealed override Plan Solve(
        Scenario scenario,
        SolveOptions options,
        Plan? warmStart,
        ISolveObserver<Plan>? observer,
        CancellationToken cancellation
    ) => Solve((TScenario)scenario, options, (TPlan?)warmStart, observer, cancellation);

    public sealed override Plan Fallback(
        Scenario scenario,
        SolveOptions options,
        Plan? warmStart,
        CancellationToken cancellation
    ) => Fallback((TScenario)scenario, options, (TPlan?)warmStart, cancellation);

    public sealed override CheckReport Check(Scenario scenario, Plan plan) => Check((TScenario)scenario, (TPlan)plan);

    public sealed override bool HaveSameDecisions(Plan one, Plan other) => HaveSameDecisions((TPlan)one, (TPlan)other);

    public sealed override IEnumerable<(Subject Subject, Amount Amount)> DecisionsOf(Plan plan) =>
        DecisionsOf((TPlan)plan);

    public sealed override Plan StillOpen(Plan earlier, Scenario horizon) =>
        StillOpen((TPlan)earlier, (TScenario)horizon);

    public sealed override (int Count, string Noun) ExtentOf(Scenario scenario) => ExtentOf((TScenario)scenario);

    public sealed override IEnumerable<string> FirstSteps(Scenario scenario, Plan plan) =>
        FirstSteps((TScenario)scenario, (TPlan)plan);

    public sealed override IEnumerable<(string Label, double Value, string Meaning)> OtherFigures(Plan plan) =>
        OtherFigures((TPlan)plan);

    public sealed override double ClosingSeconds(Scenario scenario) => ClosingSeconds((TScenario)scenario);

    public sealed override string? FaultOfMethod(string method, Scenario scenario) =>
        SolveMethods.All.Contains(method) && !Methods.Contains(method)
            ? $"A {Name} scenario has no such method. Use one of: {string.Join(", ", Methods)}."
            : FaultOfMethod(method, (TScenario)scenario);

    protected abstract IEnumerable<string> WarningsOf(TScenario scenario);

    protected virtual IEnumerable<string> PlacesOf(TScenario scenario) => [];

    protected abstract void WriteDecisions(Utf8JsonWriter writer, TPlan plan);

    protected abstract TPlan Solve(
        TScenario scenario,
        SolveOptions options,
        TPlan? warmStart,
        ISolveObserver<TPlan>? observer,
        CancellationToken cancellation
    );

    protected abstract TPlan Fallback(
        TScenario scenario,
        SolveOptions options,
        TPlan? warmStart,
        CancellationToken cancellation
    );

    protected abstract CheckReport Check(TScenario scenario, TPlan plan);

    protected abstract bool HaveSameDecisions(TPlan one, TPlan other);

    protected abstract IEnumerable<(Subject Subject, Amount Amount)> DecisionsOf(TPlan plan);

    protected virtual TPlan StillOpen(TPlan earlier, TScenario horizon) => earlier;

    protected abstract (int Count, string Noun) ExtentOf(TScenario scenario);

    protected abstract IEnumerable<string> FirstSteps(TScenario scenario, TPlan plan);

    protected virtual IEnumerable<(string Label, double Value, string Meaning)> OtherFigures(TPlan plan) => [];

    protected abstract double ClosingSeconds(TScenario scenario);

    protected virtual string? FaultOfMethod(string method, TScenario scenario) => null;
}
