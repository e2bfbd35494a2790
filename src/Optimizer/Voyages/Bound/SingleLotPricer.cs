using Optimizer.Solvers;

namespace Optimizer.Voyages.Bound;

/// <summary>
/// The weak relaxation of a ship's subproblem, which is fast at any size: each voyage carries one lot, from one pickup
/// to one delivery, and the voyages are independent of each other.
/// </summary>
/// <remarks>
/// A real voyage is a mix of such lots. It sails at least as far as any of them would alone, laden and then on to a
/// loading port or home, and a port's fee is shared by no more tonnes than one visit can handle. So its net cost is at
/// least a weighted mean of theirs, and hence at least that of the best lot, sailed full or empty.
/// Block 2·ship is the ship's last voyage, and block 2·ship + 1 holds up to MaxVoyages − 1 before it. Of the cuts, only
/// that of all ports is priced.
/// </remarks>
internal sealed class SingleLotPricer : IRoutePricer
{
    private readonly VoyageModel _model;
    private readonly CargoConstraints _constraints;
    private readonly SeaDistances _distances;

    /// <summary>By port, the distance to the nearest port that has a pickup.</summary>
    private readonly double[] _milesToLoadingPort;

    /// <summary>By ship, an upper bound on the tonnes aboard.</summary>
    private readonly double[] _capacities;

    /// <summary>At [ship][cargo], the cost per tonne of handling, plus the least share of the port's fee.</summary>
    private readonly double[][] _portCosts;

    public SingleLotPricer(VoyageModel model, CargoConstraints constraints, SeaDistances distances)
    {
        (_model, _constraints, _distances) = (model, constraints, distances);
        int[] loadingPorts = [.. model.Cargoes.Where(cargo => cargo.IsPickup).Select(cargo => cargo.Port).Distinct()];
        double MilesToLoadingPort(int port) =>
            loadingPorts.Select(other => distances.Miles(port, other)).DefaultIfEmpty(0).Min();
        _milesToLoadingPort = [.. Enumerable.Range(0, model.PortCount).Select(MilesToLoadingPort)];

        double densest = model.Scenario.Products.Max(product => product.Density);
        double MaxLoad(IndexedShip ship) =>
            Math.Min(model.TotalPickupTonnes, Math.Min(ship.MaxWeight, ship.MaxVolume * densest));
        _capacities = [.. model.Ships.Select(ship => MaxLoad(ship) + VoyageRules.QuantityTolerance)];
        _portCosts = PortCosts(model, _capacities);
        BlockLimits = [.. model.Ships.SelectMany(_ => new double[] { 1, model.Rules.MaxVoyages - 1 })];
    }

    public IReadOnlyList<double> BlockLimits { get; }

    public int PricedRows => _constraints.AllPortsCutRow + 1;

    public double Price(double[] prices, List<PricedRoute> columns, Budget budget)
    {
        // The best lot of each block gives the bound. That of each cargo is a further column, which saves steps.
        var bestOfCargo = new Lot[_model.Cargoes.Length];
        var bestOfBlock = new Lot[BlockLimits.Count];
        foreach (IndexedShip ship in _model.Ships.TakeWhile(_ => !budget.OutOfTime))
        {
            for (int pickup = 0; pickup < _model.Cargoes.Length; pickup++)
            {
                foreach (int delivery in _model.Cargoes[pickup].IsPickup ? _model.Partners[pickup] : [])
                {
                    if (!_distances.CanCarry(ship, _model.Cargoes[pickup], _model.Cargoes[delivery]))
                    {
                        continue;
                    }

                    for (int block = 2 * ship.Index; block <= (2 * ship.Index) + 1 && BlockLimits[block] > 0; block++)
                    {
                        Lot lot = PriceLot(ship, block, pickup, delivery, prices);
                        KeepBetter(ref bestOfBlock[block], lot);
                        KeepBetter(ref bestOfCargo[pickup], lot);
                        KeepBetter(ref bestOfCargo[delivery], lot);
                    }
                }
            }
        }

        foreach (Lot lot in bestOfBlock.Concat(bestOfCargo).Where(lot => lot.NetCost < 0).Distinct())
        {
            List<(int, double)> entries =
            [
                (lot.Pickup, lot.Tonnes),
                (lot.Delivery, lot.Tonnes),
                (_constraints.AllPortsCutRow, 1),
            ];
            columns.Add(new PricedRoute(lot.Block, lot.Cost, entries));
        }

        return bestOfBlock.Select((lot, block) => lot.NetCost * BlockLimits[block]).Sum();
    }

    private static double[][] PortCosts(VoyageModel model, double[] capacities)
    {
        ILookup<int, IndexedCargo> atPort = model.Cargoes.ToLookup(cargo => cargo.Port);
        double[] tonnesPerVisit = new double[model.PortCount];
        bool[] loadsAndDischarges = new bool[model.PortCount];
        for (int port = 0; port < model.PortCount; port++)
        {
            double allCargo = atPort[port].Sum(cargo => cargo.Quantity);
            tonnesPerVisit[port] = Math.Min(model.Between(port, port).MaxWeight, allCargo) + 1;
            loadsAndDischarges[port] = atPort[port].DistinctBy(cargo => cargo.IsPickup).Count() > 1;
        }

        // Where a port both loads and discharges, one fee can pay for any number of voyages, so no share is certain.
        double FeeShare(IndexedCargo cargo, double capacity) =>
            loadsAndDischarges[cargo.Port] ? 0 : cargo.Fee / Math.Min(capacity, tonnesPerVisit[cargo.Port]);
        double[] CostsFor(double capacity) =>
            [.. model.Cargoes.Select(cargo => cargo.HandlingCost + FeeShare(cargo, capacity))];

        return [.. capacities.Select(CostsFor)];
    }

    private static void KeepBetter(ref Lot best, in Lot lot) => best = lot.NetCost < best.NetCost ? lot : best;

    /// <summary>
    /// A lot at its best size: a full load if a tonne earns more than it costs, and otherwise none. It is the default,
    /// whose net cost is 0, if the ship could not sail on afterwards.
    /// </summary>
    private Lot PriceLot(IndexedShip ship, int block, int pickup, int delivery, double[] prices)
    {
        bool last = block % 2 == 0;
        int from = _model.Cargoes[pickup].Port,
            to = _model.Cargoes[delivery].Port;
        double onwardMiles =
            !last ? _milesToLoadingPort[to]
            : ship.ReturnPort is int home ? _distances.Miles(to, home)
            : 0;
        if (double.IsInfinity(onwardMiles))
        {
            return default;
        }

        double costPerTonne = _portCosts[ship.Index][pickup] + _portCosts[ship.Index][delivery],
            revenuePerTonne = prices[pickup] + prices[delivery];
        double tonnes = revenuePerTonne > costPerTonne ? _capacities[ship.Index] : 0;
        double cost =
            (_distances.Miles(from, to) * ship.LadenCostPerMile)
            + (onwardMiles * Math.Min(ship.LadenCostPerMile, ship.BallastCostPerMile))
            + (tonnes * costPerTonne)
            - (last ? _model.IdleCost(ship) : 0);
        return new Lot(
            block,
            pickup,
            delivery,
            tonnes,
            cost,
            cost - (tonnes * revenuePerTonne) - prices[_constraints.AllPortsCutRow]
        );
    }

    private readonly record struct Lot(int Block, int Pickup, int Delivery, double Tonnes, double Cost, double NetCost);
}
