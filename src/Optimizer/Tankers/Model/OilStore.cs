using Optimizer.Files;
using Optimizer.Tankers.Files;

namespace Optimizer.Tankers;

/// <summary>
/// Where oil is loaded or discharged: a tank, a contract, or a supply harbour's own oil. Periods count from 0.
/// </summary>
/// <param name="Id">Its name.</param>
/// <param name="Harbour">Its harbour's place in <see cref="Network.Harbours"/>.</param>
/// <param name="Role">That harbour's role.</param>
/// <param name="Grade">The one grade that it has, if it has one.</param>
internal sealed record OilStore(string Id, int Harbour, HarbourRole Role, string? Grade)
{
    /// <summary>Its place in <see cref="Network.Stores"/>.</summary>
    public int Index { get; init; }

    /// <summary>Null where it keeps no stock.</summary>
    public Tank? Tank { get; init; }

    public Contract? Contract { get; init; }

    /// <summary>For a supply harbour's own oil, the most that can be loaded; null for no limit.</summary>
    public Series? Supply { get; init; }

    public bool HasStock => Tank is not null;

    /// <summary>Whether tankers load from it. They discharge into all others.</summary>
    public bool IsSource => Role is HarbourRole.Supply or HarbourRole.Outlet;

    /// <summary>
    /// Whether it has neither a stock nor a supply. A contract's limits are <see cref="SharedLimits"/>.
    /// </summary>
    public bool IsBottomless => Tank is null && Supply is null;

    public double HoldingCost => Tank?.HoldingCost ?? 0;

    public double BacklogCost => Tank?.BacklogCost ?? 0;

    public double? EndingStock => Tank?.EndingStock;

    /// <summary>
    /// What a unit traded adds to the stock: 1 for a purchase, −1 for a sale, and 0 where there is no trade.
    /// </summary>
    public int SpotSign =>
        Tank?.Spot is null ? 0
        : Tank.Production is null ? 1
        : -1;

    public double Floor(int period) => Tank?.MinStock[period + 1] ?? 0;

    public double Top(int period) => Tank?.MaxStock[period + 1] ?? 0;

    /// <summary>The stock that covers so much demand before the tank is empty or at its floor, as far as it fits.</summary>
    public double StockFor(double demand, int period) => Math.Min(Top(period), Math.Max(0, Floor(period)) + demand);

    public double Demand(int period) => Tank?.Demand?[period + 1] ?? 0;

    public double Price(int period) => Contract?.Price?[period + 1] ?? 0;

    /// <summary>Infinite for no limit.</summary>
    public double SupplyLimit(int period) => Supply?[period + 1] ?? double.PositiveInfinity;

    public double SpotCost(int period) => Tank?.Spot?.Cost[period + 1] ?? 0;

    /// <summary>
    /// The most that can be traded. With no limit it is the largest quantity that a scenario may hold.
    /// </summary>
    public double SpotLimit(int period) =>
        Tank?.Spot is SpotTerms spot
            ? Math.Min(spot.Limit?[period + 1] ?? InputLimits.Quantity, InputLimits.Quantity)
            : 0;

    public bool TradesWithoutLimit(int period) => SpotLimit(period) >= InputLimits.Quantity;

    /// <summary>A harbour's stores, in order of id.</summary>
    public static IEnumerable<OilStore> At(Harbour harbour, int index, IEnumerable<Contract> contracts)
    {
        var own = new OilStore(harbour.Id, index, harbour.Role, harbour.Grade);
        return contracts
            .Select(contract => own with { Id = contract.Id, Grade = contract.Grade, Contract = contract })
            .Concat(harbour.AllTanks().Select(tank => own with { Id = tank.Id, Grade = tank.Grade, Tank = tank }))
            .DefaultIfEmpty(own with { Supply = harbour.Supply })
            .OrderBy(store => store.Id, StringComparer.Ordinal);
    }
}
