using Optimizer.Lagrangian;

namespace Optimizer.Voyages.Bound;

/// <summary>
/// Converts between prices by row and a plan's multipliers, which hold a price per tonne for each cargo id, and the
/// price of the cut of all ports. The prices of the other cuts are not kept.
/// </summary>
internal static class VoyageMultipliers
{
    private const string OfCargo = "cargo";
    private const string OfVoyage = "voyage";

    public static Multipliers ToMultipliers(VoyageModel model, double[] prices, int period)
    {
        IEnumerable<MultiplierSeries> ofCargoes = model.Cargoes.Select(
            (cargo, index) => new MultiplierSeries(OfCargo, cargo.Id, null, period, [prices[index]])
        );
        IEnumerable<MultiplierSeries> ofVoyage = prices
            .Skip(model.Cargoes.Length)
            .Take(1)
            .Select(price => new MultiplierSeries(OfVoyage, null, null, period, [price]));
        return new Multipliers([.. ofCargoes, .. ofVoyage]);
    }

    /// <summary>
    /// Null if no cargo has a price. A new cargo takes the mean of its grade and side, or else of its side.
    /// </summary>
    public static double[]? From(VoyageModel model, Multipliers multipliers, int period)
    {
        var known = multipliers
            .Series.Where(series => series is { Constraint: OfCargo, Place: not null, Values.Count: > 0 })
            .DistinctBy(series => series.Place)
            .ToDictionary(series => series.Place!, series => series.At(period));
        IndexedCargo[] priced = [.. model.Cargoes.Where(cargo => known.ContainsKey(cargo.Id))];
        if (priced.Length == 0)
        {
            return null;
        }

        double? Mean(Func<IndexedCargo, bool> alike) => priced.Where(alike).Average(cargo => (double?)known[cargo.Id]);
        double Estimate(IndexedCargo cargo) =>
            Mean(other => other.IsPickup == cargo.IsPickup && other.Product == cargo.Product)
            ?? Mean(other => other.IsPickup == cargo.IsPickup)
            ?? 0;

        IEnumerable<double> ofCargoes = model.Cargoes.Select(cargo =>
            known.TryGetValue(cargo.Id, out double price) ? price : Estimate(cargo)
        );
        IEnumerable<double> ofVoyage = multipliers
            .Series.Where(series => series is { Constraint: OfVoyage, Values.Count: > 0 })
            .Take(1)
            .Select(series => series.At(period));
        return [.. ofCargoes, .. ofVoyage];
    }
}
