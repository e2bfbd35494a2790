using Optimizer;
using Optimizer.Tankers;
using Scheduler.Contracts;

namespace Scheduler.Tests.Forecasts;

/// <summary>A customer with readings and no forecast.</summary>
public sealed class OwnUseTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TwoReadings_GiveAForecast_UnderAnyPolicy(bool adaptive)
    {
        var tank = new ReadTank(WithoutDemand, adaptive);
        Assert.Null(tank.Planned.Demand);

        tank.Use(1, _ => 40).Use(2, _ => 40, read: false);
        Assert.All(tank.Planned.Demand!.Values, demand => Assert.Equal(40, demand));
        Assert.Equal((ForecastBases.OwnUse, tank.Stock), (tank.Report.Basis, tank.Planned.Stock));
        Assert.Contains(
            "No forecast for port (periods 4 to 17): its own past use is planned for.",
            tank.Posed.Warnings
        );
    }

    [Fact]
    public void WeeklyPattern_IsFound_AndNoneIsMadeOfNoise()
    {
        Func<double> noise = ReadTank.Noise(1, 4);
        ReadTank works = new ReadTank(WithoutDemand).Use(28, period => IsWeekend(period) ? 0 : 50 + noise());

        Assert.Equal(ForecastBases.OwnWeeklyUse, works.Report.Basis);
        Assert.All(Enumerable.Range(1, ReadTank.Horizon), ahead =>
            Assert.Equal(IsWeekend(28 + ahead) ? 0 : 50, works.Planned.Demand![ahead], 6.0)
        );
        Assert.InRange(
            Enumerable
                .Range(1, 30)
                .Count(_ =>
                    new ReadTank(WithoutDemand).Use(28, _ => 50 + noise()).Report.Basis != ForecastBases.OwnUse
                ),
            0,
            1
        );
    }

    [Fact]
    public void ReadingsAtNoon_StillTellTheDaysApart()
    {
        static double Use(int period) => IsWeekend(period) ? 0 : 50;
        var tank = new ReadTank(WithoutDemand);
        while (tank.Period <= 28)
        {
            tank.ReadAt(0.5, tank.Stock - (Use(tank.Period) / 2));
            tank.Use(1, Use, read: false);
        }

        Assert.All(Enumerable.Range(1, 7), ahead => Assert.Equal(Use(28 + ahead), tank.Planned.Demand![ahead], 5.0));
    }

    [Fact]
    public void ReadingsThatStop_LeaveTheLastUse_AndNotNone()
    {
        ReadTank tank = new ReadTank(WithoutDemand).Use(5, _ => 40).Use(130, _ => 40, read: false);

        Assert.Equal((0, 40, tank.Stock), (tank.Report.Observations, tank.Planned.Demand![1], tank.Planned.Stock));
    }

    [Fact]
    public void ForecastThatHasRunOut_GivesWayToOwnUse_OnlyUnderAdaptive()
    {
        static double After(int periods, bool adaptive) =>
            new ReadTank(port => port with { Demand = Series.Of(100) }, adaptive).Use(periods, _ => 40).Planned.Demand![
                1
            ];

        Assert.Equal((100, 40, 100), (After(3, adaptive: true), After(4, adaptive: true), After(4, adaptive: false)));
    }

    [Fact]
    public void DeliveryBySomeoneElse_IsNoNegativeUse()
    {
        ReadTank tank = new ReadTank(WithoutDemand).Use(10, period => period == 6 ? -3000 : 40);

        Assert.Equal(40, tank.Planned.Demand![1], 0.1);
    }

    [Fact]
    public void MistypedReading_DoesNotSwellTheForecast()
    {
        ReadTank tank = new ReadTank(WithoutDemand).Use(10, _ => 40).Use(1, _ => 40, read: false);
        tank.Read(tank.Stock / 10);

        Assert.Equal(40, tank.Planned.Demand![1], 2.0);
    }

    [Fact]
    public void AForecast_TakesItsPlace_AndATankThatIsNoCustomerGetsNone()
    {
        ReadTank tank = new ReadTank(WithoutDemand).Use(10, _ => 40);
        tank.Issue(tank.Period, ReadTank.Horizon, _ => 70);

        Assert.All(tank.Planned.Demand!.Values, demand => Assert.Equal(70, demand));
        Assert.Null(
            new ReadTank(port => WithoutDemand(port) with { Role = HarbourRole.Inlet }).Use(10, _ => 40).Planned.Demand
        );
        Assert.Null(
            new ReadTank(port => WithoutDemand(port) with { TrustForecast = true }).Use(10, _ => 40).Planned.Demand
        );
    }

    private static Harbour WithoutDemand(Harbour port) => port with { Demand = null };

    private static bool IsWeekend(int period) => period % 7 is 3 or 4;
}
