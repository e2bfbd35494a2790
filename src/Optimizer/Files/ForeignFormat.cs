namespace Optimizer.Files;

/// <summary>The files of a benchmark or of another program, which hold one kind's scenarios and plans.</summary>
/// <remarks>It reads them as an <see cref="ITextFormat"/> or an <see cref="IJsonFormat"/>.</remarks>
internal abstract class ForeignFormat
{
    /// <summary>What a person calls it when asking for a plan in it.</summary>
    public abstract string Name { get; }

    /// <summary>
    /// Why the plans of a scenario of any kind cannot be written in this format, or null if they can.
    /// </summary>
    public abstract string? ObstacleIn(Scenario scenario);

    /// <param name="scenario">A scenario with no obstacle.</param>
    /// <param name="plan">Its plan.</param>
    /// <param name="elapsed">How long the program has run, which a benchmark's file may report.</param>
    public abstract string WritePlan(Scenario scenario, Plan plan, TimeSpan elapsed);
}

/// <summary>
/// What a kind's foreign format derives from. It casts, so that the kind is written in its own types.
/// </summary>
internal abstract class ForeignFormat<TScenario, TPlan>(string kindName) : ForeignFormat
    where TScenario : Scenario
    where TPlan : Plan
{
    public sealed override string? ObstacleIn(Scenario scenario) =>
        scenario is TScenario own ? ObstacleIn(own) : $"Only {kindName} plans have this format. Leave this option out.";

    public sealed override string WritePlan(Scenario scenario, Plan plan, TimeSpan elapsed) =>
        WritePlan((TScenario)scenario, (TPlan)plan, elapsed);

    protected abstract string? ObstacleIn(TScenario scenario);

    protected abstract string WritePlan(TScenario scenario, TPlan plan, TimeSpan elapsed);
}
