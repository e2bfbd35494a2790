using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;

namespace Scheduler.Tests.Forecasts;

/// <summary>What <c>adaptive</c> makes of a forecast of 100 a period.</summary>
public sealed class CorrectionTests
{
    [Theory]
    [InlineData(130, "30% above")]
    [InlineData(60, "40% below")]
    public void LastingBias_IsCorrectedThroughTheHorizon_AndWarnedOf(double use, string words)
    {
        ReadTank tank = new ReadTank().Use(30, _ => use);

        Assert.All(tank.Planned.Demand!.Values, demand => Assert.Equal(use, demand, 1.5));
        Assert.Equal(
            (ForecastBases.Corrected, true, 30),
            (tank.Report.Basis, tank.Report.Drifted, tank.Report.Observations)
        );
        Assert.Equal(use - 100, tank.Report.Bias!.Value, 1.0);
        Assert.Contains(
            $"The forecast has drifted at port (use is {words} it). The plan corrects for that.",
            tank.Posed.Warnings
        );
    }

    [Fact]
    public void IndependentErrors_AreHardlyCorrected_AndAddUpSlowly()
    {
        ReadTank[] tanks =
        [
            .. Enumerable
                .Range(1, 20)
                .Select(seed => ReadTank.Noise(seed, 15))
                .Select(noise => new ReadTank().Use(50, _ => 100 + noise())),
        ];

        Assert.InRange(tanks.Average(tank => Math.Abs(tank.Report.Bias!.Value)), 0, 2);
        Assert.InRange(tanks.Average(tank => tank.Report.Error!.Value), 13.5, 16.5);

        // The truth is √9, and a lasting bias would give 9. Some doubt that there is none always remains.
        Assert.InRange(tanks.Average(tank => tank.Planned.ErrorGrowth![9]), 3, 5);
        Assert.DoesNotContain(tanks, tank => tank.Report.Drifted);
    }

    [Fact]
    public void DoubtfulBias_IsNoDrift_ThoughTheNextPeriodIsIdle()
    {
        double[] used = [60, 190, 70, 180, 90, 200];
        var baseline = Series.Of(Enumerable.Range(1, 30).Select(period => period == used.Length + 1 ? 0.0 : 100));
        ReadTank tank = new ReadTank(port => port with { Demand = baseline }).Use(used.Length, period =>
            used[period - 1]
        );

        Assert.InRange(tank.Report.BiasPercent!.Value, 10, 40);
        Assert.False(tank.Report.Drifted);
    }

    [Fact]
    public void FadingBias_IsLearntToFade_AndItsErrorsToAddUp()
    {
        static ReadTank After(int seed, double fade)
        {
            (Func<double> shock, double bias) = (ReadTank.Noise(seed, 8), 0);
            return new ReadTank().Use(60, _ => 100 + (bias = (fade * bias) + shock()));
        }

        ReadTank[] brief = [.. Enumerable.Range(1, 8).Select(seed => After(seed, 0.6))],
            lasting = [.. Enumerable.Range(1, 8).Select(seed => After(seed, 0.97))];

        Assert.InRange(brief.Average(tank => tank.Report.Fade!.Value), 0.55, 0.78);
        Assert.InRange(lasting.Average(tank => tank.Report.Fade!.Value), 0.88, 1);

        // Over six periods the true factors are 4.8 and 9.0, where independent errors give 2.4.
        Assert.InRange(brief.Average(tank => tank.Planned.ErrorGrowth![6]), 3.8, 5.8);
        Assert.InRange(lasting.Average(tank => tank.Planned.ErrorGrowth![6]), 6.5, 10);
    }

    [Fact]
    public void WithLittleHistory_TheHorizonIsThatOfHedged()
    {
        static string After(int periods, bool adaptive) =>
            ScenarioFile.Write(new ReadTank(adaptive: adaptive).Use(periods, period => 130 + period).Posed.Scenario);

        Assert.Equal(After(3, adaptive: false), After(3, adaptive: true));
        Assert.NotEqual(After(4, adaptive: false), After(4, adaptive: true));
    }

    [Fact]
    public void TrustedForecast_IsLeftAlone_ButStillMeasuredAndHedged()
    {
        ReadTank tank = new ReadTank(port => port with { TrustForecast = true }).Use(30, _ => 130);

        Assert.All(tank.Planned.Demand!.Values, demand => Assert.Equal(100, demand));
        Assert.Equal(
            (ForecastBases.AsGiven, true, 0),
            (tank.Report.Basis, tank.Report.Drifted, tank.Report.Correction)
        );
        Assert.Equal(5 * 30, tank.Planned.StdDev![1] * tank.Planned.ErrorGrowth![5], 8.0);
    }

    [Theory]
    [InlineData(160, 160)]
    [InlineData(130, 160)]
    public void ForecastThatAPlannerMends_IsNotCorrectedTwice(double mended, double planned)
    {
        Func<double> noise = ReadTank.Noise(1, 3);
        ReadTank tank = new ReadTank().Use(30, _ => 160 + noise());
        tank.Issue(tank.Period, 40, _ => mended);

        Assert.All(tank.Planned.Demand!.Values, demand => Assert.Equal(planned, demand, 6.0));
        Assert.All(tank.Use(3, _ => 160 + noise()).Planned.Demand!.Values, demand =>
            Assert.Equal(planned, demand, 6.0)
        );
        Assert.Equal(mended < planned, tank.Report.Drifted);
    }

