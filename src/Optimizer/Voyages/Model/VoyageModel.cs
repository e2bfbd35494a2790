namespace Optimizer.Voyages;

/// <summary>
/// A scenario by index, as the solvers use it. Cargoes, ships, ports and grades keep the scenario's order.
/// </summary>
internal sealed class VoyageModel
{
    /// <summary>
    /// A cargo with no more than this unserved counts as served. It is half of the checker's tolerance.
    /// </summary>
    public const double NegligibleTonnes = VoyageRules.QuantityTolerance / 2;

    /// <summary>The rounding error allowed in a load, in tonnes, or in a time, in hours.</summary>
    public const double Epsilon = 1e-6;

    /// <summary>How many partners of each pickup go into <see cref="TypicalVoyageCost"/>.</summary>
    private const int SampledPartners = 20;

    /// <summary>At [from * PortCount + to].</summary>
    private readonly SeaPassage[] _passages;

    public VoyageModel(VoyageScenario scenario)
    {
        Scenario = scenario;
        Dictionary<string, int> ports = Numbered(scenario.Ports.Select(port => port.Id));
        Dictionary<string, int> products = Numbered(scenario.Products.Select(product => product.Id));
        Dictionary<string, int> ships = Numbered(scenario.Ships.Select(ship => ship.Id));
        PortCount = ports.Count;
        _passages = BuildPassages(scenario, ports);
        Ships =
        [
            .. scenario.Ships.Select(
                (ship, index) =>
                    new IndexedShip(
                        index,
                        ship,
                        ports[ship.StartPort],
                        ship.ReturnPort is null ? null : ports[ship.ReturnPort]
                    )
            ),
        ];
        Cargoes =
        [
            .. scenario.Cargoes.Select(cargo => new IndexedCargo(
                cargo,
                ports[cargo.Port],
                products[cargo.Product],
                scenario,
                [.. cargo.ServedBy.Select(ship => ships[ship])]
            )),
        ];
        Partners = FindPartners(Cargoes);
        LargestLoad = Ships.Select(ship => ship.MaxWeight).Max();
        FastestLadenHoursPerMile = Ships.Min(ship => ship.LadenHoursPerMile);
        TotalPickupTonnes = Cargoes.Where(cargo => cargo.IsPickup).Sum(cargo => cargo.Quantity);
        HasServableCargo = Partners.Any(partners => partners.Length > 0);
        TypicalVoyageCost = EstimateVoyageCost();
    }

    public VoyageScenario Scenario { get; }

    public RouteRules Rules => Scenario.Rules;

    public int PortCount { get; }

    public IndexedShip[] Ships { get; }

    public IndexedCargo[] Cargoes { get; }

    /// <summary>
    /// By cargo, the cargoes of the other side (pickup or delivery) and the same grade whose windows allow the pickup
    /// to come first. A cargo that is smaller than its own minimum call has none, and is nobody's partner.
    /// </summary>
    public int[][] Partners { get; }

    /// <summary>The weight limit of the largest ship, in tonnes.</summary>
    public double LargestLoad { get; }

    /// <summary>Whether some two ports have no leg between them.</summary>
    public bool LacksLegs => _passages.Any(passage => !passage.Exists);

    public double FastestLadenHoursPerMile { get; }

    /// <summary>The tonnes of all pickups.</summary>
    public double TotalPickupTonnes { get; }

    /// <summary>Whether any cargo has a partner. If none has, doing nothing is the only plan.</summary>
    public bool HasServableCargo { get; }

    /// <summary>
    /// The mean cost of a sample of round trips, and at least 1. Temperatures and penalties are multiples of it.
    /// </summary>
    public double TypicalVoyageCost { get; }

    /// <summary>The cost of a typical voyage, for each tonne of a full load.</summary>
    public double TypicalTonneCost => TypicalVoyageCost / Math.Max(1, Math.Min(LargestLoad, TotalPickupTonnes));

    public ref readonly SeaPassage Between(int from, int to) => ref _passages[(from * PortCount) + to];

    /// <summary>What it costs a ship to go to its return port; infinite where there is no leg.</summary>
    public double ReturnCost(IndexedShip ship, int from) =>
        ship.ReturnPort is int home ? ship.BallastCost(Between(from, home)) : 0;

    /// <summary>What an unused ship adds to the objective: the sailing home, if it must make that anyway.</summary>
    public double IdleCost(IndexedShip ship) =>
        ship.OwesReturn && ReturnCost(ship, ship.StartPort) is < double.PositiveInfinity and double cost ? cost : 0;

