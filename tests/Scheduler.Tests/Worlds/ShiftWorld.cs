using Optimizer;
using Optimizer.Shifts;
using Scheduler.Contracts;
using Scheduler.Replanning.Cycles;
using Scheduler.Tests.Shifts;

namespace Scheduler.Tests.Worlds;

/// <summary>Three drivers who share two trailers round the clock, for tanks so deep that none runs dry.</summary>
internal sealed class ShiftWorld(Random random) : World(random)
{
    private const double Depth = 100_000;

    public override ShiftScenario Network { get; } =
        ShiftNetworks.Line with
        {
            Customers =
            [
                .. ShiftNetworks.Line.Customers.Select(each =>
                    each.CallIn
                        ? each
                        : each with
                        {
                            Hours = null,
                            Stock = Depth + each.Stock,
                            MinStock = Depth + each.MinStock,
                            MaxStock = Depth + each.MaxStock,
                        }
                ),
            ],
            Trailers =
            [
                ShiftNetworks.Line.Trailers[0],
                ShiftNetworks.Line.Trailers[0] with
                {
                    Id = "rigid",
                    Capacity = 400,
                    Load = 300,
                },
            ],
            Drivers =
            [
                .. ShiftNetworks.Line.Drivers,
                ShiftNetworks.Line.Drivers[0] with
                {
                    Id = "night",
                    Hours = "20:00-07:00",
                },
            ],
        };

    public override (string Exchange, object Fields) News(DateTimeOffset now)
    {
        (string driver, string trailer) = (Any(Network.Drivers).Id, Any(Network.Trailers).Id);
        (DateTimeOffset from, DateTimeOffset to) = (
            now.AddHours(Random.Next(-2, 10)),
            now.AddHours(Random.Next(11, 40))
        );
        return Random.Next(6) switch
        {
            0 => (
                Exchanges.Disruptions,
                new
                {
                    type = DisruptionTypes.DriverUnavailable,
                    driver,
                    from,
                    to,
                }
            ),
            1 => (
                Exchanges.Disruptions,
                new
                {
                    type = DisruptionTypes.TrailerUnavailable,
                    trailer,
                    from,
                    to,
                }
            ),
            2 => (
                Exchanges.Disruptions,
                new
                {
                    type = DisruptionTypes.DriverAvailable,
                    driver,
                    from,
                }
            ),
            3 => (
                Exchanges.Pins,
                new
                {
                    customer = "farm",
                    period = Calendar.PeriodAt(now) + 1,
                    quantity = Any([0, 100]),
                }
            ),
            _ => (
                Exchanges.Orders,
                new
                {
                    orders = new[]
                    {
                        new
                        {
                            id = $"po-{Random.Next(4)}",
                            customer = "shop",
                            quantity = Any([0, 300, 900]),
                            latest = to,
                        },
                    },
                }
            ),
        };
    }

    public override object Arrival(SchedulerEvent decision, DateTimeOffset now) =>
        ((ShiftEvent)decision).EndsAt.AddMinutes(Random.Next(-20, 900));

    public override void Check(NextHorizon next)
    {
        var horizon = (ShiftScenario)next.Horizon.Scenario;
        (ShiftEvent Shift, DateTimeOffset Home, TimedStop[] Made)[] shifts =
        [
            .. Standing<ShiftEvent>()
                .Select(each =>
                    (
                        each.Decision,
                        (DateTimeOffset?)DelayOf(each.Decision) ?? each.Decision.EndsAt,
                        StopsMade(each.Decision)
                    )
                )
                .OrderBy(each => each.Decision.StartsAt),
        ];
        DateTimeOffset opens = Calendar.StartOf(next.Period);
        Assert.All(shifts, each =>
        {
            Driver driver = horizon.Drivers.Single(known => known.Id == each.Shift.Driver);
            Assert.True(
                opens.AddMinutes(driver.AvailableAt) >= each.Home.AddMinutes(driver.RestMinutes),
                $"{driver.Id} is free too soon."
            );
            Assert.True(
                opens.AddMinutes(horizon.Trailers.Single(known => known.Id == each.Shift.Trailer).AvailableAt)
                    >= each.Home,
                "A trailer is free too soon."
            );
        });

        // Only news that came after a shift had set out can leave it without its driver or trailer.
        foreach (
            var (one, other) in shifts
                .Index()
                .SelectMany(first => shifts.Skip(first.Index + 1), (first, second) => (first.Item, second))
        )
        {
            bool shares = one.Shift.Driver == other.Shift.Driver || one.Shift.Trailer == other.Shift.Trailer;
            bool hadSetOut = Messages.Exists(sent =>
                (string?)sent.Body["decision"] == one.Shift.Id
                && (DateTimeOffset)sent.Body["issuedAt"]! > other.Shift.StartsAt
            );
            Assert.True(
                !shares || one.Home <= other.Shift.StartsAt || hadSetOut || DelayOf(other.Shift) is not null,
                $"Two shifts at once: {one.Shift} and {other.Shift}"
            );
        }

        Assert.All(Network.Tanks, tank =>
            Assert.Equal(
                tank.Stock
                    + shifts
                        .SelectMany(each => each.Made)
                        .Where(stop => stop.Site == tank.Id)
                        .Sum(stop => stop.Quantity)
                    - (tank.Demand![1] * (next.Period - 1)),
                horizon.Customers.Single(known => known.Id == tank.Id).Stock
                    + horizon.OnTheRoad.Where(due => due.Customer == tank.Id).Sum(due => due.Quantity),
                1e-3
            )
        );
        Assert.All(Network.Trailers, trailer =>
            Assert.Equal(
                shifts
                    .Where(each => each.Shift.Trailer == trailer.Id)
                    .SelectMany(each => each.Made)
                    .Aggregate(trailer.Load, (held, stop) =>
                        stop.Action == TimedStop.Load ? trailer.Capacity : Math.Max(0, held - stop.Quantity)
                    ),
                horizon.Trailers.Single(known => known.Id == trailer.Id).Load,
                1e-3
            )
        );
    }

    /// <summary>Each withdrawal in part names the stops that it takes off the end.</summary>
    private TimedStop[] StopsMade(ShiftEvent shift) =>
        [
            .. shift.Stops.SkipLast(
                NoticesOf(shift).Sum(notice => notice.Reason.Split("not made: ")[1].Split(", ").Length)
            ),
        ];
}
