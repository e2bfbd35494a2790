using Optimizer.Files;
using Optimizer.Pins;
using Optimizer.Shifts;

namespace Optimizer.Tests.Shifts;

/// <summary>Scenarios small enough to work by hand, and random ones with every rule.</summary>
internal static class ShiftCases
{
    public const int Day = 1_440;

    /// <summary>
    /// On a line, at a unit a minute: the plant at 10, the mill at 60, the shop at 100. A unit of distance costs 1, and so
    /// does a minute. The mill uses 10 an hour, so it reaches its safety level after 30 hours.
    /// </summary>
    public static ShiftScenario Line { get; } =
        new()
        {
            Name = "line",
            Calendar = new("2026-01-05", "P1D"),
            Periods = 2,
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
                    Stock = 400,
                    MinStock = 100,
                    MaxStock = 600,
                    MinDrop = 50,
                    Demand = Series.Constant(240),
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
                    Capacity = 1_000,
                    CostPerDistance = 1,
                },
            ],
            Drivers =
            [
                new Driver
                {
                    Id = "early",
                    MaxDrivingMinutes = 300,
                    RestMinutes = 600,
                    CostPerHour = 60,
                },
            ],
        };

    /// <summary>It loads at 08:10, is at the mill at 09:30 and is home at 10:50, for 120 + 170.</summary>
    public static Shift ToTheMill { get; } =
        new("early", "semi", 480, [new("plant", 490, -1_000), new("mill", 570, 250)]);

    public static ShiftScenario With(
        this ShiftScenario scenario,
        string id,
        Func<ShiftCustomer, ShiftCustomer> change
    ) =>
        scenario with
        {
            Customers = [.. scenario.Customers.Select(customer => customer.Id == id ? change(customer) : customer)],
        };

    public static ShiftScenario WithDriver(this ShiftScenario scenario, Func<Driver, Driver> change) =>
        scenario with
        {
            Drivers = [.. scenario.Drivers.Select(change)],
        };

    /// <summary>Solves a scenario as its file would give it, and holds the plan to the checker.</summary>
    public static ShiftPlan Solve(ShiftScenario scenario, SolveOptions? options = null, ShiftPlan? warmStart = null)
    {
        scenario = (ShiftScenario)ScenarioFile.Parse(ScenarioFile.Write(scenario), "scenario").Scenario;
        ShiftPlan plan = ShiftSolver.Solve(
            scenario,
            options ?? new SolveOptions { WorkLimit = 40, Threads = 1 },
            warmStart
        );
        Assert.Empty(
            ShiftChecker.Check(scenario, (ShiftPlan)PlanFile.Parse(PlanFile.Write(plan), "plan")).Discrepancies
        );
        return plan;
    }

    public static IEnumerable<ShiftStop> DropsAt(this ShiftPlan plan, string site) =>
        plan.Shifts.SelectMany(shift => shift.Stops).Where(stop => stop.Site == site);

    /// <summary>Its horizon takes in the night on which clocks go forward or back, as the seed has it.</summary>
    public static ShiftScenario Random(int seed, int customers = 7, int periods = 4)
    {
        var random = new Random(seed);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        double scale = Any(1, 1, 0.001, 37.3);
        double Quantity(int least, int most) => scale * (least + ((most - least) * random.NextDouble()));
        string[] trailers = ["semi", "rigid", "van"];
        string[]? SomeTrailers() => random.Next(3) == 0 ? [Any(trailers), Any(trailers)] : null;
        TimeWindow Window() =>
            random.Next(periods * Day) is int from ? new(from, from + random.Next(60, 2 * Day)) : null!;
        ShiftCustomer Customer(int number)
        {
            var customer = new ShiftCustomer
            {
                Id = $"c{number}",
                X = random.Next(-150, 150),
                Y = random.Next(-150, 150),
                ServiceMinutes = Any(0, 15, 40),
                Hours = Any(null, null, "Mon-Sat 06:00-18:00", "02:30-09:00, 13:00-17:00", "Fri-Mon 22:00-06:00"),
                Openings = random.Next(5) == 0 ? [Window(), Window()] : null,
                Trailers = SomeTrailers(),
                Layover = random.Next(3) == 0,
            };
            return number % 4 == 3
                ? customer with
                {
                    CallIn = true,
                }
                : customer with
                {
                    Stock = Quantity(150, 1_100),
                    MinStock = Quantity(0, 200),
                    MaxStock = Quantity(1_000, 3_000),
                    MinDrop = Any(0, Quantity(50, 400)),
                    Demand = Series.Of(Enumerable.Range(0, periods).Select(_ => Quantity(0, 450))),
                    UsePattern = Any<double[]?>(null, [0, 0, 1, 3, 1, 0], [1, 2]),
                    StdDev = Series.Constant(Quantity(0, 60)),
                };
        }

        ShiftCustomer[] all = [.. Enumerable.Range(0, customers).Select(Customer)];
        var scenario = new ShiftScenario
        {
            Name = "random",
            Calendar = new(Any("2026-03-27", "2026-10-23T06:00", "2026-06-01"), "P1D", "Europe/Berlin"),
            Periods = periods,
            StepMinutes = Any(60, 60, 240, 50),
            Objective = Any(ShiftObjective.CostPerUnit, ShiftObjective.CostPerUnit, ShiftObjective.Cost),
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
                    Id = "near",
                    X = 5,
                    Y = 5,
                    ServiceMinutes = 30,
                    Hours = Any(null, "05:00-22:00"),
                    Trailers = SomeTrailers(),
                },
                new ShiftSource
                {
                    Id = "far",
                    X = -90,
                    Y = 40,
                    ServiceMinutes = 45,
                },
            ],
            Customers = all,
            Orders =
            [
                .. from customer in all
                where customer.CallIn
                from number in Enumerable.Range(0, 2)
                let window = Window()
                let quantity = Quantity(300, 2_500)
                select new CallInOrder
                {
                    Id = $"{customer.Id}-{number}",
                    Customer = customer.Id,
                    Quantity = quantity,
                    MinQuantity = Any<double?>(null, 0.8 * quantity),
                    Earliest = window.From,
                    Latest = window.To,
                },
            ],
            Trailers =
            [
                .. trailers.Select(
                    (id, size) =>
                        new Trailer
                        {
                            Id = id,
                            Capacity = scale * 3_000 / (1 + size),
                            Load = Any(0, Quantity(0, 900)),
                            CostPerDistance = 1 - (0.2 * size),
                            AvailableAt = Any(0, 0, 700),
                        }
                ),
            ],
            Drivers =
            [
                new Driver
                {
                    Id = "day",
                    Hours = "Mon-Sat 05:00-19:00",
                    MaxDrivingMinutes = 540,
                    RestMinutes = 660,
                    CostPerHour = 30,
                    Trailers = SomeTrailers(),
                },
                new Driver
                {
                    Id = "long",
                    MaxDrivingMinutes = Any(200, 480),
                    MaxShiftMinutes = Any<int?>(null, 900),
                    RestMinutes = 480,
                    CostPerHour = Any(0, 36),
                    LayoverMinutes = Any(120, 600),
                    LayoverCost = 50,
                },
                new Driver
                {
                    Id = "relief",
                    Duties = [Window(), Window()],
                    MaxDrivingMinutes = 600,
                    RestMinutes = 0,
                    CostPerHour = 45,
                    AvailableAt = Any(0, 900),
                },
            ],
            Absences =
            [
                .. new Absence[]
                {
                    new() { Driver = "day" },
                    new() { Trailer = "semi" },
                    new() { Site = "c0" },
                }.Select(away => Window() is var window ? away with { From = window.From, To = window.To } : away),
            ],
            OnTheRoad = random.Next(3) == 0 ? [new DueDrop("c1", random.Next(Day), Quantity(100, 900))] : [],
            Pins = random.Next(3) == 0 ? [new DeliveryPin("c0", Any(0, Quantity(300, 900))) { Period = 2 }] : [],
        };

        // A table of times need not keep the triangle inequality, nor be the same both ways.
        double[][] Table() =>
            [
                .. scenario.Sites.Select(from =>
                    scenario.Sites.Select(to => from == to ? 0 : 20 + (random.NextDouble() * 200)).ToArray()
                ),
            ];
        return seed % 4 == 0 ? scenario with { Speed = null, Distances = Table(), TravelMinutes = Table() } : scenario;
    }
}
