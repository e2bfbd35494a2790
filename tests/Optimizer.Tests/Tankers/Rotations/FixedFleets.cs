using Optimizer.Tankers;
using Optimizer.Tankers.Mirplib;

namespace Optimizer.Tests.Tankers.Rotations;

/// <summary>Random networks whose ships are all owned and barely enough, and whose shortages are dear.</summary>
internal static class FixedFleets
{
    /// <summary>One producing harbour, and nothing but sailings and spot trades to pay for.</summary>
    public static TankerScenario Plain(int seed, int periods, int ports, int longestPassage)
    {
        var random = new Random(seed);
        int[] passages =
        [
            0,
            .. Enumerable.Range(0, ports).Select(_ => random.Next(1 + (longestPassage / 2), 1 + longestPassage)),
        ];
        double[] uses =
        [
            .. Enumerable
                .Range(0, ports)
                .Select(_ => (double)random.Next(200, 330) / longestPassage)
                .Select(Math.Floor),
        ];
        MirplibPort Port(double rate, double tank) => new(tank, tank / 2, 1, 0, [.. Enumerable.Repeat(rate, periods)]);
        VesselClass Class(double capacity) =>
            new(
                capacity,
                passages,
                [.. passages.Select(days => days * (30 + (capacity / 10)))],
                [.. passages.Select(days => days * 40.0)]
            );
        var instance = new MirplibInstance(
            periods,
            SpotPrice: 100,
            SpotDiscount: 1,
            EarlyExitReward: 0,
            [Port(uses.Sum(), 900), .. uses.Select(use => Port(use, 420))],
            [Class(300), Class(250), Class(200)],
            [
                .. Enumerable
                    .Range(0, 2 * ports)
                    .Select(index => new Vessel(
                        index % 3,
                        index < ports ? 1 + index : 0,
                        random.Next(1 + (longestPassage / 2))
                    )),
            ]
        );
        return MirplibNetwork.Of(instance, "fixed");
    }

    /// <summary>A small one with holding, demurrage, closures, charters, short waits and a second source.</summary>
    public static TankerScenario Varied(int seed)
    {
        var random = new Random(seed);
        TankerScenario plain = Plain(seed, periods: 10, ports: 2, longestPassage: 3);
        Route[] calling = [.. plain.Routes.Where(route => route.Id != "leave")];
        string Second(string harbour) => harbour == "port-0" ? "well" : harbour;
        return plain with
        {
            TankerTypes =
            [
                .. plain.TankerTypes.Select(type =>
                    type with
                    {
                        Demurrage = random.Next(30),
                        OperatingCost = random.Next(20),
                    }
                ),
            ],
            Harbours =
            [
                .. plain.Harbours.Select(harbour =>
                    harbour.Spot is null
                        ? harbour
                        : harbour with
                        {
                            HoldingCost = 0.1 * random.Next(3),
                            MaxWait = random.Next(2, 4),
                        }
                ),
                new Harbour { Id = "well", Role = HarbourRole.Supply },
            ],
            Routes =
            [
                .. plain.Routes.Select(route =>
                    route.From != "port-0"
                        ? route
                        : route with
                        {
                            Closed = [random.Next(1, 11)],
                            Charter = random.Next(3) == 0 ? new Dictionary<string, double> { ["class-2"] = 900 } : [],
                        }
                ),
                .. calling.Select(route =>
                    route with
                    {
                        Id = $"well-{route.Id}",
                        From = Second(route.From),
                        To = Second(route.To),
                    }
                ),
            ],
            AtSea = [.. plain.AtSea.Select(leg => leg with { Waited = 0 })],
        };
    }
}
