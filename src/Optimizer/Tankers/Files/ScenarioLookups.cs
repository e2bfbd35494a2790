namespace Optimizer.Tankers.Files;

/// <summary>What a network's file leaves implicit. The checker works all of it out for itself.</summary>
internal static class ScenarioLookups
{
    public static bool Loads(this Harbour harbour) => harbour.Role is HarbourRole.Supply or HarbourRole.Outlet;

    /// <summary>Whether a ship carries oil from one harbour to the other. Any other passage is in ballast.</summary>
    public static bool IsLadenTo(this Harbour from, Harbour to) => from.Loads() && !to.Loads();

    public static bool IsOwnTank(this Harbour harbour) =>
        harbour.Tanks.Count == 0 && harbour.Role != HarbourRole.Supply;

    /// <summary>Those that it lists, or else itself as a tank.</summary>
    public static IReadOnlyList<Tank> AllTanks(this Harbour harbour) =>
        harbour.IsOwnTank() ? [OwnTank(harbour)] : harbour.Tanks;

    public static IEnumerable<Tank> AllTanks(this TankerScenario network) => network.Harbours.SelectMany(AllTanks);

    /// <summary>The harbour with each of <see cref="AllTanks(Harbour)"/> changed.</summary>
    public static Harbour WithTanks(this Harbour harbour, Func<Tank, Tank> change) =>
        harbour.IsOwnTank()
            ? harbour.AsTank(change(OwnTank(harbour)))
            : harbour with
            {
                Tanks = [.. harbour.Tanks.Select(change)],
            };

    public static TankerScenario WithTanks(this TankerScenario network, Func<Tank, Tank> change) =>
        network with
        {
            Harbours = [.. network.Harbours.Select(harbour => harbour.WithTanks(change))],
        };

    /// <summary>The harbour as its own tank, with the fields of another.</summary>
    public static Harbour AsTank(this Harbour harbour, Tank tank) =>
        harbour with
        {
            Grade = tank.Grade,
            Accepts = tank.Accepts,
            Stock = tank.Stock,
            MinStock = tank.MinStock[1],
            MinStockByPeriod = tank.MinStock.IsList ? tank.MinStock : null,
            MaxStock = tank.MaxStock[1],
            MaxStockByPeriod = tank.MaxStock.IsList ? tank.MaxStock : null,
            HoldingCost = tank.HoldingCost,
            BacklogCost = tank.BacklogCost,
            Demand = tank.Demand,
            StdDev = tank.StdDev,
            ErrorGrowth = tank.ErrorGrowth,
            TrustForecast = tank.TrustForecast,
            TargetStock = tank.TargetStock,
            EndingStock = tank.EndingStock,
            Spot = tank.Spot,
        };

    /// <summary>Null for no limit.</summary>
    public static Series? BerthLimit(this Harbour harbour) =>
        harbour.BerthsByPeriod ?? (harbour.Berths is int berths ? Series.Constant(berths) : null);

    public static Harbour WithBerths(this Harbour harbour, Series? berths) =>
        harbour with
        {
            Berths = (int?)berths?[1],
            BerthsByPeriod = berths is { IsList: true } ? berths : null,
        };

    /// <summary>What a tanker can load at a harbour: its contracts and tanks, or else its own oil.</summary>
    public static (string Id, string? Grade)[] SourcesAt(this TankerScenario network, Harbour harbour)
    {
        (string, string?)[] sources =
        [
            .. network
                .Contracts.Where(contract => contract.Harbour == harbour.Id)
                .Select(contract => (contract.Id, (string?)contract.Grade)),
            .. harbour.AllTanks().Select(tank => (tank.Id, tank.Grade)),
        ];
        return sources.Length > 0 ? sources : [(harbour.Id, harbour.Grade)];
    }

    /// <summary>The ids of the tanks that can buy or sell on the spot market.</summary>
    public static IEnumerable<string> SpotTankIds(this TankerScenario network) =>
        network.AllTanks().Where(tank => tank.Spot is not null).Select(tank => tank.Id);

    /// <summary>The ids of all whose supply can be cut: contracts, supply harbours and producing tanks.</summary>
    public static IEnumerable<string> SupplierIds(this TankerScenario network) =>
        [
            .. network.Contracts.Select(contract => contract.Id),
            .. network.Harbours.Where(harbour => harbour.Role == HarbourRole.Supply).Select(harbour => harbour.Id),
            .. network.AllTanks().Where(tank => tank.Production is not null).Select(tank => tank.Id),
        ];

    /// <summary>What a unit of a grade costs in a tank; null where the tank does not take it.</summary>
    public static double? CostOf(this Tank tank, string? grade)
    {
        if (tank.Accepts is null)
        {
            return tank.Grade is null || tank.Grade == grade ? 0 : null;
        }

        return grade is not null && tank.Accepts.TryGetValue(grade, out double cost) ? cost : null;
    }

    /// <summary>The tank at a pipeline's end that holds a grade; null if there is none.</summary>
    public static Tank? TankOf(this Harbour harbour, string? grade) =>
        harbour.AllTanks().FirstOrDefault(tank => tank.Grade == grade);

    /// <summary>The grades that have a tank at both ends of a pipeline. Null stands for oil with no grade.</summary>
    public static string?[] GradesOf(this TankerScenario network, Pipeline pipe)
    {
        IEnumerable<string?> At(string end) =>
            network.Harbours.First(harbour => harbour.Id == end).AllTanks().Select(tank => tank.Grade);
        return [.. At(pipe.From).Intersect(At(pipe.To))];
    }

    /// <summary>The types that may sail a route, in the fleet or chartered.</summary>
    public static IEnumerable<string> TankerTypes(this Route route) => route.Cost.Keys.Union(route.Charter.Keys);

    public static double FullLoad(this Route route, TankerType type) =>
        Math.Min(type.Capacity, route.MaxLoad ?? type.Capacity);

    public static double FreightIndexIn(this TankerType type, int period) => type.FreightIndex?[period] ?? 1;

    private static Tank OwnTank(Harbour harbour) =>
        new()
        {
            Id = harbour.Id,
            Grade = harbour.Grade,
            Accepts = harbour.Accepts,
            Stock = harbour.Stock,
            MinStock = harbour.MinStockByPeriod ?? Series.Constant(harbour.MinStock),
            MaxStock = harbour.MaxStockByPeriod ?? Series.Constant(harbour.MaxStock),
            HoldingCost = harbour.HoldingCost,
            BacklogCost = harbour.BacklogCost,
            Demand = harbour.Demand,
            StdDev = harbour.StdDev,
            ErrorGrowth = harbour.ErrorGrowth,
            TrustForecast = harbour.TrustForecast,
            TargetStock = harbour.TargetStock,
            EndingStock = harbour.EndingStock,
            Spot = harbour.Spot,
        };
}
