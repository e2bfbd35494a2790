using Optimizer.Files;

namespace Optimizer.Tankers.Mirplib;

/// <summary>The instances of MIRPLib as JSON, and their solutions.</summary>
internal sealed class MirplibFormat() : ForeignFormat<TankerScenario, TankerPlan>(TankerScenario.KindName), IJsonFormat
{
    public override string Name => "mirplib";

    public IReadOnlyList<string> ScenarioMarks { get; } = ["vessels", "classes", "maxPeriods"];

    public Scenario? ReadScenario(JsonFields fields, string name, FaultList faults)
    {
        if (MirplibReader.Read(fields, faults) is not MirplibInstance instance)
        {
            return null;
        }

        faults.Warn(
            "MIRPLib's cost also has each vessel's first port fee, less its reward for leaving early. Only --format mirplib counts those."
        );

        // Reading the network back applies the limits on its size.
        string network = ScenarioFile.Write(MirplibNetwork.Of(instance, name));
        return (TankerScenario)ScenarioFile.Parse(network, faults.Source).Scenario with { Mirplib = instance };
    }

    // A MIRPLib solution has a list "spot" too, and would otherwise be read as a tanker plan with no sailings.
    public bool IsUnreadableSolution(JsonFields fields) =>
        fields.HasAny(["vessels"]) && fields.HasAny(["spot"]) && !fields.HasAny(["kind", "dispatches"]);

    protected override string? ObstacleIn(TankerScenario scenario) =>
        scenario.Mirplib is null
            ? "Only a MIRPLib instance, with no forecast, has this format. Leave this option out."
            : null;

    protected override string WritePlan(TankerScenario scenario, TankerPlan plan, TimeSpan elapsed) =>
        new MirplibSolution(scenario.Mirplib!, scenario, plan).ToJson();
}
