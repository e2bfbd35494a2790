namespace Optimizer.Tankers.Insight;

/// <summary>Tells a planner why each limit gave way.</summary>
/// <remarks>Causes name no period, because the daemon renumbers the periods of a violation.</remarks>
internal sealed class ViolationCauses(Network network, Decisions decisions, Pricing pricing)
{
    private readonly PinCauses _pins = new(network, decisions, pricing);
    private readonly StockCauses _stocks = new(network, decisions, pricing);

    public List<Violation> Explained() =>
        [
            .. pricing
                .Violations.OrderBy(violation => violation.Period)
                .Select(violation => violation with { Cause = CauseOf(violation) }),
        ];

    private string CauseOf(Violation violation)
    {
        if (violation.Rule == TankerRules.MaxRented)
        {
            return "More tankers were on hire at the start than the limit allows, and they cannot all reach a supply harbour to be returned by then.";
        }

        if (violation.Rule == TankerRules.Pin)
        {
            return _pins.Of(violation.Place, violation.Period - 1);
        }

        if (violation.Rule == TankerRules.Berths)
        {
            return network.Harbours[network.HarbourIndex[violation.Place]].MaxWait > 0
                ? "More laden tankers that are already at sea arrive than there are berths, and they cannot all wait for one."
                : "More laden tankers that are already at sea arrive than there are berths.";
        }

        int store = network.StoreIndex[violation.Place],
            period = violation.Period - 1;
        return violation.Rule switch
        {
            TankerRules.MaxStock => _stocks.Surplus(store, period, network.Stores[store].Top(period), "the tank's top"),
            TankerRules.MinStock => _stocks.Shortage(store, period),
            _ when network.Stores[store].EndingStock is double ending && pricing.Stock[store][period] > ending =>
                _stocks.Surplus(store, period, ending, "the ending stock"),
            _ => _stocks.Shortage(store, period),
        };
    }
}
