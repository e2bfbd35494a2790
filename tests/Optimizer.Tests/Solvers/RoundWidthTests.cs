using Optimizer.Solvers;

namespace Optimizer.Tests.Solvers;

public sealed class RoundWidthTests
{
    private const int Ample = 1_000_000;

    [Fact]
    public void TheWidth_DoublesWhileGainsAreKept_AndHalvesWhenTheyAreLost()
    {
        var width = new RoundWidth();
        List<int> reheats = [];

        foreach (
            (int kept, int lost) in ((int, int)[])
                [(0, 0), (2, 0), (3, 1), (1, 1), (0, 0), (0, 0), (0, 0), (0, 0), (0, 0)]
        )
        {
            reheats.Add(width.Next(Ample, workEach: 1, wanted: Ample));
            width.Note(reheats[^1], kept, lost);
        }

        Assert.Equal([1, 2, 4, 8, 4, 8, 16, 32, 32], reheats);
    }

    [Theory]
    [InlineData(0, Ample, 1)]
    [InlineData(800, Ample, 5)]
    [InlineData(Ample, 3, 3)]
    [InlineData(Ample, -2, 1)]
    public void ARound_IsASmallPartOfTheWorkSoFar_AndNoMoreThanIsWanted(int workSoFar, int wanted, int reheats)
    {
        var width = new RoundWidth();
        width.Note(reheats: 16, kept: 0, lost: 0);

        Assert.Equal(reheats, width.Next(workSoFar, workEach: 10, wanted));
    }
}
