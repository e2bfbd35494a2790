using Optimizer.Files;

namespace Optimizer.Road.Files;

/// <summary>The instance and solution files of the DIMACS inventory-routing challenge.</summary>
internal sealed class DimacsFormat() : ForeignFormat<RoadScenario, RoadPlan>(RoadScenario.KindName), ITextFormat
{
    public override string Name => "dimacs";

    public bool NamesScenario(string path) =>
        Path.GetExtension(path).Equals(".dat", StringComparison.OrdinalIgnoreCase);

    public Scenario ReadScenario(string path) =>
        DimacsInstance.Parse(JsonText.ReadFile(path, InputLimits.ScenarioBytes), path);

    public bool BeginsPlan(string text) => DimacsSolution.IsOne(text);

    public Plan ParsePlan(string text, string path) => DimacsSolution.Parse(text, path);

    protected override string? ObstacleIn(RoadScenario scenario) => DimacsSolution.ObstacleIn(scenario);

    protected override string WritePlan(RoadScenario scenario, RoadPlan plan, TimeSpan elapsed) =>
        DimacsSolution.Write(scenario, plan, Processor.Name, elapsed.TotalSeconds);
}
