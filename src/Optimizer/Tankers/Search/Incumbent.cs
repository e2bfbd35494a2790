namespace Optimizer.Tankers.Search;

/// <summary>The best plan so far, by <see cref="Pricing.Beats"/>. It starts as the plan that does nothing.</summary>
internal sealed class Incumbent
{
    private readonly Network _network;

    public Incumbent(Network network)
    {
        _network = network;
        Decisions = new Decisions(network);
        Pricing = new Pricing(network, Decisions);
    }

    public Decisions Decisions { get; private set; }

    public Pricing Pricing { get; private set; }

    public double Objective => Pricing.Objective;

    public bool Feasible => Pricing.KeepsEveryRule;

    public bool TakeIfBetter(Decisions decisions)
    {
        var pricing = new Pricing(_network, decisions);
        if (!pricing.Beats(Pricing))
        {
            return false;
        }

        (Decisions, Pricing) = (decisions, pricing);
        return true;
    }
}
