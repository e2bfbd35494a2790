using Optimizer.Voyages;

namespace Optimizer.Tests.Voyages;

/// <summary>
/// Seeded scenarios with every awkward feature: missing, one-sided and roundabout legs, shallow ports, and ports that
/// both load and discharge.
/// </summary>
internal static class RandomVoyages
{
    /// <param name="seed">Its seed.</param>
    /// <param name="ships">The size of the fleet.</param>
    /// <param name="lots">
    /// How many matching pickups and deliveries there are. Some are merged, which unpairs them.
    /// </param>
    /// <param name="whole">Whether every quantity is a few whole tonnes.</param>
    public static VoyageScenario Draw(int seed, int ships, int lots, bool whole)
    {
        var random = new Random(seed);
        double scale = whole ? 1 : 1000;
        double Between(double low, double high) => low + (random.NextDouble() * (high - low));
        double Tonnes(int low, int high) => whole ? random.Next(low, high + 1) : scale * Between(low, high);
        double? Sometimes(double value) => random.Next(6) == 0 ? value : null;

        Port[] ports =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(port => new Port(
                    $"port{port}",
                    random.Next(40),
                    scale * Between(0.5, 3),
                    Between(0, 2) / scale,
                    Sometimes(Tonnes(2, 3))
                )),
        ];
        string AnyPort() => ports[random.Next(ports.Length)].Id;
        List<Cargo> cargoes = [];
        void Add(Cargo cargo)
        {
            int alike = cargoes.FindIndex(other =>
                (other.Action, other.Product) == (cargo.Action, cargo.Product) && random.Next(lots) == 0
            );
            cargoes.Add(
                alike < 0
                    ? cargo with
                    {
                        MinQuantity = Sometimes(Math.Min(cargo.Quantity, 2 * scale)) ?? 0,
                    }
                    : cargoes[alike] with
                    {
                        Quantity = cargoes[alike].Quantity + cargo.Quantity,
                    }
            );
            cargoes.RemoveRange(Math.Max(0, alike), alike < 0 ? 0 : 1);
        }

        for (int lot = 0; lot < lots; lot++)
        {
            (double tonnes, double opens, string grade) = (Tonnes(1, 3), Between(0, 60), $"grade{random.Next(2)}");
            Add(
                VoyageCases.Pickup(
                    $"p{lot}",
                    tonnes,
                    opens,
                    opens + Between(10, 60),
                    random.Next(4) == 0 ? AnyPort() : ports[random.Next(2)].Id,
                    grade
                )
            );
            Add(
                VoyageCases.Delivery(
                    $"d{lot}",
                    tonnes,
                    opens + Between(0, 30),
                    opens + Between(40, 90),
                    ports[2 + random.Next(2)].Id,
                    grade
                )
            );
        }

        return new VoyageScenario
        {
            Name = $"random-{seed}",
            Parcel = scale,
            Rules = new RouteRules(random.Next(1, 4), random.Next(2, 4), random.Next(1, 4)),
            Products = [new Product("grade0", 0.8), new Product("grade1", 1)],
            Ports = ports,
            Legs =
            [
                .. ports.SelectMany(
                    (from, index) =>
                        ports
                            .Where((to, other) => other != index && random.Next(10) < (other > index ? 9 : 2))
                            .Select(to => new Leg(
                                from.Id,
                                to.Id,
                                Between(20, 150),
                                Sometimes(25) ?? 0,
                                Sometimes(Tonnes(2, 4)),
                                Sometimes(Tonnes(3, 4))
                            ))
                ),
            ],
            Ships =
            [
                .. Enumerable
                    .Range(0, ships)
                    .Select(ship =>
                        VoyageCases.Ship($"ship{ship}", Tonnes(3, 5)) with
                        {
                            MaxVolume = Tonnes(4, 6),
                            MaxProducts = random.Next(4) == 0 ? 1 : 2,
                            StartPort = AnyPort(),
                            ReturnPort = random.Next(3) == 0 ? null : AnyPort(),
                            OwesReturn = random.Next(4) == 0,
                            AvailableAt = Between(0, 15),
                            LadenSpeed = Between(8, 14),
                            BallastSpeed = Between(8, 16),
                            LadenCostPerHour = Between(3, 8),
                            BallastCostPerHour = Between(2, 6),
                            WaitingCostPerHour = Between(0, 2),
                        }
                    ),
            ],
            Cargoes = cargoes,
        };
    }
}
