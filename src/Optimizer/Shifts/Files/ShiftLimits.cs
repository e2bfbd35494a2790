using Optimizer.Files;
using static System.FormattableString;

namespace Optimizer.Shifts.Files;

/// <summary>The largest scenarios of shifts that are read. docs/shift-delivery.md lists them.</summary>
internal static class ShiftLimits
{
    public const int Customers = 1_000;
    public const int Sources = 50;
    public const int Drivers = 200;
    public const int Trailers = 200;
    public const int Orders = 10_000;
    public const int Absences = 10_000;

    /// <summary>The single windows of one driver or customer.</summary>
    public const int Windows = 5_000;

    /// <summary>(tanks + orders) × steps. The solver keeps two numbers for each.</summary>
    public const int Cells = 10_000_000;

    /// <summary>Three years.</summary>
    public const int HorizonMinutes = 1_600_000;

    /// <summary>The horizon's demand in full loads of the largest trailer.</summary>
    public const int Loads = 100_000;

    /// <summary>A leg that takes longer counts as this, which is more than any driver may drive.</summary>
    public const int LongestDrive = 1_000_000;

    /// <summary>The longest that a limit on driving, a rest or a stop may be, in minutes: ten weeks.</summary>
    public const int LongestDuration = 100_800;

    public static NumberRange Coordinate { get; } = new(-1e9, 1e9);

    public static NumberRange Speed { get; } = new(0.001, 1e9);

    /// <summary>Adds a fault where a scenario whose every field is valid is too large as a whole.</summary>
    public static void Check(ShiftScenario scenario, FaultList faults)
    {
        void Refuse(string field, double value, FormattableString problem, string fix) =>
            faults.Add(field, Invariant($"{value}"), Invariant(problem), fix);

        double minutes = scenario.Calendar is CalendarDefinition calendar
            ? scenario.Periods * new PeriodCalendar(calendar).MeanSeconds / 60
            : Enumerable
                .Range(1, scenario.Periods)
                .Sum(period => scenario.PeriodMinutes?[period] ?? ShiftClock.MinutesPerDay);
        double steps = Math.Max(scenario.Periods, minutes / scenario.StepMinutes);
        double cells = steps * (scenario.Tanks.Count() + scenario.Orders.Count);
        if (minutes > HorizonMinutes)
        {
            Refuse(
                "periods",
                scenario.Periods,
                $"The horizon lasts {minutes:N0} minutes; the limit is {HorizonMinutes:N0}.",
                "Shorten it."
            );
            return;
        }

        if (cells > Cells)
        {
            Refuse(
                "periods",
                scenario.Periods,
                $"Tanks and orders times steps come to {cells:N0}; the limit is {Cells:N0}.",
                "Shorten the horizon, raise stepMinutes, or split the network."
            );
            return;
        }

        (string Id, double Need)[] needs =
        [
            .. scenario.Tanks.Select(tank => (tank.Id, TankUse.TotalNeed(tank, scenario.Periods))),
            .. scenario.Orders.Select(order => (order.Id, order.Quantity)),
        ];
        double largest = scenario.Trailers.Max(trailer => trailer.Capacity);
        double loads = needs.Sum(need => need.Need) / largest;
        if (loads > Loads)
        {
            Refuse(
                "trailers",
                largest,
                $"The horizon's demand is {loads:N0} loads of the largest trailer, with the largest share at {needs.MaxBy(need => need.Need).Id}; the limit is {Loads:N0}.",
                "Check that demand, stocks and capacities are in the same unit."
            );
        }
    }
}
