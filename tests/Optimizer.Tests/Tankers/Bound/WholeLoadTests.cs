using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers.Bound;

/// <summary>The bound lets no source be shared in fractions of a ship.</summary>
public sealed class WholeLoadTests
{
    private const int CasesPerBatch = 50;

    public static TheoryData<int> Batches { get; } = [.. Enumerable.Range(0, 3)];

    [Theory]
    [InlineData(1400, "1:2<=2")]
    [InlineData(2000, "1:1:2<=2")]
    [InlineData(1000, "1:1<=1")]
    [InlineData(600, "")]
    [InlineData(1e9, "")]
    public void Cuts_AreTheFacetsOfWhatFits(double limit, string expected) =>
        Assert.Equal(
            expected,
            string.Join(
                ' ',
                WholeLoadCuts.Of([700, 1000, 2000], limit).Select(cut => $"{string.Join(':', cut.Weights)}<={cut.Most}")
            )
        );

    [Fact]
    public void Cuts_AdmitAllLoadsThatFit_WhateverTheirSizes()
    {
        var random = new Random(1);
        int cuts = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            double[] loads =
            [
                .. Enumerable.Range(0, random.Next(1, 9)).Select(_ => random.Next(10, 120) / 4.0).Distinct().Order(),
            ];
            double limit = random.Next(5, 200) / 4.0;
            foreach (WholeLoadCut cut in WholeLoadCuts.Of(loads, limit))
            {
                // The heaviest loads that fit into each number of quarters.
                int[] heaviest = new int[(int)(4 * limit) + 1];
                for (int room = 1; room < heaviest.Length; room++)
                {
                    heaviest[room] = loads
                        .Where(load => 4 * load <= room)
                        .Select(load => cut.WeightOf(load) + heaviest[room - (int)(4 * load)])
                        .DefaultIfEmpty(0)
                        .Max();
                }

                Assert.Equal(heaviest[^1], cut.Most);
                cuts++;
            }
        }

