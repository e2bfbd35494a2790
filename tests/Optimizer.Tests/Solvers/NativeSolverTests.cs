using Optimizer.Solvers;

namespace Optimizer.Tests.Solvers;

public sealed class NativeSolverTests
{
    private static Budget NoLimit => new(new SolveOptions { WorkLimit = 1 }, CancellationToken.None);

    [Theory]
    [InlineData(nameof(Backend.Glop), 14.5)]
    [InlineData(nameof(Backend.Scip), 15)]
    [InlineData(nameof(Backend.CpSat), 15)]
    public void Solve_EachBackEnd_FindsTheOptimum(string backend, double optimum) =>
        Assert.Equal(optimum, NativeSolver.Solve(Covering(), Enum.Parse<Backend>(backend), NoLimit).Objective, 1e-9);

    [Fact]
    public void Solve_AfterAChange_LeavesEarlierResultsAlone()
    {
        using var solver = new NativeSolver(Covering(), Backend.Glop, NoLimit);
        Solution first = solver.Solve();
        solver.Change(0, cost: 3, lower: 0, upper: 0);

        Assert.Equal([0, 3], solver.Solve().Values!);
        Assert.Equal([1.5, 0], first.Values!);
    }

    [Theory]
    [InlineData(nameof(Backend.Glop))]
    [InlineData(nameof(Backend.Scip))]
    public void Solve_AnInfeasibleModel_HasNoValuesAndNoBound(string backend)
    {
        LinearModel model = Covering();
        model.AddRow(0, 1, (0, 2), (1, 1));

        Solution solution = NativeSolver.Solve(model, Enum.Parse<Backend>(backend), NoLimit);

        Assert.Equal((Outcome.Infeasible, null, null), (solution.Outcome, solution.Values, solution.Bound));
    }

    [Fact]
    public void Solve_ANaNCost_IsRefusedAndNotCalledOptimal()
    {
        LinearModel model = Covering();
        model.SetCost(0, double.NaN);

        Assert.Throws<ArgumentException>(() => NativeSolver.Solve(model, Backend.Scip, NoLimit));
    }

    [Fact]
    public void Solve_Cancelled_IsOutOfTime() =>
        Assert.Equal(
            Outcome.OutOfTime,
            NativeSolver
                .Solve(Covering(), Backend.Scip, new Budget(new SolveOptions(), new CancellationToken(canceled: true)))
                .Outcome
        );

    [Fact]
    public void Solve_AfterDispose_ThrowsAndDoesNotCrash()
    {
        var solver = new NativeSolver(Covering(), Backend.Glop, NoLimit);
        solver.Dispose();

        Assert.Throws<ObjectDisposedException>(() => solver.Solve());
    }

    // Minimise 10 + 3x + 2y, with 2x + y >= 3 and both whole.
    private static LinearModel Covering()
    {
        var model = new LinearModel { Offset = 10 };
        model.AddRow(
            3,
            double.PositiveInfinity,
            (model.AddColumn(3, integer: true), 2),
            (model.AddColumn(2, integer: true), 1)
        );
        return model;
    }
}
