using Optimizer;
using Optimizer.Shifts;

namespace Scheduler.Tests.Shifts;

internal static class ShiftNetworks
{
    /// <summary>
    /// On a line, at a unit a minute. The mill uses 10 an hour and lasts until 10:00 on the first day, and the farm until
    /// 20:00. The early driver cannot serve the farm, which opens at 18:00, so the late one takes the same trailer there.
    /// </summary>
    public static ShiftScenario Line { get; } =
        new()
        {
            Name = "line",
            Calendar = new("2026-01-05", "P1D", "Europe/Paris"),
            Periods = 3,
            Speed = 60,
            Base = new ShiftSite
            {
                Id = "yard",
                X = 0,
                Y = 0,
            },
            Sources =
            [
                new ShiftSource
                {
                    Id = "plant",
                    X = 10,
                    Y = 0,
                    ServiceMinutes = 30,
                    Hours = "05:00-12:00",
                },
            ],
            Customers =
            [
                new ShiftCustomer
                {
                    Id = "mill",
                    X = 60,
                    Y = 0,
                    ServiceMinutes = 20,
                    Hours = "06:00-14:00",
                    Stock = 200,
                    MinStock = 100,
                    MaxStock = 600,
                    MinDrop = 50,
                    Demand = Series.Constant(240),
                },
                new ShiftCustomer
                {
                    Id = "farm",
                    X = -40,
                    Y = 0,
                    ServiceMinutes = 20,
                    Hours = "18:00-23:00",
                    Stock = 150,
                    MinStock = 50,
                    MaxStock = 500,
                    MinDrop = 50,
                    Demand = Series.Constant(120),
                },
                new ShiftCustomer
                {
                    Id = "shop",
                    X = 100,
                    Y = 0,
                    ServiceMinutes = 10,
                    CallIn = true,
                },
            ],
            Trailers =
            [
                new Trailer
                {
                    Id = "semi",
                    Capacity = 1_500,
                    CostPerDistance = 1,
                },
            ],
            Drivers =
            [
                new Driver
                {
                    Id = "early",
                    Hours = "05:00-15:00",
                    MaxDrivingMinutes = 400,
                    RestMinutes = 600,
                    CostPerHour = 60,
                },
                new Driver
                {
                    Id = "late",
                    Hours = "16:00-24:00",
                    MaxDrivingMinutes = 400,
                    RestMinutes = 600,
                    CostPerHour = 60,
                },
            ],
        };

    /// <summary>The same, always open and on duty, for a daemon that runs at any time of day.</summary>
    public static ShiftScenario RoundTheClock { get; } =
        Line with
        {
            Sources = [Line.Sources[0] with { Hours = null }],
            Customers = [.. Line.Customers.Select(customer => customer with { Hours = null })],
            Drivers = [.. Line.Drivers.Select(driver => driver with { Hours = null })],
        };

    /// <summary>An instant of January 2026 in that zone. The calendar starts on the 5th.</summary>
    public static DateTimeOffset At(int day, int hour, int minute = 0) =>
        new(2026, 1, day, hour, minute, 0, TimeSpan.FromHours(1));
}