        Assert.InRange(cuts, 200, 1200);
    }

    // The well makes 25 a period and holds it at 1 a unit. A ship of 100 can leave in periods 4 and 8, so the stocks are
    // 25, 50, 75 and 0, twice. The town would take a quarter of a ship in each period, and leave the well empty.
    [Theory]
    [InlineData(100)]
    [InlineData(100.000_000_1)]
    public void Bound_PaysForTheStockThatGathersUntilAShipIsFull(double capacity)
    {
        TankerScenario network = Solving.Shuttle(
            town => town with { MaxStock = 1000, HoldingCost = 0, Demand = null },
            periods: 8
        );
        var field = new Tank
        {
            Id = "field",
            MaxStock = Series.Constant(200),
            HoldingCost = 1,
            Production = Series.Constant(capacity / 4),
        };
        network = network with
        {
            TankerTypes = [network.TankerTypes[0] with { Capacity = capacity }],
            Harbours = [network.Harbours[0] with { Tanks = [field] }, network.Harbours[1]],
        };

        TankerPlan plan = Solving.Checked(network, new SolveOptions { WorkLimit = 1000, SelfChecking = true });

        Assert.Equal([4, 8], plan.Dispatches.Where(leg => leg.Quantity > 0).Select(leg => leg.Period));
        Assert.InRange(plan.Gap!.Value, 0, 2);
    }

    // The loads' divisor is 5, and the tank's coarse grid would have cells of about 9. Rounded loads would let the bound count
    // less stock than the floor, from which nothing can be lifted.
    [Fact]
    public void Bound_LosesNothingToTheGrid_WhereTheLoadsHaveADivisor()
    {
        TankerScenario network = Solving.Shuttle(
            town => town with { MaxStock = 1000, HoldingCost = 0, Demand = null },
            periods: 8
        );
        var field = new Tank
        {
            Id = "field",
            Stock = 500,
            MinStock = Series.Constant(500),
            MaxStock = Series.Constant(1000),
            HoldingCost = 1,
        };
        TankerType ship = network.TankerTypes[0];
        network = network with
        {
            TankerTypes = [ship with { Capacity = 100 }, ship with { Id = "other", Capacity = 105 }],
            Routes =
            [
                .. network.Routes.Select(route =>
                    route with
                    {
                        Cost = new Dictionary<string, double> { [ship.Id] = 10, ["other"] = 10 },
                    }
                ),
            ],
            Harbours = [network.Harbours[0] with { Tanks = [field] }, network.Harbours[1]],
        };

        TankerPlan plan = Solving.Checked(network, new SolveOptions { WorkLimit = 300, SelfChecking = true });

        Assert.Contains(plan.Multipliers.Series, series => series.Constraint == "load of 105");
        Assert.Equal(8 * 500, plan.LowerBound!.Value, tolerance: 0.5);
    }

    // The town lacks 50 in each of four periods, and the well gives 50 a period. Half a ship of 100 cannot sail.
    [Fact]
    public void WithPartialLoads_NoTankerLiftsMoreThanItsSourceGives()
    {
        TankerScenario network = Solving.Shuttle().With("well", well => well with { Supply = Series.Constant(50) }) with
        {
            Loading = Loading.Partial,
        };
        double optimum = Solving.Checked(network, new SolveOptions { Method = SolveMethods.Mip, Gap = 0 }).Cost!.Value;

        TankerPlan plan = Solving.Checked(network, new SolveOptions { WorkLimit = 300, SelfChecking = true });

        Assert.Equal(optimum, plan.Cost!.Value, tolerance: 1e-6);
        Assert.InRange(plan.LowerBound!.Value, 0.99 * optimum, optimum + 1e-6);
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void Bound_IsAtMostTheOptimum_WhereEverySourceIsScarce(int batch) => HoldBounds(batch, Loading.Full);

    [Theory]
    [MemberData(nameof(Batches))]
    public void Bound_IsAtMostTheOptimum_WherePartialLoadsAreScarce(int batch) => HoldBounds(batch, Loading.Partial);

    private static void HoldBounds(int batch, Loading loading)
    {
        int feasible = 0;
        foreach (int seed in Enumerable.Range(1000 + (batch * CasesPerBatch), CasesPerBatch))
        {
            TankerScenario network = Scarce(seed, loading);
            var options = new SolveOptions
            {
                Rolling = seed % 4 == 0,
                Threads = 1,
                SelfChecking = true,
            };
            TankerPlan exact = Solving.Checked(network, options with { Method = SolveMethods.Mip, Gap = 0 });
            TankerPlan plan = Solving.Checked(network, options with { WorkLimit = 150 });
            if (plan.Status != PlanStatus.Violated)
            {
                double? bound = plan.ObjectiveBound ?? plan.LowerBound,
                    optimum = exact.Objective ?? exact.Cost;
                Assert.True(bound <= optimum + 1e-3, $"seed {seed}: {bound} is above {optimum}");
                feasible++;
            }
        }

        Assert.InRange(feasible, CasesPerBatch / 3, CasesPerBatch);
    }

    // Every other case has loads with no common divisor.
    private static TankerScenario Scarce(int seed, Loading loading)
    {
        var random = new Random(seed);
        TankerScenario network = seed % 3 == 0 ? RandomNetworks.Small(seed) : RandomGradedNetworks.Small(seed);
        return network with
        {
            Loading = loading,
            Periods = Math.Min(network.Periods, 4),
            AtSea = [],
            TankerTypes =
            [
                .. network.TankerTypes.Select(type =>
                    type with
                    {
                        Capacity = type.Capacity * (1 + (seed % 2 * random.NextDouble() / 10)),
                        Owned = 0,
                        Committed = [],
                        Ships = [],
                        MaxRented = null,
                    }
                ),
            ],
            Harbours =
            [
                .. network.Harbours.Select(harbour =>
                    harbour.Role == HarbourRole.Supply
                        ? harbour with
                        {
                            // With partial loads it varies, and is mostly less than the larger ships hold.
                            Supply =
                                loading == Loading.Full
                                    ? Series.Constant(random.Next(6, 24))
                                    : Series.Of(
                                        Enumerable.Range(0, network.Periods).Select(_ => (double)random.Next(1, 12))
                                    ),
                        }
                        : harbour
                ),
            ],
        };
    }
}