    [Fact]
    public void Stoppage_StaysOne_AndARiseIsNotMultiplied()
    {
        var baseline = Series.Of(
            Enumerable
                .Range(1, 60)
                .Select(period =>
                    period switch
                    {
                        33 or 34 => 0.0,
                        37 => 500,
                        _ => 100,
                    }
                )
        );
        Series demand = new ReadTank(port => port with { Demand = baseline }).Use(30, _ => 200).Planned.Demand!;

        Assert.Equal(
            [200, 0, 0, 200, 600],
            ((int[])[2, 3, 4, 5, 7]).Select(period => Math.Round(demand[period] / 10) * 10)
        );
    }

    [Fact]
    public void UpsAndDownsThatSaidNothing_AreLevelled_AndThoseThatHeldAreKept()
    {
        static double Wave(int period) => period % 4 < 2 ? 110 : 90;
        static double Range(Func<int, double> use) =>
            new ReadTank(port => port with { Demand = Series.Of(Enumerable.Range(1, 60).Select(Wave)) })
                .Use(30, use)
                .Planned.Demand!.Values
                is var demand
                ? demand.Max() - demand.Min()
                : 0;

        Assert.InRange(Range(_ => 100), 0, 1);
        Assert.InRange(Range(Wave), 19.9, 20.1);
    }

    [Fact]
    public void Actuals_TeachAsReadingsDo_AndAForecastThatIsSentAgainTeachesNothing()
    {
        (ReadTank told, ReadTank resent) = (new ReadTank(), new ReadTank());
        for (int period = 1; period <= 20; period++)
        {
            told.Use(1, _ => 130, read: false).Issue(period, 1, _ => 130);
            resent.Use(1, _ => 130, read: false).Issue(1, 40, _ => 100);
        }

        Assert.Equal((20, told.Stock), (told.Report.Observations, told.Planned.Stock));
        Assert.Equal(130, told.Planned.Demand![1], 1.5);
        Assert.Equal((0, 100), (resent.Report.Observations, resent.Planned.Demand![1]));
    }

    [Fact]
    public void ForecastsThatAreOnlyRightNearTheDay_AreHedgedForTheirErrorAtEachLead()
    {
        static double Spread(bool rightAhead)
        {
            Func<double> noise = ReadTank.Noise(2, 20);
            double[] use = [.. Enumerable.Range(0, 80).Select(_ => 100 + noise())];
            var tank = new ReadTank();
            for (int period = 1; period <= 50; period++)
            {
                tank.Issue(period, ReadTank.Horizon, each => rightAhead || each == period ? use[each] : 100);
                tank.Use(1, each => use[each] + (noise() / 10));
            }

            return tank.Planned is var port ? tank.Report.Error!.Value * port.ErrorGrowth![5] : 0;
        }

        // The four later periods add 20 · √4 = 40 to the 2 · √5 that is there anyway.
        Assert.InRange(Spread(rightAhead: true), 3, 8);
        Assert.InRange(Spread(rightAhead: false), 25, 55);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(10)]
    public void MistypedReading_MovesTheForecastLittle_AndOnceRetractedNotAtAll(double factor)
    {
        Func<double> noise = ReadTank.Noise(3, 5);
        ReadTank tank = new ReadTank().Use(30, _ => 100 + noise()).Use(1, _ => 100, read: false);
        Harbour before = tank.Planned;
        StockReading slip = tank.Read(tank.Stock * factor);

        Assert.Equal(100, tank.Planned.Demand![1], 10.0);
        Assert.InRange(tank.Planned.StdDev![1], 0, 15);
        tank.Retract(slip);
        Assert.Equal(before.Demand!.Values, tank.Planned.Demand!.Values);

        tank.Read(tank.Stock * factor);
        Assert.InRange(tank.Use(1, _ => 100).Planned.StdDev![1], 3, 7);
    }

    [Fact]
    public void EmptyTank_IsNoSignThatDemandHasFallen()
    {
        ReadTank tank = new ReadTank(port => port with { Stock = 2000 }).Use(20, _ => 100).Use(10, _ => 0);

        Assert.Equal(100, tank.Planned.Demand![1], 0.5);
    }

    [Fact]
    public void StockSinceTheLastReading_IsProjectedAtTheCorrectedDemand_AndIsLessCertain()
    {
        Func<double> noise = ReadTank.Noise(4, 4);
        ReadTank tank = new ReadTank().Use(30, _ => 150 + noise());
        Assert.Equal(1, tank.Planned.ErrorGrowth![1]);

        tank.Use(3, _ => 150, read: false);
        Assert.Equal(tank.Stock, tank.Planned.Stock, 12.0);
        Assert.InRange(tank.Planned.ErrorGrowth![1], 1.8, 4);
    }
}
