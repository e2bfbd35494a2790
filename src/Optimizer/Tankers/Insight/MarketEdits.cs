using System.Globalization;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Tankers.Files;

namespace Optimizer.Tankers.Insight;

/// <summary>
/// The what-if edits of a price, a freight rate or a supply. Each is written ID=12 to set it, ID=+2 to add to it, or
/// ID=-10% to scale it.
/// </summary>
internal static class MarketEdits
{
    private const string Every = "all";

    public static IdEdit Price { get; } =
        new("price", "id=change", "Changes a contract's price or a tank's spot cost, as in ID=12, ID=+2 or all=-10%.");

    public static IdEdit Freight { get; } =
        new("freight", "type=change", "Changes a tanker type's freight index, as in TYPE=1.2 or all=+20%.");

    public static IdEdit Supply { get; } =
        new(
            "supply",
            "id=change",
            "Changes what a contract, a supply harbour or a producing tank gives in each period, as in ID=0 or ID=-50%."
        );

    public static IReadOnlyList<EditType> All { get; } = [Price, Freight, Supply];

    /// <exception cref="RefusalException">An edit does not fit the network.</exception>
    public static TankerScenario Apply(TankerScenario network, Edits edits)
    {
        var prices = new Changes(
            Price,
            edits,
            network.Periods,
            "contract or tank with spot terms",
            [.. network.Contracts.Select(contract => contract.Id), .. network.SpotTankIds()]
        );
        var freight = new Changes(
            Freight,
            edits,
            network.Periods,
            "tanker type",
            [.. network.TankerTypes.Select(type => type.Id)]
        );
        var supplies = new Changes(
            Supply,
            edits,
            network.Periods,
            "contract, supply harbour or producing tank",
            [.. network.SupplierIds()]
        );
        Tank Changed(Tank tank) =>
            tank with
            {
                Spot = tank.Spot is SpotTerms spot ? spot with { Cost = prices.Of(tank.Id, spot.Cost, 0)! } : null,
                Production = tank.Production is null ? null : supplies.Of(tank.Id, tank.Production, 0),
            };
        return network with
        {
            TankerTypes =
            [
                .. network.TankerTypes.Select(type =>
                    type with
                    {
                        FreightIndex = freight.Of(type.Id, type.FreightIndex, 1),
                    }
                ),
            ],
            Contracts =
            [
                .. network.Contracts.Select(contract =>
                    contract with
                    {
                        Price = prices.Of(contract.Id, contract.Price, 0),
                        Limit = supplies.Of(contract.Id, contract.Limit, null),
                    }
                ),
            ],
            Harbours =
            [
                .. network.Harbours.Select(harbour =>
                    harbour.WithTanks(Changed) with
                    {
                        Supply =
                            harbour.Role == HarbourRole.Supply ? supplies.Of(harbour.Id, harbour.Supply, null) : null,
                    }
                ),
            ],
        };
    }

    /// <summary>The edits of one type.</summary>
    private sealed class Changes
    {
        private readonly IdEdit _type;
        private readonly Edits _edits;
        private readonly int _periods;
        private readonly List<(string? Id, double Factor, double Added)> _changes = [];

        public Changes(IdEdit type, Edits edits, int periods, string what, string[] known)
        {
            (_type, _edits, _periods) = (type, edits, periods);
            foreach (string text in edits.IdsOf(type))
            {
                int mark = text.LastIndexOf('=');
                (string id, string change) = (text[..Math.Max(0, mark)], text[(mark + 1)..].Trim());
                bool relative = change.StartsWith('+') || change.StartsWith('-'),
                    percent = change.EndsWith('%');
                if (
                    mark < 0
                    || (percent && !relative)
                    || !double.TryParse(
                        change.TrimEnd('%'),
                        NumberStyles.Float,
                        CultureInfo.InvariantCulture,
                        out double amount
                    )
                    || !double.IsFinite(amount)
                )
                {
                    throw new RefusalException(terms =>
                        $"{terms.Input(type.Name)} {text}: Write ID=12 to set it, ID=+2 to add to it, or ID=-10% to scale it."
                    );
                }

                bool every = id == Every && !known.Contains(id);
                RefusalException.ThrowIfUnknown(type.Name, every ? [] : [id], what, known);
                double factor = relative ? 1 : 0;
                _changes.Add((every ? null : id, percent ? 1 + (amount / 100) : factor, percent ? 0 : amount));
            }
        }

        /// <param name="id">Whose series it is.</param>
        /// <param name="series">The series, if it has one.</param>
        /// <param name="otherwise">Its value if not; null for no limit, which can be set but not changed by an
        /// amount.</param>
        public Series? Of(string id, Series? series, double? otherwise)
        {
            foreach ((string? named, double factor, double added) in _changes.Where(change => (change.Id ?? id) == id))
            {
                if (series is not null || otherwise is not null || factor == 0)
                {
                    series = _edits.Change(series ?? Series.Constant(otherwise ?? double.MaxValue), _periods, value =>
                        Math.Max(0, (factor * value) + added)
                    );
                }
                else if (named is not null)
                {
                    throw new RefusalException(terms =>
                        $"{terms.Input(_type.Name)}: {id} has no limit to change. Set one, as in {id}=100."
                    );
                }
            }

            return series;
        }
    }
}
