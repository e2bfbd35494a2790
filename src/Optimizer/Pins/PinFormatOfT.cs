namespace Optimizer.Pins;

/// <summary>What a kind's pin format derives from. It casts, so that the kind is written in its own types.</summary>
internal abstract class PinFormat<TScenario, TPin> : PinFormat
    where TScenario : Scenario
    where TPin : Pin
{
    public sealed override IEnumerable<PinFault> FaultsOf(Pin pin, Scenario scenario) =>
        FaultsOf((TPin)pin, (TScenario)scenario);

    public sealed override IEnumerable<PinFault> FaultsOfMessage(Pin pin, Scenario definition) =>
        FaultsOfMessage((TPin)pin, (TScenario)definition);

    public sealed override IEnumerable<(string Decision, Pin Pin)> Split(Pin pin, Scenario scenario) =>
        Split((TPin)pin, (TScenario)scenario);

    protected abstract IEnumerable<PinFault> FaultsOf(TPin pin, TScenario network);

    protected virtual IEnumerable<PinFault> FaultsOfMessage(TPin pin, TScenario network) => FaultsOf(pin, network);

    protected abstract IEnumerable<(string Decision, Pin Pin)> Split(TPin pin, TScenario network);
}
