using Forecast.Adapter;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Refiners;

public sealed class ContractCycleTests
{
    [Fact]
    public async Task Price_HoldsUntilTheNext_AndTheLatestIssueWins_InAnyOrder()
    {
        await using Rig rig = await Rig.StartAsync(GradedShuttle.Of());
        await rig.QuoteAsync(
            "late",
            2,
            new
            {
                contract = "cheap",
                date = "2026-01-02",
                until = 3,
                price = 9,
            }
        );
        await rig.QuoteAsync(
            "early",
            1,
            new
            {
                contract = "cheap",
                period = 2,
                price = 2,
            },
            new
            {
                contract = "cheap",
                period = 5,
                price = 2.5,
            }
        );
        await rig.WakeAtAsync(1);
        Assert.Equal([1, 9, 9, 2, 2.5, 2.5], rig.PricesOf("cheap"));

        await rig.RestartAsync();
        await rig.RetractAsync("late");
        await rig.WakeAtAsync(2);
        Assert.Equal([2, 2, 2, 2.5, 2.5, 2.5], rig.PricesOf("cheap"));
    }

    [Fact]
    public async Task Quotes_ChangeWhatIsBought_AndTheFreightIndex()
    {
        await using Rig rig = await Rig.StartAsync(GradedShuttle.Of());
        await rig.WakeAtAsync(1);
        await rig.QuoteAsync(
            "q",
            1,
            new
            {
                contract = "cheap",
                period = 2,
                price = 4,
            },
            new
            {
                tankerType = "small",
                period = 3,
                price = 1.5,
            }
        );
        await rig.WakeAtAsync(2);

        Assert.Equal(
            [("cheap", "sour"), ("dear", "sweet")],
            [(rig.Dispatch(1).Source, rig.Dispatch(1).Grade), (rig.Dispatch(2).Source, rig.Dispatch(2).Grade)]
        );
        Assert.Equal(
            (1, 1.5),
            (rig.LastHorizon.TankerTypes[0].FreightIndex![1], rig.LastHorizon.TankerTypes[0].FreightIndex![2])
        );
    }

    [Fact]
    public async Task Price_OfNoSuchContract_IsRejectedByName()
    {
        await using Rig rig = await Rig.StartAsync(GradedShuttle.Of());

        RejectedMessageException rejection = await Assert.ThrowsAsync<RejectedMessageException>(() =>
            rig.QuoteAsync(
                "q",
                1,
                new
                {
                    contract = "chaep",
                    period = 2,
                    price = 4,
                }
            )
        );

        Assert.Contains("chaep", rejection.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Window_LongerThanTheHorizon_IsLiftedToItsMinimum_AndNoneBeyondItsMaximum()
    {
        TankerScenario network = GradedShuttle
            .Of()
            .WithContract("dear", contract =>
                contract with
                {
                    Windows = [new LiftingWindow(1, 16) { Min = 1200 }],
                    ShortfallCost = 5,
                }
            )
            .WithContract("cheap", contract => contract with { Windows = [new LiftingWindow(1, 16) { Max = 300 }] });
        await using Rig rig = await Rig.StartAsync(network);
        await rig.RollAsync(1, 16);

        double Lifted(string contract) =>
            rig.Events.All.OfType<DispatchEvent>().Where(leg => leg.Source == contract).Sum(leg => leg.Quantity);
        Assert.InRange(Lifted("dear"), 1200, 1400);
        Assert.Equal(300, Lifted("cheap"));
    }

    [Fact]
    public async Task CancelledCargo_IsNoLongerLifted()
    {
        await using Rig rig = await Rig.StartAsync(
            GradedShuttle
                .Of(voyage: 2)
                .WithContract("cheap", contract =>
                    contract with
                    {
                        Windows = [new LiftingWindow(1, 9) { Max = 900, Lifted = 50 }],
                    }
                )
        );
        await rig.RollAsync(1, 2);
        await rig.DisruptAsync("off", DisruptionTypes.DecisionCancelled, new { cargo = rig.Dispatch(2).Cargoes![0] });
        await rig.WakeAtAsync(3);

        Assert.Equal(
            new LiftingWindow(1, 7) { Max = 900, Lifted = 150 },
            rig.LastHorizon.Contracts[0].Windows.Single()
        );
        Assert.Equal(rig.Dispatch(2).Ships, rig.Events.All.OfType<DecisionWithdrawnEvent>().Single().Ships);
    }

    [Fact]
    public async Task CutContract_GivesWayToAnother_AndIsNotOwed()
    {
        await using Rig rig = await Rig.StartAsync(
            GradedShuttle
                .Of()
                .WithContract("cheap", contract =>
                    contract with
                    {
                        Windows = [new LiftingWindow(1, 3) { Min = 300 }],
                        ShortfallCost = 5,
                    }
                )
        );
        await rig.WakeAtAsync(1);
        await rig.DisruptAsync(
            "cut",
            DisruptionTypes.SupplyLimited,
            new
            {
                source = "cheap",
                from = 2,
                to = 3,
                capacity = 0,
            }
        );
        await rig.WakeAtAsync(2);

        Assert.Equal("dear", rig.Dispatch(2).Source);
        Assert.Equal(100, rig.LastHorizon.Contracts[0].Windows.Single().Min);
    }

    [Fact]
    public async Task ProducingTank_FillsByItsProduction_AndSellsWhatHasNoRoom()
    {
        var field = new Tank
        {
            Id = "field",
            Grade = "sweet",
            Stock = 100,
            MaxStock = Series.Constant(100),
            Production = Series.Constant(130),
            Spot = new SpotTerms { Cost = Series.Constant(0.1) },
        };
        TankerScenario network = GradedShuttle.Of().With("well", well => well with { Tanks = [field] });
        await using Rig rig = await Rig.StartAsync(network);
        await rig.RollAsync(1, 8);

        Assert.Contains(rig.Events.All, item => item is SpotTradeEvent { Sale: true, Tank: "field" });
        CheckReport report = TankerChecker.Check(
            network with
            {
                Periods = 8,
            },
            new ShipLog(network, rig.Events.All).AsPlan(rig.Events.All)
        );
        Assert.Empty(report.Broken);
        Assert.Equal(report.Cost, rig.Events.Plans.Sum(plan => plan.PeriodCost), 1e-6);
    }

    [Fact]
    public async Task RunningNetwork_GainsGradesContractsAndNames_WithOilAtSea()
    {
        await using Rig rig = await Rig.StartAsync(Networks.Shuttle(voyage: 2));
        await rig.RollAsync(1, 2);
        rig.Edit(
            GradedShuttle
                .Of(voyage: 2)
                .With("port", port => port with { Accepts = new Dictionary<string, double> { ["sour"] = 0 } })
        );
        await rig.RestartAsync();
        await rig.WakeAtAsync(3);

        Assert.Equal(["sour", "sour"], rig.LastHorizon.AtSea.Select(leg => leg.Grade));
        Assert.Equal(["Ada", "Bea"], rig.LastHorizon.TankerTypes[0].Ships.Take(2));
        Assert.Equal(("cheap", false), (rig.Dispatch(3).Source, rig.LastPlan.Degraded));
        Assert.Empty(rig.LastPlan.Violations);
    }
}
