using Optimizer.Files;

namespace Optimizer.Kinds;

/// <summary>Every kind of problem.</summary>
internal static class ProblemKinds
{
    /// <summary>The first is the default, for a file that does not show its kind.</summary>
    public static IReadOnlyList<ProblemKind> All { get; } =
    [
        new Tankers.TankerProblem(), // tanker-network
        new Road.RoadProblem(), // road-delivery
        new Voyages.VoyageProblem(), // voyage-schedule
        new Shifts.ShiftProblem(), // shift-delivery
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(kind => kind.Name)];

    public static IReadOnlyList<ForeignFormat> ForeignFormats { get; } =
    [.. All.SelectMany(kind => kind.ForeignFormats)];

    public static IReadOnlyList<ITextFormat> TextFormats { get; } = [.. ForeignFormats.OfType<ITextFormat>()];

    public static IReadOnlyList<IJsonFormat> JsonFormats { get; } = [.. ForeignFormats.OfType<IJsonFormat>()];

    public static ProblemKind Of(Scenario scenario) => Named(scenario.Kind);

    public static ProblemKind Of(Plan plan) => Named(plan.Kind);

    public static ProblemKind Named(string name) =>
        All.FirstOrDefault(kind => kind.Name == name)
        ?? throw new NotSupportedException($"There is no kind of problem called '{name}'.");

    /// <summary>Why an option would have no effect with the chosen method, or null. It needs no scenario.</summary>
    public static string? FaultOf(SolveOptions options) =>
        All.Select(kind => kind.FaultOfOptions(options)).FirstOrDefault(fault => fault is not null);
}
