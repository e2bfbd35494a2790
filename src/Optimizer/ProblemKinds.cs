using Optimizer.Road;
using Optimizer.Tankers;
using Optimizer.Voyages;

namespace Optimizer;

/// <summary>Every kind of problem.</summary>
internal static class ProblemKinds
{
    public static IReadOnlyList<ProblemKind> All { get; } =
    [new TankerProblem(), new RoadProblem(), new VoyageProblem()];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(kind => kind.Name)];

    public static ProblemKind Of(Scenario scenario) => Named(scenario.Kind);

    public static ProblemKind Of(Plan plan) => Named(plan.Kind);

    public static ProblemKind Named(string name) =>
        All.FirstOrDefault(kind => kind.Name == name)
        ?? throw new NotSupportedException($"There is no kind of problem called '{name}'.");
}
