using System.Text.Json;
using Optimizer.Files;

namespace Optimizer.Pins;

/// <summary>Refuses every pin, for a kind whose solver cannot keep one.</summary>
internal sealed class NoPins : PinFormat
{
    public override Pin ReadDecision(JsonFields fields) => new PipelinePin("", 0);

    public override IEnumerable<PinFault> FaultsOf(Pin pin, Scenario scenario) => [new("period", $"A {scenario.Kind} network takes no pins.", "Remove it.")];

    public override IEnumerable<(string Decision, Pin Pin)> Split(Pin pin, Scenario scenario) => [];

    protected override void WriteDecision(Utf8JsonWriter writer, Pin pin)
    {
    }
}
