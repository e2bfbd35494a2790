namespace Optimizer.Files;

/// <summary>A kind's list of named orders, such as cargoes. A table with a row for each can revise it.</summary>
/// <remarks>A kind derives from <see cref="OrderList{TScenario}"/>.</remarks>
internal abstract class OrderList
{
    /// <summary>The list's name in scenarios and messages.</summary>
    public abstract string Field { get; }

    /// <summary>What follows a count of its entries.</summary>
    public abstract string Noun { get; }

    /// <summary>Columns that together tell its table from every other.</summary>
    public abstract IReadOnlyList<string> TellingColumns { get; }

    /// <summary>Fields of an entry that only the daemon writes, and that no table has.</summary>
    public abstract IReadOnlyList<string> StateFields { get; }

    /// <summary>For each field that names something in the scenario, the ids that there are.</summary>
    public abstract IReadOnlyDictionary<string, IEnumerable<string>> IdsIn(Scenario scenario);

    /// <summary>The scenario with each known order revised or withdrawn, and the others added.</summary>
    /// <param name="scenario">Null to check the entries alone, with any ids. The result is then null too.</param>
    /// <param name="entries">The entries, as a message lists them. Faults go to its list.</param>
    public abstract Scenario? Revise(Scenario? scenario, JsonField entries);
}

/// <summary>What a kind's orders derive from. It casts, so that the kind is written in its own types.</summary>
internal abstract class OrderList<TScenario> : OrderList
    where TScenario : Scenario
{
    public sealed override IReadOnlyDictionary<string, IEnumerable<string>> IdsIn(Scenario scenario) =>
        IdsIn((TScenario)scenario);

    public sealed override Scenario? Revise(Scenario? scenario, JsonField entries) =>
        Revise((TScenario?)scenario, entries);

    protected abstract IReadOnlyDictionary<string, IEnumerable<string>> IdsIn(TScenario scenario);

    protected abstract TScenario? Revise(TScenario? scenario, JsonField entries);
}
