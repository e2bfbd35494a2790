using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Forecasts;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Tests.Forecasts;

/// <summary>
/// A ledger with one tank that is too large to need deliveries, so that what is learnt can be tested with no solve. Its
/// periods are days, from Thursday 1 January 2026.
/// </summary>
internal sealed class ReadTank
{
    public const int Horizon = 14;

    private const string Site = "port";

    private readonly TankerScenario _network;
    private readonly PeriodCalendar _calendar;
    private readonly bool _adaptive;
    private INetworkState _state;
    private int _messages;

    public ReadTank(Func<Harbour, Harbour>? port = null, bool adaptive = true)
    {
        _network = Networks
            .Shuttle(horizon: Horizon)
            .With(Site, tank => (port ?? (same => same))(tank with { Stock = 100_000, MaxStock = 1_000_000 }));
        (_calendar, _adaptive, Stock) = (new PeriodCalendar(_network.Calendar!), adaptive, _network.Harbours[1].Stock);
        _state = PlanningKinds.Of(_network).Begin(_network, 1);
    }

    /// <summary>The period that is to be planned.</summary>
    public int Period { get; private set; } = 1;

    /// <summary>The true stock as that opens.</summary>
    public double Stock { get; set; }

    public SiteForecast Report => Assert.Single(Learn()).Report;

    /// <summary>The tank as the next plan would be given it.</summary>
    public Harbour Planned => ((TankerScenario)Posed.Scenario).Harbours[1];

    public Horizon Posed
    {
        get
        {
            IReadOnlyList<SiteLesson> lessons = Learn();
            Horizon horizon = _state.BuildHorizon(null, 0, _calendar.StartOf(Period));
            return _state.WithErrors(ForecastReports.AddTo(horizon, lessons), null, _adaptive ? lessons : []);
        }
    }

    /// <summary>A seeded normal error, by the method of Box and Muller.</summary>
    public static Func<double> Noise(int seed, double stdDev)
    {
        var random = new Random(seed);
        return () =>
            stdDev * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
    }

    /// <summary>Plans and closes some periods, and unless told otherwise reads the tank as each opens.</summary>
    public ReadTank Use(int periods, Func<int, double> used, bool read = true)
    {
        for (int passed = 0; passed < periods; passed++)
        {
            if (read && Period == 1)
            {
                Read();
            }

            Learn();
            _state.Advance();
            Stock -= used(Period++);
            if (read)
            {
                Read();
            }
        }

        _state = PlanningKinds.Of(_network).Load(_network, _state.Save());
        return this;
    }

    public StockReading Read(double? stock = null) =>
        Take(new StockReading($"m{++_messages}", Now, Site, Period, stock ?? Stock));

    /// <summary>Reads the tank some way into the period.</summary>
    public void ReadAt(double elapsed, double stock)
    {
        DateTimeOffset at = _calendar.StartOf(Period).AddDays(elapsed);
        Take(new StockReading($"m{++_messages}", at, Site, Period, stock) { Taken = _calendar.Within(at) });
    }

    /// <summary>Issues figures now: a forecast, or for periods that have ended their actuals.</summary>
    public void Issue(int first, int count, Func<int, double> quantity) =>
        Take(
            new DemandForecast(
                $"m{++_messages}",
                Now,
                [.. Enumerable.Range(first, count).Select(period => new DemandPoint(Site, period, quantity(period)))]
            )
        );

    public void Retract(Input input) => _state.Retract(input, new Remarks());

    private DateTimeOffset Now => _calendar.StartOf(Period).AddSeconds(_messages);

    private IReadOnlyList<SiteLesson> Learn() => _state.Learn(_adaptive);

    private T Take<T>(T input)
        where T : Input
    {
        _state.Absorb(input, new Remarks());
        return input;
    }
}
