using System.Diagnostics;

namespace Optimizer.Files;

/// <summary>The files of a benchmark or of another program, which hold one kind's scenarios and plans.</summary>
/// <remarks>Each reader is called only on what the test before it has recognised, so a format overrides both or neither.</remarks>
internal abstract class ForeignFormat
{
    /// <summary>What a person calls it when asking for a plan in it.</summary>
    public abstract string Name { get; }

    /// <summary>Whether a file of this name holds a scenario in this format.</summary>
    public virtual bool NamesScenario(string path) => false;

    /// <exception cref="BadInputException">The file cannot be read, or has faults. It lists them all.</exception>
    public virtual Scenario ReadScenario(string path) => throw new UnreachableException();

    /// <summary>Any of these fields, in JSON that names no kind, marks a scenario in this format.</summary>
    public virtual IReadOnlyList<string> ScenarioMarks => [];

    /// <summary>Reads such JSON. Null where it has faults.</summary>
    public virtual Scenario? ReadScenario(JsonFields fields, string name, FaultList faults) =>
        throw new UnreachableException();

    /// <summary>Whether JSON holds a solution in this format, which says too little to be read back as a plan.</summary>
    public virtual bool IsUnreadableSolution(JsonFields fields) => false;

    /// <summary>Whether a file that begins with this text holds a plan in this format.</summary>
    public virtual bool BeginsPlan(string text) => false;

    /// <exception cref="BadInputException">The text has faults. It lists them all.</exception>
    public virtual Plan ParsePlan(string text, string path) => throw new UnreachableException();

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
