using Optimizer.Insight;
using Optimizer.Tankers.Bound;
using Optimizer.Tankers.Files;

namespace Optimizer.Tankers.Insight;

/// <summary>
/// Reads from the shared limits' multipliers what one more cargo of a contract, or one more berth, would save.
/// </summary>
internal sealed class LimitShadowPrices(Network network, DualPrices prices)
{
    private readonly ILookup<(string Constraint, string Place), SharedLimit> _limits = network.Limits.All.ToLookup(
        limit => (limit.Constraint, limit.Place)
    );

    public IEnumerable<ShadowPrice> All() =>
        [
            .. network.Stores.Where(store => store.Contract is not null).SelectMany(OfContract),
            .. network.Harbours.SelectMany(OfBerths),
        ];

    // A cargo is the contract's smallest full load. A window's saving is put in its last period.
    private IEnumerable<ShadowPrice> OfContract(OilStore store)
    {
        (Contract contract, double cargo) = (store.Contract!, network.LoadsFrom[store.Index].DefaultIfEmpty(0).Min());
        (string Constraint, string What, Contract Eased)[] terms =
        [
            (
                SharedLimit.ContractLimit,
                "more a period",
                contract with
                {
                    Limit = contract.Limit is Series limit
                        ? Series.Of(limit.Values.Select(most => most + cargo))
                        : null,
                }
            ),
            (
                SharedLimit.WindowMax,
                "more in each window",
                contract with
                {
                    Windows = [.. contract.Windows.Select(window => window with { Max = window.Max + cargo })],
                }
            ),
            (
                SharedLimit.WindowMin,
                "less owed in each window",
                contract with
                {
                    Windows =
                    [
                        .. contract.Windows.Select(window => window with { Min = Math.Max(0, window.Min - cargo) }),
                    ],
                }
            ),
        ];
        return from term in terms
            where cargo > 0 && _limits.Contains((term.Constraint, contract.Id))
            select new ShadowPrice(
                term.Constraint,
                contract.Id,
                FormattableString.Invariant($"One cargo of {cargo:#,0.##} {term.What} under {contract.Id}"),
                SavingsOf(term.Constraint, contract.Id, cargo),
                1,
                () =>
                    network.Scenario with
                    {
                        Contracts =
                        [
                            .. network.Scenario.Contracts.Select(each => each.Id == contract.Id ? term.Eased : each),
                        ],
                    }
            );
    }

    private IEnumerable<ShadowPrice> OfBerths(Harbour harbour)
    {
        if (_limits.Contains((SharedLimit.Berths, harbour.Id)))
        {
            Harbour larger = harbour.WithBerths(Series.Of(harbour.BerthLimit()!.Values.Select(berths => berths + 1)));
            yield return new ShadowPrice(
                SharedLimit.Berths,
                harbour.Id,
                $"One more berth at {harbour.Id}",
                SavingsOf(SharedLimit.Berths, harbour.Id, 0),
                1,
                () =>
                    network.Scenario with
                    {
                        Harbours = [.. network.Scenario.Harbours.Select(each => each.Id == harbour.Id ? larger : each)],
                    }
            );
        }
    }

    private double[] SavingsOf(string constraint, string place, double cargo)
    {
        double[] byPeriod = new double[network.Periods];
        foreach (SharedLimit limit in _limits[(constraint, place)])
        {
            byPeriod[limit.Last] +=
                prices.Of(limit) * limit.Use(cargo, 1, limit.IsMinimum ? Math.Min(cargo, limit.Bound) : cargo);
        }

        return byPeriod;
    }
}
