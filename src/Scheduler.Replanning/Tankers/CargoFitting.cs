using Optimizer.Tankers;
using Optimizer.Tankers.Files;

namespace Scheduler.Replanning.Tankers;

/// <summary>
/// Gives oil that is under way a tank and a grade that fit the network's file, as it needs once the file has gained
/// them.
/// </summary>
internal static class CargoFitting
{
    /// <summary>The tank that takes a movement, and as what grade; null if none can.</summary>
    /// <remarks>
    /// Oil with no grade is taken to be of the first that its origin has and a tank accepts. Failing that, it is what
    /// the tank holds.
    /// </remarks>
    public static (Tank Tank, string? Grade)? Fit(Movement movement, TankerScenario network)
    {
        IEnumerable<Tank> tanks = network
            .HarbourOf(movement.To)
            .AllTanks()
            .OrderBy(tank => tank.Id != (movement.Tank ?? movement.To));
        string? known = network.Grades.Any(grade => grade.Id == movement.Grade) ? movement.Grade : null;
        IEnumerable<string?> atOrigin = network
            .Harbours.Where(harbour => harbour.Id == movement.From)
            .SelectMany(network.SourcesAt)
            .Select(source => source.Grade);
        IEnumerable<string?> grades = known is not null
            ? [known]
            : [null, .. atOrigin, .. network.Grades.Select(grade => grade.Id)];
        return (
            from grade in grades
            from tank in tanks
            where movement is Batch ? tank.Grade == grade : tank.CostOf(grade) is not null
            select ((Tank, string?)?)(tank, grade)
        ).FirstOrDefault();
    }

    /// <summary>Fits all that arrives from the next period on, and tells of each change.</summary>
    public static void Apply(TankerLedger ledger, TankerScenario network, ICollection<string> warnings)
    {
        HashSet<string> loadPorts =
        [
            .. network.Harbours.Where(harbour => harbour.Loads()).Select(harbour => harbour.Id),
        ];
        bool IsCargo(Movement movement) =>
            movement is Batch
            || (!loadPorts.Contains(movement.To) && (movement.Quantity > 0 || loadPorts.Contains(movement.From)));
        bool plain = network.Grades.Count == 0 && network.Harbours.All(harbour => harbour.Tanks.Count == 0);
        foreach (
            Movement movement in ledger
                .Sailings.Concat<Movement>(ledger.Batches)
                .Where(movement =>
                    movement.Arrives >= ledger.Next
                    && !(plain && movement is { Tank: null, Grade: null })
                    && IsCargo(movement)
                )
        )
        {
            if (
                Fit(movement, network) is (Tank tank, var grade)
                && (tank.Id, grade) != (movement.Tank ?? movement.To, movement.Grade)
            )
            {
                (movement.Tank, movement.Grade) = (tank.Id == movement.To ? null : tank.Id, grade);
                warnings.Add(
                    FormattableString.Invariant(
                        $"The {movement.Quantity:#,0.##} that reaches {movement.To} in period {movement.Arrives} left before the network's file had its present tanks and grades. It is taken to go into {tank.Id}{(grade is null ? "" : $" as {grade}")}."
                    )
                );
            }
        }
    }
}
