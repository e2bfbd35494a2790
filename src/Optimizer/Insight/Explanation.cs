namespace Optimizer.Insight;

/// <summary>Consecutive periods in which a tank is short.</summary>
/// <param name="Site">The tank.</param>
/// <param name="From">The first period.</param>
/// <param name="To">The last.</param>
/// <param name="Most">The most that is missing.</param>
/// <param name="BreaksFloor">Whether it goes below the floor, and is not only backlog.</param>
/// <param name="Limit">What keeps more from arriving when it is worst.</param>
internal sealed record Shortage(string Site, int From, int To, double Most, bool BreaksFloor, string Limit);

/// <summary>A plan's shadow prices, its shortages with their causes, and each tank's stock.</summary>
/// <param name="ShadowPrices">What more of each scarce thing would save.</param>
/// <param name="Shortages">Those that break a floor first, and then by period.</param>
/// <param name="Tanks">Those that run low soonest first.</param>
internal sealed record Explanation(
    IReadOnlyList<ShadowPrice> ShadowPrices,
    IReadOnlyList<Shortage> Shortages,
    IReadOnlyList<TankCourse> Tanks
)
{
    public static Explanation Of(InventoryModel inventory, Scenario scenario, Plan plan)
    {
        IReadOnlyList<TankCourse> tanks = inventory.TanksOf(scenario, plan);
        Func<string, int, string> limits = inventory.LimitsOn(scenario, plan);
        return new Explanation(
            inventory.ShadowPricesOf(scenario, plan),
            [
                .. tanks
                    .SelectMany(tank => ShortagesOf(tank, limits))
                    .OrderBy(shortage => (!shortage.BreaksFloor, shortage.From)),
            ],
            [
                .. tanks.OrderBy(tank =>
                    (tank.Demand.Max() == 0, tank.FirstLow ?? int.MaxValue, tank.LastsUntil ?? int.MaxValue)
                ),
            ]
        );
    }

    private static IEnumerable<Shortage> ShortagesOf(TankCourse tank, Func<string, int, string> limits)
    {
        for (int from = 1; from <= tank.Closing.Length; from++)
        {
            int[] periods =
            [
                .. Enumerable.Range(from, tank.Closing.Length - from + 1).TakeWhile(period => tank.ShortIn(period) > 0),
            ];
            if (periods.Length > 0)
            {
                int worst = periods.MaxBy(tank.ShortIn);
                yield return new Shortage(
                    tank.Id,
                    from,
                    periods[^1],
                    tank.ShortIn(worst),
                    tank.BreaksFloorIn(worst),
                    limits(tank.Id, worst)
                );
                from = periods[^1];
            }
        }
    }
}
