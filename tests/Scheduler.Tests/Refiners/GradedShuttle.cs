using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Refiners;

/// <summary>
/// The shuttle with two named ships, a cheap and a dear contract, and a second harbour that needs no oil.
/// </summary>
internal static class GradedShuttle
{
    public static TankerScenario Of(int voyage = 1)
    {
        TankerScenario plain = Networks.Shuttle(voyage: voyage);
        return plain with
        {
            Grades = [new Grade("sour"), new Grade("sweet")],
            TankerTypes = [plain.TankerTypes[0] with { Ships = ["Ada", "Bea"], Demurrage = 4 }],
            Harbours =
            [
                plain.Harbours[0] with
                {
                    Ships = ["Ada", "Bea"],
                },
                plain.Harbours[1],
                new Harbour
                {
                    Id = "bay",
                    Role = HarbourRole.Customer,
                    MaxStock = 500,
                    HoldingCost = 1,
                },
            ],
            Contracts =
            [
                new Contract
                {
                    Id = "cheap",
                    Harbour = "well",
                    Grade = "sour",
                    Price = Series.Constant(1),
                },
                new Contract
                {
                    Id = "dear",
                    Harbour = "well",
                    Grade = "sweet",
                    Price = Series.Constant(3),
                },
            ],
            Routes =
            [
                .. plain.Routes,
                Networks.Passage("to-bay", "well", "bay", voyage),
                Networks.Passage("from-bay", "bay", "well", voyage),
            ],
        };
    }

    public static TankerScenario WithContract(
        this TankerScenario network,
        string id,
        Func<Contract, Contract> change
    ) =>
        network with
        {
            Contracts = [.. network.Contracts.Select(contract => contract.Id == id ? change(contract) : contract)],
        };

    public static Task QuoteAsync(this Rig rig, string id, int issuedMinute, params object[] prices) =>
        rig.SendAsync(
            Exchanges.Prices,
            id,
            new { issuedAt = new DateTimeOffset(2025, 1, 1, 0, issuedMinute, 0, TimeSpan.Zero), prices }
        );

    /// <summary>A contract's price in each period of the last horizon.</summary>
    public static double[] PricesOf(this Rig rig, string contract) =>
        [
            .. Enumerable
                .Range(1, rig.LastHorizon.Periods)
                .Select(period => rig.LastHorizon.Contracts.Single(each => each.Id == contract).Price![period]),
        ];
}
