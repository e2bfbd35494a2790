using Optimizer.Pins;
using Optimizer.Road;
using Optimizer.Road.Insight;
using Optimizer.Tankers;
using Optimizer.Tankers.Insight;
using Optimizer.Voyages;

namespace Optimizer.Insight;

/// <summary>How people look at one kind of plan: as decisions to compare, and to pin.</summary>
internal abstract class Lens
{
    private static readonly Dictionary<string, Lens> ByKind = new()
    {
        [TankerScenario.KindName] = new TankerInventory(),
        [RoadScenario.KindName] = new RoadInventory(),
        [VoyageScenario.KindName] = new VoyageLens(),
    };

    public abstract PinFormat Pins { get; }

    public static Lens Of(string kind) => ByKind[kind];

    /// <summary>A plan's decisions. The same one may come more than once, and its amounts then add up.</summary>
    public abstract IEnumerable<(Subject Subject, Amount Amount)> DecisionsOf(Plan plan);

    /// <summary>An earlier plan without what has been committed since, where periods do not tell that.</summary>
    public virtual Plan StillOpen(Plan earlier, Scenario horizon) => earlier;

    /// <summary>Whether a change in the count of this type of decision is churn.</summary>
    public abstract bool IsChurn(string type);
}

/// <summary>What a decision is about.</summary>
/// <param name="Period">Its period; null where the kind has none.</param>
/// <param name="Type">Such as <c>sailing</c> or <c>delivery</c>.</param>
/// <param name="Place">Its route, harbour, pipeline, customer or cargo.</param>
/// <param name="Carrier">Its tanker type or ship.</param>
internal readonly record struct Subject(int? Period, string Type, string Place, string? Carrier = null);

/// <summary>How much is decided. What a type of decision does not have is null.</summary>
/// <param name="Count">Tankers or visits.</param>
/// <param name="Quantity">What is moved.</param>
/// <param name="Hour">When it begins.</param>
internal sealed record Amount(double? Count, double? Quantity = null, double? Hour = null);
