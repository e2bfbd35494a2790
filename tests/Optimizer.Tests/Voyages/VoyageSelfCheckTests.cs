using Optimizer.Solvers;
using Optimizer.Voyages;
using Optimizer.Voyages.Search;
using static Optimizer.Tests.Voyages.VoyageCases;

namespace Optimizer.Tests.Voyages;

public sealed class VoyageSelfCheckTests
{
    private static readonly VoyageModel Model = new(Ferry);

    /// <summary>The ferry's one voyage, which costs 57 without handling and can carry 100 t.</summary>
    private static readonly CargoInsertion OnlyVoyage = new(
        TimedRoute.Idle(Model, Model.Ships[0]),
        0,
        Voyage.Empty,
        0,
        0,
        1,
        0
    );

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 10)]
    [InlineData(0, -10)]
    public void Insertion_WithAWrongCostOrLimit_Throws(double costError, double tonnesError)
    {
        var check = new VoyageSelfCheck(Model);
        InsertionEvaluation right = OnlyVoyage.Evaluate(Model, new CargoCall[2]);
        InsertionEvaluation wrong = right with
        {
            Cost = right.Cost + costError,
            MaxTonnes = right.MaxTonnes + tonnesError,
        };

        check.Insertion(OnlyVoyage, right, right.MaxTonnes);
        Assert.Throws<SelfCheckException>(() => check.Insertion(OnlyVoyage, wrong, wrong.MaxTonnes));
    }

    [Fact]
    public void Schedule_WhoseUnservedTonnesHaveDrifted_Throws()
    {
        var check = new VoyageSelfCheck(Model);
        var schedule = new VoyageSchedule(Model, [OnlyVoyage.Apply(Model, new CargoCall[2], 60)!]);
        check.Schedule(schedule);

        schedule.Unserved[0] -= 1;

        Assert.Throws<SelfCheckException>(() => check.Schedule(schedule));
    }

    [Fact]
    public void DualValue_IsCheckedEvenAgainstAScheduleThatServesNothing()
    {
        // The unserved 100 t of each cargo are worth 100 + 200, and the missing voyage 5.
        VoyageJob job = Solved(Ferry, Options(work: 0));
        var idle = new VoyageSchedule(job.Model);

        job.SelfCheck!.DualValue(job.Constraints, [1, 2, 5], 305, idle);
        Assert.Throws<SelfCheckException>(() => job.SelfCheck.DualValue(job.Constraints, [1, 2, 5], 306, idle));
    }

    [Fact]
    public void ProvenBound_AboveThePlan_ThrowsAsThePlanIsBuilt()
    {
        VoyageJob job = Solved(Ferry, Options());

        job.RecordPrices(job.Prices!, bound: 258);

        Assert.Throws<SelfCheckException>(job.ToPlan);
    }
}
