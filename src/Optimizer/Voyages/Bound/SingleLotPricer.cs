using Optimizer.Solvers;

namespace Optimizer.Voyages.Bound;

/// <summary>
/// A relaxation that holds for any route and any quantities, at any size: each voyage carries one pickup to one
/// delivery.
/// </summary>
/// <remarks>
/// A real voyage is a mix of such lots. It sails at least as far as any of them would alone, there and on to its next
/// loading port or home, and a port's fee is shared by no more tonnes than one visit can handle. So its cost less pay
/// is at least a weighted mean of theirs. Each ship has two blocks: its last voyage, and those before it.
/// </remarks>
internal sealed class SingleLotPricer : IRoutePricer
{
    private readonly VoyageModel _model;
    private readonly CargoConstraints _constraints;
    private readonly SeaDistances _distances;
    private readonly double[] _toLoadingPort;
    private readonly double[] _holds;

    /// <summary>
    /// By ship and then cargo: handling, and the cargo's least share of its port's fee, for one tonne.
    /// </summary>
    private readonly double[][] _portCosts;

    public SingleLotPricer(VoyageModel model, CargoConstraints constraints, SeaDistances distances)
    {
        (_model, _constraints, _distances) = (model, constraints, distances);
        int[] loadingPorts = [.. model.Cargoes.Where(cargo => cargo.IsPickup).Select(cargo => cargo.Port).Distinct()];
        _toLoadingPort =
        [
            .. Enumerable
                .Range(0, model.PortCount)
                .Select(port => loadingPorts.Select(other => distances.Miles(port, other)).DefaultIfEmpty(0).Min()),
        ];
        double densest = model.Scenario.Products.Max(product => product.Density);
        _holds =
        [
            .. model.Ships.Select(ship =>
                Math.Min(model.TotalPickupTonnes, Math.Min(ship.MaxWeight, ship.MaxVolume * densest))
                + VoyageRules.QuantityTolerance
            ),
        ];

        // Where a port both loads and discharges, one fee can pay for any number of voyages.
        ILookup<int, IndexedCargo> atPort = model.Cargoes.ToLookup(cargo => cargo.Port);
        double[] perVisit =
        [
            .. Enumerable
                .Range(0, model.PortCount)
                .Select(port =>
                    Math.Min(model.Between(port, port).MaxWeight, atPort[port].Sum(cargo => cargo.Quantity)) + 1
                ),
        ];
        bool[] mixed =
        [
            .. Enumerable
                .Range(0, model.PortCount)
                .Select(port => atPort[port].DistinctBy(cargo => cargo.IsPickup).Count() > 1),
        ];
        _portCosts =
        [
            .. _holds.Select(hold =>
                model
                    .Cargoes.Select(cargo =>
                        cargo.HandlingCost + (mixed[cargo.Port] ? 0 : cargo.Fee / Math.Min(hold, perVisit[cargo.Port]))
                    )
                    .ToArray()
            ),
        ];
        BlockLimits = [.. model.Ships.SelectMany(_ => new double[] { 1, model.Rules.MaxVoyages - 1 })];
    }

    public IReadOnlyList<double> BlockLimits { get; }

    public int PricedRows => _constraints.AllPortsCutRow + 1;

    public double Price(double[] prices, List<PricedRoute> columns, Budget budget)
    {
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
                        Lot lot = Priced(ship, block, pickup, delivery, prices);
                        Keep(ref bestOfBlock[block], lot);
                        Keep(ref bestOfCargo[pickup], lot);
                        Keep(ref bestOfCargo[delivery], lot);
                    }
                }
            }
        }

        columns.AddRange(
            bestOfBlock
                .Concat(bestOfCargo)
                .Where(lot => lot.NetCost < 0)
                .Distinct()
                .Select(lot => new PricedRoute(
                    lot.Block,
                    lot.Cost,
                    [(lot.Pickup, lot.Tonnes), (lot.Delivery, lot.Tonnes), (_constraints.AllPortsCutRow, 1)]
                ))
        );
        return bestOfBlock.Select((lot, block) => lot.NetCost * BlockLimits[block]).Sum();
    }

    private static void Keep(ref Lot best, in Lot lot) => best = lot.NetCost < best.NetCost ? lot : best;

    private Lot Priced(IndexedShip ship, int block, int pickup, int delivery, double[] prices)
    {
        bool last = block % 2 == 0;
        int from = _model.Cargoes[pickup].Port,
            to = _model.Cargoes[delivery].Port;
        double onward =
            !last ? _toLoadingPort[to]
            : ship.ReturnPort is int home ? _distances.Miles(to, home)
            : 0;
        if (double.IsInfinity(onward))
        {
            return default;
        }

        double perTonne = _portCosts[ship.Index][pickup] + _portCosts[ship.Index][delivery],
            pay = prices[pickup] + prices[delivery];
        double tonnes = pay > perTonne ? _holds[ship.Index] : 0;
        double cost =
            (_distances.Miles(from, to) * ship.LadenCostPerMile)
            + (onward * Math.Min(ship.LadenCostPerMile, ship.BallastCostPerMile))
            + (tonnes * perTonne)
            - (last ? _model.IdleCost(ship) : 0);
        return new Lot(
            block,
            pickup,
            delivery,
            tonnes,
            cost,
            cost - (tonnes * pay) - prices[_constraints.AllPortsCutRow]
        );
    }

    private readonly record struct Lot(int Block, int Pickup, int Delivery, double Tonnes, double Cost, double NetCost);
}