    /// <summary>The number of distinct ports among some calls and one more port.</summary>
    public int PortsWith(ReadOnlySpan<CargoCall> calls, int port)
    {
        int ports = 1;
        for (int index = 0; index < calls.Length; index++)
        {
            int own = Cargoes[calls[index].Cargo].Port;
            bool seen = own == port;
            for (int earlier = 0; earlier < index && !seen; earlier++)
            {
                seen = Cargoes[calls[earlier].Cargo].Port == own;
            }

            ports += seen ? 0 : 1;
        }

        return ports;
    }

    private static Dictionary<string, int> Numbered(IEnumerable<string> ids) =>
        ids.Index().ToDictionary(entry => entry.Item, entry => entry.Index);

    private static int[][] FindPartners(IndexedCargo[] cargoes)
    {
        // A call may be short by rounding. The bounds cover only partners, so such a cargo must have them too.
        static bool IsLargeEnough(IndexedCargo cargo) => cargo.Quantity >= cargo.MinQuantity - Epsilon;
        static bool WindowsAllow(IndexedCargo cargo, IndexedCargo other) =>
            cargo.IsPickup ? cargo.Earliest <= other.Latest : other.Earliest <= cargo.Latest;

        ILookup<(int, bool), int> sides = Enumerable
            .Range(0, cargoes.Length)
            .Where(index => IsLargeEnough(cargoes[index]))
            .ToLookup(index => (cargoes[index].Product, cargoes[index].IsPickup));
        int[] PartnersOf(IndexedCargo cargo) =>
            [.. sides[(cargo.Product, !cargo.IsPickup)].Where(other => WindowsAllow(cargo, cargoes[other]))];

        return [.. cargoes.Select(cargo => IsLargeEnough(cargo) ? PartnersOf(cargo) : [])];
    }

    private static SeaPassage[] BuildPassages(VoyageScenario scenario, Dictionary<string, int> ports)
    {
        static double Tightest(params double?[] limits) => limits.Min() ?? double.PositiveInfinity;

        var passages = new SeaPassage[ports.Count * ports.Count];
        Array.Fill(passages, new SeaPassage(double.PositiveInfinity, 0, 0, 0, 0));
        void Enter(Leg leg)
        {
            Port from = scenario.Ports[ports[leg.From]],
                to = scenario.Ports[ports[leg.To]];
            passages[(ports[leg.From] * ports.Count) + ports[leg.To]] = new SeaPassage(
                leg.Miles,
                leg.Toll,
                leg.From == leg.To ? 0 : to.Fee,
                Tightest(leg.MaxWeight, from.MaxWeight, to.MaxWeight),
                Tightest(leg.MaxVolume, from.MaxVolume, to.MaxVolume)
            );
        }

        // A later entry overrides an earlier one, so a leg as listed overrides the reverse of another.
        IEnumerable<Leg> reversed = scenario.Legs.Select(leg => leg with { From = leg.To, To = leg.From });
        IEnumerable<Leg> withinPorts = scenario.Ports.Select(port => new Leg(port.Id, port.Id, 0));
        foreach (Leg leg in reversed.Concat(scenario.Legs).Concat(withinPorts))
        {
            Enter(leg);
        }

        return passages;
    }

    private double EstimateVoyageCost()
    {
        double RoundTrip(IndexedShip ship, IndexedCargo pickup, IndexedCargo delivery) =>
            ship.LadenCost(Between(pickup.Port, delivery.Port))
            + ship.BallastCost(Between(pickup.Port, delivery.Port))
            + pickup.Fee
            + delivery.Fee
            + (Math.Min(ship.MaxWeight, pickup.Quantity) * (pickup.HandlingCost + delivery.HandlingCost));

        double mean = Enumerable
            .Range(0, Cargoes.Length)
            .Where(index => Cargoes[index].IsPickup)
            .SelectMany(index =>
                Partners[index]
                    .Take(SampledPartners)
                    .Select(other => RoundTrip(Ships[other % Ships.Length], Cargoes[index], Cargoes[other]))
            )
            .Where(double.IsFinite)
            .DefaultIfEmpty(0)
            .Average();
        double dearestHour = Ships.Select(ship => Math.Max(ship.WaitingCostPerHour, ship.LadenCostPerHour)).Max();
        return Math.Max(1, Math.Max(mean, dearestHour));
    }
}

/// <summary>The way from one port to another, or from a port to itself.</summary>
/// <param name="Miles">Infinite where there is no leg.</param>
/// <param name="Toll">Paid laden or empty.</param>
/// <param name="Fee">The fee of the port at its end; none from a port to itself.</param>
/// <param name="MaxWeight">The tightest of the limits of the leg and its two ports.</param>
/// <param name="MaxVolume">The same, in cubic metres.</param>
internal readonly record struct SeaPassage(double Miles, double Toll, double Fee, double MaxWeight, double MaxVolume)
{
    public bool Exists => Miles < double.PositiveInfinity;
}
